"""The best-worst method, in Rezaei's linear form (2016)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from dor_core.elicitation.ahp import Strength, times_as_good
from dor_core.elicitation.answers import as_answered
from dor_core.elicitation.base import Claim, Scale, Scoring, Titles
from dor_core.errors import DorError
from dor_core.notices import Notice
from dor_core.schema import Name
from dor_core.solver import LinearProgram


@dataclass(frozen=True)
class BwmConsistency:
    """`xi` is the linear model's largest error. `ratio` is the input-based ratio, reached at the unit `worst`."""

    xi: float
    ratio: float
    worst: str | None

    @property
    def acceptable(self) -> bool:
        # A rule of thumb: published thresholds vary around this with the number of units and the scale.
        return self.ratio <= 0.3


class Bwm(Scoring):
    method: Literal["bwm"] = "bwm"
    best: Name
    worst: Name
    best_to_others: dict[Name, Strength]
    others_to_worst: dict[Name, Strength]

    title = "Best and worst (BWM)"

    @model_validator(mode="after")
    def _check_answers(self) -> Self:
        self._check_references(self.units())
        if self.best == self.worst:
            raise DorError(f"{self.best} is both the best and the worst. Choose two different units.")
        if self.best_to_others.get(self.best, 1) != 1 or self.others_to_worst.get(self.worst, 1) != 1:
            raise DorError("A unit compared with itself must have strength 1. Correct it, or leave it out.")
        spans = {self.best_to_others.get(self.worst), self.others_to_worst.get(self.best)} - {None}
        if len(spans) != 1:
            raise DorError(f"{self.best} against {self.worst} needs one strength. Give the same in both lists.")
        for unit in self._middle:
            for key in ("best_to_others", "others_to_worst"):
                if unit not in getattr(self, key):
                    raise DorError(f"{unit} is missing from '{key}'. Compare it with both the best and the worst.")
        return self

    @property
    def _span(self) -> float:
        return self.best_to_others.get(self.worst) or self.others_to_worst[self.best]

    @property
    def _middle(self) -> list[str]:
        return [unit for unit in self.units() if unit not in (self.best, self.worst)]

    def _comparisons(self) -> list[tuple[str, str, float]]:
        return [
            (self.best, self.worst, self._span),
            *((self.best, unit, self.best_to_others[unit]) for unit in self._middle),
            *((unit, self.worst, self.others_to_worst[unit]) for unit in self._middle),
        ]

    def units(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([self.best, *self.best_to_others, *self.others_to_worst, self.worst]))

    def _solve(self) -> tuple[dict[str, float], float]:
        units = np.array(self.units(), dtype=object)
        errors = np.array([(units == a) - strength * (units == b) for a, b, strength in self._comparisons()])
        program = LinearProgram(np.zeros(len(units) + 1))
        program.add_rows(np.ones(len(units)), 1, 1)
        program.add_rows(np.column_stack([np.vstack([errors, -errors]), np.ones(2 * len(errors))]))
        *scores, xi = program.optimum(np.eye(program.size)[-1]).tolist()
        return dict(zip(self.units(), scores, strict=True)), xi

    def consistency(self) -> BwmConsistency:
        span = self._span
        errors = {unit: abs(self.best_to_others[unit] * self.others_to_worst[unit] - span) for unit in self._middle}
        largest = max(errors.values(), default=0.0)
        worst = max(errors, key=errors.__getitem__) if largest else None
        return BwmConsistency(self._solve()[1], largest / (span * span - span if span > 1 else 1), worst)

    def to_scale(self) -> Scale:
        consistency, notices = self.consistency(), []
        if not consistency.acceptable:
            message = (
                f"The comparisons on {self.criterion} disagree with each other: their consistency ratio is "
                f"{consistency.ratio:.2f}. Look again at the two answers on {consistency.worst}."
            )
            notices.append(Notice("inconsistent_comparisons", message, self.criterion))
        return Scale.from_scores(self._solve()[0], has_zero=True, notices=tuple(notices))

    def without(self, unit: str) -> Self | None:
        if unit in (self.best, self.worst):
            return None
        return self.replace(
            best_to_others={other: value for other, value in self.best_to_others.items() if other != unit},
            others_to_worst={other: value for other, value in self.others_to_worst.items() if other != unit},
        )

    def renamed(self, names: Mapping[str, str]) -> Self:
        return self.replace(
            best=names.get(self.best, self.best),
            worst=names.get(self.worst, self.worst),
            best_to_others={names.get(unit, unit): value for unit, value in self.best_to_others.items()},
            others_to_worst={names.get(unit, unit): value for unit, value in self.others_to_worst.items()},
        )

    def claims(self, titles: Titles, indicators: tuple[str, ...]) -> list[Claim]:
        answers = [times_as_good(*comparison) for comparison in self._comparisons()]
        return as_answered(super().claims(titles, indicators), answers)

    def describe(self, titles: Titles) -> list[str]:
        return [times_as_good(*comparison).words for comparison in self._comparisons()]
