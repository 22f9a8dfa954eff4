"""Keeping the seed from deciding between units that are mirror images of each other."""

from collections.abc import Iterator

import numpy as np

from dor_core.analysis.draws import Draws
from dor_core.arrays import Floats, Integers
from dor_core.ties import TIE, scale_of

_STANDARD_ERRORS = 4
"""Wide, since a tie that is missed is a false lead, and only mirror images are tested."""


def with_mirrors_level(values: Floats, features: Floats, draws: Draws) -> Floats:
    """Units that have the same scores on different indicators get one value, unless the draws can tell them apart."""
    level = values.copy()
    for group in _mirror_images(features):
        head, *rest = group[np.argsort(-values[group], kind="stable")].tolist()
        for unit in rest:
            lead = values[head] - values[unit]
            # Against the head, not the neighbour, or a chain of small steps would join units that are far apart.
            if not lead or lead <= _STANDARD_ERRORS * draws.error_of(features[head] - features[unit]):
                level[unit] = level[head]
            else:
                head = unit
    return level


def _mirror_images(features: Floats) -> Iterator[Integers]:
    used = features[:, features.any(axis=0)] / scale_of(features)
    marks = np.sort(used, axis=1) @ np.random.default_rng(0).random(used.shape[1])
    order = np.argsort(marks, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(marks[order]) > TIE / 1000) + 1)
    return (group for group in groups if len(group) > 1)
