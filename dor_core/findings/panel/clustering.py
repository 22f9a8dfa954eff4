"""Whether points fall into camps. Any cloud can be cut in two, so a cut must beat those of clouds that have none."""

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist, squareform

from dor_core.arrays import Floats, Integers

NO_CAMP = -1
_MOST_CUTS = 5
_SMALLEST_SHARE, _COVERED_SHARE = 0.1, 0.8
_WEAKEST_SILHOUETTE = 0.35
_TRIALS, _BEATEN_BY = 99, 4
"""A test at 5%. At 1%, two plain camps of four people each were missed three times in four."""
_AXES = 10


def find_camps(points: Floats) -> Integers | None:
    """Each point's camp, or `NO_CAMP` for a stray. None if chance would part an even cloud as clearly."""
    left, lengths, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    points = (left * lengths)[:, :_AXES]
    silhouette, labels = _clearest_cut(points)
    if silhouette < _WEAKEST_SILHOUETTE:
        return None
    # Even clouds of the same spread. They part more readily than bell-shaped ones, which makes the test strict.
    random, half_widths, beaten = np.random.default_rng(0), 3**0.5 * points.std(axis=0), 0
    for _ in range(_TRIALS):
        beaten += _clearest_cut(random.uniform(-half_widths, half_widths, points.shape))[0] >= silhouette
        if beaten > _BEATEN_BY:
            return None
    return labels


def _clearest_cut(points: Floats) -> tuple[float, Integers | None]:
    """Of the first few cuts of Ward's tree, the one with the largest mean silhouette."""
    best: tuple[float, Integers | None] = (0.0, None)
    smallest = max(2, _SMALLEST_SHARE * len(points))
    if len(points) < 2 * smallest:
        return best
    distances = pdist(points)
    tree, square = linkage(distances, "ward"), squareform(distances)
    for count in range(2, _MOST_CUTS + 1):
        labels = fcluster(tree, count, "maxclust")
        camps = np.flatnonzero(np.bincount(labels) >= smallest)
        belongs = labels[:, None] == camps
        if len(camps) > 1 and belongs.sum() >= _COVERED_SHARE * len(points):
            silhouette = _mean_silhouette(square, belongs)
            if silhouette > best[0]:
                best = silhouette, np.where(belongs.any(axis=1), belongs.argmax(axis=1), NO_CAMP)
    return best


def _mean_silhouette(distances: Floats, belongs: np.ndarray) -> float:
    """Rousseeuw's measure of how much nearer points are to their own camp than to the next. A stray scores 0."""
    mean_distance = distances @ belongs / (belongs.sum(axis=0) - belongs)
    members = belongs.any(axis=1)
    own, next_nearest = mean_distance[belongs], np.where(belongs, np.inf, mean_distance).min(axis=1)[members]
    return float(((next_nearest - own) / np.maximum(own, next_nearest)).sum() / len(distances))
