"""What every elicitation method boils down to: a scale of reference units, or plain claims."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import ClassVar, Literal, Self

from dor_core import limits
from dor_core.errors import DorError
from dor_core.notices import Notice
from dor_core.schema import Frozen, Name, Period, first_repeat

Reading = Literal["cardinal", "differences", "ratios"]


@dataclass(frozen=True)
class Scale:
    """Reference units in levels, best first, and the gap below each level as a range of card values.

    On a ratio scale the last gap leads down to zero; an interval scale has one gap fewer.
    """

    levels: tuple[tuple[str, ...], ...]
    gaps: tuple[tuple[float, float], ...]
    reading: Reading = "cardinal"
    scores: Mapping[str, float] | None = None
    notices: tuple[Notice, ...] = ()

    @classmethod
    def from_scores(cls, scores: Mapping[str, float], *, has_zero: bool, notices: tuple[Notice, ...] = ()) -> Self:
        # Rounding keeps an eigenvector's last digits from splitting a tie.
        base = 0.0 if has_zero else min(scores.values())
        places = {
            unit: round((score - base) / (max(scores.values()) - base or 1), 10) for unit, score in scores.items()
        }
        ranked = sorted(scores, key=lambda unit: -scores[unit])
        levels = tuple(tuple(tied) for _, tied in groupby(ranked, key=places.__getitem__))
        heights = [scores[level[0]] for level in levels] + [0.0] * has_zero
        gaps = tuple((upper - lower,) * 2 for upper, lower in pairwise(heights))
        return cls(levels, gaps, scores=dict(scores), notices=notices)

    @property
    def has_zero(self) -> bool:
        return len(self.gaps) == len(self.levels)

    def larger_gaps(self) -> list[tuple[int, int]]:
        """Pairs of gaps where the first surely holds more cards than the second, with no third between them."""
        places = range(len(self.gaps))
        over = {(i, j) for i in places for j in places if self.gaps[i][0] > self.gaps[j][1]}
        return sorted((i, j) for i, j in over if not any((i, k) in over and (k, j) in over for k in places))

    def equal_gaps(self) -> list[tuple[int, int]]:
        """Each exact gap, paired with the first one that holds as many cards."""
        return [
            (self.gaps.index(gap), i) for i, gap in enumerate(self.gaps) if gap[0] == gap[1] and gap in self.gaps[:i]
        ]


@dataclass(frozen=True)
class Condition:
    """Σ values[u]·U(u) + Σ shares[c]·importance(c), compared with zero. U is the value on the claim's node."""

    sense: Literal[">", ">=", "="]
    values: Mapping[str, float] = field(default_factory=dict)
    shares: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Claim:
    """One thing that the user said and that every value function must meet. `text` follows "You"."""

    criterion: str
    text: str
    conditions: tuple[Condition, ...]
    pair: tuple[str, str] | None = None
    period: str | None = None
    """Its judgement's, which `Problem.stated` fills in."""

    @classmethod
    def above(cls, criterion: str, better: str, worse: str) -> Self:
        condition = Condition(">", {better: 1, worse: -1})
        return cls(criterion, f"put {better} above {worse}", (condition,), (better, worse))

    @classmethod
    def level_with(cls, criterion: str, first: str, second: str) -> Self:
        condition = Condition("=", {first: 1, second: -1})
        return cls(criterion, f"put {first} level with {second}", (condition,), (first, second))


Titles = Mapping[str, str]
"""The indicators and pillars under a node, by name, with the title that each is shown under."""


class Judgement(Frozen, ABC):
    """An entry of a study's `preferences`."""

    criterion: Name
    period: Period | None = None
    """The year whose figures were judged. By default it is the data's own year, whichever year is in view."""

    title: ClassVar[str]

    @property
    def slot(self) -> tuple[str, str]:
        """Two judgements with the same slot take each other's place."""
        return self.criterion, self.title

    @abstractmethod
    def units(self) -> tuple[str, ...]:
        """The units that it names, each once."""

    @property
    def size(self) -> int:
        """How many things it says, as the limits count them."""
        return len(self.units())

    def named_criteria(self) -> tuple[str, ...]:
        return ()

    @abstractmethod
    def without(self, unit: str) -> Self | None:
        """What still holds once `unit` is gone; None if nothing does."""

    @abstractmethod
    def claims(self, titles: Titles, indicators: tuple[str, ...]) -> list[Claim]:
        """Its hard part, one claim at a time."""

    @abstractmethod
    def describe(self, titles: Titles) -> list[str]:
        """The judgement in plain lines, for a report."""


class Scoring(Judgement):
    """A method that places reference units on a scale. A node takes one."""

    @property
    def slot(self) -> tuple[str, str]:
        return self.criterion, "scale"

    @abstractmethod
    def to_scale(self) -> Scale: ...

    def order(self) -> tuple[tuple[str, ...], ...]:
        """The levels of its scale, best first."""
        return self.to_scale().levels

    @abstractmethod
    def renamed(self, names: Mapping[str, str]) -> Self:
        """The same judgement with these units in place of those; the rest stay."""

    def claims(self, titles: Titles, indicators: tuple[str, ...]) -> list[Claim]:
        placed = [(place, unit) for place, level in enumerate(self.order()) for unit in level]
        return [
            (Claim.level_with if place == later_place else Claim.above)(self.criterion, unit, later)
            for index, (place, unit) in enumerate(placed)
            for later_place, later in placed[index + 1 :]
        ]

    def _check_references(self, units: tuple[str, ...]) -> None:
        if (repeat := first_repeat(units)) is not None:
            raise DorError(f"'{repeat}' is placed twice. Keep it in one place.")
        limits.check(len(units), limits.REFERENCES_PER_NODE, "reference units on this level", "Use fewer.")


class Statements(Judgement):
    """A method that only adds claims, each of which can be taken back on its own."""

    @abstractmethod
    def without_claim(self, index: int) -> Self | None:
        """Take back the claim at this place in `claims`."""

    def describe(self, titles: Titles) -> list[str]:
        return [f"You {claim.text}." for claim in self.claims(titles, ())]
