"""The labels that tell one unit's rows apart: indicators, breakdowns such as sex, and groups of units."""

import re
from dataclasses import dataclass, field

import numpy as np

from dor_core.errors import DorError
from dor_core.reading.columns.roles import Roles
from dor_core.reading.layout.frame import Column, Frame, Index, combine, determines, distinct, first_rows
from dor_core.reading.notes import Note
from dor_core.reading.options import ReadOptions
from dor_core.reading.vocabulary.places import are_codes
from dor_core.reading.vocabulary.words import fold, means_total, names_codes, pick
from dor_core.wording import quoted

_FOOTNOTES = re.compile(r"(?:\(?[a-z]{1,2}\)?|\*+)(?:, ?[a-z]{1,2})*")
_ATTRIBUTES = ("remark", "scale", "direction")


@dataclass
class Dimensions:
    keys: list[Column] = field(default_factory=list)
    """Each combination of their values is an indicator."""
    groups: list[Column] = field(default_factory=list)
    qualifiers: list[Column] = field(default_factory=list)
    """They tell apart the few units that share a name."""
    notes: list[Note] = field(default_factory=list)


@dataclass
class Selection:
    rows: Index
    where: dict[str, str | tuple[str, ...]]
    """As given, with the totals that were taken."""
    notes: list[Note]


def find_dimensions(roles: Roles, unit: Index) -> Dimensions:
    found = Dimensions()
    stacked = roles.value is not None or any(column.heading.period for column in roles.values)
    varying = []
    for column in roles.labels:
        if column.heading.period:
            continue  # Flags beside a year's values, or a year that has nothing but words.
        if distinct(column.index) < 2 or (column.topic in ("remark", "scale") and distinct(unit) < len(unit)):
            continue
        names_indicators = stacked and column.topic == "indicator" and distinct(column.index) < distinct(unit)
        if determines(unit, column.index) and not names_indicators:
            if _groups_units(column, unit):
                found.groups.append(column)
        elif column.topic not in _ATTRIBUTES and _could_be_key(column, unit):
            varying.append(column)

    # Of a code, its label, its pillar and its unit of measure, one column is enough.
    varying.sort(key=lambda column: (-distinct(column.index), _unfitness(column)))
    independent: list[Column] = []
    for column in varying:
        if not any(determines(kept.index, column.index) for kept in independent):
            independent.append(column)

    key = combine(unit, *(column.index for column in [roles.period, *filter(_is_named, independent)] if column))
    for column in independent:
        if not _is_named(column):
            finer = combine(key, column.index)
            if distinct(finer) == distinct(key):
                continue
            key = finer
        is_key = _is_named(column) or _crosses(column, unit)
        (found.keys if is_key else found.qualifiers).append(column)
    # 'Marital status' and 'Energy source' read like remarks, but are keys if the rows differ in nothing else.
    for column in roles.labels:
        if column.topic == "remark" and distinct(key) < 0.7 * len(key) and _crosses(column, unit):
            finer = combine(key, column.index)
            if distinct(finer) > 1.3 * distinct(key) and "" not in column.cells:
                key = finer
                found.keys.append(column)
    found.keys.sort(key=lambda column: (column.topic != "indicator", column.position))

    used = found.keys + found.groups + found.qualifiers
    idle = [c.name for c in roles.labels if c not in used and c.topic not in ("pillar", "measure", "direction")]
    if idle:
        found.notes.append(Note(f"Columns read as labels, not as values: {quoted(idle, 8)}."))
    if found.groups:
        found.notes.append(
            Note(f"Columns of text, kept as groups of units: {quoted(column.name for column in found.groups)}.")
        )
    return found


def _is_named(column: Column) -> bool:
    return column.topic in ("indicator", "measure", "breakdown")


def _could_be_key(column: Column, unit: Index) -> bool:
    """A row number or an interval in words differs from row to row, and would pass for the key of everything."""
    if _is_named(column) or distinct(unit) == 1:
        return True
    if _crosses(column, unit):
        return distinct(combine(unit, column.index)) >= 1.3 * distinct(column.index)
    return not column.is_numeric


