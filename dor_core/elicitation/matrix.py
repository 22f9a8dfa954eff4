"""What AHP and MACBETH share: graded comparisons of pairs."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Self

import numpy as np
from pydantic import model_validator

from dor_core.elicitation.answers import Answer, as_answered
from dor_core.elicitation.base import Claim, Scoring, Titles
from dor_core.errors import DorError
from dor_core.notices import Notice
from dor_core.wording import listed

Comparison = tuple[str, str, float]


class GradedPairs(Scoring):
    comparisons: tuple[tuple[str, str, float], ...]

    @model_validator(mode="after")
    def _check_pairs(self) -> Self:
        self._check_references(self.units())
        seen = set()
        for better, worse, _ in self.comparisons:
            if better == worse:
                raise DorError(f"{better} is compared with itself. Remove that comparison.")
            if frozenset((better, worse)) in seen:
                raise DorError(f"{better} and {worse} are compared twice. Keep one comparison.")
            seen.add(frozenset((better, worse)))
        linked = _linked(self.comparisons)
        if apart := [unit for unit in self.units() if unit not in linked]:
            raise DorError(f"No comparison links {listed(apart)} with {listed(sorted(linked))}. Add one.")
        return self

    def units(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(unit for better, worse, _ in self.comparisons for unit in (better, worse)))

    def without(self, unit: str) -> Self | None:
        rest = tuple(comparison for comparison in self.comparisons if unit not in comparison[:2])
        if not rest or not _linked(rest) >= {better for better, _, _ in rest}:
            return None
        return self.replace(comparisons=rest)

    def renamed(self, names: Mapping[str, str]) -> Self:
        return self.replace(comparisons=[(names.get(a, a), names.get(b, b), grade) for a, b, grade in self.comparisons])

    def claims(self, titles: Titles, indicators: tuple[str, ...]) -> list[Claim]:
        return as_answered(super().claims(titles, indicators), self._answers())

    @abstractmethod
    def _answers(self) -> list[Answer]: ...

    def _missing_pairs(self) -> list[Notice]:
        count = len(self.units())
        missing = count * (count - 1) // 2 - len(self.comparisons)
        message = f"On {self.criterion}, the pairs not compared ({missing}) are inferred from the others."
        return [Notice("incomplete_comparisons", message, self.criterion)] if missing else []

    def _differences(self) -> np.ndarray:
        """A row for each comparison: +1 at its better unit and -1 at its worse."""
        rows = dict(zip(self.units(), np.eye(len(self.units())), strict=True))
        return np.array([rows[better] - rows[worse] for better, worse, _ in self.comparisons])


def _linked(comparisons: tuple[Comparison, ...]) -> set[str]:
    reached, size = {comparisons[0][0]}, 0
    while size < len(reached):
        size = len(reached)
        reached.update(unit for a, b, _ in comparisons if a in reached or b in reached for unit in (a, b))
    return reached
