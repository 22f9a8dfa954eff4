"""Columns of ratings in words, such as low, medium and high, and the indicator that each becomes once it is ordered."""

import re
from dataclasses import replace
from functools import cache

from dor_core.errors import DorError
from dor_core.places.spelling import fold
from dor_core.reading.notes import Note
from dor_core.reading.table.result import Table
from dor_core.reading.vocabulary.cells import Kind, kind
from dor_core.reading.vocabulary.lexicon import section
from dor_core.reading.vocabulary.words import pick
from dor_core.wording import quoted

_MOST_WORDS = 25
_GRADE = re.compile(r"([A-F])\1{0,2}([-+−]?)")
_NUMBERED = re.compile(r"([0-9]{1,2})(?: ?[-–.:=)] ?| )[^\W\d].*")


@cache
def _scales() -> list[dict[str, int]]:
    return [
        {fold(word): level for level, alike in enumerate(scale.split()) for word in alike.split("/")}
        for scale in section("rating")["scales"]
    ]


def suggested_ratings(groups: dict[str, list[str | None]]) -> dict[str, tuple[str, ...]]:
    """For each column whose words are on a known scale, those words from low to high."""
    found = {}
    for name, labels in groups.items():
        distinct = dict.fromkeys(filter(None, labels))
        if 1 < len(distinct) <= _MOST_WORDS and (order := _order([w for w in distinct if not _is_gap(w)])):
            found[name] = order
    return found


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


def with_ratings(table: Table, ratings: dict[str, tuple[str, ...]]) -> tuple[Table, list[Note]]:
    """Each of these columns as the numbers 1, 2, 3 … from its worst word to its best."""
    columns, groups, directions, notes = dict(table.columns), dict(table.groups), dict(table.directions), []
    for wanted, order in ratings.items():
        name = pick(wanted, groups, "column of words")
        if name in columns:
            raise DorError(f"'{name}' heads both words and numbers. Rename one of the two columns.")
        labels = groups.pop(name)
        worth = _worth(name, order)
        columns[name], directions[name] = [worth.get(_key(label or "")) for label in labels], "higher"
        if not any(columns[name]):
            present = sorted(set(filter(None, labels)))
            raise DorError(f"None of {quoted(order)} is under '{name}', which has {quoted(present)}.")
        steps = ", ".join(f"{word} = {worth[_key(word)]:g}" for word in order)
        notes.append(Note(f"'{name}' is read in even steps: {steps}."))
        if unlisted := dict.fromkeys(label for label in labels if label and _key(label) not in worth):
            notes.append(Note(f"Not in the order given for '{name}', and so read as missing: {quoted(unlisted)}."))
    return replace(table, columns=columns, groups=groups, directions=directions), notes


def _key(word: str) -> str:
    return word.strip().casefold()


def _worth(name: str, order: tuple[str, ...]) -> dict[str, float]:
    """'high' and 'High' are one word."""
    distinct = list(dict.fromkeys(map(_key, order)))
    if len(distinct) < 2 or "" in distinct:
        raise DorError(f"The order for '{name}' needs at least two words, from the worst to the best.")
    return {word: float(level) for level, word in enumerate(distinct, 1)}
