"""The one meaning of a tie, for ranks, proofs and what-ifs alike."""

import numpy as np

from dor_core.arrays import Floats, Integers

TIE = 1e-9
"""Values that differ by no more than this share of their scale are equal."""


def scale_of(numbers: Floats) -> float:
    """The size against which ties are judged. For a node it is that of its own features, however small the node."""
    return float(np.abs(numbers).max(initial=0)) or 1.0


def rank(values: Floats, scale: float = 1.0) -> Integers:
    """Ranks along the last axis, highest value first, where ties share the better rank (1, 2, 2, 4)."""
    order = np.argsort(-values, axis=-1)
    descending = np.take_along_axis(values, order, axis=-1)
    tied_with_previous = descending[..., :-1] - descending[..., 1:] <= TIE * scale
    places = np.broadcast_to(np.arange(1, values.shape[-1] + 1, dtype=np.int16), values.shape).copy()
    places[..., 1:][tied_with_previous] = 0
    ranks = np.empty_like(places)
    np.put_along_axis(ranks, order, np.maximum.accumulate(places, axis=-1), axis=-1)
    return ranks
