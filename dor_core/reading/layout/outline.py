"""Where the table lies in a sheet: titles above, then the header, the body, and notes below."""

import re
from dataclasses import dataclass, field
from functools import cache
from itertools import zip_longest

from dor_core.errors import DorError
from dor_core.reading.grid import Grid, Row, as_text, at, filled
from dor_core.reading.notes import Note
from dor_core.reading.options import ReadOptions
from dor_core.reading.vocabulary.cells import Kind, kind
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.periods import period_of
from dor_core.reading.vocabulary.ratings import usual_order
from dor_core.reading.vocabulary.words import fold, is_heading, topic
from dor_core.wording import counted, quoted

_NOTE = re.compile(
    r"(?:sources?|font[ei]|fuentes?|quelle|bron|not[ae]s?|footnotes?|champ|lecture|stand|legend[ae]?|copyright"
    r"|last update[d]?|data extracted|dati estratti|data from database|special value)\b|[©*#†]|\(?\w{1,2}\) |_{3}",
    re.IGNORECASE,
)
_NUMBERED_NOTE = re.compile(r"[(\[]?([0-9]{1,2})[)\]./:]? ?[^\W\d]")
_SEARCHED_ROWS = 200_000


@dataclass
class Outline:
    """Rows are counted from 0."""

    header: list[int]
    body: list[int] = field(default_factory=list)
    lone: dict[int, str] = field(default_factory=dict)
    """The rows among the body that hold one label and nothing else: a section's heading, or a unit without values."""
    title: str = ""
    end: int = 0
    """The row after the table."""
    footnotes: set[str] = field(default_factory=set)
    """The numbers that begin the lines below the table."""
    remarks: list[str] = field(default_factory=list)
    """The lines above and below the table."""
    notes: list[Note] = field(default_factory=list)


def find_outline(grid: Grid, options: ReadOptions) -> Outline:
    rows = grid.rows[: options.last_row]
    about: list[int] = []
    if worded := _table_of_words(rows, options):
        return worded
    if options.header_rows is None:
        header, about = _with_lower_rows(rows, _header(rows, _first_data_row(rows)))
    else:
        header = sorted({number - 1 for number in options.header_rows})
        if header and header[-1] >= len(rows) - 1:
            raise DorError(f"The header cannot end in row {header[-1] + 1}: the last row is {len(rows)}.")
    start = max(header + about, default=-1) + 1
    outline = Outline(header)
    end = len(rows) if options.last_row is not None else _end(rows, start)
    end = _fill_body(outline, rows, range(start, end), stop_early=options.last_row is None)
    if not outline.body:
        raise _no_numbers()

    above = [_line(row) for number, row in enumerate(rows[:start]) if row and number not in header + about]
    outline.title = above[0] if len(above) == 1 else ""
    if above:
        outline.notes.append(Note(f"Not read, above the table: {quoted(above, 3)}."))
    if about:
        labels = quoted(_label(rows[number]) for number in about)
        outline.notes.append(Note(f"Not read, since they describe the columns and are no units: the rows {labels}."))
    if below := [row for row in grid.rows[end:] if row]:
        outline.footnotes = {found[1] for row in below[:200] if (found := _NUMBERED_NOTE.match(_line(row)))}
        outline.notes.append(
            Note(f"Not read, below row {end}: {counted(len(below), 'row')}, from {quoted([_line(below[0])])}.")
        )
    outline.remarks = above[:200] + [_line(row) for row in below[:200]]
    if not header:
        outline.notes.append(Note("The table has no header, so its columns are named by their letters."))
    outline.end = end
    return outline


def _table_of_words(rows: list[Row], options: ReadOptions) -> Outline | None:
    """One with ratings and no number at all: its header, and the rows below it that have several cells."""
    if any(_numbers(row[1:]) for row in rows):
        return None
    wide = [number for number, row in enumerate(rows) if len(filled(row)) > 1]
    header = wide[:1] if options.header_rows is None else sorted(number - 1 for number in options.header_rows)
    body = [number for number in wide if number > max(header, default=-1)]
    columns = list(zip_longest(*(map(as_text, rows[number]) for number in body)))
    if not body or not (options.ratings or any(map(usual_order, columns[1:]))):
        return None
    unread = [_line(row) for row in rows if len(filled(row)) == 1]
    notes = [Note(f"Not read, around the table: {quoted(unread, 3)}.")] if unread else []
    return Outline(header, body, end=body[-1] + 1, notes=notes)


def _no_numbers() -> DorError:
    return DorError(
        "No table was found: no row has both a name and a number. "
        "Check the sheet, the separator and the header rows (--sheet, --separator, --header-rows)."
    )


def _line(row: Row) -> str:
    return " ".join(as_text(cell) for cell in row if cell != "")


def _numbers(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if kind(cell) == Kind.NUMBER]


def _has_values(row: Row) -> bool:
    """Whether the row has a number that cannot be a year."""
    return any(kind(cell) == Kind.NUMBER and not period_of(cell) for cell in row)


