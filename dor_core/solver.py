"""A HiGHS problem that stays in memory, so that each new objective starts from the last basis."""

from collections.abc import Callable, Iterable

import highspy
import numpy as np
from numpy.typing import ArrayLike

from dor_core.arrays import Floats, Integers
from dor_core.errors import DorError

ZERO = 1e-8
"""Values are scaled to about 1 before they reach the solver, and what is smaller than this counts as zero."""

_STATUS = highspy.HighsModelStatus
_SETTLED = (_STATUS.kOptimal, _STATUS.kInfeasible)
_RETRIES: tuple[dict[str, str | int], ...] = (
    {"presolve": "on", "simplex_strategy": 1, "simplex_scale_strategy": 2},
    {"simplex_strategy": 4, "simplex_scale_strategy": 0},
    {"solver": "ipm"},
)


class SolverError(DorError):
    def __init__(self, status: str) -> None:
        super().__init__(
            f"The solver could not finish reliably ({status}). This happens when numbers differ by many orders of "
            "magnitude: normalise the indicators, or allow a small tolerance."
        )


class LinearProgram:
    """low ≤ rows · x ≤ high, with lower ≤ x ≤ upper. One thread at a time may use it."""

    def __init__(self, lower: ArrayLike, upper: ArrayLike = np.inf) -> None:
        self.highs = highspy.Highs()
        self.set_options(
            output_flag=False,
            presolve="off",
            threads=1,
            primal_feasibility_tolerance=1e-9,
            dual_feasibility_tolerance=1e-9,
            small_matrix_value=1e-12,
        )
        self.size = 0
        self.add_columns(lower, upper)

    def set_options(self, **options: bool | str | float) -> None:
        for option, value in options.items():
            self.highs.setOptionValue(option, value)

    def expect_new_costs(self) -> None:
        """Tune for many objectives over one set, where the last basis stays feasible: the primal simplex's case."""
        self.set_options(simplex_strategy=4, simplex_scale_strategy=0, primal_simplex_bound_perturbation_multiplier=0.0)

    def add_columns(self, lower: ArrayLike, upper: ArrayLike = np.inf) -> None:
        lower = np.asarray(lower, dtype=float)
        self.highs.addVars(len(lower), lower, np.full(len(lower), upper, dtype=float))
        self.size += len(lower)
        self._columns = np.arange(self.size, dtype=np.int32)

    def add_rows(self, rows: ArrayLike, low: ArrayLike = 0.0, high: ArrayLike = np.inf) -> int:
        """Rows may be shorter than x. Returns the index of the first."""
        matrix = np.atleast_2d(np.asarray(rows, dtype=float))
        row, column = np.nonzero(matrix)
        return self._add_entries(len(matrix), row, column, matrix[row, column], low, high)

    def add_switched_rows(self, rows: Floats, switches: Floats, low: ArrayLike = 0.0) -> int:
        """Give each row a new variable of 0 or 1, with its entry of `switches`. Returns the first one's column."""
        first, count = self.size, len(rows)
        self.add_columns(np.zeros(count), 1)
        self.make_integer(first)
        entries = np.column_stack([rows, switches])
        row, place = np.nonzero(entries)
        column = np.where(place == rows.shape[1], first + row, place)
        self._add_entries(count, row, column, entries[row, place], low, np.inf)
        return first

    def _add_entries(
        self, count: int, row: Integers, column: Integers, values: Floats, low: ArrayLike, high: ArrayLike
    ) -> int:
        first = self.highs.getNumRow()
        status = self.highs.addRows(
            count,
            np.full(count, low, dtype=float),
            np.full(count, high, dtype=float),
            len(row),
            np.searchsorted(row, np.arange(count)).astype(np.int32),
            column.astype(np.int32),
            values.astype(float, copy=False),
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("a coefficient is out of range")
        return first

    def drop_rows_from(self, first: int) -> None:
        rows = np.arange(first, self.highs.getNumRow(), dtype=np.int32)
        self.highs.deleteRows(len(rows), rows)

    def bound_row(self, row: int, low: float, high: float) -> None:
        self.highs.changeRowBounds(row, low, high)

    def bound_column(self, column: int, lower: float, upper: float) -> None:
        self.highs.changeColBounds(column, lower, upper)

    def make_integer(self, first: int) -> None:
        """Make the columns from `first` on take whole values."""
        columns = self._columns[first:]
        self.highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), dtype=np.uint8))

    def set_cost(self, cost: ArrayLike) -> None:
        """The cost may be shorter than x."""
        given, whole = np.asarray(cost), np.zeros(self.size)
        whole[: len(given)] = given
        self.highs.changeColsCost(self.size, self._columns, whole)

    def minimise(self, cost: ArrayLike) -> Floats | None:
        """An optimal x, or None if there is no x at all."""
        self.set_cost(cost)
        if (status := self.run()) not in _SETTLED:
            status = self._retry()
        if status == _STATUS.kOptimal:
            return np.array(self.highs.getSolution().col_value)
        if status == _STATUS.kInfeasible:
            return None
        raise SolverError(self.highs.modelStatusToString(status))

    def run(self) -> highspy.HighsModelStatus:
        # HiGHS keeps one pool of threads for each caller's thread, sized by the first solve, and refuses any solve
        # that asks for another size. So we neither use the pool of the caller's own solves nor leave ours behind.
        highspy.Highs.resetGlobalScheduler(True)
        try:
            self.highs.run()
        finally:
            highspy.Highs.resetGlobalScheduler(True)
        return self.highs.getModelStatus()

    def _retry(self) -> highspy.HighsModelStatus:
        """A warm start can stall on a degenerate basis where a cold one, or another algorithm, does not."""
        usual = self.highs.getOptions()
        for options in _RETRIES:
            self.highs.clearSolver()
            self.set_options(**options)
            status = self.run()
            self.highs.passOptions(usual)
            if status in _SETTLED:
                break
        return status

    def optimum(self, cost: ArrayLike) -> Floats:
        """As `minimise`, where some x is known to exist."""
        if (solution := self.minimise(cost)) is None:
            raise SolverError("a feasible problem came back infeasible")
        return solution

    def raise_last(self) -> Floats | None:
        """Maximise the last variable, by custom a margin."""
        cost = np.zeros(self.size)
        cost[-1] = -1
        return self.minimise(cost)

    def with_room(self, least: float = ZERO) -> Floats | None:
        """As `raise_last`, but None too if the margin cannot pass `least`."""
        solution = self.raise_last()
        return solution if solution is not None and solution[-1] > least else None


def irreducible(members: Iterable[int], can_hold: Callable[[list[int]], bool]) -> list[int]:
    """Of members that cannot all hold, a part that still cannot, with none to spare.

    Dropping blocks that halve in length takes a few programs for each member kept, not one for each member given.
    """
    kept = list(members)
    length = len(kept)
    while length > 1:
        length, start = (length + 1) // 2, 0
        while start < len(kept):
            rest = kept[:start] + kept[start + length :]
            if can_hold(rest):
                start += length
            else:
                kept = rest
    return kept
