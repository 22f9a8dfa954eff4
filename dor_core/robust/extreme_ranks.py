"""A unit's best and worst rank over the whole compatible set, by mixed-integer programs."""

import math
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


@dataclass(frozen=True)
class RankBound:
    """`rank` is proved: no compatible function goes past it. If `exact`, one of them also reaches it."""

    rank: int
    exact: bool


class ExtremeRanks:
    def __init__(self, polytope: Polytope, features: Floats, active: Flags) -> None:
        self._polytope, self._features, self._active = polytope, features / scale_of(features), active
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
        program = self._program()
        program.expect_new_costs()
        leads = self._features - self._features[unit]
        # Two units that differ only on a small indicator still differ.
        leads /= np.abs(leads).max(axis=1, keepdims=True).clip(1e-3, 1)
        low, high = leads[:, self._active].min(axis=1), leads[:, self._active].max(axis=1)
        # Each rival's true range of leads settles most of them, and gives the rest the tightest big-M there is.
        count = self._polytope.weight_count
        for rival in np.flatnonzero(high > 0):
            if len(leads) > 1_000 and rival % 100 == 0:
                progress.report("Finding best and worst ranks", rival / len(leads))
            if low[rival] < _LEAD:
                low[rival] = leads[rival] @ program.optimum(leads[rival])[:count]
            if low[rival] < _LEAD:
                high[rival] = leads[rival] @ program.optimum(-leads[rival])[:count]
        surely, open_ = int((low >= _TIE).sum()), (low < _TIE) & (high >= (_LEAD if worst else _TIE))
        if not (rivals := int(open_.sum())):
            return RankBound(1 + surely, True)

        program = self._program()  # A new one, since HiGHS counts all of a problem's runs against its time limit.
        first = program.size
        program.add_columns(np.zeros(rivals), 1)
        program.make_integer(first)
        rows = np.pad(leads[open_], [(0, 0), (0, first - count)])
        if worst:
            program.add_rows(np.hstack([rows, np.diag(low[open_] - _LEAD)]), low[open_])
        else:
            program.add_rows(np.hstack([-rows, np.diag(high[open_])]))
        sign, highs = -1 if worst else 1, program.highs
        program.set_cost(np.r_[np.zeros(first), np.full(rivals, sign)])
        highs.setOptionValue("presolve", "on")
        highs.setOptionValue("time_limit", float(seconds))
        highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.run()
        while not worst and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            # At the least card value a narrow gap is within the solver's tolerance, and may pass for a tie.
            matched = np.flatnonzero(np.array(highs.getSolution().col_value[first:]) < 0.5).tolist()
            if self._can_match(rows[matched]):
                break
            one_is_ahead = irreducible(matched, lambda some: self._can_match(rows[some]))
            program.add_rows(np.isin(np.arange(-first, rivals), one_is_ahead), 1)
            highs.run()
        status, bound = highs.getModelStatus(), highs.getInfo().mip_dual_bound
        exact = status == highspy.HighsModelStatus.kOptimal
        if not (exact or status == highspy.HighsModelStatus.kTimeLimit) or not math.isfinite(bound):
            return RankBound(1 + surely + rivals * worst, False)
        return RankBound(1 + surely + min(max(sign * math.ceil(bound - 1e-6), 0), rivals), exact)
