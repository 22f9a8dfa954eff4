"""The index that a study's formula gives."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core.errors import DorError
from dor_core.formula import means
from dor_core.formula.published import Reproduction, reproduce
from dor_core.notices import Notice
from dor_core.preparation import Prepared, prepare
from dor_core.study import Study
from dor_core.study.formula import Formula
from dor_core.wording import counted, listed


@dataclass(frozen=True, eq=False)
class FormulaIndex:
    """Tables are units by inner nodes. A unit with no value on a node has NaN there."""

    values: pd.DataFrame
    ranks: pd.DataFrame
    checks: tuple[Reproduction, ...]
    """One for each published column that the formula names."""
    warnings: tuple[Notice, ...]


def formula_index(study: Study, prepared: Prepared | None = None) -> FormulaIndex:
    """It needs no judgement and no draw. Pass the study's `prepared` values if they are at hand."""
    formula, tree = formula_of(study), study.criteria
    counted_values = values_counted(formula, prepared or prepare(study))
    scores = pd.DataFrame(means.evaluate(formula, tree, counted_values.to_numpy()), counted_values.index)
    values = scores[[node.name for node in tree.inner_nodes]].copy()
    values[tree.name] = means.rounded(values[tree.name].to_numpy(), formula.decimals)
    ranks = values.apply(lambda column: means.ranks_of(column.to_numpy()))
    checks = tuple(reproduce(study, values[tree.name], ranks[tree.name]))
    differing = [Notice("formula_differs", check.text) for check in checks if not check.matches]
    return FormulaIndex(values, ranks, checks, (*_cautions(study, scores), *differing))


def formula_of(study: Study) -> Formula:
    if study.formula is None:
        raise DorError('This study has no formula. Add one: "formula": {} gives equal weights within each pillar.')
    return study.formula


def values_counted(formula: Formula, prepared: Prepared) -> pd.DataFrame:
    """The normalised values, less those that the formula leaves out."""
    return prepared.values.mask(prepared.filled) if formula.gaps == "skip" else prepared.values


def _cautions(study: Study, scores: pd.DataFrame) -> Iterator[Notice]:
    formula, tree = formula_of(study), study.criteria
    for node in tree.inner_nodes:
        rule = formula.on(node.name)
        if rule.weights and (unnamed := [c.title for c in node.children or () if c.name not in rule.weights]):
            message = f"Under {node.title}, the formula names no weight for {listed(unnamed)}, so it is 1."
            yield Notice("formula_weight_assumed", message, node.name)
        if rule.mean == "geometric" and len(zeroed := scores.index[scores[node.name] == 0]):
            message = (
                f"A geometric mean is zero as soon as one of its parts is, so on {node.title} the formula gives 0 to "
                f"{listed(zeroed, 4)}, whatever their other scores. Set goalposts below the worst value, or give the "
                "formula a floor."
            )
            yield Notice("geometric_zero", message, node.name)
    if len(unranked := scores.index[np.isnan(scores[tree.name])]):
        message = f"The formula has no value to count for {counted(len(unranked), *study.noun)}: {listed(unranked)}."
        yield Notice("formula_without_value", message)
