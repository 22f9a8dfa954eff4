"""What a value model adds to the indicators' importances: nothing, a curve for each, or an interaction for each pair.

The importances come first and the shape second, so that no model changes how much an indicator is thought to count.
"""

from typing import Any

import numpy as np
from scipy import sparse

from dor_core.arrays import Floats
from dor_core.fallible.splits import Pullback, Splits, lean, summing
from dor_core.models.base import SignedPairs
from dor_core.program.problem import Problem

_STRETCHES = 6
"""A flat draw over many rises is nearly always a straight line, so a curve bends in a few places only."""
_CURVE_CONCENTRATION = 3.0
_COMMON_LEANING = 0.5
"""How far all pairs lean together, towards reinforcing or towards standing in for each other."""


class Shape:
    """The weighted sum. A unit's value is linear in the coefficients, which here are the importances themselves."""

    size = 0
    dimension = 0
    has_linear_weights = True

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        return random.normal(size=(self.size, count))

    def __call__(self, importance: Floats, at: Floats) -> tuple[Floats, Floats | float, Pullback]:
        """The coefficients and the log density. The pullback gives gradients by importance and by coordinate."""
        return importance, 0.0, lambda by: (by, at)

    def typical(self, importance: Floats) -> Floats:
        """The mean coefficients, given the importances."""
        return importance

    def features(self, features: Floats) -> Floats:
        """Rows over the model's weights, as rows over the coefficients."""
        return features

    def weights(self, coefficients: Floats) -> Floats:
        return coefficients


def shape_of(problem: Problem) -> Shape:
    model = problem.model
    if model.signed_pairs is not None:
        return Interactions(model.signed_pairs, _closeness(problem)) if len(model.signed_pairs.plus) else Shape()
    rises = np.count_nonzero(model.importance, axis=1)
    return Curves(problem) if rises.max() > 1 else Shape()


class Curves(Shape):
    """Each indicator splits its importance among a few stretches of its scale, and rises evenly within each."""

    def __init__(self, problem: Problem) -> None:
        values = problem.prepared.all_values.to_numpy()
        counts = np.count_nonzero(problem.model.importance, axis=1)
        blocks = [_stretches(column, count) for column, count in zip(values.T, counts, strict=True) if count]
        sizes = [block.shape[1] for block in blocks]
        self._rises: Any = sparse.block_diag(blocks, format="csr")
        self._splits = Splits(sizes, [min(1.0, _CURVE_CONCENTRATION / size) for size in sizes])
        self._owner, self._sum = np.repeat(np.arange(len(sizes)), sizes), summing(sizes)
        self.size, self.dimension = sum(sizes), sum(sizes) - len(sizes)

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        return self._splits.draw(count, random)

    def __call__(self, importance: Floats, at: Floats) -> tuple[Floats, Floats, Pullback]:
        shares, density, to_coordinates = self._splits(at)
        coefficients = importance[self._owner] * shares
        return coefficients, density, lambda by: (self._sum @ (by * shares), to_coordinates(by * coefficients))

    def typical(self, importance: Floats) -> Floats:
        return importance[self._owner] * self._splits.mean

    def features(self, features: Floats) -> Floats:
        return features @ self._rises

    def weights(self, coefficients: Floats) -> Floats:
        return self._rises @ coefficients


def _stretches(values: Floats, rises: int) -> Floats:
    """Rises by stretches: the part of each stretch that each of the model's rises covers."""
    if rises <= _STRETCHES:
        return np.eye(rises)
    places, observed = np.linspace(0, 1, rises + 1), np.unique(values)
    if len(observed) == rises + 1:
        # Halfway between equal lengths and equal numbers of units, so that one outlier does not take most stretches.
        places = (places + (observed - observed[0]) / np.ptp(observed)) / 2
    return np.diff(np.clip(places[:, None] * _STRETCHES - np.arange(_STRETCHES), 0, 1), axis=0)


class Interactions(Shape):
    """The importances are Shapley values, and the coefficients are those followed by each pair's Möbius coefficient.

    A pair asks for a signed share of its ends' importance: mostly little, sometimes much. Each share is then scaled
    down by the more heavily loaded end, so that no indicator gives more than it has. That keeps the capacity monotone.
    """

    has_linear_weights = False

    def __init__(self, pairs: SignedPairs, closeness: Floats) -> None:
        self._count = pairs.ends.shape[1]
        self._first, self._second = np.nonzero(pairs.ends)[1].reshape(-1, 2).T
        self._ends, self._closeness = pairs.ends, closeness[self._first, self._second, None]
        self._to_first, self._to_second = (lean(np.eye(self._count)[:, end]) for end in (self._first, self._second))
        self.size, self.dimension = len(self._first) + 1, len(self._first)

    def __call__(self, importance: Floats, at: Floats) -> tuple[Floats, Floats, Pullback]:
        leaning = at[1:] + _COMMON_LEANING * at[0]
        bent = self._closeness * (1 + leaning * leaning)
        wish = bent * leaning
        size, first, second = np.abs(wish), importance[self._first], importance[self._second]
        load = self._to_first @ (size * second) + self._to_second @ (size * first)
        first_load, second_load = load[self._first], load[self._second]
        room = 1 / (1 + np.maximum(first_load, second_load))
        granted = 2 * first * second * room
        interaction = wish * granted

        def pullback(by: Floats) -> tuple[Floats, Floats]:
            by_importance, by_interaction = by[: self._count], by[self._count :]
            by_log = by_interaction * interaction
            by_heavier = by_log * room
            on_first = by_heavier * (first_load >= second_load)
            by_load = -(self._to_first @ on_first + self._to_second @ (by_heavier - on_first))
            by_first_load, by_second_load = by_load[self._first], by_load[self._second]
            by_wish = by_interaction * granted + np.sign(wish) * (by_first_load * second + by_second_load * first)
            by_leaning = by_wish * (3 * bent - 2 * self._closeness)
            by_ends = self._to_first @ (by_log / first + size * by_second_load)
            by_ends += self._to_second @ (by_log / second + size * by_first_load)
            return by_importance + by_ends, np.vstack([_COMMON_LEANING * by_leaning.sum(axis=0), by_leaning]) - at

        return np.vstack([importance, interaction]), -0.5 * np.einsum("dc,dc->c", at, at), pullback

    def typical(self, importance: Floats) -> Floats:
        return np.pad(importance, (0, len(self._first)))

    def features(self, features: Floats) -> Floats:
        own, smaller, _ = np.split(features, [self._count, self._count + len(self._first)], axis=1)
        return np.hstack([own, smaller - own @ self._ends.T / 2])

    def weights(self, coefficients: Floats) -> Floats:
        importance, interaction = np.split(coefficients, [self._count])
        own = np.maximum(importance - self._ends.T @ np.abs(interaction) / 2, 0)
        return np.vstack([own, np.maximum(interaction, 0), np.maximum(-interaction, 0)])


def _closeness(problem: Problem) -> Floats:
    """Indicators by indicators. A pair within a pillar asks as much of that pillar as another does of the whole."""
    closeness, tree = np.zeros((len(problem.indicators),) * 2), problem.study.criteria
    parts = {tree.name: 1.0}
    for node in tree.inner_nodes:
        members = problem.members(node.name)
        closeness[np.ix_(members, members)] = parts[node.name] / 3
        parts |= {child.name: parts[node.name] * len(node.children or ()) for child in node.children or ()}
    return closeness
