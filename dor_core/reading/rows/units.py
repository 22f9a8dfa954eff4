"""The units of a table: their names and codes."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from dor_core.reading.columns.roles import Roles
from dor_core.reading.layout.frame import Column, Frame, Index, combine, first_rows
from dor_core.reading.notes import Note
from dor_core.reading.rows.footnotes import without_marks
from dor_core.reading.vocabulary.places import CODED_NAME, are_codes
from dor_core.reading.vocabulary.words import distinct_names, fold
from dor_core.wording import quoted

_ONE_DIGIT_AND_NAME = re.compile(r"([0-9]) (\D.*)")


@dataclass
class Units:
    of_row: Index
    labels: list[str]
    """As in the file; '' for a row without a name."""
    codes: list[str]
    names: list[str]
    """The labels, made distinct."""
    heading: str
    notes: list[Note]


def identify_units(frame: Frame, roles: Roles, footnotes: set[str]) -> Units:
    """`footnotes` are the numbers of the notes below the table."""
    notes = []
    labels, codes = roles.unit.texts, [""] * len(roles.unit.cells)
    if sum(bool(CODED_NAME.fullmatch(text)) for text in roles.unit.sample) > 0.6 * len(roles.unit.sample):
        split = [CODED_NAME.fullmatch(text) or _ONE_DIGIT_AND_NAME.fullmatch(text) for text in labels]
        codes = [found[1] if found else "" for found in split]
        labels = [found[2] if found else text for found, text in zip(split, labels, strict=True)]
    elif are_codes(roles.unit.sample):
        codes = labels
    bare = without_marks(labels, footnotes)
    marked = [label for label, plain in zip(labels, bare, strict=True) if label != plain]
    if marked and (len(set(bare)) == len(set(labels)) or len(labels) < len(frame.lines)):
        notes.append(Note(f"Footnote marks were taken off the names {quoted(marked, 3)}."))
        labels = bare

    folded = {text: fold(text) for text in labels if text}
    times = Counter(folded.values())
    if alike := [text for text, plain in folded.items() if times[plain] > 1]:
        notes.append(Note(f"Kept apart, although they are spelled almost alike: {quoted(sorted(alike, key=fold))}."))

    label = roles.unit.with_cells(labels)
    code = roles.code or roles.unit.with_cells(codes)
    # Rows with neither a name nor a code have nothing to do with each other.
    nameless = np.where(label.holds([""]) & code.holds([""]), np.arange(len(frame.lines)) + 1, 0)
    of_row = combine(label.index, code.index, nameless)
    firsts = first_rows(of_row)
    codes = [code.texts[cell] for cell in code.index[firsts]]
    labels = [label.texts[cell] or text for cell, text in zip(label.index[firsts], codes, strict=True)]
    names = [text or frame.place(row).capitalize() for text, row in zip(labels, firsts, strict=True)]
    return Units(of_row, labels, codes, _qualified(names, codes), roles.unit.name, notes)


def qualify(units: Units, qualifiers: list[Column]) -> Units:
    """Splits the units that share a name but differ in another column, as two towns do in their province."""
    if not qualifiers:
        return replace(units, notes=[])
    of_row = combine(units.of_row, *(column.index for column in qualifiers))
    firsts = first_rows(of_row)
    before = units.of_row[firsts]
    details = [", ".join(column.text(row) for column in qualifiers) for row in firsts]
    note = Note(f"Rows that share a name are told apart by {quoted(column.name for column in qualifiers)}.")
    names = _qualified([units.names[unit] for unit in before], details)
    return Units(
        of_row,
        [units.labels[unit] for unit in before],
        [units.codes[unit] for unit in before],
        names,
        units.heading,
        [note],
    )


def _qualified(names: list[str], details: list[str]) -> list[str]:
    times = Counter(names)
    return distinct_names(
        f"{name} ({detail})" if times[name] > 1 and detail else name
        for name, detail in zip(names, details, strict=True)
    )
