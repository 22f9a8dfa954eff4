"""The one interface for draws: every sampled result is a count over them, whatever their source."""

from collections.abc import Iterator

import numpy as np

from dor_core import progress, ties
from dor_core.arrays import Floats, Integers
from dor_core.errors import DorError
from dor_core.lazy import lazy
from dor_core.program.problem import Problem
from dor_core.smaa.convergence import Sample

_BLOCK_CELLS = 200_000
_DRAWS_FOR_ERRORS = 250


class NotConverged(DorError):
    """The draws are too few, in effect, to tell anything. The fit and the exact relations still stand."""


class Draws:
    """Value functions that all count the same. Values are in the solver's units: times `problem.unit`, the study's."""

    def __init__(self, problem: Problem, sample: Sample) -> None:
        self._problem, self._sample = problem, sample
        self.convergence = sample.convergence

    @property
    def weights(self) -> Floats:
        """Draws by weights."""
        return self._usable().weights

    @lazy
    def barycenter(self) -> Floats:
        return self._usable().barycenter

    def error_of(self, row: Floats) -> float:
        """The standard error of the barycenter's value on a row over the weights."""
        some = self.weights[:: max(1, len(self.weights) // _DRAWS_FOR_ERRORS)]
        return float((some @ self._sample.evened(row)).std() / self.convergence.effective_samples**0.5)

    def _usable(self) -> Sample:
        convergence = self.convergence
        if not convergence.is_usable:
            raise NotConverged(
                f"The weightings that fit could not be explored in the time allowed (worth "
                f"{convergence.effective_samples:.0f} independent draws, R-hat {convergence.r_hat:.2f}), so shares and "
                "likely ranks would be noise. Ask for more samples, give card ranges, or use a simpler model."
            )
        return self._sample

    def blocks(
        self, node: str, features: Floats | None = None, period: str | None = None
    ) -> Iterator[tuple[slice, Floats]]:
        """The units' values on the node, or those of another year or other rows, for a few draws at a time."""
        features = self._problem.features(node, period=period) if features is None else features
        weights, used = self.weights, np.flatnonzero(features.any(axis=0))
        columns, block = features[:, used].T, max(1, _BLOCK_CELLS // max(features.shape))
        for first in range(0, len(weights), block):
            draws = slice(first, first + block)
            yield draws, weights[draws, used] @ columns

    def values(self, node: str, features: Floats | None = None, period: str | None = None) -> Floats:
        """Draws by rows. On a large table, prefer `blocks`."""
        return np.concatenate([values for _, values in self.blocks(node, features, period)])

    def ranks(self, node: str, features: Floats | None = None, period: str | None = None) -> Integers:
        """Draws by rows."""
        rows = self._problem.features(node, period=period) if features is None else features
        ranks, scale = np.empty((len(self.weights), len(rows)), dtype=np.int16), ties.scale_of(rows)
        for draws, values in self.blocks(node, features, period):
            progress.report("Ranking under each weighting", draws.start / len(ranks))
            ranks[draws] = ties.rank(values, scale)
        return ranks
