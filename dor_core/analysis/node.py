"""The results on one node of the tree."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from dor_core import limits, progress, ties
from dor_core.analysis.classes import NodeClasses
from dor_core.analysis.engine import Engine
from dor_core.analysis.mirrors import with_mirrors_level
from dor_core.analysis.years import NodeYears
from dor_core.arrays import Floats, Integers
from dor_core.errors import DorError, suggest
from dor_core.lazy import bulky, lazy
from dor_core.robust.prover import STATES
from dor_core.robust.relations import Relations
from dor_core.smaa import indices

COVERAGE = indices.COVERAGE


class NodeAnalysis:
    """Each table is computed when first asked for, and is labelled by unit. Treat the tables as read-only."""

    def __init__(
        self, engine: Engine, name: str, whole: "NodeAnalysis | None" = None, rows: Integers | None = None
    ) -> None:
        self.name = name
        self._engine, self._whole = engine, whole
        self._rows = slice(None) if rows is None else rows
        self.units: pd.Index = engine.problem.units[self._rows]
        self._extremes: dict[tuple[int, float], tuple[int, int, bool, bool]] = {}

    def among(self, units: Iterable[str]) -> "NodeAnalysis":
        """The same results for some units only. Ranks remain ranks among all."""
        return NodeAnalysis(self._engine, self.name, self._whole or self, self._locate(units))

    @lazy
    def value(self) -> pd.Series:
        """The value under the fitted function."""
        return self._values(self._engine.problem.features(self.name), self._engine.fit.weights)

    @lazy
    def barycenter_value(self) -> pd.Series:
        """The value under the mean of the compatible functions. With `data_doubt`, gaps are at their best estimates."""
        draws = self._engine.draws
        return self._values(draws.features(self.name), draws.barycenter)

    @lazy
    def barycenter_rank(self) -> pd.Series:
        """The rank by `barycenter_value`. Mirror images share it, unless more than the sampling error parts them."""
        if self._whole:
            return self._whole.barycenter_rank[self.units]
        features, draws = self._engine.draws.features(self.name), self._engine.draws
        values = with_mirrors_level(features @ draws.barycenter, features, draws)
        return pd.Series(ties.rank(values, ties.scale_of(features)).astype(int), self.units)

    def is_close(self, first: str, second: str) -> bool:
        """Whether the two share a rank, or the barycenter parts them by less than twice the sampling error."""
        whole, draws = self._whole or self, self._engine.draws
        lead = np.subtract(*draws.features(self.name)[whole.units.get_indexer([first, second])])
        is_level = whole.barycenter_rank[first] == whole.barycenter_rank[second]
        return bool(is_level or abs(lead @ draws.barycenter) <= 2 * draws.error_of(lead))

    @lazy
    def expected_rank(self) -> pd.Series:
        return pd.Series(self._ranks.mean(axis=0), self.units)

    @lazy
    def ranking(self) -> pd.DataFrame:
        """Best first: the barycenter's `rank` and `value`, the `expected_rank`, and `rank_from` and `rank_to`, between
        which the unit ranks under at least 95% of the compatible functions."""
        if self._whole:
            return self._whole.ranking[self._whole.ranking.index.isin(self.units)]
        rank, value = self.barycenter_rank, self.barycenter_value
        first, last = indices.rank_range(self._ranks, COVERAGE)
        table = {"rank": rank, "value": value, "expected_rank": self.expected_rank, "rank_from": first, "rank_to": last}
        return pd.DataFrame(table, self.units).sort_values("rank", kind="stable")

    @property
    def sampled_ranks(self) -> pd.DataFrame:
        """Each unit's rank (columns) under each draw (rows)."""
        return pd.DataFrame(self._ranks, columns=self.units, copy=False)

    @lazy
    def rank_acceptability(self) -> pd.DataFrame:
        """The share of the compatible functions that give each unit (rows) each rank (columns)."""
        self._check_size()
        places = len(self._engine.problem.units)
        return pd.DataFrame(indices.rank_acceptability(self._ranks, places), self.units, pd.RangeIndex(1, places + 1))

    @lazy
    def pairwise_winning(self) -> pd.DataFrame:
        """The share of the compatible functions under which the row's unit is strictly ahead of the column's."""
        self._check_size()
        return self._square(indices.pairwise_winning(self._ranks))

    @lazy
    def necessary(self) -> pd.DataFrame:
        """Whether the row's unit is at least as good as the column's under every compatible function."""
        return self._square(self._relations.necessary)

    @lazy
    def possible(self) -> pd.DataFrame:
        """Whether the row's unit is at least as good as the column's under some compatible function."""
        return self._square(self._relations.possible())

    @lazy
    def relation(self) -> pd.DataFrame:
        """The row's unit against the column's: never worse, always equal, it depends, or never better."""
        forth, back = self._relations.necessary, self._relations.necessary.T
        return self._square(np.array(STATES, dtype=object)[np.where(forth, 1 * back, 2 + back)])

    @lazy
    def years(self) -> NodeYears:
        """Scores and ranks over time, and the change between two years, for all units. The study must have years."""
        return self._whole.years if self._whole else NodeYears(self._engine, self.name)

    @lazy
    def classes(self) -> NodeClasses | None:
        """The classes of all units, if the study has any on this node."""
        if self._whole:
            return self._whole.classes
        definition = self._engine.study.classes_on(self.name)
        return NodeClasses(self._engine, definition) if definition else None

    def extreme_ranks(self, units: Iterable[str] | None = None, *, seconds: float = 10) -> pd.DataFrame:
        """`best_rank` and `worst_rank` over the whole compatible set, with `seconds` allowed for each.

        Where `best_is_exact` or `worst_is_exact` is False, time ran out and the figure is a proved bound.
        """
        if units is None:
            self._check_size()
        rows, problem = self._locate(self.units if units is None else units), self._engine.problem
        search = self._engine.proofs.extreme_ranks(self.name)
        known, table = (self._whole or self)._extremes, []
        for done, row in enumerate(rows.tolist()):
            progress.report("Finding best and worst ranks", done / len(rows))
            if (row, seconds) not in known:
                best, worst = search.best(row, seconds), search.worst(row, seconds)
                known[row, seconds] = best.rank, worst.rank, best.exact, worst.exact
            table.append(known[row, seconds])
        return pd.DataFrame(table, problem.units[rows], ["best_rank", "worst_rank", "best_is_exact", "worst_is_exact"])

    @bulky
    def _ranks(self) -> Integers:
        if self._whole:
            return self._whole._ranks[:, self._rows]
        return self._engine.draws.ranks(self.name)

    @lazy
    def _relations(self) -> Relations:
        self._check_size()
        return Relations(self._engine.proofs.on(self.name).among(self._rows))

    def _values(self, features: Floats, weights: Floats) -> pd.Series:
        return pd.Series((features @ weights)[self._rows] * self._engine.problem.unit, self.units)

    def _square(self, cells: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(cells, self.units, self.units)

    def _locate(self, units: Iterable[str]) -> Integers:
        everyone, names = self._engine.problem.units, list(dict.fromkeys([units] if isinstance(units, str) else units))
        for name in names:
            if name not in everyone:
                raise DorError(f"'{name}' is not among the ranked units. {suggest(name, everyone)}")
        return everyone.get_indexer(names)

    def _check_size(self) -> None:
        remedy = "Choose some of them: `among(units)` in the library, or --unit on the command line."
        limits.check(len(self.units), limits.PAIRWISE_UNITS, "units to compare pair by pair", remedy)
