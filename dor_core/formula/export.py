"""The formula's part of `dor run --json`."""

from dataclasses import asdict
from typing import Any

from dor_core.formula.index import FormulaIndex, formula_index
from dor_core.preparation import Prepared
from dor_core.study import Study


def with_formula(result: dict[str, Any], study: Study, prepared: Prepared) -> dict[str, Any]:
    """The result with the formula's keys and warnings, if the study has one."""
    if study.formula is None:
        return result
    index = formula_index(study, prepared)
    warnings = [{key: value for key, value in asdict(notice).items() if value} for notice in index.warnings]
    return result | _figures(index) | {"warnings": [*result["warnings"], *warnings]}


def _figures(index: FormulaIndex) -> dict[str, Any]:
    """A unit without a value on a node is left out there."""
    nodes = {
        node: {"value": values.dropna().to_dict(), "rank": index.ranks[node].dropna().astype(int).to_dict()}
        for node, values in index.values.items()
    }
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
