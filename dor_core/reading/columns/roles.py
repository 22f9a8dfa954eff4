"""What each column is for: the units, their codes, the period, values or other labels."""

import re
from bisect import bisect
from collections import Counter
from dataclasses import dataclass
from itertools import filterfalse

import numpy as np

from dor_core.errors import DorError
from dor_core.places.gazetteer import country_named
from dor_core.reading.columns.unit_column import code_column, counts_rows, holds_whole_numbers, is_unique, unit_column
from dor_core.reading.layout.frame import Column, Frame, combine, determines, distinct, first_rows, levels_above
from dor_core.reading.notes import Note
from dor_core.reading.options import AmbiguityError, ReadOptions
from dor_core.reading.vocabulary.cells import Kind, kind
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.periods import parts_of_a_year, period_of
from dor_core.reading.vocabulary.places import share_of_places
from dor_core.reading.vocabulary.words import (
    direction,
    fold,
    is_heading,
    names_a_margin,
    names_codes,
    names_values,
    topic,
    words_of,
)
from dor_core.wording import quoted

_CODE = re.compile(r"[0-9A-Z_]+")


@dataclass
class Roles:
    unit: Column
    code: Column | None
    period: Column | None
    value: Column | None
    """The column of values of a long table."""
    values: list[Column]
    labels: list[Column]
    """All the other columns of text."""
    unit_candidates: list[Column]
    notes: list[Note]


def units_are_columns(frame: Frame) -> bool:
    numeric = [column for column in frame.columns if column.is_numeric and not column.holds_periods]
    labels = [column for column in frame.columns if column not in numeric and column.sample]
    if len(numeric) < 2 or any(column.holds_places for column in labels):
        return False
    headings = [column.heading.path[-1] for column in numeric if column.heading.path]
    if len(headings) < len(numeric):
        return False
    tops = list(dict.fromkeys(levels_above(column)[0] for column in numeric))
    is_under_places = len(tops) > 2 and share_of_places(tops) > 0.5
    if any(map(names_values, headings)) and not is_under_places:
        return False
    if any(column.topic == "place" and not column.name.lower().endswith("time") for column in labels):
        return False
    # One heading proves nothing unless it is a country: 'Reading' is a town too.
    fewest = 1 if any(country_named(fold(heading)) for heading in headings[:3]) else 2
    are_places = share_of_places(headings) > max(0.25, (fewest - 0.5) / len(headings))
    if labels and (is_under_places or are_places):
        return True
    # Rows that are only indicators or only years leave the columns to be the units.
    described = [column for column in labels if column.topic not in ("pillar", "measure", "remark", "direction")]
    return bool(described) and all(
        (column.holds_periods and column.position < numeric[0].position and (column.topic or not column.heading.text))
        or (column.topic == "indicator" and is_heading(column.name) and fold(column.name) not in words("heading.thing"))
        for column in described
    )


def assign_roles(frame: Frame, options: ReadOptions) -> Roles:
    notes: list[Note] = []
    chosen = [options.unit_column, options.code_column, options.period_column, *options.text_columns]
    as_text = {frame.column(name) for name in chosen if name and name != "Section"}
    # A name among `number_columns` may also be that of an indicator that several columns or labels make up.
    headed = {fold(column.name) for column in frame.columns}
    numbers = [name for name in options.number_columns if fold(name) in headed]
    as_numbers = {frame.column(name) for name in (options.value_column, *numbers) if name}
    if both := as_text & as_numbers:
        raise DorError(f"{quoted(column.name for column in both)} cannot hold both labels and values. Choose one.")
    texts = [column for column in frame.columns if not column.is_numeric and not column.is_blank]
    values = [
        column
        for column in frame.columns
        if column in as_numbers or not (column in as_text or column in texts or _holds_labels(column, frame, options))
    ]
    value = _value_column(frame, values, texts, options)
    if value:
        repeated = not any(is_unique(column) for column in texts)
        values = [c for c in values if c is value or c in as_numbers or not _describes(c, texts, repeated, options)]
    elif sum(bool(column.heading.period and not column.heading.path) for column in values) > 1:
        values = [c for c in values if c in as_numbers or not _describes_series(c, texts)]
    numeric = set(values)
    labels = [column for column in frame.columns if column not in numeric and column.sample]
    if not labels:
        labels = [_numbered_units(values)]
        notes.append(Note(f"No column holds names, so the numbers under '{labels[0].name}' name the units."))
        values.remove(labels[0])
    if not any(column.sample for column in values):
        raise DorError("The table has no column of numbers. Check the header rows and the separator.")
    if len(labels) > 1 and _are_staggered(*labels[:2]):
        outer, inner = labels[0], labels.pop(1)
        labels[0] = Column.of((inner.text(row) or outer.text(row) for row in range(len(frame.lines))), 0, outer.name)
        frame.columns = [labels[0] if column is outer else column for column in frame.columns if column is not inner]
        notes.append(
            Note(f"The names under '{outer.name}' continue in the column beside it, where that one is filled.")
        )
    notes += _fill_down([column for column in labels if column.position < values[-1].position])
    if section := _section_column(frame, labels):
        frame.columns.append(section)
        labels.append(section)

    period = _period_column(frame, labels, values, options)
    if period and (part := _part_of_the_year(period, labels, options)):
        labels.remove(part)
        notes.append(Note(f"'{period.name}' and '{part.name}' together give the period."))
        labels[labels.index(period)] = period = _with_parts(period, part)
    candidates = [column for column in labels if column is not period and not column.heading.period] or labels
    unit = frame.column(options.unit_column) if options.unit_column else unit_column(candidates, period)
    code = code_column(unit, candidates)
    if options.code_column is not None:
        code = frame.column(options.code_column) if options.code_column else None
    others = [column for column in labels if column not in (unit, code, period)]
    offered = [c for c in candidates if c is unit or (len(c.cells) > 1 and c.topic not in ("remark", "scale"))]
    return Roles(unit, code, None if period is unit else period, value, values, others, offered, notes)


