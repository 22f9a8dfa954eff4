"""The one interface for draws: every sampled result is a count over them, whatever their source."""

from collections.abc import Collection, Iterator

import numpy as np

from dor_core import progress, ties
from dor_core.analysis.gains import gains_from
from dor_core.arrays import Floats, Integers
from dor_core.doubt import Cells, doubt_about
from dor_core.errors import DorError
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.program.problem import Problem
from dor_core.smaa.convergence import Sample

_BLOCK_CELLS = 200_000
_DRAWS_FOR_ERRORS = 250


class NotConverged(DorError):
    """The draws are too few, in effect, to tell anything. The fit and the exact relations still stand."""


class Draws:
    """Value functions that all count the same. Values are in the solver's units: times `problem.unit`, the study's.

    With `doubt`, each comes with a table of its own, the same on every node and in every year.
    """

    def __init__(self, problem: Problem, sample: Sample) -> None:
        self._problem, self._sample = problem, sample
        self.convergence = sample.convergence
        self.doubt = doubt_about(problem.prepared) if problem.study.data_doubt else None

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.doubt.notices if self.doubt else ()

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

    def scores(self, period: str | None = None) -> Floats:
        """The table that goes with the barycenter: with `doubt`, a filled cell holds its best estimate."""
        given = self._problem.scores(period=period)
        return self.doubt.best(given, period) if self.doubt else given

    def features(self, node: str, period: str | None = None) -> Floats:
        """Those of `scores`."""
        return self._problem.model.features(self.scores(period), self._problem.members(node)) / self._problem.unit

    def blocks(
        self, node: str, features: Floats | None = None, period: str | None = None
    ) -> Iterator[tuple[slice, Floats]]:
        """The units' values on the node, or those of another year, for a few draws at a time.

        Other rows may be given as `features`. Those are taken as known.
        """
        doubted = self._doubted(node, period) if features is None else []
        features = self.features(node, period) if features is None else features
        weights, used = self.weights, np.flatnonzero(features.any(axis=0))
        columns, block = features[:, used].T, max(1, _BLOCK_CELLS // max(features.shape))
        model, members = self._problem.model, self._problem.members(node)
        scores = self.scores(period) if doubted else None
        for first in range(0, len(weights), block):
            draws = slice(first, first + block)
            values = weights[draws, used] @ columns
            if scores is not None:
                gains = gains_from(doubted, model, members, scores, weights[draws], first)
                values += gains / self._problem.unit
            yield draws, values

    def of_unit(self, node: str, row: int, known: Collection[int] = ()) -> Floats:
        """One unit's value under each draw. The indicators in the columns `known` stay at their best estimates."""
        model, members, scores = self._problem.model, self._problem.members(node), self.scores()[[row]]
        values = self.weights @ model.features(scores, members)[0]
        own = [cells.of_row(row) for cells in self._doubted(node, None) if row in cells.rows]
        if doubted := [cells for cells in own if cells.column not in known]:
            values += gains_from(doubted, model, members, scores, self.weights, 0)[:, 0]
        return values / self._problem.unit

    def _doubted(self, node: str, period: str | None) -> list[Cells]:
        members = self._problem.members(node)
        return [cells for cells in self.doubt.cells(period) if members[cells.column]] if self.doubt else []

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
