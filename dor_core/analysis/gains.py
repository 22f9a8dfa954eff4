"""What the drawn tables add to the units' values, against the table of best estimates."""

from collections.abc import Sequence

import numpy as np

from dor_core.arrays import Flags, Floats
from dor_core.doubt import Cells
from dor_core.models.base import ValueModel

_FEATURE_CELLS = 200_000


def gains_from(
    doubted: Sequence[Cells], model: ValueModel, members: Flags, best: Floats, weights: Floats, first: int
) -> Floats:
    """Draws by units, for the draws from number `first` on. Only the doubted cells cost anything."""
    draws, gains = first + np.arange(len(weights)), np.zeros((len(weights), len(best)))
    if model.signed_pairs is None:
        for cells in doubted:
            drawn, usual = (model.curve(weights, cells.column, at) for at in (cells.drawn(draws), cells.best[None]))
            gains[:, cells.rows] += drawn - usual
        return gains
    rows = np.unique(np.concatenate([cells.rows for cells in doubted]))
    places = [np.searchsorted(rows, cells.rows) for cells in doubted]
    usual, step = model.features(best[rows], members), max(1, _FEATURE_CELLS // (len(rows) * weights.shape[1]))
    for start in range(0, len(draws), step):
        some = slice(start, start + step)
        tables = np.repeat(best[None, rows], len(draws[some]), axis=0)
        for cells, place in zip(doubted, places, strict=True):
            tables[:, place, cells.column] = cells.drawn(draws[some])
        features = model.features(np.concatenate(tables), members).reshape(len(tables), *usual.shape)
        gains[some, rows] = np.einsum("drw,dw->dr", features - usual, weights[some])
    return gains
