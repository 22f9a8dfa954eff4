"""Checks on the indicators: extreme values and near-duplicates."""

from typing import Any

import numpy as np
import pandas as pd

from dor_core.arrays import Floats
from dor_core.preparation.indicators import set_indicators
from dor_core.preparation.prepared import Prepared, draft
from dor_core.preparation.scales import Scale, is_constant
from dor_core.study import Criterion, Study

# The rule of the European Commission's Joint Research Centre, as in COINr.
_SKEW, _KURTOSIS, _MOST_WINSORIZED = 2.0, 3.5, 5
# Among a handful of units, almost anything correlates.
_ALIKE, _FEWEST_UNITS = 0.95, 8
_COPY, _ROUNDED_TIES = 0.9999, 0.0005


def shape(values: Floats) -> tuple[float, float]:
    """Skewness and excess kurtosis, corrected for the sample's size as in a spreadsheet's SKEW and KURT."""
    known = values[~np.isnan(values)]
    if len(known) < 4 or is_constant(known):
        return 0.0, 0.0
    known = known / np.abs(known).max()
    series = pd.Series((known - known.mean()) / known.std())
    return float(series.skew()), float(series.kurt())


def skewed(prepared: Prepared) -> pd.DataFrame:
    """The indicators whose scores a few extreme values still dominate: `skew`, `kurtosis` and the `extreme` unit."""
    rows, basis = {}, prepared.basis
    for name, scale in prepared.scales.items():
        treated = scale.treat(basis[name].to_numpy())
        if scale.method != "percentile_rank" and not scale.band and _too_skewed(treated):
            skew, kurtosis = shape(treated)
            rows[name] = skew, kurtosis, basis.index[np.nanargmax(np.sign(skew) * treated)]
    return pd.DataFrame(list(rows.values()), list(rows), ["skew", "kurtosis", "extreme"])


def treat_outliers(study: Study) -> Study:
    """Winsorise each skewed indicator, one value at a time, or take its logarithm if five are not enough.

    The outcome is written on the leaves. An indicator that neither remedy mends stays as it is.
    """
    prepared = draft(study)
    for name in skewed(prepared).index:
        if keys := _treatment(study.criteria.find(name), prepared.basis[name].to_numpy()):
            study = set_indicators(study, [name], **keys)
    return study


def near_duplicates(prepared: Prepared) -> pd.DataFrame:
    """Pairs of indicators whose scores move almost as one, or exactly against each other. Closest first."""
    correlation = prepared.values.corr(min_periods=_FEWEST_UNITS)
    first, second = np.nonzero(np.triu(correlation.abs().to_numpy() >= _ALIKE, 1))
    names = correlation.columns
    pairs = {"first": names[first], "second": names[second], "correlation": correlation.to_numpy()[first, second]}
    return pd.DataFrame(pairs).sort_values("correlation", key=abs, ascending=False, ignore_index=True)


def copies(table: pd.DataFrame) -> dict[str, str]:
    """The columns that are an earlier one on another scale, but for rounding, each with that earlier one."""
    table = table.loc[:, table.nunique() >= _FEWEST_UNITS]
    # One giant unit makes any two counts correlate, so the ranks must agree too.
    alike = np.minimum(_likeness(table), _likeness(table.rank()) + _ROUNDED_TIES) >= _COPY
    later, earlier = np.nonzero(np.tril(alike, -1))
    return dict(zip(table.columns[later[::-1]], table.columns[earlier[::-1]], strict=True))


def _likeness(table: pd.DataFrame) -> Floats:
    """The size of each correlation. A gap counts as an average value, so columns with other gaps are less alike."""
    table = table / table.abs().max()
    centred = (table - table.mean()).fillna(0).to_numpy()
    unit_length = centred / np.linalg.norm(centred, axis=0)
    return np.abs(unit_length.T @ unit_length)


def _too_skewed(values: Floats) -> bool:
    skew, kurtosis = shape(values)
    return abs(skew) > _SKEW and kurtosis > _KURTOSIS


def _treatment(leaf: Criterion, values: Floats) -> dict[str, Any]:
    def treated(**keys: Any) -> Floats:
        return Scale.fit(leaf.replace(**keys), "none", values).treat(values)

    values = values[~np.isnan(values)]
    low = high = 0
    current = treated(winsorize=None)
    while low + high < min(_MOST_WINSORIZED, len(values) // 4):
        low, high = (low, high + 1) if shape(current)[0] > 0 else (low + 1, high)
        current = treated(winsorize=(low, high))
        if is_constant(current):
            break
        if not _too_skewed(current):
            return {"winsorize": (low, high)}
    keys = {"winsorize": None, "log": True}
    return {} if _too_skewed(treated(**keys)) else keys
