"""The numbers that a column of words becomes once its words are in order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from dor_core.errors import DorError
from dor_core.reading.layout.frame import Column, Frame
from dor_core.reading.notes import Doubt, Note
from dor_core.reading.vocabulary.ratings import usual_order
from dor_core.wording import quoted


def find_ratings(columns: list[Column]) -> dict[str, tuple[str, ...]]:
    return {c.name: order for c in columns if not c.is_numeric and (order := usual_order(c.sample))}


def rate(name: str, labels: Sequence[str | None], order: Sequence[str]) -> tuple[list[float | None], list[Note]]:
    """The numbers 1, 2, 3 … along `order`. 'high' and 'High' are one word."""
    distinct = list(dict.fromkeys(map(_key, order)))
    if len(distinct) < 2 or "" in distinct:
        raise DorError(f"The order for '{name}' needs at least two words, from the worst to the best.")
    worth = {word: float(level) for level, word in enumerate(distinct, 1)}
    values = [worth.get(_key(label or "")) for label in labels]
    if not any(values):
        present = sorted(set(filter(None, labels)))
        raise DorError(f"None of {quoted(order)} is under '{name}', which has {quoted(present)}.")
    steps = ", ".join(f"{word} = {worth[_key(word)]:g}" for word in order)
    notes = [Note(f"'{name}' is read in even steps: {steps}.")]
    if unlisted := dict.fromkeys(label for label in labels if label and _key(label) not in worth):
        notes.append(Note(f"Not in the order given for '{name}', and so read as missing: {quoted(unlisted)}."))
    return values, notes


def _key(word: str) -> str:
    return word.strip().casefold()


def with_numbers(frame: Frame, ratings: Mapping[str, Sequence[str]], better: str | None = "higher") -> Frame:
    """The frame with these columns rated row by row, so that a rating may change over the years."""
    columns, notes = list(frame.columns), list(frame.notes)
    for name, order in ratings.items():
        words = frame.column(name)
        if words.is_numeric:
            raise DorError(f"'{words.name}' holds numbers, so it takes no order of words.")
        values, on_words = rate(words.name, words.texts, order)
        numbers = words.with_cells(value or "" for value in values)
        numbers.heading = replace(words.heading, better=better)
        columns[columns.index(words)] = numbers
        notes += on_words
    return replace(frame, columns=columns, notes=notes)


def in_words_alone(frame: Frame, given: Mapping[str, Sequence[str]]) -> Frame:
    """A table without any number is read on its ratings. Those that the user has not ordered run from low to high."""
    ordered = {frame.column(name).name for name in given}
    guessed = {name: order for name, order in find_ratings(frame.columns[1:]).items() if name not in ordered}
    frame = with_numbers(with_numbers(frame, given), guessed, better=None)
    doubt = Doubt(f"The ratings under {quoted(guessed)} are numbered from low to high. Check which end is best.")
    return replace(frame, notes=[*frame.notes, doubt]) if guessed else frame
