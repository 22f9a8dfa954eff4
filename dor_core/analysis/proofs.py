"""The one interface for proofs: every proved result is a question to the compatible sets."""

import time
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from dor_core import progress
from dor_core.arrays import Flags, Floats
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.robust.extreme_ranks import ExtremeRanks, RankBound, unsearched
from dor_core.robust.prover import Prover


class Proofs:
    """Something is necessary if it holds on all of `sets`, and possible if it holds somewhere on one of them."""

    def __init__(self, problem: Problem, sets: Sequence[Polytope]) -> None:
        self._problem, self.sets = problem, tuple(sets)

    def on(self, node: str, features: Floats | None = None) -> Prover:
        """A new prover for the units on this node, or for other rows of its features."""
        features = self._problem.features(node) if features is None else features
        return Prover(self.sets, features, self._problem.active(node))

    def ranges(self, rows: Floats) -> Floats:
        """The least and the greatest value of each row over the weights, across the sets and their boundaries."""
        programs, ends = [polytope.closure() for polytope in self.sets], []
        for done, row in enumerate(rows):
            progress.report("Finding exact ranges", done / len(rows))
            reached = [row @ program.optimum(sign * row)[: len(row)] for program in programs for sign in (1, -1)]
            ends.append([min(reached), max(reached)])
        return np.array(ends).reshape(-1, 2).round(10) + 0.0

    def admits(self, rows: Floats, low: Floats | float, high: Floats | float) -> bool:
        """Whether some compatible function keeps every row over the weights within its bounds."""
        return any(polytope.admits(rows, low, high) for polytope in self.sets)

    def extreme_ranks(self, node: str) -> "RankSearch":
        return RankSearch(self.sets, self._problem.features(node), self._problem.active(node))


class RankSearch:
    """A unit's best and worst rank over several sets, which share the seconds."""

    def __init__(self, sets: Sequence[Polytope], features: Floats, active: Flags) -> None:
        self._count, self._features, self._active = len(sets), features, active
        self._search = cache(lambda place: ExtremeRanks(sets[place], features, active))

    def best(self, unit: int, seconds: float) -> RankBound:
        return min(self._bounds(unit, seconds, worst=False), key=lambda bound: (bound.rank, not bound.exact))

    def worst(self, unit: int, seconds: float) -> RankBound:
        return max(self._bounds(unit, seconds, worst=True), key=lambda bound: (bound.rank, bound.exact))

    def _bounds(self, unit: int, seconds: float, *, worst: bool) -> Iterator[RankBound]:
        deadline, left = time.monotonic() + seconds, seconds
        for place in range(self._count):
            if place and (left := deadline - time.monotonic()) <= 0:
                yield unsearched(self._features, self._active, unit, worst=worst)
                return
            search = self._search(place)
            yield (search.worst if worst else search.best)(unit, left / (self._count - place))
