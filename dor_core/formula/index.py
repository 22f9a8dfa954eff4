"""The index that a study's formula gives."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from dor_core import progress, ties
from dor_core.arrays import Integers
from dor_core.doubt import Doubt, doubt_about
from dor_core.errors import DorError
from dor_core.formula import means
from dor_core.formula.published import Reproduction, reproduce
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.preparation import Prepared, prepare
from dor_core.preparation.history import History
from dor_core.smaa import classing, indices
from dor_core.study import Study
from dor_core.study.formula import Formula
from dor_core.wording import counted, listed

_BLOCK_CELLS = 500_000
_MOST_DRAWS, _FEWEST_DRAWS, _DRAWN_CELLS = 2_000, 200, 20_000_000


class FormulaIndex:
    """Tables are units by inner nodes, for the year in view. A unit with no value on a node has NaN there."""

    def __init__(self, study: Study, prepared: Prepared) -> None:
        self._study, self._prepared, self._formula = study, prepared, formula_of(study)
        self._scores = self._scores_in(prepared)
        self.values = self._final(self._scores)
        self.ranks = self.values.apply(lambda column: means.ranks_of(column.to_numpy()))
        root = study.criteria.name
        self.checks: tuple[Reproduction, ...] = tuple(reproduce(study, self.values[root], self.ranks[root]))
        """One for each published column that the formula names."""

    @lazy
    def warnings(self) -> tuple[Notice, ...]:
        differing = [Notice("formula_differs", check.text) for check in self.checks if not check.matches]
        return (*_cautions(self._study, self._scores), *differing)

    def classes(self, node: str) -> pd.Series | None:
        """By the study's cut-offs or sizes on the node. Examples leave the thresholds unknown, so they give none."""
        definition, values = self._study.classes_on(node), self.values[node].dropna()
        if definition is None or definition.units():
            return None
        if definition.cutoffs:
            tie = ties.TIE * ties.scale_of(values.to_numpy())
            places = classing.by_cutoffs(values.to_numpy(), definition.cutoffs, tie)
        else:
            places = classing.by_sizes(self.ranks[node].dropna().to_numpy(), definition.sizes_for(len(values)))
        return pd.Series(np.array(definition.names, dtype=object)[places], values.index)

    @lazy
    def over_time(self) -> pd.DataFrame | None:
        """The values by period and unit, if the study has years."""
        history = self._prepared.history
        return None if history is None else self._final(self._scores_in(history))

    @lazy
    def likely_ranks(self) -> pd.DataFrame | None:
        """With `data_doubt`: `rank_from` and `rank_to` on the whole, over the drawn tables. None without any doubt.

        A gap is drawn even where the formula skips it: the range is where the unit would stand with every figure.
        """
        doubt = doubt_about(self._prepared) if self._study.data_doubt else None
        if doubt is None or not doubt.cells(self._prepared.period):
            return None
        first, last = indices.rank_range(drawn_ranks(self._study, self._prepared, doubt))
        return pd.DataFrame({"rank_from": first, "rank_to": last}, self.values.index)

    def _scores_in(self, tables: Prepared | History) -> pd.DataFrame:
        counted = values_counted(self._formula, tables)
        return pd.DataFrame(means.evaluate(self._formula, self._study.criteria, counted.to_numpy()), counted.index)

    def _final(self, scores: pd.DataFrame) -> pd.DataFrame:
        tree = self._study.criteria
        values = scores[[node.name for node in tree.inner_nodes]].copy()
        values[tree.name] = means.rounded(values[tree.name].to_numpy(), self._formula.decimals)
        return values


def formula_index(study: Study, prepared: Prepared | None = None) -> FormulaIndex:
    """It needs no judgement and no draw. Pass the study's `prepared` values if they are at hand."""
    return FormulaIndex(study, prepared or prepare(study))


def drawn_ranks(study: Study, prepared: Prepared, doubt: Doubt) -> Integers:
    """Drawn tables by units: the formula's ranks on the whole."""
    given, formula, ranks = prepared.values.to_numpy(), formula_of(study), []
    count = min(doubt.count, _MOST_DRAWS, max(_DRAWN_CELLS // given.size, _FEWEST_DRAWS))
    blocks = min(count, math.ceil(count * given.size / _BLOCK_CELLS))
    for draws in np.array_split(np.arange(count), blocks):
        progress.report("Ranking on each drawn table", draws[0] / count)
        scores = means.evaluate(formula, study.criteria, doubt.tables(given, draws, prepared.period), made_up=True)
        ranks.append(means.ranks_of(means.rounded(scores[study.criteria.name], formula.decimals)).astype(np.int16))
    return np.concatenate(ranks)


def formula_of(study: Study) -> Formula:
    if study.formula is None:
        raise DorError('This study has no formula. Add one: "formula": {} gives equal weights within each pillar.')
    return study.formula


def values_counted(formula: Formula, tables: Prepared | History) -> pd.DataFrame:
    """The normalised values, less those that the formula leaves out."""
    return tables.values.mask(tables.filled) if formula.gaps == "skip" else tables.values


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