def _label(row: Row) -> str:
    return next((cell for cell in row if isinstance(cell, str) and kind(cell) == Kind.TEXT), "")


def _first_data_row(rows: list[Row]) -> int:
    above: Row = ()
    for number, row in enumerate(rows[:_SEARCHED_ROWS]):
        if len(filled(row)) < 2:
            above = above if not row else ()
            continue
        if numbers := _numbers(row):
            below = [later for later in rows[number + 1 : number + 30] if len(filled(later)) > 1]
            if _is_data(row, numbers, above, below):
                return number
        above = row
    raise _no_numbers()


def _is_data(row: Row, numbers: list[int], above: Row, below: list[Row]) -> bool:
    label = _label(row)
    headed = bool(above) and all(at(above, column) != "" for column in filled(row))
    if not below:
        return bool(above) or not is_heading(label)
    # Under a full header, 'Area' or 'Economy' is the name of a row and no heading.
    names_a_row = headed and _has_values(row) and topic(label) in ("place", "indicator")
    if is_heading(label) and not names_a_row and not any(label in later for later in below):
        return False
    if _has_values(row):
        return not (_numbers_the_columns(row, numbers) or _is_preamble(row, numbers, below))
    if not above or not label:
        return False
    if all(period_of(at(later, column)) for later in below[:3] for column in numbers):
        return True
    years = [as_text(row[column]) for column in numbers]
    return headed and not (len(years) > 2 and years == sorted(set(years))) and not _is_preamble(row, numbers, below)


def _numbers_the_columns(row: Row, numbers: list[int]) -> bool:
    """Russian tables letter the column of names, with a Cyrillic A."""
    texts = [as_text(row[column]) for column in numbers]
    return _label(row) in ("", "\u0410") and len(texts) > 2 and texts == [str(place + 1) for place in range(len(texts))]


def _is_preamble(row: Row, numbers: list[int], below: list[Row]) -> bool:
    """A line such as 'Table;5' is followed by a wider row of headings, and then by values."""
    for place, later in enumerate(below[:8]):
        wider = len(filled(later)) > len(filled(row))
        if _has_values(later):
            if wider:
                return False
        elif wider and (kind(at(later, numbers[-1])) == Kind.TEXT or is_heading(_label(later))):
            return any(map(_has_values, below[place + 1 :]))
    return False


def _value_columns(rows: list[Row], first: int) -> set[int]:
    kind_of = cache(kind)
    sample = [kinds for row in rows[first : first + 100] if Kind.NUMBER in (kinds := [*map(kind_of, row)])]
    columns = zip_longest(*sample)
    return {column for column, kinds in enumerate(columns) if kinds.count(Kind.NUMBER) > kinds.count(Kind.TEXT)}


def _header(rows: list[Row], first: int) -> list[int]:
    values = _value_columns(rows, first)
    left = min((column for row in rows[first : first + 20] for column in filled(row)), default=0)
    names = min(set(filled(rows[first])) - values, default=left)
    valued = {column for column in values if column > names} or values or set(_numbers(rows[first]))

    def heads(row: Row, column: int) -> bool:
        cell = at(row, column)
        return kind(cell) == Kind.TEXT or (kind(cell) == Kind.NUMBER and not _is_year_column(rows, first, column))

    wide = [number for number in range(first) if len(filled(rows[number])) > 1]
    last = next(
        (
            number
            for number in reversed(range(first))
            if any(heads(rows[number], column) for column in valued) or is_heading(_label(rows[number]))
        ),
        wide[0] if wide else None,
    )
    if last is None:
        return []
    if len(filled(rows[last])) == 1 and _is_section(rows, last, first) and wide and wide[-1] < last:
        last = wide[-1]
    last = _skip_worded_records(rows, last, names, valued)
    header = [last]
    for number in reversed(range(max(last - 12, 0), last)):
        row = rows[number]
        named = sum(any(at(rows[line], column) != "" for line in header) for column in valued)
        incomplete = named < len(valued) / 2
        if not row and incomplete:
            continue
        over_values = [column for column in filled(row) if column >= min(valued)]
        if not over_values or (_NOTE.match(_label(row)) and len(filled(row)) < 3):
            break
        corner_is_free = any(at(line, names) == "" for line in (row, rows[header[0]])) and at(row, left) == ""
        corner_is_free = corner_is_free or all(at(rows[line], names) == "" for line in header)
        labelled = is_heading(_label(row)) and (len(over_values) > 1 or (len(valued) > 1 and _label(row) != _line(row)))
        if not (incomplete or corner_is_free or labelled or len(over_values) >= max(len(valued), 2)):
            break
        header.insert(0, number)
    return header


