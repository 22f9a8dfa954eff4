"""From values or ranks to classes, which count from 0, the best. Any leading axis is the draws'."""

from collections.abc import Sequence

import numpy as np

from dor_core.arrays import Floats, Integers

_STEPS, _SLIPS_AWAY = 96, 4


def by_cutoffs(values: Floats, cutoffs: Floats | Sequence[float], tie: float = 0.0) -> Integers:
    """The cut-offs fall along their last axis. A value on one, or within `tie` below it, is in the class above."""
    return (values[..., None] < np.asarray(cutoffs)[..., None, :] - tie).sum(axis=-1)


def by_sizes(ranks: Integers, sizes: Sequence[int]) -> Integers:
    """Units that tie share a rank, and so a class: the better one."""
    return np.searchsorted(np.cumsum(sizes[:-1]), ranks)


def count_classes(classes: Integers, count: int) -> Integers:
    """Units by classes: how many draws put the unit there."""
    return np.stack([(classes == place).sum(axis=0) for place in range(count)], axis=1)


def draw_thresholds(
    values: Floats,
    classes: Integers,
    count: int,
    ends: Floats,
    random: np.random.Generator,
    slips: Floats | None = None,
) -> Floats:
    """Draws by thresholds, falling, from the examples' `values` (draws by examples) and their `classes`.

    `ends` holds each draw's lowest and highest possible value. Without `slips`, a threshold is uniform over the
    places where it misplaces the fewest examples: between two classes, if the draw keeps them apart. With them, the
    judge saw each value with a normal error of that size, and a place counts by the chance of the classes given.
    """
    is_above = classes <= np.arange(count - 1)[:, None]
    edges, odds = (
        _fewest_misplaced(values, is_above, ends) if slips is None else _as_seen(values, is_above, ends, slips)
    )
    reached = odds.cumsum(axis=1)
    chosen = (reached < random.random((len(values), 1, count - 1)) * reached[:, -1:]).sum(axis=1)
    low, high = (np.take_along_axis(edges, chosen + step, axis=1) for step in (0, 1))
    return -np.sort(-(high - random.random(high.shape) * (high - low)), axis=1)


def _fewest_misplaced(values: Floats, is_above: np.ndarray, ends: Floats) -> tuple[Floats, Floats]:
    """The edges of the stretches between examples, and the odds of each stretch for each threshold."""
    order = np.argsort(values, axis=1)
    edges = np.column_stack([ends[:, 0], np.take_along_axis(values, order, axis=1), ends[:, 1]])
    lengths = np.diff(edges, axis=1)[..., None]
    # A threshold that rises past an example misplaces one more if it belongs above, and otherwise one fewer.
    passing = np.where(is_above.T[order], 1, -1)
    misplaced = np.where(lengths > 0, np.pad(passing, [(0, 0), (1, 0), (0, 0)]).cumsum(axis=1), np.inf)
    return edges, lengths * (misplaced == misplaced.min(axis=1, keepdims=True))


def _as_seen(values: Floats, is_above: np.ndarray, ends: Floats, slips: Floats) -> tuple[Floats, Floats]:
    from scipy.special import log_ndtr  # A quarter of a second, which the first page must not pay.

    # Far from every example the odds are flat, so the steps gather among them, wherever an outlier puts the ends.
    low = np.maximum(values.min(axis=1) - _SLIPS_AWAY * slips, ends[:, 0])
    high = np.minimum(values.max(axis=1) + _SLIPS_AWAY * slips, ends[:, 1])
    edges = np.column_stack([ends[:, 0], np.linspace(low, high, _STEPS + 1, axis=1), ends[:, 1]])
    middles = (edges[:, :-1] + edges[:, 1:]) / 2
    log_odds = np.zeros((*middles.shape, len(is_above)))
    for value, above in zip(values.T, is_above.T, strict=True):
        lead = (value[:, None] - middles) / slips[:, None]
        log_odds[..., above] += log_ndtr(lead)[..., None]
        log_odds[..., ~above] += log_ndtr(-lead)[..., None]
    return edges, np.diff(edges)[..., None] * np.exp(log_odds - log_odds.max(axis=1, keepdims=True))
