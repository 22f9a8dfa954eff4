"""The columns of a finished table, as the tests of this stage look at them."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dor_core.reading.table.result import Table
from dor_core.reading.vocabulary.cells import step_of
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.words import words_of

Vector = NDArray[np.float64]

_ROWS = 5000
"""More rows add no evidence."""
_REPEAT = re.compile(r" \(\d{1,3}\)$")
"""What the reader puts after a heading that the file uses again."""
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


@dataclass(eq=False)
class Figures:
    """One column."""

    name: str
    place: int
    values: Vector
    step: float
    """Its last decimal place."""
    heading: str
    """Folded, with the unit of measure and the group above it, and without years."""

    @cached_property
    def known(self) -> Vector:
        return self.values[~np.isnan(self.values)]

    @cached_property
    def distinct(self) -> int:
        return len(set(self.known.tolist()))

    @cached_property
    def _last_part(self) -> str:
        return _YEAR.sub("", words_of(re.split(r" – |: ", _REPEAT.sub("", self.name))[-1])).strip()

    @property
    def is_whole(self) -> bool:
        return self.step == 1

    def says(self, kind: str) -> bool:
        """Whether the heading has a word of the list `kind`."""
        return words(f"column.{kind}").occur_in(self.heading)

    def is_called(self, kind: str) -> bool:
        """Whether the heading, or its last part, is nothing but such a word."""
        return any(text in words(f"column.{kind}") for text in {self.heading, self._last_part})

    def subject(self, *kinds: str) -> frozenset[str]:
        """The words of the heading that are in none of these lists."""
        rest = self.heading
        for kind in (*kinds, "filler"):
            rest = words(f"column.{kind}").taken_from(rest)
        return frozenset(rest.split())


@dataclass
class Findings:
    reasons: dict[Figures, str] = field(default_factory=dict)
    """Why a column is no indicator."""
    unsure: dict[Figures, str] = field(default_factory=dict)
    """What a column seems to be, on weak evidence. If it is not among `reasons`, it stays an indicator."""
    ranked: set[Figures] = field(default_factory=set)
    """The columns whose rank the table gives."""
    errors: dict[Figures, tuple[Figures, str]] = field(default_factory=dict)
    """For an indicator, the column of its error and that error's kind."""

    def others(self, columns: list[Figures]) -> list[Figures]:
        return [column for column in columns if column not in self.reasons]


def figures_of(table: Table) -> list[Figures]:
    if not table.columns:
        return []
    matrix = np.array([values[:_ROWS] for values in table.columns.values()], dtype=float)
    columns = []
    for place, (name, values, step) in enumerate(zip(table.columns, matrix, step_of(matrix.T), strict=True)):
        # A long text above the column, or in its unit, describes it and does not say what kind of column it is.
        about = [text for text in (*table.pillars.get(name, ())[-1:], table.units.get(name, "")) if len(text) < 25]
        text = " ".join([_REPEAT.sub("", name), *(text for text in about if text not in name)])
        heading = words_of(re.sub(r"±|\+/-", " moe ", text))
        columns.append(Figures(name, place, values, float(step), " ".join(_YEAR.sub("", heading).split())))
    return columns


def shared(*columns: Figures) -> list[Vector]:
    """Their values in the rows where all have one."""
    given = ~np.isnan([column.values for column in columns]).any(axis=0)
    return [column.values[given] for column in columns]


def by_nearness(column: Figures, others: list[Figures], most: int) -> list[Figures]:
    """Those before the column come first, since a table gives a figure before what it says about it."""
    near = (other for other in others if other is not column and abs(other.place - column.place) <= most)
    return sorted(near, key=lambda other: (other.place > column.place, abs(other.place - column.place)))