def _groups_units(column: Column, unit: Index) -> bool:
    """Footnote letters and row numbers describe a unit but do not group it."""
    serial = column.is_numeric and distinct(column.index) == distinct(unit)
    letters = "" in column.cells and all(_FOOTNOTES.fullmatch(text) for text in column.sample)
    return bool(column.heading.text) and column.topic != "remark" and not serial and not letters


def _unfitness(column: Column) -> tuple[bool, bool, bool]:
    """Orders the columns that could name an indicator."""
    return column.topic in ("measure", "pillar"), _is_coded(column), column.topic != "indicator"


def _is_coded(column: Column) -> bool:
    return names_codes(column.name) or are_codes(column.sample) or not any(map(str.islower, "".join(column.sample)))


def _crosses(column: Column, unit: Index) -> bool:
    """Whether many units have several of its values."""
    per_unit = np.bincount(unit[first_rows(combine(unit, column.index))])
    return bool((per_unit > 1).sum() > max(0.3 * distinct(unit), 1))


def select_rows(frame: Frame, keys: list[Column], options: ReadOptions) -> Selection:
    """The rows that `where` keeps, with the total of every other breakdown."""
    notes = []
    keep = np.ones(len(frame.lines), dtype=bool)
    where = dict(options.where)
    chosen = []
    for name, wanted in options.where.items():
        column = frame.column(name)
        chosen.append(column)
        known = dict.fromkeys(column.texts)
        values = [wanted] if isinstance(wanted, str) else wanted
        keep &= column.holds(pick(value, known, f"'{column.name}' called") for value in values)
    if not keep.any():
        raise DorError(f"No row meets all the conditions on {quoted(options.where)}. Leave one out.")

    for column in keys:
        totals = [text for text in column.texts if means_total(text)]
        if fold(column.name) == "sex" and set(column.texts) == {"1", "2", "9"}:
            totals = ["9"]  # ISTAT's code for both sexes.
        settled = any(determines(column.index, other.index) and distinct(other.index) > 1 for other in chosen)
        if len(totals) != 1 or settled or column.topic in ("indicator", "measure"):
            continue
        if column.topic is None and len(keys) == 1 and len(column.cells) > 3:
            continue  # The only key, with many values: these are the indicators, and their total is one more.
        is_total = column.holds(totals)
        series = combine(keep.astype(np.intp), *(other.index for other in keys if other is not column))
        has_total = np.isin(series, series[is_total & keep])
        if not has_total.any() or is_total[keep].all():
            continue
        if has_total[keep].all():
            where[column.name] = totals[0]
        keep &= is_total | ~has_total
        others = quoted(text for text in column.texts if text not in totals)
        notes.append(Note(f"Under '{column.name}', '{totals[0]}' was taken, and not {others}."))
    return Selection(np.flatnonzero(keep), where, notes)


def subject_of(roles: Roles, rows: Index) -> Column | None:
    """The column that says what is measured, when all the rows agree on it."""
    named = [c for c in roles.labels if c.topic == "indicator" and distinct(c.index[rows]) == 1 and c.text(rows[0])]
    # Destatis names every variable of a table, and the one that is measured after its values.
    return min(named, key=lambda c: (_unfitness(c), not c.name.lower().startswith("value")), default=None)


def wording_of(key: Column, roles: Roles) -> Column | None:
    """For a key of codes, the column that describes them in words, though it may use the same words twice."""
    if key.topic != "indicator" or not _is_coded(key):
        return None
    worded = [c for c in roles.labels if c.topic == "indicator" and not _is_coded(c) and determines(key.index, c.index)]
    return max(worded, key=lambda c: len(c.cells), default=None)


def attribute(roles: Roles, topic: str) -> Column | None:
    """The column of units of measure, of multipliers or of directions: the one in words, if there are two."""
    return min((column for column in roles.labels if column.topic == topic), key=_unfitness, default=None)
