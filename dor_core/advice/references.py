"""A handful of units worth laying on the table."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from dor_core.advice.prominence import is_prominent
from dor_core.preparation import Prepared

_LARGER = 0.7


def suggest_references(
    prepared: Prepared, node: str, count: int = 5, *, known: Collection[str] = (), avoid: Collection[str] = ()
) -> list[str]:
    """Units from every band of the field, each as unlike the others as can be. Strongest on average first.

    Unlike profiles force trade-offs, and only a trade-off tells anything about weights. But a card helps only if the
    judge knows it, so each band offers its `known` units first, or else larger ones with few gaps.
    """
    columns = [leaf.name for leaf in prepared.study.criteria.find(node).leaves]
    is_free = ~prepared.values.index.isin(list(avoid))
    values = prepared.values.loc[is_free, columns]
    if values.empty:
        return []
    gaps = (prepared.filled.loc[is_free, columns] | values.isna()).sum(axis=1)
    values = values.drop_duplicates()
    profiles = ((values - values.mean()) / values.std().replace(0, 1)).fillna(0).clip(-2.5, 2.5).to_numpy()
    level = profiles.mean(axis=1)
    shapes = profiles - level[:, None]
    is_known, gaps = values.index.isin(list(known)), gaps[values.index].to_numpy()
    sizes = _sizes(prepared)[values.index].fillna(0).to_numpy()
    chosen: list[int] = []
    for band in np.array_split(np.argsort(-level, kind="stable"), max(1, min(count, len(values)))):
        fuller = band[gaps[band] <= np.median(gaps[band])]
        larger = fuller[sizes[fuller] > np.quantile(sizes[fuller], _LARGER)]
        larger = larger if larger.size else fuller[sizes[fuller] == sizes[fuller].max()]
        familiar = band[is_known[band]] if is_known[band].any() else larger
        others = np.vstack([np.zeros(len(columns)), shapes[chosen]])
        chosen.append(int(familiar[np.linalg.norm(shapes[familiar, None] - others, axis=2).min(axis=1).argmax()]))
    return list(values.index[chosen])


def _sizes(prepared: Prepared) -> pd.Series:
    """The population or the like, if the study names such a column. Otherwise, whether each is a prominent place."""
    study = prepared.study
    column = study.group_weight or next((leaf.denominator for leaf in study.criteria.leaves if leaf.denominator), None)
    units = study.data.alternatives
    return pd.Series(study.data.columns[column] if column else list(map(is_prominent, units)), units, dtype=float)
