"""Goalposts to start from, and goalposts that hold a scale where it is."""

import numpy as np

from dor_core.preparation.indicators import set_indicators
from dor_core.preparation.prepared import Prepared, draft, measured_series
from dor_core.preparation.scales import Scale, has_curves, is_constant
from dor_core.study import Study


def ends_of(study: Study, indicator: str) -> tuple[float, float]:
    """The indicator's goalposts, or else the range of its values, widened so as to hold any target."""
    leaf = study.criteria.find(indicator)
    if leaf.goalposts:
        return leaf.goalposts
    values = measured_series(study, leaf)
    known = values[~np.isnan(values)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
    if leaf.best:
        reach = max(leaf.best[0] - low, high - leaf.best[1], 0) or 1
        return leaf.best[0] - reach, leaf.best[1] + reach
    return low, high if high > low else low + (abs(low) or 1)


def with_scales_of(study: Study, earlier: Prepared) -> Study | None:
    """`study` with the goalposts that give its units their `earlier` scores. None where no goalposts do."""
    if has_curves(study):
        return None
    for leaf in study.criteria.leaves:
        if not leaf.goalposts and (ends := _ends(earlier.scales[leaf.name])):
            study = set_indicators(study, [leaf.name], goalposts=ends)
    now = draft(study)
    # A filled value is set on the others too, and no goalposts can hold it.
    scores, before = now.values.mask(now.filled).align(earlier.values.mask(earlier.filled), join="inner")
    return study if np.allclose(scores, before, rtol=0, atol=1e-9, equal_nan=True) else None


def _ends(scale: Scale) -> tuple[float, float] | None:
    """The real values that score 0 and 1."""
    observed = scale.observed
    if scale.method in ("percentile_rank", "none") or scale.band or is_constant(observed):
        return None
    ends = np.array([observed.min(), observed.max()])
    if scale.method == "six_sigma":
        ends = observed.mean() + np.array([-3, 3]) * observed.std()
    low, high = ends if scale.log_zero is None else np.exp(ends) + scale.log_zero
    return float(low), float(high)
