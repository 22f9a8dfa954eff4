"""The formula's part of `dor run --json`."""

from dataclasses import asdict
from typing import Any

from dor_core.formula.index import FormulaIndex, formula_index
from dor_core.formula.means import ranks_of
from dor_core.preparation import Prepared
from dor_core.study import Study


def with_formula(result: dict[str, Any], study: Study, prepared: Prepared) -> dict[str, Any]:
    """The result with the formula's keys and warnings, if the study has one."""
    if study.formula is None:
        return result
    index = formula_index(study, prepared)
    warnings = [{key: value for key, value in asdict(notice).items() if value} for notice in index.warnings]
    figures = _figures(index)
    for node, keys in figures["formula"].items():
        first, last = result["criteria"][node]["rank_from"], result["criteria"][node]["rank_to"]
        keys["outside"] = [unit for unit, rank in keys["rank"].items() if not first[unit] <= rank <= last[unit]]
    if index.likely_ranks is not None:
        figures["formula"][study.criteria.name] |= index.likely_ranks.to_dict()
    return result | figures | {"warnings": [*result["warnings"], *warnings]}


def _figures(index: FormulaIndex) -> dict[str, Any]:
    """A unit without a value on a node is left out there."""
    nodes = {node: _on_node(index, node) for node in index.values}
    checks = {
        check.kind: {
            "column": check.column,
            "compared": check.compared,
            "differing": {
                unit: row.dropna().to_dict() for unit, row in check.differing[["published", "formula"]].iterrows()
            },
        }
        for check in index.checks
    }
    return {"formula": nodes} | ({"formula_check": checks} if checks else {})


def _on_node(index: FormulaIndex, node: str) -> dict[str, Any]:
    keys = {"value": index.values[node].dropna().to_dict(), "rank": index.ranks[node].dropna().astype(int).to_dict()}
    if (classes := index.classes(node)) is not None:
        keys["class"] = classes.to_dict()
    if index.over_time is not None:
        keys["over_time"] = {}
        for period, year in index.over_time[node].dropna().groupby(level="period", sort=False):
            for (_, unit), value, rank in zip(year.index, year, ranks_of(year.to_numpy()), strict=True):
                own = keys["over_time"].setdefault(unit, {"value": {}, "rank": {}})
                own["value"][period], own["rank"][period] = value, int(rank)
    return keys
