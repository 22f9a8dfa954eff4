"""The cards on the table and in the hand, as the browser and the server pass them to each other."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from dor_core.elicitation import Cards
from dor_core.elicitation.base import Reading


class Row(NamedTuple):
    """Tied units, and what lies under them."""

    units: tuple[str, ...]
    gap: tuple[int, int | None]
    """The fewest and the most blank cards, with None for no upper end."""
    dividers: int = 0


@dataclass(frozen=True)
class Deck:
    levels: tuple[Row, ...] = ()
    hand: tuple[str, ...] = ()
    zero: bool = False

    @classmethod
    def of(cls, cards: Cards | None, hand: Iterable[str] = ()) -> Self:
        """Those of `hand` that are among the cards are on the table instead."""
        levels = tuple(Row(level.alternatives, level.bounds) for level in cards.levels) if cards else ()
        return cls(levels, zero=cards is not None and cards.scale == "ratio").holding(hand)

    @classmethod
    def from_browser(cls, given: Mapping[str, Any]) -> Self:
        levels = [Row(tuple(row["units"]), tuple(row["gap"]), row["dividers"]) for row in given["levels"]]
        return cls(tuple(levels), tuple(given["hand"]), given["zero"])

    def for_browser(self) -> dict[str, Any]:
        return {"levels": [row._asdict() for row in self.levels], "hand": self.hand, "zero": self.zero}

    @property
    def laid(self) -> tuple[str, ...]:
        """Best first."""
        return tuple(unit for row in self.levels for unit in row.units)

    @property
    def dividers(self) -> tuple[str, ...]:
        """For each divider from the top, the unit that it lies under."""
        return tuple(row.units[0] for row in self.levels for _ in range(row.dividers))

    def holding(self, units: Iterable[str]) -> Self:
        laid = set(self.laid)
        return replace(self, hand=tuple(unit for unit in units if unit not in laid))

    def with_dividers(self, under: Iterable[str]) -> Self:
        units = list(under)
        levels = [row._replace(dividers=sum(unit in row.units for unit in units)) for row in self.levels]
        return replace(self, levels=tuple(levels))

    def to_cards(self, criterion: str, period: str | None = None, reading: Reading = "cardinal") -> Cards | None:
        if not self.levels:
            return None
        return Cards.from_dict(
            {
                "criterion": criterion,
                "period": period,
                "levels": [{"alternatives": row.units, "cards_below": _count(*row.gap)} for row in self.levels],
                "scale": "ratio" if self.zero else "interval",
                "reading": reading,
            }
        )


def _count(low: int, high: int | None) -> int | tuple[int | None, int | None]:
    return low if low == high else (low or None, high)
