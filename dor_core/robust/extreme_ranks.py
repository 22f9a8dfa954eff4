"""A unit's best and worst rank over the whole compatible set, by mixed-integer programs."""

import math
import time
from dataclasses import dataclass

import highspy
import numpy as np

from dor_core import progress
from dor_core.arrays import Flags, Floats
from dor_core.program.polytope import Polytope
from dor_core.solver import ZERO, LinearProgram, irreducible
from dor_core.ties import scale_of

_LEAD = 1e-6
"""The least lead that counts as being ahead, and the least card value, where the node's weights sum to 1."""
_TIE = 1e-10
_LARGEST_SEARCH = 100_000
"""In rivals times weights. On more, HiGHS overruns its time limit in setting up, and proves nothing new."""
_STATUS = highspy.HighsModelStatus


@dataclass(frozen=True)
class RankBound:
    """`rank` is proved: no compatible function goes past it. If `exact`, one of them also reaches it."""

    rank: int
    exact: bool


class ExtremeRanks:
    def __init__(self, polytope: Polytope, features: Floats, active: Flags) -> None:
        self._polytope, self._features, self._active = polytope, features, active
        widest = polytope.with_margin(summing=active).raise_last()
        self._has_weight = widest is not None
        self._margin = 0.0 if widest is None else min(_LEAD, widest[-1] / 2)
        self._can_be_weightless = polytope.can_do_without(active)

    def best(self, unit: int, seconds: float) -> RankBound:
        return RankBound(1, True) if self._can_be_weightless else self._solve(unit, seconds, worst=False)

    def worst(self, unit: int, seconds: float) -> RankBound:
        return self._solve(unit, seconds, worst=True) if self._has_weight else RankBound(1, True)

    def _program(self) -> LinearProgram:
        program = self._polytope.with_margin(summing=self._active)
        program.bound_column(program.size - 1, self._margin, self._margin)
        return program

    def _can_match(self, leads: Floats) -> bool:
        """Whether one compatible function leaves none of these rivals ahead."""
        if not len(leads):
            return True
        program = self._polytope.with_margin(summing=self._active)
        program.add_rows(-leads)
        return program.with_room(min(ZERO, self._margin)) is not None

    def _solve(self, unit: int, seconds: float, *, worst: bool) -> RankBound:
        deadline = time.monotonic() + seconds
        leads = _leads_over(unit, self._features)
        low, high = self._ranges(leads, deadline)
        surely, open_ = int((low >= _TIE).sum()), (low < _TIE) & (high >= (_LEAD if worst else _TIE))
        if not (rivals := int(open_.sum())):
            return RankBound(1 + surely, True)
        if time.monotonic() >= deadline or rivals * self._active.sum() > _LARGEST_SEARCH * max(1, seconds / 3):
            return RankBound(1 + surely + rivals * worst, False)
        if worst:
            ahead, exact = self._most_ahead(leads[open_], low[open_], deadline)
        else:
            ahead, exact = self._fewest_ahead(leads[open_], high[open_], deadline)
        return RankBound(1 + surely + ahead, exact)

    def _ranges(self, leads: Floats, deadline: float) -> tuple[Floats, Floats]:
        """Bounds on each rival's lead. The true ones settle most rivals, and give the rest the tightest big-M there is.

        A rival that the time does not reach keeps the bounds that hold under any weights.
        """
        low, high = leads[:, self._active].min(axis=1), leads[:, self._active].max(axis=1)
        program, count = self._program(), self._polytope.weight_count
        program.expect_new_costs()
        for done, rival in enumerate(np.flatnonzero((high > 0) & (low < _LEAD))):
            if time.monotonic() >= deadline:
                break
            if done % 100 == 99:
                progress.report("Finding best and worst ranks", rival / len(leads))
            low[rival] = leads[rival] @ program.optimum(leads[rival])[:count]
            if low[rival] < _LEAD:
                high[rival] = leads[rival] @ program.optimum(-leads[rival])[:count]
        return low, high

    def _most_ahead(self, leads: Floats, low: Floats, deadline: float) -> tuple[int, bool]:
        program = self._program()
        first = program.add_switched_rows(leads, low - _LEAD, low)
        program.set_cost(np.r_[np.zeros(first), -np.ones(len(leads))])
        bound, exact = _search(program, deadline)
        return len(leads) if bound is None else min(max(-bound, 0), len(leads)), exact

    def _fewest_ahead(self, leads: Floats, high: Floats, deadline: float) -> tuple[int, bool]:
        program, fewest = self._program(), 0
        first = program.add_switched_rows(-leads, high)
        program.set_cost(np.r_[np.zeros(first), np.ones(len(leads))])

        def can_match(rivals: list[int]) -> bool:
            # Out of time, saying yes ends the search for a smaller set without another program.
            return time.monotonic() >= deadline or self._can_match(leads[rivals])

        while True:
            bound, exact = _search(program, deadline)
            fewest = min(max(fewest, bound or 0), len(leads))
            if not exact:
                return fewest, False
            # At the least card value a narrow gap is within the solver's tolerance, and may pass for a tie.
            matched = np.flatnonzero(np.array(program.highs.getSolution().col_value[first:]) < 0.5).tolist()
            if self._can_match(leads[matched]):
                return fewest, True
            one_is_ahead = irreducible(matched, can_match)
            program.add_rows(np.isin(np.arange(-first, len(leads)), one_is_ahead), 1)


def unsearched(features: Floats, active: Flags, unit: int, *, worst: bool) -> RankBound:
    """The bound that holds under any weights at all. Those may give a pillar none, and so put every unit first."""
    leads = _leads_over(unit, features)[:, active]
    ahead = leads.max(axis=1) >= _TIE if worst else (leads.min(axis=1) >= _TIE) & active.all()
    return RankBound(1 + int(ahead.sum()), False)


def _leads_over(unit: int, features: Floats) -> Floats:
    leads = (features - features[unit]) / scale_of(features)
    # Two units that differ only on a small indicator still differ.
    return leads / np.abs(leads).max(axis=1, keepdims=True).clip(1e-3, 1)


def _search(program: LinearProgram, deadline: float) -> tuple[int | None, bool]:
    """A proved lower bound on the whole-numbered cost, if there is one by the deadline, and whether it is reached."""
    if (seconds := deadline - time.monotonic()) <= 0:
        return None, False
    # Each run gets the whole of its time limit afresh.
    program.set_options(presolve="on", time_limit=seconds, mip_feasibility_tolerance=1e-9, mip_rel_gap=0.0)
    status, bound = program.run(), program.highs.getInfo().mip_dual_bound
    if status not in (_STATUS.kOptimal, _STATUS.kTimeLimit) or not math.isfinite(bound):
        return None, False
    return math.ceil(bound - 1e-6), status == _STATUS.kOptimal