def _holds_labels(column: Column, frame: Frame, options: ReadOptions) -> bool:
    """Whether a column of numbers holds years, codes or row numbers rather than an indicator."""
    if column.heading.period or column.heading.better or not column.sample:
        return False
    if column.holds_periods and options.period_column != "":
        repeats = len(column.cells) <= len(column.index) / 2
        names_repeat = not any(is_unique(other) for other in frame.columns if not other.is_numeric)
        if column.topic == "period" and (repeats or is_heading(column.name)):
            return True
        if (names_repeat and repeats) or (not column.heading.text and (repeats or names_repeat)):
            return True
    if column.topic == "period" and is_heading(column.name) and holds_whole_numbers(column):
        return any(other is not column and other.holds_periods for other in frame.columns)  # Quarters or months.
    if column.topic == "direction" and is_heading(column.name):
        return all(map(direction, column.sample))
    if _holds_codes(column, frame):
        return True
    if fold(column.name) in words("heading.class") and all(
        re.fullmatch(r"[0-9A-Z]{1,7}", text) for text in column.sample
    ):
        # In a plain list, 'State' or 'Division' may as well be a score.
        texts = [other for other in frame.columns if not other.is_numeric and other.sample]
        plain = any(map(is_unique, texts)) and not any(text.holds_places for text in texts)
        return column.name.isupper() or not plain
    return counts_rows(column)


def _holds_codes(column: Column, frame: Frame) -> bool:
    """A total's name may stand among the codes. '2B' is two billions among figures, but a code beside '2A' or '21'."""
    if any(kind(text) == Kind.NUMBER for text in filterfalse(_CODE.fullmatch, column.sample)):
        return False
    coded = list(filter(_CODE.fullmatch, column.sample))
    if not coded or len(column.sample) - len(coded) > max(len(coded) / 5, 1):
        return False
    padded = any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in coded)
    suffixes = {text[-1] for text in coded if len(text) < 5 and text[:-1].isdigit() and text[-1].isalpha()}
    lettered = "B" in suffixes and ("A" in suffixes or (suffixes == {"B"} and all(len(text) < 4 for text in coded)))
    return padded or _is_headed_as_codes(column, frame) or (lettered and any(map(str.isdigit, coded)))


def _is_headed_as_codes(column: Column, frame: Frame) -> bool:
    """'Lines of code' and 'ID card coverage' are indicators. 'INSEE code' is none, nor any such column among labels."""
    if not names_codes(column.name):
        return False
    later = [other for other in frame.columns if other.position > column.position and other.sample]
    is_among_labels = column is frame.columns[0] or any(not other.is_numeric for other in later[:1])
    rest = words("heading.code").taken_from(words_of(column.name)).split()
    rest = [word for word in rest if word not in words("heading.code_detail") and not word.isdigit()]
    is_short = len(words_of(column.name).split()) < 3 and not re.match(r"\w+codes? ", words_of(column.name))
    return is_among_labels or not rest or topic(" ".join(rest)) is not None or is_short


def _value_column(frame: Frame, values: list[Column], texts: list[Column], options: ReadOptions) -> Column | None:
    if options.value_column:
        if options.layout == "wide":
            raise DorError("A wide table has no single column of values. Leave out --value-column or --layout.")
        return frame.column(options.value_column)
    if options.layout not in (None, "long"):
        return None
    named = [column for column in values if names_values(column.name) and column.sample]
    # Spain's INE heads its values 'Total'.
    if not named and values and values[-1].name == "Total" and not any(map(is_unique, texts)):
        named = values[-1:] if sum(column.is_numeric for column in values) == 1 else []
    if named or options.layout is None:
        return named[0] if named else None
    if len(values) == 1:
        return values[0]
    raise AmbiguityError("Which column holds the values?", "value_column", {c.name: c.name for c in values[:20]})


