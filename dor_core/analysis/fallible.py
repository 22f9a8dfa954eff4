"""Judgements as estimates: a function counts by how well it explains them. Only importance statements rule any out."""

from copy import copy
from dataclasses import replace

import numpy as np

from dor_core.analysis.engine import Engine
from dor_core.analysis.fit import Fit, FittedDeck, tabulate
from dor_core.arrays import Floats
from dor_core.elicitation import Scoring
from dor_core.fallible.evidence import estimated_scale
from dor_core.fallible.posterior import Posterior
from dor_core.fallible.sampler import Estimate, estimate, glimpse
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.program.conflicts import Conflict, ConflictError, find_conflict
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.smaa.convergence import Sample
from dor_core.solver import ZERO, SolverError


class FallibleEngine(Engine):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._firm = _firm_set(problem)
        self.posterior = Posterior(problem)

    @lazy
    def estimate(self) -> Estimate:
        return estimate(self.posterior, self.study.samples, self.study.seed)

    def sample(self) -> Sample:
        return self.estimate.sample

    def glimpse(self) -> Floats:
        return glimpse(self.posterior, self.study.seed)

    def sets(self) -> list[Polytope]:
        return [self._firm]

    def describe_fit(self) -> Fit:
        weights, slips = self.sampled.barycenter, self.estimate.slips
        decks = {name: _fitted(self.problem, entry, weights) for name, entry in self.study.scorings.items()}
        error = sum(float(np.abs(deck.misses).sum()) for deck in decks.values())
        fit = tabulate(self.problem, weights, decks, error)
        return replace(fit, slip=None if slips is None else float(np.median(slips)))

    def notices(self, conflict: Conflict | None) -> list[Notice]:
        scales = map(estimated_scale, self.study.scorings.values())
        return [notice for scale in scales for notice in scale.notices if notice.code != "macbeth_intervals"]


def _firm_set(problem: Problem) -> Polytope:
    nothing = np.empty((0, problem.size))
    claims = [stated.claim for entry in problem.study.binding for stated in problem.stated(entry)]
    walls = np.vstack([nothing, *map(problem.rows, claims)])
    firm = Polytope(walls, nothing, nothing, np.zeros(problem.size, dtype=bool), problem.size)
    if claims and firm.member() is None:
        alone = copy(problem)
        alone.study = problem.study.replace(preferences=problem.study.binding, classes=())
        conflict = find_conflict(alone)
        raise ConflictError(conflict) if conflict else SolverError("the importance statements can only just be met")
    return firm


def _fitted(problem: Problem, entry: Scoring, weights: Floats) -> FittedDeck:
    """The card value is the slope of the levels' values on their stated heights, by least squares."""
    scale = estimated_scale(entry)
    values = np.array([problem.as_judged(entry, list(level)).mean(axis=0) for level in scale.levels]) @ weights
    values = values * problem.unit
    fewest, most = np.array(scale.gaps, dtype=float).reshape(-1, 2).T
    is_counted = np.isfinite(most) & (scale.reading == "cardinal")
    if not is_counted.any():
        return FittedDeck(entry.criterion, scale, values, np.zeros(len(values)), None)
    # Levels that counted gaps join make a run, and an open gap lets the next run lie anywhere.
    run = np.r_[0, np.cumsum(~is_counted)]
    heights = -np.r_[0, np.cumsum(np.where(is_counted, (fewest + most) / 2, 0))]
    heights, within = (each - (np.bincount(run, each) / np.bincount(run))[run] for each in (heights, values))
    card = float(heights @ within / (heights @ heights))
    has_value = card * np.ptp(heights) > ZERO * problem.unit
    return FittedDeck(entry.criterion, scale, values, within - max(card, 0) * heights, card if has_value else None)
