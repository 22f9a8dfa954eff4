"""Ratings in words, such as low, medium and high."""

import re
from collections.abc import Iterable
from functools import cache

from dor_core.places.spelling import fold
from dor_core.reading.vocabulary.cells import Kind, kind
from dor_core.reading.vocabulary.lexicon import section

_MOST_WORDS = 25
_GRADE = re.compile(r"([A-F])\1{0,2}([-+−]?)")
_NUMBERED = re.compile(r"([0-9]{1,2})(?: ?[-–.:=)] ?| )[^\W\d].*")


@cache
def _scales() -> list[dict[str, int]]:
    return [
        {fold(word): level for level, alike in enumerate(scale.split()) for word in alike.split("/")}
        for scale in section("rating")["scales"]
    ]


def usual_order(labels: Iterable[str | None]) -> tuple[str, ...]:
    """The words from low to high if they are on a known scale, and else nothing."""
    distinct = dict.fromkeys(filter(None, labels))
    return _order([word for word in distinct if not _is_gap(word)]) if len(distinct) <= _MOST_WORDS else ()


def _is_gap(word: str) -> bool:
    return kind(word) == Kind.MISSING and fold(word) not in ("none", "c", "s", "m")


def _order(labels: list[str]) -> tuple[str, ...]:
    if len(labels) < 2:
        return ()
    if all(map(_NUMBERED.fullmatch, labels)):
        return tuple(sorted(labels, key=lambda label: int(re.split(r"\D", label)[0])))
    if all(map(_GRADE.fullmatch, labels)):
        return tuple(sorted(labels, key=_worth_of_grade))
    # 'High income' and 'Low income' are high and low.
    common = set.intersection(*(set(fold(label).split()) for label in labels))
    whole = {label: fold(label) for label in labels}
    bare = {label: " ".join(word for word in text.split() if word not in common) for label, text in whole.items()}
    for texts in (whole, bare):
        for scale in _scales():
            levels = {label: scale[text] for label, text in texts.items() if text in scale}
            # One word may be off the scale, such as 'grey' among traffic lights.
            if len(levels) == len(labels) or len(levels) == len(labels) - 1 > 2:
                return tuple(sorted(levels, key=levels.__getitem__))
    return ()


def _worth_of_grade(grade: str) -> tuple[int, int, int]:
    letters = grade.rstrip("+-−")
    return -ord(grade[0]), len(letters), grade.endswith("+") - grade.endswith(("-", "−"))
