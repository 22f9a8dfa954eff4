"""The paper's reading: every judgement is exactly right, and every function that meets them counts the same."""

from dataclasses import replace

from dor_core.analysis.engine import Engine
from dor_core.analysis.fit import Fit, describe_fit
from dor_core.analysis.traps import fit_notices
from dor_core.arrays import Floats
from dor_core.lazy import bulky
from dor_core.notices import Notice
from dor_core.program.compatible import solve
from dor_core.program.conflicts import Conflict, find_conflict
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.smaa.body import Hull, find_hull
from dor_core.smaa.convergence import Sample
from dor_core.smaa.sampler import glimpse, sample
from dor_core.smaa.threads import one_blas_thread


class LiteralEngine(Engine):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.compatible = solve(problem)

    @bulky
    def hull(self) -> Hull:
        with one_blas_thread():
            return find_hull(self.compatible.polytope, merge=self.problem.model.signed_pairs is None)

    def sample(self) -> Sample:
        pairs = self.problem.model.signed_pairs
        drawn = sample(self.hull, pairs, self.study.samples, self.study.seed)
        return drawn if pairs else replace(drawn, alike=self.compatible.polytope.interchangeable())

    def glimpse(self) -> Floats | None:
        return None if self.problem.model.signed_pairs else glimpse(self.hull, self.study.seed)

    def sets(self) -> list[Polytope]:
        return [self.compatible.polytope.reduced()]

    def describe_fit(self) -> Fit:
        return describe_fit(self.compatible)

    def conflict(self) -> Conflict | None:
        return None if self.compatible.fit_keeps_order() else find_conflict(self.problem)

    def notices(self, conflict: Conflict | None) -> list[Notice]:
        return fit_notices(self.compatible, self.hull, conflict)
