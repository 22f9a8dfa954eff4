"""The shares counted on ranks. Rows are draws and columns are units."""

import numpy as np

from dor_core.arrays import Floats, Integers


def rank_acceptability(ranks: Integers, places: int) -> Floats:
    return np.array([np.bincount(column, minlength=places + 1)[1:] for column in ranks.T]) / len(ranks)


def pairwise_winning(ranks: Integers) -> Floats:
    by_unit = np.ascontiguousarray(ranks.T)
    wins = [np.bitwise_count(np.packbits(own < by_unit, axis=1)).sum(axis=1, dtype=np.int32) for own in by_unit]
    return np.array(wins) / len(ranks)


def rank_range(ranks: Integers, coverage: float) -> tuple[Integers, Integers]:
    """The ranks that are left when the rarest (1 - coverage) / 2 of the draws is cut from each end."""
    cut = int(len(ranks) * (1 - coverage) / 2 + 1e-9)
    blocks = (np.sort(ranks[:, first : first + 256].T.copy()) for first in range(0, ranks.shape[1], 256))
    ends = np.concatenate([block[:, [cut, -1 - cut]] for block in blocks]).astype(int)
    return ends[:, 0], ends[:, 1]
