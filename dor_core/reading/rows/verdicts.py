"""What a test of the rows found."""

from dataclasses import dataclass, field


@dataclass
class Verdicts:
    """Reasons, by row. A row may be in both, if it is set aside on weak evidence."""

    aside: dict[int, str] = field(default_factory=dict)
    doubtful: dict[int, str] = field(default_factory=dict)

    def add(self, later: "Verdicts") -> None:
        """The first reason found stands, and a row that a later test sets aside is no longer in doubt."""
        fresh = {row: why for row, why in later.doubtful.items() if row not in self.aside}
        self.doubtful = fresh | {row: why for row, why in self.doubtful.items() if row not in later.aside}
        self.aside = later.aside | self.aside

    def among(self, rows: list[int]) -> "Verdicts":
        """The same, for a test that saw only these rows."""
        return Verdicts(*({rows[place]: why for place, why in part.items()} for part in (self.aside, self.doubtful)))