def _describes(column: Column, texts: list[Column], units_repeat: bool, options: ReadOptions) -> bool:
    """Whether a column of numbers beside the values of a long table is one of its keys or attributes."""
    if options.value_column or column.topic in ("scale", "remark") or column.is_blank or names_values(column.name):
        return True
    few = len(column.cells) <= min(len(column.index) / 2, 120)
    if not units_repeat:
        return False
    if names_codes(column.name) or names_a_margin(column.name) or len(column.cells) == 1:
        return True
    # A target such as 3.2 goes with its indicator.
    if few and any(text.topic == "indicator" and determines(text.index, column.index) for text in texts):
        return True
    whole = all(text.isdigit() or kind(text) == Kind.TEXT for text in column.sample)
    return whole and (column.topic is not None or few)


def _describes_series(column: Column, texts: list[Column]) -> bool:
    """Whether a column of numbers beside the years, such as the last year that is no estimate, is an attribute."""
    if column.heading.period or not column.sample or any(map(is_unique, texts)):
        return False
    years = sum(bool(period_of(text)) for text in column.sample)
    return years >= len(column.sample) / 2 or (column.topic is not None and holds_whole_numbers(column))


def _numbered_units(values: list[Column]) -> Column:
    first = values[0]
    if len(values) < 2 or not holds_whole_numbers(first):
        raise DorError("No column names the units. Add one, or choose a column with --unit-column.")
    return first


def _are_staggered(outer: Column, inner: Column) -> bool:
    """The OECD lists its members in one column, and the others in the next, beside a caption."""
    if inner.position != outer.position + 1 or inner.heading.text or not outer.heading.text or inner.is_numeric:
        return False
    left, right = ~outer.holds([""]), ~inner.holds([""])
    starts = right & ~np.roll(right, 1)
    return bool(starts.any() and left[starts].all() and not left.all() and (left | right).all())


def _fill_down(labels: list[Column]) -> list[Note]:
    """A printed table gives an outer label only in the first of its rows."""
    notes = []
    for place, column in enumerate(labels[:-1]):
        given = ~column.holds([""])
        if not given[0] or given.mean() > 0.6 or column.topic == "remark":
            continue
        repeats = (given[1:] & (column.index[1:] == column.index[:-1])).any()
        if not repeats and any(inner.holds([""]).mean() < 0.2 for inner in labels[place + 1 :]):
            source = np.maximum.accumulate(np.where(given, np.arange(len(given)), 0))
            column.index = column.index[source]
            notes.append(Note(f"An empty cell under '{column.name}' repeats the label above it."))
    return notes


def _section_column(frame: Frame, labels: list[Column]) -> Column | None:
    """Headings inside the table become a column when the same rows come again under each."""
    if len(frame.lone) < 2:
        return None
    times = Counter(frame.lone.values())
    known = {text for column in labels for text in column.texts}
    headings = {line: text for line, text in frame.lone.items() if times[text] == 1 and text not in known}
    lines, texts = list(headings), ["", *headings.values()]
    section = Column.of((texts[bisect(lines, line)] for line in frame.lines), name="Section")
    key = combine(*(column.index for column in labels))
    if distinct(combine(key, section.index)) < 1.5 * distinct(key):
        return None
    frame.lone = {line: text for line, text in frame.lone.items() if line not in headings}
    return section


def _period_column(frame: Frame, labels: list[Column], values: list[Column], options: ReadOptions) -> Column | None:
    if options.period_column is not None:
        return frame.column(options.period_column) if options.period_column else None
    if any(column.heading.period for column in values):
        return None
    dated = [column for column in labels if column.topic not in ("remark", "place") and column.holds_periods]
    return max(dated, key=lambda column: (column.topic == "period", len(column.cells)), default=None)


def _part_of_the_year(years: Column, labels: list[Column], options: ReadOptions) -> Column | None:
    """The column of quarters or months beside one of years, unless the options choose from them one by one."""
    if not holds_whole_numbers(years) or options.where.keys() & {c.name for c in labels if c.topic == "period"}:
        return None
    for column in labels:
        if column is not years and 1 < len(column.cells) < 14 and column.topic in ("period", None):
            named = column.topic == "period" or not any(map(is_unique, labels))
            if named and len(parts_of_a_year(column.texts, column.name)) >= max(len(column.cells) - 1, 2):
                return column
    return None


def _with_parts(years: Column, parts: Column) -> Column:
    suffixes = parts_of_a_year(parts.texts, parts.name)
    key = combine(years.index, parts.index)
    joined = Column.of(
        (years.text(row) + suffixes.get(parts.text(row), "") for row in first_rows(key)), name=years.name
    )
    joined.index, joined.position = joined.index[key], years.position
    return joined
