"""The findings on a panel, for `dor run --json`."""

from typing import Any

from dor_core.analysis import Analysis
from dor_core.findings.panel.blocs import Blocs, camps, groups
from dor_core.findings.panel.influence import leaving_one_out
from dor_core.findings.panel.spread import dividing_units, views


def panel_result(analysis: Analysis) -> dict[str, Any]:
    """The key `panel`, by node. It is absent for a study without people."""
    return {"panel": {node: _on(analysis, node) for node in analysis}} if analysis.panel else {}


def _on(analysis: Analysis, node: str) -> dict[str, Any]:
    without = leaving_one_out(analysis, node)
    return {
        "disagreement": views(analysis, node).disagreement,
        "disagreement_by_unit": dividing_units(analysis, node)["disagreement"].to_dict(),
        "first_without": {name: list(leaders) for name, leaders in without["leaders"].items()},
        "camps": _blocs(camps(analysis, node)),
        "groups": _blocs(groups(analysis, node)),
    }


def _blocs(blocs: Blocs | None) -> dict[str, Any]:
    if blocs is None:
        return {}
    ranks = blocs.ranks
    return {bloc: {"people": list(names), "rank": ranks[bloc].to_dict()} for bloc, names in blocs.members.items()}
