"""The analytic hierarchy process: how many times better one unit is than another, on Saaty's scale of 1 to 9."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from dor_core.elicitation.answers import Answer
from dor_core.elicitation.base import Scale, Titles
from dor_core.elicitation.matrix import Comparison, GradedPairs
from dor_core.notices import Notice
from dor_core.schema import Name, Number

Strength = Annotated[Number, Field(ge=1, le=9)]

# Saaty's mean consistency index of random matrices, by size; it barely grows past 15.
_RANDOM_INDEX = (0, 0, 0, 0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59)
_ACCEPTABLE = 0.1
_SUSPECTS = 28
"""All the pairs of eight units. Of more, only those furthest from the scores are tried as the worst."""


@dataclass(frozen=True)
class AhpConsistency:
    """`worst` is the comparison whose removal lowers the ratio most, and `suggested` what the others imply for it."""

    ratio: float
    worst: Comparison | None = None
    suggested: Comparison | None = None

    @property
    def acceptable(self) -> bool:
        return self.ratio <= _ACCEPTABLE


class Ahp(GradedPairs):
    method: Literal["ahp"] = "ahp"
    comparisons: Annotated[tuple[tuple[Name, Name, Strength], ...], Field(min_length=1)]

    title = "How many times better (AHP)"

    def to_scale(self) -> Scale:
        scores, ratio = self._eigenvector()
        notices = self._missing_pairs()
        if ratio > _ACCEPTABLE and (worst := self.consistency().worst):
            message = (
                f"The comparisons on {self.criterion} disagree with each other: their consistency ratio is "
                f"{ratio:.2f}, and {_ACCEPTABLE} is the usual limit. Look again at {worst[0]} against {worst[1]}."
            )
            notices.append(Notice("inconsistent_comparisons", message, self.criterion))
        return Scale.from_scores(scores, has_zero=True, notices=tuple(notices))

    def order(self) -> tuple[tuple[str, ...], ...]:
        return Scale.from_scores(self._eigenvector()[0], has_zero=True).levels

    def consistency(self) -> AhpConsistency:
        scores, ratio = self._eigenvector()
        if ratio < 1e-9:
            return AhpConsistency(0.0)
        misses = np.abs(np.log([strength * scores[b] / scores[a] for a, b, strength in self.comparisons]))
        suspects = [self.comparisons[place] for place in sorted(np.argsort(-misses)[:_SUSPECTS])]
        worst = min(suspects, key=lambda comparison: round(self._eigenvector(comparison)[1], 9))
        scores, _ = self._eigenvector(worst)
        better, worse = sorted(worst[:2], key=lambda unit: -scores[unit])
        return AhpConsistency(ratio, worst, (better, worse, min(9, round(scores[better] / scores[worse]))))

    def _eigenvector(self, left_out: Comparison | None = None) -> tuple[dict[str, float], float]:
        """The scores and the consistency ratio. Harker's rule stands in for missing pairs."""
        units = self.units()
        count = len(units)
        matrix = np.zeros((count, count))
        for better, worse, strength in self.comparisons:
            if (better, worse, strength) != left_out:
                row, column = units.index(better), units.index(worse)
                matrix[row, column], matrix[column, row] = strength, 1 / strength
        np.fill_diagonal(matrix, (matrix == 0).sum(axis=1))
        roots, vectors = np.linalg.eig(matrix)
        principal = roots.real.argmax()
        scores = np.abs(vectors[:, principal].real)
        random_index = _RANDOM_INDEX[min(count, len(_RANDOM_INDEX) - 1)]
        ratio = max(0.0, (roots[principal].real - count) / (count - 1) / random_index) if random_index else 0.0
        return dict(zip(units, (scores / scores.sum()).tolist(), strict=True)), float(ratio)

    def _answers(self) -> list[Answer]:
        return [times_as_good(*comparison) for comparison in self.comparisons]

    def describe(self, titles: Titles) -> list[str]:
        return [answer.words for answer in self._answers()]


def times_as_good(better: str, worse: str, strength: float) -> Answer:
    times = "" if strength == 1 else f"{strength:g} times "
    return Answer(better, worse, math.log(strength), f"{better} is {times}as good as {worse}")
