"""The deck of cards: reference units in order, with blank cards for the size of each gap."""

import math
from collections.abc import Mapping
from itertools import accumulate
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from dor_core import limits
from dor_core.elicitation.base import Reading, Scale, Scoring, Titles
from dor_core.errors import DorError
from dor_core.schema import Frozen, Name
from dor_core.wording import counted, listed


class Level(Frozen):
    alternatives: Annotated[tuple[Name, ...], Field(min_length=1)]
    cards_below: int | tuple[int | None, int | None] | None = None

    @field_validator("cards_below", mode="before")
    @classmethod
    def _check_count(cls, given: Any) -> Any:
        is_range = isinstance(given, list | tuple) and len(given) == 2
        for count in given if is_range else [given]:
            is_number = isinstance(count, int | float) and not isinstance(count, bool)
            if count is not None and not (is_number and 0 <= count <= limits.CARDS and count == int(count)):
                raise DorError(
                    f"{given!r} is not a number of cards. Give a whole number from 0 to {limits.CARDS:,}, "
                    "or [low, high] with null for an unknown end."
                )
        if is_range and None not in given and given[0] > given[1]:
            raise DorError(f"The range runs from {given[0]} down to {given[1]}. Put the smaller number first.")
        return given

    @property
    def bounds(self) -> tuple[int, int | None]:
        """The fewest and the most cards below, with None for no upper end."""
        if isinstance(self.cards_below, int):
            return self.cards_below, self.cards_below
        low, high = self.cards_below or (None, None)
        return low or 0, high


class Cards(Scoring):
    method: Literal["cards"] = "cards"
    levels: Annotated[tuple[Level, ...], Field(min_length=1)]
    scale: Literal["ratio", "interval"] = "ratio"
    reading: Reading = "cardinal"

    title = "Cards"

    @model_validator(mode="after")
    def _check_deck(self) -> Self:
        self._check_references(self.units())
        for level in self._counted_levels:
            if level.cards_below is None:
                raise DorError(
                    f"'cards_below' is missing under {listed(level.alternatives)}. "
                    "Give a count, or [null, null] if it is unknown."
                )
        if self.reading == "ratios" and self.scale == "interval":
            raise DorError("Ratios need a zero. Use the ratio scale, or read the cards as differences.")
        return self

    @property
    def _counted_levels(self) -> tuple[Level, ...]:
        # Nothing has a ratio to zero, so that reading needs no last count either.
        return self.levels if self.scale == "ratio" and self.reading != "ratios" else self.levels[:-1]

    def units(self) -> tuple[str, ...]:
        return tuple(unit for level in self.levels for unit in level.alternatives)

    def to_scale(self) -> Scale:
        bounds = [level.bounds for level in self._counted_levels]
        gaps = tuple((low + 1.0, math.inf if high is None else high + 1.0) for low, high in bounds)
        levels, scores = tuple(level.alternatives for level in self.levels), None
        if self.reading == "cardinal" and all(low == high for low, high in gaps):
            steps = [low for low, _ in gaps] + [0.0] * (self.scale == "interval")
            heights = list(accumulate(reversed(steps)))[::-1]
            scores = {unit: height for level, height in zip(levels, heights, strict=True) for unit in level}
        return Scale(levels, gaps, self.reading, scores)

    def without(self, unit: str) -> Self | None:
        levels: list[Level] = []
        for level in self.levels:
            if rest := tuple(other for other in level.alternatives if other != unit):
                levels.append(level.replace(alternatives=rest))
            elif levels:
                levels[-1] = levels[-1].replace(cards_below=self._joined(levels[-1], level))
        return self.replace(levels=levels) if levels else None

    def _joined(self, upper: Level, lower: Level) -> int | tuple[int | None, int | None]:
        """The gap that is left when the level between two gaps goes: its own card becomes a blank one."""
        if self.reading != "cardinal":
            return None, None
        (low, high), (next_low, next_high) = upper.bounds, lower.bounds
        fewest = min(low + next_low + 1, limits.CARDS)
        most = None if high is None or next_high is None or high + next_high >= limits.CARDS else high + next_high + 1
        return fewest if fewest == most else (fewest, most)

    def renamed(self, names: Mapping[str, str]) -> Self:
        return self.replace(
            levels=[
                level.replace(alternatives=[names.get(unit, unit) for unit in level.alternatives])
                for level in self.levels
            ]
        )

    def describe(self, titles: Titles) -> list[str]:
        lines = [listed(level.alternatives, limits.REFERENCES_PER_NODE) for level in self.levels]
        for place, level in enumerate(self._counted_levels):
            if level.bounds != (0, None):
                lines[place] += f", then {describe_gap(*level.bounds)}" + " above zero" * (level is self.levels[-1])
        if self.reading != "cardinal":
            lines.append(f"The cards only say which {self.reading} are larger")
        return lines


def describe_gap(low: int, high: int | None) -> str:
    if high is None:
        return f"at least {counted(low, 'blank card')}" if low else "an unknown number of blank cards"
    if low == high:
        return counted(low, "blank card")
    return f"{low} to {high} blank cards" if low else f"at most {counted(high, 'blank card')}"
