"""What a header of one or several rows says about each column."""

import re
import unicodedata
from dataclasses import dataclass

from dor_core.errors import DorError
from dor_core.reading.grid import Row, Span, as_text, at, column_letter
from dor_core.reading.notes import Note
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.periods import is_marked_as_forecast, parts_of_a_year, period_of
from dor_core.reading.vocabulary.words import direction, fold, is_heading, topic

_IN_BRACKETS = re.compile(r"\((.*)\)|\[(.*)\]|(%|‰|€|\$)")
_MARK = re.compile(r"\(\w\)|\(\d\d\)|[a-z](?:,[a-z])*|\*+")
_TRAILING_UNIT = re.compile(r"\(([^()]*(?:[%‰€$£/]|\bper\b|\byears\b|\beuros?\b)[^()]*)\)$")


@dataclass
class Heading:
    path: tuple[str, ...] = ()
    """The texts over a column from top to bottom, apart from those below."""
    pillars: tuple[str, ...] = ()
    """From rows that are labelled as pillars."""
    period: str | None = None
    unit: str | None = None
    better: str | None = None
    is_forecast: bool = False
    mark: str = ""
    """A footnote's, after the period."""

    @property
    def text(self) -> str:
        return " – ".join([*self.path, *filter(None, [self.period])]) or self.unit or ""


def read_headings(
    rows: list[Row], header: list[int], merged: list[Span], labels: set[int], width: int
) -> tuple[list[Heading], list[Note]]:
    """A heading for each column. `labels` are the columns of text, over which no group spreads."""
    lines = [[as_text(at(rows[number], column)) for column in range(width)] for number in header]
    corner = min(labels, default=0)
    subjects = [_subject(line, corner) if len(lines) > 1 else None for line in lines]
    if subjects and None not in subjects:
        subjects[0 if subjects[-1] == "direction" else -1] = None
    _spread(lines, header, merged, labels, subjects)

    headings = [Heading() for _ in range(width)]
    notes = []
    for place, (line, subject) in enumerate(zip(lines, subjects, strict=True)):
        if subject == "weight":
            notes.append(
                Note(f"The weights in row {header[place] + 1} are not used: weights come from your judgements.")
            )
        elif not (place and _is_numbering(line)):
            for column, text in enumerate(line):
                if text and not (subject and column in labels):
                    _add(headings[column], text, subject, column)
    _join_years_and_their_parts([heading for heading in headings if heading.period])
    _mark_forecasts([heading for heading in headings if heading.period])
    for column, heading in enumerate(headings):
        if heading.period:
            heading.path = tuple(text for text in heading.path if not (is_heading(text) and topic(text) == "period"))
        if column in labels and len(heading.path) > 1:
            heading.path = heading.path[-1:]
        elif not heading.unit and heading.path and (unit := _TRAILING_UNIT.search(heading.path[-1])):
            heading.unit = unit[1]
    return headings, notes


def _join_years_and_their_parts(dated: list[Heading]) -> None:
    """'Q4' under '2022', or over it, is one period."""
    parts = parts_of_a_year([text for heading in dated for text in heading.path])
    if len(set(parts.values())) < 2:
        return
    for heading in dated:
        own = [text for text in heading.path if text in parts]
        if len(own) == 1 and str(heading.period).isdigit():
            heading.period = f"{heading.period}{parts[own[0]]}"
            heading.path = tuple(text for text in heading.path if text not in own)


def _mark_forecasts(dated: list[Heading]) -> None:
    """'Projections' over the last years says what they are, and names no other indicator."""
    marks = {text for heading in dated for text in heading.path if fold(text) in words("period.forecast")}
    observed = {heading.period for heading in dated if not marks.intersection(heading.path)}
    for heading in dated if observed else ():
        if marks.intersection(heading.path) and heading.period not in observed:
            heading.is_forecast = True
            heading.path = tuple(text for text in heading.path if text not in marks)


def _subject(line: list[str], corner: int) -> str | None:
    """What a header row is about, if its first cell says so."""
    label = next((text for text in line[: corner + 2] if text), "") if line[corner] else ""
    if not is_heading(label):
        return None
    if fold(label) == "weight":
        return "weight"
    return topic(label) if topic(label) in ("pillar", "direction", "measure") else None


def _is_numbering(line: list[str]) -> bool:
    texts = [text.strip("()") for text in line if len(text.strip("()")) > 1 or text.strip("()").isdigit()]
    return len(texts) > 2 and texts == [str(place + 1) for place in range(len(texts))]


def _spread(
    lines: list[list[str]], header: list[int], merged: list[Span], labels: set[int], subjects: list[str | None]
) -> None:
    """Repeats a group's name over its columns: as merged, or else rightwards until the next name."""
    width = len(lines[0]) if lines else 0
    starts: set[int] = set()
    for place, (number, line) in enumerate(zip(header, lines, strict=True)):
        spans = [(left, right) for (top, left), (_, right) in merged if top == number and left < min(right, width)]
        starts |= {column for column, text in enumerate(line) if text and (not column or text != line[column - 1])}
        for left, right in spans:
            if left not in labels:
                line[left : right + 1] = [line[left]] * (min(right + 1, width) - left)
        if spans or subjects[place] not in (None, "pillar"):
            continue
        lower = [below for below, subject in zip(lines, subjects, strict=True) if subject is None]
        lower = lower[subjects[: place + 1].count(None) :]
        for column in range(1, width):
            has_own = any(below[column] for below in lower)
            if has_own and not line[column] and column not in starts and not {column, column - 1} & labels:
                line[column] = line[column - 1]
            elif not has_own and not line[column] and lower and column + 1 < width and column - 1 not in labels:
                # An empty column, or one of flags, may stand between the columns of a group.
                line[column] = line[column - 1] if column not in starts and not line[column + 1] else ""


def _add(heading: Heading, text: str, subject: str | None, column: int) -> None:
    if subject == "pillar":
        heading.pillars += (text,)
    elif subject == "measure":
        heading.unit = text
    elif subject == "direction":
        heading.better = direction(text)
        if heading.better is None:
            raise DorError(f"The direction of column {column_letter(column)} is '{text}'. Write 'higher' or 'lower'.")
    elif heading.period is None and (period := period_of(text)):
        heading.period, heading.is_forecast = period, is_marked_as_forecast(text)
        heading.mark = unicodedata.normalize("NFKC", text.partition(period)[2]).strip(" ()[]")
    elif heading.text and _MARK.fullmatch(text) and (heading.period or not text.isalpha()):
        return
    elif heading.text and (unit := _IN_BRACKETS.fullmatch(text)) and not heading.unit:
        heading.unit = unit[1] or unit[2] or unit[3]
    elif text not in heading.path[-1:]:
        heading.path += (text,)
