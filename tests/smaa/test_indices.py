import numpy as np
from scipy.stats import rankdata

from dor_core import ties
from dor_core.smaa import indices

VALUES = np.random.default_rng(0).integers(0, 6, (203, 9)) / 10


def test_ties_share_the_better_rank():
    assert ties.rank(np.array([0.9, 0.5, 0.5 + 1e-13, 0.1])).tolist() == [1, 2, 2, 4]
    np.testing.assert_array_equal(ties.rank(VALUES), rankdata(-VALUES, method="min", axis=1))


def test_shares_match_plain_counting():
    ranks = ties.rank(VALUES)
    np.testing.assert_allclose(indices.pairwise_winning(ranks), (VALUES[:, :, None] > VALUES[:, None]).mean(axis=0))
    np.testing.assert_allclose(
        indices.rank_acceptability(ranks, 9), (ranks[:, :, None] == np.arange(1, 10)).mean(axis=0)
    )


def test_a_range_covers_what_it_says():
    ranks = ties.rank(np.random.default_rng(1).normal(np.arange(30) / 5, size=(999, 30)))
    first, last = indices.rank_range(ranks, 0.95)
    assert ((ranks >= first) & (ranks <= last)).mean(axis=0).min() >= 0.95
    assert (ranks <= first).mean(axis=0).min() > 0.025
