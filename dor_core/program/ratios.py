"""The reading in which cards order the ratios between levels.

The conditions are linear in the logarithms of the levels, and the rest of the program in the levels themselves. So the
search linearises the logarithm within a trust region, from many starts.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from dor_core import progress
from dor_core.arrays import Floats
from dor_core.elicitation import Scale
from dor_core.notices import Notice
from dor_core.program.formulation import Program
from dor_core.solver import ZERO, SolverError
from dor_core.wording import listed

_STARTS = 16
_STEPS = 60
_LOWEST_LEVEL = 1e-3
"""A level near zero would make any ratio as large as one likes."""
_NO_MARGIN = 1e-6


def fit_ratios(program: Program, raise_by: float) -> tuple[dict[str, Scale], float, bool]:
    """Scores for each deck read as ratios, the margin reached, and whether that took `raise_by` more deviation."""
    search = _Search(program)
    closest = []
    for index, start in enumerate(search.starts()):
        progress.report("Searching for ratios", index / _STARTS / 2)
        closest.append(search.descend(start, budget=None))
    # A budget made of rounding would still be spent, and spent best on a pillar shrunk to almost nothing.
    closest = [(cost * (cost > ZERO), logs) for cost, logs in closest]
    error = min(cost for cost, _ in closest)
    for extra in (0, raise_by):
        widest = []
        for index, (cost, logs) in enumerate(closest):
            progress.report("Searching for ratios", 0.5 + index / _STARTS / 2)
            if cost <= error + extra + ZERO:
                widest.append(search.descend(logs, budget=max(cost, error + extra)))
        cost, logs = min(widest, key=lambda found: round(found[0], 9))
        if -cost > _NO_MARGIN:
            break
    scales, heights = {}, iter(np.exp(logs).tolist())
    for name, deck in search.decks.items():
        node = deck.node
        levels = [(level, next(heights)) for level in deck.scale.levels]
        message = (
            f"On {node}, the cards only order the ratios between levels. A search found the ratios that keep them "
            "furthest apart, and every figure rests on those; other ratios may fit too."
        )
        level_pairs = [
            f"{a[0]} and {b[0]}" for (a, upper), (b, lower) in pairwise(levels) if upper < lower * (1 + 1e-6)
        ]
        if level_pairs:
            message += (
                f" Those ratios close the gap between {listed(level_pairs)}, though you set them apart. Read the "
                "cards as counts to keep every gap open."
            )
        if levels[-1][1] < 1.001 * _LOWEST_LEVEL:
            message += (
                f" {levels[-1][0][0]} is given next to no value, which makes any ratio to it as large as one likes, so "
                "the margin means little."
            )
        scores = {unit: height / levels[0][1] for level, height in levels for unit in level}
        scale = Scale.from_scores(scores, has_zero=True, notices=(Notice("fitted_ratios", message, node),))
        gaps = tuple(
            (upper - lower,) * 2 for upper, lower in pairwise([*(scores[level[0]] for level, _ in levels), 0.0])
        )
        scales[name] = replace(scale, levels=deck.scale.levels, gaps=gaps)
    return scales, float(np.exp(-cost)), bool(extra)


class _Search:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.decks = {
            name: deck for name, deck in program.decks.items() if deck.scale.reading == "ratios" and deck.scale.gaps
        }
        self._levels = np.concatenate([deck.levels for deck in self.decks.values()])
        count, size = len(self._levels), program.polytope.size
        # After x come the logarithms of the levels, then the logarithm of the margin.
        self._lp = lp = program.polytope.closure()
        lp.add_columns(np.full(count, np.log(_LOWEST_LEVEL)))
        lp.add_columns([0], -np.log(_LOWEST_LEVEL))
        *logs, margin = np.eye(count + 1, lp.size, size)
        for deck in self.decks.values():
            own, logs = np.array(logs[: len(deck.levels)]), logs[len(deck.levels) :]
            ratios, larger = own[:-1] - own[1:], deck.scale.larger_gaps()
            for row in [*(ratios if larger else ratios - margin), *(ratios[i] - ratios[j] - margin for i, j in larger)]:
                lp.add_rows(row)
            for i, j in deck.scale.equal_gaps():
                lp.add_rows(ratios[i] - ratios[j], 0, 0)
        self._budget = lp.add_rows(program.deviation, -np.inf, np.inf)

    def starts(self) -> list[Floats]:
        """Logarithms that meet the rules, near the levels of random value functions."""
        random, closure = np.random.default_rng(0), self._program.polytope.closure()
        count = self._program.polytope.weight_count
        pull = 1e3 * self._program.deviation
        corners = np.array(
            [closure.optimum(pull + self._program.polytope.padded(random.normal(size=count))) for _ in range(_STARTS)]
        )
        mixes = np.vstack([corners.mean(axis=0), random.dirichlet(np.full(_STARTS, 0.15), _STARTS - 1) @ corners])
        starts = []
        for index, mix in enumerate(mixes):
            parts = []
            for deck in self.decks.values():
                logs, gaps = np.log(np.maximum(mix[deck.levels], 10 * _LOWEST_LEVEL)), deck.scale.gaps
                # Every other start has equal ratios; the rest begin with more cards as a larger ratio.
                steps = [0.01 + index % 2 * sum(low > high for _, high in gaps) for low, _ in gaps]
                parts.append(logs.max() - np.ptp(logs) * np.cumsum([0, *steps]) / sum(steps))
            starts.append(np.concatenate(parts))
        return starts

    def descend(self, logs: Floats, budget: float | None) -> tuple[float, Floats]:
        """Minimise the deviation, or, given a budget for it, minus the margin. Returns the cost and the logarithms."""
        lp = self._lp
        cost = self._program.deviation if budget is None else -np.eye(1, lp.size, lp.size - 1)[0]
        reach, last_move = 0.3, np.zeros(len(logs))
        best = (self._deviation(logs) if budget is None else 0.0), logs
        for _ in range(_STEPS):
            lp.bound_row(self._budget, -np.inf, np.inf if budget is None else budget)
            if (solution := self._step(logs, reach, cost)) is None:
                break
            move = solution[-1 - len(logs) : -1] - logs
            logs, value = logs + move, float(cost @ solution[: len(cost)])
            if np.abs(move).max() < 1e-6:
                return min(best, (value, logs), key=lambda found: found[0])
            # Halving on each turn back ends zigzags; the slow decay ends drift along a flat optimum.
            # With no deviation left, that drift would carry every start to the same corner.
            settled = budget is None and value <= ZERO
            reach *= 0.4 if settled or move @ last_move < 0 or reach < 0.02 else 0.9
            last_move = move
        return best

    def _deviation(self, logs: Floats) -> float:
        self._lp.bound_row(self._budget, -np.inf, np.inf)
        solution = self._step(logs, 0, self._program.deviation)
        return np.inf if solution is None else float(self._program.deviation @ solution[: len(self._program.deviation)])

    def _step(self, logs: Floats, reach: float, cost: Floats) -> Floats | None:
        lp, count, levels = self._lp, len(logs), np.exp(logs)
        own = np.eye(count, lp.size, lp.size - 1 - count)
        tangent = -levels[:, None] * own
        tangent[np.arange(count), self._levels] = 1
        first = lp.add_rows(tangent, levels * (1 - logs), levels * (1 - logs))
        lp.add_rows(own, logs - reach, logs + reach)
        try:
            return lp.minimise(cost)
        except SolverError:
            # A trust region near the solver's own tolerance can defeat it. This start has then gone as far as it can.
            return None
        finally:
            lp.drop_rows_from(first)
