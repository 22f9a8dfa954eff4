"""MACBETH: the difference between two units, in words from "none" to "extreme"."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from dor_core.arrays import Floats
from dor_core.elicitation.answers import Answer
from dor_core.elicitation.base import Scale, Titles
from dor_core.elicitation.matrix import GradedPairs
from dor_core.errors import DorError
from dor_core.notices import Notice
from dor_core.schema import Name
from dor_core.solver import ZERO, LinearProgram, irreducible
from dor_core.wording import listed

CATEGORIES = ("no", "very weak", "weak", "moderate", "strong", "very strong", "extreme")


class MacbethConflict(DorError):
    """No scores give these comparisons, and dropping any one of `comparisons` ends that conflict."""

    def __init__(self, judgement: "Macbeth", comparisons: list[tuple[str, str, int]]) -> None:
        self.judgement, self.comparisons = judgement, comparisons
        super().__init__(
            f"On {judgement.criterion}, these cannot all hold: {listed(map(_in_words, comparisons), 12)}. "
            "Change or remove one of them."
        )


class Macbeth(GradedPairs):
    method: Literal["macbeth"] = "macbeth"
    comparisons: Annotated[tuple[tuple[Name, Name, Annotated[int, Field(ge=0, le=6)]], ...], Field(min_length=1)]

    title = "Differences in words (MACBETH)"

    def to_scale(self) -> Scale:
        everything, notices = list(range(len(self.comparisons))), self._missing_pairs()
        program = self._widest(everything, as_intervals=False)
        if program is None:
            program = self._widest(everything, as_intervals=True)
            message = (
                f"On {self.criterion}, no scores give every pair of one category the same difference. "
                "Each category is read as a range of differences instead, as in classical MACBETH."
            )
            notices.append(Notice("macbeth_intervals", message, self.criterion))
        if program is None:
            raise MacbethConflict(self, [self.comparisons[place] for place in irreducible(everything, self._can_hold)])
        scores = self._central_scores(program)
        scores = (100 * (scores - scores.min()) / (np.ptp(scores) or 1)).round(9)
        return Scale.from_scores(
            dict(zip(self.units(), scores.tolist(), strict=True)), has_zero=False, notices=tuple(notices)
        )

    def is_consistent(self) -> bool:
        return self._can_hold(list(range(len(self.comparisons))))

    def _can_hold(self, chosen: list[int]) -> bool:
        return self._widest(chosen, as_intervals=True) is not None

    def _widest(self, chosen: list[int], *, as_intervals: bool) -> LinearProgram | None:
        """The scores from 0 to 1 that keep the categories furthest apart, or None if they cannot be kept apart."""
        count, steps = len(self.units()), len(CATEGORIES)
        grades = np.array([self.comparisons[place][2] for place in chosen], dtype=int)
        differences = self._differences()[chosen]
        if not grades.any():
            return LinearProgram(np.zeros(count), 0)
        # After the scores come each category's lowest difference, its highest, and the margin between categories.
        lowest, highest, margin = np.split(np.eye(2 * steps + 1), [steps, 2 * steps])
        program = LinearProgram(np.zeros(count + 2 * steps + 1), np.r_[np.ones(count), np.full(2 * steps + 1, steps)])
        program.bound_column(count + steps, 0, 0)
        program.add_rows(np.hstack([differences, -lowest[grades]]))
        program.add_rows(np.hstack([-differences, highest[grades]]))
        program.add_rows(np.hstack([np.zeros((steps, count)), highest - lowest]), 0, np.inf if as_intervals else 0)
        program.add_rows(np.hstack([np.zeros((steps - 1, count)), lowest[1:] - highest[:-1] - margin]))
        if (solution := program.with_room()) is None:
            return None
        program.bound_column(program.size - 1, solution[-1], solution[-1])
        return program

    def _central_scores(self, program: LinearProgram) -> Floats:
        """Scores that the answers leave open come as near as they jointly can to the middles of their ranges.

        Each round narrows all ranges by one factor, so neither the units' names nor their order plays a part.
        """
        count = len(self.units())
        program.add_columns([0], 1)
        each, factor = np.eye(count, program.size), np.eye(program.size)[-1]
        low, high = np.zeros(count), np.ones(count)
        for _ in range(count + 1):
            for place in np.flatnonzero(high - low > ZERO).tolist():
                low[place], high[place] = (program.optimum(sign * each[place])[place] for sign in (1, -1))
            middle, reach = (low + high) / 2, (high - low) / 2
            if not (is_open := high - low > ZERO).any():
                break
            slack = np.outer(reach[is_open], factor)
            first = program.add_rows(each[is_open] + slack, middle[is_open])
            program.add_rows(-each[is_open] + slack, -middle[is_open])
            least = program.optimum(factor)[-1]
            program.drop_rows_from(first)
            for place in np.flatnonzero(is_open).tolist():
                program.bound_column(place, middle[place] - least * reach[place], middle[place] + least * reach[place])
        return middle

    def _answers(self) -> list[Answer]:
        return [Answer(*comparison, _in_words(comparison)) for comparison in self.comparisons]

    def describe(self, titles: Titles) -> list[str]:
        return [_in_words(comparison) for comparison in self.comparisons]


def _in_words(comparison: tuple[str, str, int]) -> str:
    better, worse, grade = comparison
    return f"{better} over {worse}: {CATEGORIES[grade]} difference"
