"""The result of `dor run --json`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from dor_core import limits, progress
from dor_core.analysis.analysis import Analysis
from dor_core.analysis.export_years import class_notices, classes_result
from dor_core.analysis.node import NodeAnalysis
from dor_core.analysis.panel import Panel
from dor_core.doubt import proviso
from dor_core.notices import Notice


def to_result(analysis: Analysis, *, extreme_seconds: float | None = None, units: Sequence[str] = ()) -> dict[str, Any]:
    """`units` narrows the pairwise tables and the extreme ranks, which are left out if `extreme_seconds` is None."""
    fit, convergence, warnings = analysis.fit, analysis.convergence, list(analysis.warnings)
    pairwise = bool(units) or len(analysis.overall.units) <= limits.PAIRWISE_UNITS
    if not pairwise:
        message = f"Past {limits.PAIRWISE_UNITS} units, tables by pair and by rank need a choice: use --unit."
        warnings.append(Notice("pairwise_left_out", message))
    criteria = {}
    for name, node in analysis.items():
        chosen = node.among(units) if units else node
        criteria[name] = _by_unit(node) | (_by_pair(chosen) if pairwise else {})
        if resting := proviso(analysis.prepared, name, study=analysis.study):
            criteria[name]["proviso"] = resting
        if pairwise and analysis.panel:
            criteria[name] |= _across_people(analysis.panel, name, units)
        if node.classes:
            criteria[name] |= classes_result(node.classes)
            warnings += class_notices(node.classes)
        if extreme_seconds is not None:
            extremes = chosen.extreme_ranks(seconds=extreme_seconds)
            criteria[name] |= extremes.to_dict()
            warnings += bound_notices(name, extremes)
    return {
        "inference": analysis.study.inference,
        "data_doubt": analysis.study.data_doubt,
        "fit": {
            "error": fit.error,
            "tolerance": fit.tolerance,
            "smallest_card_value": fit.smallest_card_value,
            "card_value": fit.card_value.to_dict(),
            "parameters": fit.parameters.to_dict(),
            **({} if fit.margin is None else {"margin": fit.margin}),
            **({} if fit.slip is None else {"slip": fit.slip}),
            "deviations": _records(fit.deviations.reset_index()),
            "gaps": _records(fit.gaps),
        },
        "scores": {name: scores.to_dict() for name, scores in fit.scores.items()},
        "barycenter": {"parameters": analysis.barycenter.to_dict()},
        "sampling": asdict(convergence)
        | {"monte_carlo_error": convergence.monte_carlo_error, "seed": analysis.study.seed},
        "criteria": criteria,
        **({"people": _by_person(analysis, extreme_seconds, units)} if analysis.study.people else {}),
        "warnings": [{key: value for key, value in asdict(notice).items() if value} for notice in warnings],
    }


def bound_notices(node: str, extremes: pd.DataFrame) -> list[Notice]:
    count = int((~extremes[["best_is_exact", "worst_is_exact"]]).sum().sum())
    message = (
        f"On {node}, time ran out for {count} of the best and worst ranks. Those are proved bounds, maybe not reached."
    )
    return [Notice("rank_bounds", message, node)] if count else []


def _by_unit(node: NodeAnalysis) -> dict[str, Any]:
    ranking = node.ranking.loc[node.units]
    return {
        "value": node.value.to_dict(),
        "barycenter_value": node.barycenter_value.to_dict(),
        "barycenter_rank": ranking["rank"].to_dict(),
        **ranking[["expected_rank", "rank_from", "rank_to"]].to_dict(),
    }


def _by_pair(node: NodeAnalysis) -> dict[str, Any]:
    names = node.units.to_numpy(dtype=object)

    def rows(table: pd.DataFrame) -> zip:
        return zip(names, table.to_numpy(), strict=True)

    return {
        "necessary": {unit: names[row].tolist() for unit, row in rows(node.necessary)},
        "possible": {unit: names[row].tolist() for unit, row in rows(node.possible)},
        "rank_acceptability": {unit: row.tolist() for unit, row in rows(node.rank_acceptability)},
        "pairwise_winning": {
            unit: dict(zip(names, row.tolist(), strict=True)) for unit, row in rows(node.pairwise_winning)
        },
    }


def _across_people(panel: Panel, node: str, units: Sequence[str]) -> dict[str, Any]:
    own = [panel.people[name][node] for name, *_ in panel.distinct()]
    own = [results.among(units) for results in own] if units else own
    names = own[0].units.to_numpy(dtype=object)
    relations = {
        "necessary_for_someone": np.any([results.necessary for results in own], axis=0),
        "possible_for_everyone": np.all([results.possible for results in own], axis=0),
    }
    return {
        key: {unit: names[row].tolist() for unit, row in zip(names, relation, strict=True)}
        for key, relation in relations.items()
    }


def _by_person(analysis: Analysis, extreme_seconds: float | None, units: Sequence[str]) -> dict[str, Any]:
    """Everyone is listed. Someone without a `share` of the draws has the `reason` in place of results."""
    panel = analysis.panel

    def result(name: str) -> dict[str, Any]:
        if panel is None or name not in panel.members:
            return {"share": 0.0, "reason": "Left out."}
        if name not in panel.shares.index:
            return {"share": 0.0, "reason": panel.unsolved.get(name, "Their weightings could not be explored.")}
        own = to_result(panel.people[name], extreme_seconds=extreme_seconds, units=units)
        return {"share": float(panel.shares[name]), **own}

    everyone = dict.fromkeys(person.name for person in (*analysis.study.people, *analysis.study.panel))
    return progress.each("Writing each person's results", result, everyone)


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    # JSON has no infinity or NaN.
    unbounded = table.isna() | table.isin([float("inf")])
    return table.astype(object).mask(unbounded, None).to_dict("records")