def _with_lower_rows(rows: list[Row], header: list[int]) -> tuple[list[int], list[int]]:
    """Rows under the header may hold numbers and still be about the columns, as age bands and reference years are.

    They join the header if it needs them to tell its columns apart. The second list has those that it does not need.
    """
    about: list[int] = []
    for number in range(header[-1] + 1, min(header[-1] + 6, len(rows) - 2)) if header else ():
        row, below = rows[number], [later for later in rows[number + 1 : number + 8] if _has_values(later)]
        values = [column for column in _numbers(below[-1]) if column] if below else []
        if not values or not any(at(row, column) != "" for column in values):
            break
        paths = [tuple(at(rows[line], column) for line in header) for column in values]
        is_needed = len(set(paths)) < len(paths) or not all(any(cell != "" for cell in path) for path in paths)
        label = fold(next((as_text(cell) for cell in row[: values[0]] if cell != ""), ""))
        is_about = label in words("heading.about_columns") and not any(_label(row) in later for later in below)
        cells = [at(row, column) for column in values]
        is_figures = all(kind(cell) != Kind.TEXT for cell in cells) and len(set(cells)) == len(cells)
        is_nameless = not label and all(map(_label, below)) and not (is_figures and _has_values(row))
        if is_needed and not about and (is_about or is_nameless or label in words("topic.breakdown")):
            header = [*header, number]
        elif is_about and (not _has_values(row) or topic(label) != "period"):
            about.append(number)
        else:
            break
    return header, about


def _skip_worded_records(rows: list[Row], last: int, names: int, valued: set[int]) -> int:
    """Named rows under a full header are units, even with words such as '<5' or 'secret' for all their values."""
    for number in range(last, -1, -1):
        name = as_text(at(rows[number], names))
        if not name or _numbers_the_columns(rows[number], _numbers(rows[number])):
            break
        if is_heading(name):
            full = all(at(rows[number], column) != "" for column in valued)
            return number if full and topic(name) in ("place", None) else last
    return last


def _is_year_column(rows: list[Row], first: int, column: int) -> bool:
    return len(rows) > first + 2 and all(period_of(at(row, column)) for row in rows[first : first + 3])


def _is_section(rows: list[Row], number: int, first: int) -> bool:
    """A centred line under the header, such as 'Men', is a section if the first unit comes again further down."""
    label = _label(rows[first])
    return not is_heading(_label(rows[number])) and any(label in row for row in rows[first + 1 : first + 2000])


def _end(rows: list[Row], start: int) -> int:
    """Where the notes below the table begin."""
    end = len(rows)
    while end > start and not _is_record(rows[end - 1]):
        end -= 1
    # Units without values may close the table.
    while end < len(rows) and rows[end] and not _reads_as_note(rows[end], rows[end - 1]):
        end += 1
    return end


def _reads_as_note(row: Row, above: Row) -> bool:
    first = as_text(row[filled(row)[0]])
    if _NUMBERED_NOTE.match(first) and (first.endswith(".") or not _NUMBERED_NOTE.match(_line(above))):
        return True
    return bool(_NOTE.match(first)) or topic(first) == "remark" or ":" in first or len(first.split()) > 6


def _is_record(row: Row) -> bool:
    columns = filled(row)
    if len(columns) < 2 or not any(kind(row[column]) in (Kind.NUMBER, Kind.MISSING) for column in columns[1:]):
        return False
    # 'Source: Istat, 2023' in a comma-separated file has a name and a number.
    first = as_text(row[columns[0]])
    if len(columns) == 2 and not first[0].isalnum() and not _numbers(row):
        return False  # A legend, such as ': not available'.
    noted = _NOTE.match(first) and (":" in first or not first[0].isalpha() or not _has_values(row))
    return not (noted and (len(columns) < 3 or not _has_values(row)))


def _fill_body(outline: Outline, rows: list[Row], span: range, stop_early: bool) -> int:
    """Sorts the rows into the outline, and returns where the table ends."""
    headers = {rows[number] for number in outline.header}
    after_break, repeated = False, 0
    # Looking at one cell of a row is enough to pass over nearly all of them.
    probe = next((_numbers(rows[number])[-1] for number in span if _has_values(rows[number])), 0)
    for number in span:
        row = rows[number]
        if not row:
            after_break = True
        elif len(row) - row.count("") == 1 and (_label(row) or period_of(_line(row))):
            outline.lone[number] = _line(row)
            after_break = True
        elif row in headers:
            repeated += 1
        elif (
            (after_break or (str(at(row, probe))[:1].isalpha() and is_heading(_label(row))))
            and stop_early
            and outline.body
            and _starts_a_table(row, rows[outline.body[-1]])
        ):
            outline.notes.append(
                Note(f"Another table seems to start in row {number + 1}. To read it instead, choose its header rows.")
            )
            end = outline.body[-1] + 1
            outline.lone = {line: text for line, text in outline.lone.items() if line < end}
            return end
        else:
            outline.body.append(number)
            after_break = False
    if repeated:
        outline.notes.append(
            Note(f"The header comes again in {counted(repeated, 'row')} of the table, where it was skipped.")
        )
    return span.stop


def _starts_a_table(row: Row, record: Row) -> bool:
    if _has_values(row):
        return False
    over = [at(row, column) for column in _numbers(record) if not period_of(record[column])]
    headings = [cell for cell in over if kind(cell) == Kind.TEXT or period_of(cell)]
    return bool(headings) and (len(set(headings)) > 1 or is_heading(_label(row)) or not _label(row))
