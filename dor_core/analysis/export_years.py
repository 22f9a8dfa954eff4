"""The parts of `dor run --json` about years, classes and groups of units."""

from typing import Any

import pandas as pd

from dor_core.analysis.analysis import Analysis
from dor_core.analysis.classes import NodeClasses
from dor_core.analysis.groups import group_scores
from dor_core.analysis.node import NodeAnalysis
from dor_core.notices import Notice
from dor_core.wording import listed


def with_years_and_groups(
    result: dict[str, Any], analysis: Analysis, since: str | None, by: str | None
) -> dict[str, Any]:
    groups, notices = _groups(analysis, by) if by else ({}, [])
    if history := analysis.prepared.history:
        notices += [Notice("series_incomplete", line) for line in history.caveats()]
    warnings = [*result["warnings"], *({"code": notice.code, "message": notice.message} for notice in notices)]
    return result | _years(analysis, since) | groups | {"warnings": warnings}


def _years(analysis: Analysis, since: str | None) -> dict[str, Any]:
    if not (since or analysis.prepared.history):
        return {}
    result = {
        "period": analysis.prepared.period,
        "over_time": {name: _over_time(node.years.table) for name, node in analysis.items()},
        "periods": list(analysis.overall.years.periods),
    }
    if since:
        result["change"] = {name: _change(node, since) for name, node in analysis.items()}
        result["spread"] = {name: _spread(node, since) for name, node in analysis.items()}
    return result


def _groups(analysis: Analysis, by: str) -> tuple[dict[str, Any], list[Notice]]:
    scores = {name: group_scores(analysis, by, name) for name in analysis}
    notices = [Notice("not_in_a_group", note) for note in scores[analysis.overall.name].notes]
    return {"groups": {name: found.table.to_dict("index") for name, found in scores.items()}}, notices


def classes_result(classes: NodeClasses) -> dict[str, Any]:
    chances, possible = classes.acceptability(), classes.possible
    result = {
        "class": classes.assigned().to_dict(),
        "class_acceptability": dict(zip(chances.index, chances.to_numpy().tolist(), strict=True)),
        "possible_classes": {
            unit: list(possible.columns[row]) for unit, row in zip(possible.index, possible.to_numpy(), strict=True)
        },
    }
    return result if classes.definition.sizes else result | {"thresholds": classes.threshold_table().to_dict("index")}


def class_notices(classes: NodeClasses) -> list[Notice]:
    node = classes.definition.criterion
    message = (
        f"On {node}, the search for the possible classes of {listed(classes.undecided, 4)} was cut short. A class "
        "that is not listed is ruled out, but one that is may be out of reach."
    )
    return [Notice("class_bounds", message, node)] if len(classes.undecided) else []


def _over_time(table: pd.DataFrame) -> dict[str, Any]:
    table = table.rename(columns={"value": "barycenter_value", "rank": "barycenter_rank"})
    by_unit: dict[str, dict[str, dict[str, Any]]] = {}
    for (period, unit), row in table.to_dict("index").items():
        for key, value in row.items():
            by_unit.setdefault(unit, {}).setdefault(key, {})[period] = value
    return by_unit


def _change(node: NodeAnalysis, since: str) -> dict[str, Any]:
    change = node.years.change(since)
    by_unit = change.table.to_dict("index")
    for unit, parts in node.years.contributions(change).to_dict("index").items():
        by_unit[unit]["contributions"] = parts
    classes = node.classes
    moves = classes.moves(since).add_prefix("class_").to_dict("index") if classes and classes.has_room(since) else {}
    return {unit: row | moves.get(unit, {}) for unit, row in by_unit.items()}


def _spread(node: NodeAnalysis, since: str) -> dict[str, float]:
    change = node.years.change(since)
    return {"before": change.spread[0], "after": change.spread[1], "share_narrower": change.share_narrower}
