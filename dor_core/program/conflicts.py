"""The smallest set of claims that no value function meets."""

from dataclasses import dataclass
from itertools import count

import numpy as np

from dor_core import progress
from dor_core.arrays import Flags
from dor_core.errors import DorError
from dor_core.program.problem import Problem, Stated
from dor_core.solver import ZERO, LinearProgram, irreducible
from dor_core.wording import listed

_ROUNDS = 150
"""After this many rounds of the search for the very smallest, a conflict with no member to spare is good enough."""


@dataclass(frozen=True)
class Conflict:
    """Claims that cannot all hold, though any one fewer can."""

    members: tuple[Stated, ...]
    message: str


class ConflictError(DorError):
    def __init__(self, conflict: Conflict) -> None:
        self.conflict = conflict
        remedy = "Change that, or take it back." if len(conflict.members) == 1 else "Change or take back one of them."
        super().__init__(f"{conflict.message} {remedy}")


def find_conflict(problem: Problem, *, smallest: bool = True) -> Conflict | None:
    """None if some value function meets every claim, with "above" taken strictly."""
    stated = [claim for judgement in problem.study.judgements for claim in problem.stated(judgement)]
    claims = _Claims(problem, stated)
    everything = list(range(len(stated)))
    if claims.can_hold(everything):
        return None
    found = _smallest(claims) if smallest else None
    places = irreducible(everything, claims.can_hold) if found is None else np.flatnonzero(found).tolist()
    members = tuple(stated[place] for place in places)
    return Conflict(members, _explain(problem, members))


class _Claims:
    """All claims in one program, each switched on and off by its bounds."""

    def __init__(self, problem: Problem, stated: list[Stated]) -> None:
        self.count = len(stated)
        self._rows = np.vstack([np.empty((0, problem.size)), *(problem.rows(each.claim) for each in stated)])
        self._owner = np.repeat(np.arange(self.count), [len(each.claim.conditions) for each in stated])
        senses = np.array([condition.sense for each in stated for condition in each.claim.conditions], dtype=str)
        self._strict, self._equal = senses == ">", senses == "="
        self._program = LinearProgram(np.zeros(problem.size + 1), 1)
        self._program.add_rows(np.column_stack([self._rows, -1.0 * self._strict]), -np.inf, np.inf)
        self._program.add_rows(np.ones(problem.size), 1, 1)
        self._on = np.zeros(len(self._rows), dtype=bool)

    def can_hold(self, places: list[int]) -> bool:
        return self.met_with(np.isin(np.arange(self.count), places)) is not None

    def met_with(self, chosen: Flags) -> Flags | None:
        """The claims met by one value function that meets the chosen ones; None if there is no such function."""
        on = chosen[self._owner]
        for row in np.flatnonzero(on != self._on).tolist():
            self._program.bound_row(row, 0 if on[row] else -np.inf, 0 if on[row] and self._equal[row] else np.inf)
        self._on = on
        if (solution := self._program.with_room()) is None:
            return None
        lead = self._rows @ solution[:-1]
        holds = np.where(self._strict, lead > 10 * ZERO, np.where(self._equal, np.abs(lead) < 1e-12, lead >= 0))
        return chosen | (np.bincount(self._owner, ~holds, self.count) == 0)


def _smallest(claims: _Claims) -> Flags | None:
    """A conflict must take a member from outside every set that can be met, so it is a hitting set of those."""
    possible = np.zeros(claims.count, dtype=bool)
    while not possible.all():
        alone = np.arange(claims.count) == possible.argmin()
        if (met := claims.met_with(alone)) is None:
            return alone
        possible |= met
    hitting = LinearProgram(np.zeros(claims.count), 1)
    hitting.make_integer(0)
    chosen = np.zeros(claims.count, dtype=bool)
    for spent in count():
        if (met := claims.met_with(chosen)) is None:
            return chosen
        if spent * max(1, claims.count // 60) >= _ROUNDS:
            break
        for index in range(claims.count):
            progress.report("Looking for the judgements in conflict", index / claims.count)
            if not met[index] and (wider := claims.met_with(met | (np.arange(claims.count) == index))) is not None:
                met = wider
        hitting.add_rows(~met, 1)
        chosen = hitting.optimum(np.ones(claims.count)) > 0.5
    return None


def _explain(problem: Problem, members: tuple[Stated, ...]) -> str:
    claims = [member.claim for member in members]
    nodes = list(dict.fromkeys(claim.criterion for claim in claims))
    parts = [
        f"{'on' if place else 'On'} {problem.study.criteria.find(node).title}, you "
        + listed((claim.text for claim in claims if claim.criterion == node), most=20)
        for place, node in enumerate(nodes)
    ]
    said = "; ".join(parts)
    if len(claims) > 1:
        return f"{said}. No weighting of the indicators gives {'both' if len(claims) == 2 else 'all of these at once'}."
    if pair := claims[0].pair:
        first, second = problem.scores(list(pair), problem.study.period_of(members[0].source))[
            :, problem.members(nodes[0])
        ]
        every = {1: "the one indicator", 2: "both indicators"}.get(len(first), f"all {_number(len(first))} indicators")
        if (first == second).all():
            return f"{said}, but the two are equal on {every}."
        for name, ahead, behind in ((pair[1], second, first), (pair[0], first, second)):
            if (ahead >= behind).all():
                return f"{said}, but {name} is {'better' if (ahead > behind).all() else 'at least as good'} on {every}."
    return f"{said}, but no weighting of the indicators gives that."


def _number(value: int) -> str:
    words = ("three", "four", "five", "six", "seven", "eight", "nine")
    return words[value - 3] if value - 3 < len(words) else str(value)
