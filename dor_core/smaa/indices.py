"""The shares counted on ranks. Rows are draws and columns are units."""

import numpy as np

from dor_core.arrays import Flags, Floats, Integers

COVERAGE = 0.95
_BLOCK_COLUMNS = 256


def rank_acceptability(ranks: Integers, places: int) -> Floats:
    return np.array([np.bincount(column, minlength=places + 1)[1:] for column in ranks.T]) / len(ranks)


def pairwise_winning(ranks: Integers) -> Floats:
    by_unit = np.ascontiguousarray(ranks.T)
    wins = [np.bitwise_count(np.packbits(own < by_unit, axis=1)).sum(axis=1, dtype=np.int32) for own in by_unit]
    return np.array(wins) / len(ranks)


def rank_against(ranks: Integers, peers: Flags) -> Integers:
    """From ranks among all, one more than the number of `peers` that are ahead."""
    if peers.all():
        return ranks
    draws, places = len(ranks), ranks.shape[1] + 1
    cells = ranks[:, peers] + places * np.arange(draws)[:, None]
    peers_down_to = np.bincount(cells.ravel(), minlength=draws * places).reshape(draws, places).cumsum(axis=1)
    return 1 + np.take_along_axis(peers_down_to, ranks - 1, axis=1).astype(ranks.dtype)


def likely_range(draws: np.ndarray, coverage: float = COVERAGE) -> tuple[np.ndarray, np.ndarray]:
    """The ends of each column that are left when the rarest (1 - coverage) / 2 of the draws is cut from each."""
    cut = int(len(draws) * (1 - coverage) / 2 + 1e-9)
    # For two-byte ranks the stable sort is a radix sort, and five times as fast.
    is_narrow, starts = draws.itemsize <= 2, range(0, draws.shape[1], _BLOCK_COLUMNS)
    blocks = (np.sort(draws[:, first : first + _BLOCK_COLUMNS].T.copy(), stable=is_narrow) for first in starts)
    ends = np.concatenate([block[:, [cut, -1 - cut]] for block in blocks])
    return ends[:, 0], ends[:, 1]


def rank_range(ranks: Integers, coverage: float = COVERAGE) -> tuple[Integers, Integers]:
    first, last = likely_range(ranks, coverage)
    return first.astype(int), last.astype(int)
