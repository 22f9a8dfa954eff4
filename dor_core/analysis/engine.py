"""One way to read a study's judgements: where its draws and its compatible sets come from."""

from abc import ABC, abstractmethod

from dor_core.analysis.draws import Draws
from dor_core.analysis.fit import Fit
from dor_core.analysis.proofs import Proofs
from dor_core.arrays import Floats
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.program.conflicts import Conflict
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.smaa.convergence import Sample


class Engine(ABC):
    """Building one raises if the judgements allow no result. The rest is computed when first asked for."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.study = problem, problem.study

    @lazy
    def sampled(self) -> Sample:
        return self.sample()

    @lazy
    def draws(self) -> Draws:
        return Draws(self.problem, self.sampled)

    @lazy
    def proofs(self) -> Proofs:
        return Proofs(self.problem, self.sets())

    @lazy
    def fit(self) -> Fit:
        return self.describe_fit()

    @abstractmethod
    def sample(self) -> Sample: ...

    def glimpse(self) -> Floats | None:
        """A few hundred unchecked draws, to show while the real ones are made. None if they would come no sooner."""
        return None

    @abstractmethod
    def sets(self) -> list[Polytope]:
        """The value functions that a proof must cover."""

    @abstractmethod
    def describe_fit(self) -> Fit: ...

    def conflict(self) -> Conflict | None:
        """Judgements that the result meets only by calling units level."""
        return None

    @abstractmethod
    def notices(self, conflict: Conflict | None) -> list[Notice]:
        """The warnings about the judgements that are known without sampling."""
