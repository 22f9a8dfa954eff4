"""The result of `dor audit --json`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.audit.choices import choices
from dor_core.audit.coherence import coherence
from dor_core.audit.fixes import fixes
from dor_core.audit.sources import sources_of_doubt
from dor_core.audit.verdict import notices, verdict


def audit_result(analysis: Analysis, *, units: Sequence[str] = (), refit: bool = True) -> dict[str, Any]:
    """`units` get their sources of doubt. Without `refit`, those and the choices are left out."""
    found, tried = coherence(analysis), choices(analysis) if refit else None
    criteria, pillars = _rows(found.criteria), _rows(found.pillars)
    names = [node.name for node in analysis.study.criteria.walk()]
    result = {
        "examined": "formula" if analysis.study.formula else "barycenter",
        "period": analysis.study.period_in_view,
        "verdict": verdict(analysis, tried),
        "fixes": [
            {"code": fix.code, "message": fix.text, "action": fix.action, "concerns": list(fix.concerns)}
            for fix in fixes(analysis)
        ],
        "criteria": {name: criteria.get(name, {}) | pillars.get(name, {}) for name in names},
        "opposed": list(found.opposed.index),
        "silent": list(found.silent),
        "doubled": found.doubled[["first", "second"]].to_numpy().tolist(),
        "size": found.sized["size"].to_dict(),
        "warnings": [{"code": notice.code, "message": notice.message} for notice in notices(analysis)],
    }
    if tried:
        result["choices"] = {
            "variants": _rows(tried.variants),
            "failed": tried.failed,
            "units": _rows(tried.units),
            "claims": [asdict(claim) for claim in tried.claims],
            "noise": tried.noise,
            "ranks": _rows(tried.ranks.astype("Int64")),
        }
        result["sources"] = {unit: _rows(sources_of_doubt(analysis, unit)) for unit in units}
    return result


def _rows(table: pd.DataFrame) -> dict[str, dict[str, Any]]:
    # JSON has no NaN.
    return table.astype(object).where(table.notna(), None).to_dict("index")
