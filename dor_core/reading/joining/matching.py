"""Which unit of one table is which of another."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from dor_core.errors import DorError
from dor_core.places.gazetteer import names_for, place_coded, places_like, places_named
from dor_core.places.spelling import fold
from dor_core.reading.notes import Note
from dor_core.reading.table.result import Table
from dor_core.reading.vocabulary.places import is_bearing
from dor_core.wording import counted, quoted

_ALIKE = 0.85
_MOST_COMPARED = 40_000

Rows = dict[int, int]
"""For a unit of the table that is being joined, its row in the roll."""


@dataclass
class Roll:
    """The units of the tables so far."""

    names: list[str] = field(default_factory=list)
    codes: list[str | None] = field(default_factory=list)


@dataclass
class Matched:
    roll: Roll
    """With the table's new units at its end."""
    rows: list[int]
    suggested: dict[str, str]
    notes: list[Note]


def match(table: Table, title: str, roll: Roll, pairs: Mapping[str, str]) -> Matched:
    """The user's pairs come first, then codes, names and the gazetteer. Mere likeness is only suggested."""
    own = Roll(table.alternatives, table.codes or [None] * len(table.alternatives))
    notes = []
    by_name = _unique(roll.names)
    rows = _added({}, {unit: by_name[pairs[name]] for unit, name in enumerate(own.names) if pairs.get(name) in by_name})
    if rows:
        notes.append(Note(f"You paired {_shown(rows, own, roll)}."))
    by_code = _by_code(own, roll)
    if by_code is None:
        notes.append(Note(f"The codes in {title} stand for other names elsewhere, so its units were matched by name."))
        own = Roll(own.names, [None] * len(own.names))
    rows = _added(rows, by_code or {})
    namesakes = _by_name(own, roll)
    # Two codes of one scheme are two units, even under one name.
    rivals = {unit for unit, row in namesakes.items() if by_code and own.codes[unit] and roll.codes[row]}
    rows = _added(rows, {unit: row for unit, row in namesakes.items() if unit not in rivals})

    known = _by_place(own, roll, rows)
    is_translated = len(known) > len(rows)
    by_standard = {unit for unit, row in known.items() if place_coded(own.codes[unit] or roll.codes[row] or "")}
    sure = {unit: row for unit, row in known.items() if unit in by_standard or (is_translated and unit not in rivals)}
    if sure:
        notes.append(Note(f"Matched as the same place, {counted(len(sure), 'unit')}: {_shown(sure, own, roll)}."))
    rows = _added(rows, sure)
    if roll.names and not rows:
        raise DorError(
            f"No unit of {title} ({quoted(own.names, 3)}) is in the tables before it "
            f"({quoted(roll.names, 3)}). Check which column names the units in each."
        )
    likely = _added(_added(rows, known), namesakes)
    likely = _added(likely, _by_likeness(own, roll, likely))
    suggested = {own.names[unit]: roll.names[row] for unit, row in likely.items() if unit not in rows}
    return Matched(*_extended(roll, own, rows), suggested, notes)


def _added(rows: Rows, more: Rows) -> Rows:
    """A unit or a row that is matched stays so."""
    result, taken = dict(rows), set(rows.values())
    for unit, row in more.items():
        if unit not in result and row not in taken:
            result[unit] = row
            taken.add(row)
    return result


def _extended(roll: Roll, own: Roll, rows: Rows) -> tuple[Roll, list[int]]:
    names, codes, places = list(roll.names), list(roll.codes), []
    for unit, (name, code) in enumerate(zip(own.names, own.codes, strict=True)):
        row = rows.get(unit, len(names))
        if row == len(names):
            names.append(name)
            codes.append(code)
        elif names[row] == codes[row] and name != code:
            names[row] = name
        codes[row] = codes[row] or code
        places.append(row)
    return Roll(names, codes), places


def _shown(rows: Rows, own: Roll, roll: Roll) -> str:
    def label(units: Roll, place: int, other: str) -> str:
        name, code = units.names[place], units.codes[place]
        return f"{name} ({code})" if code and name == other else name

    return quoted(
        f"{label(own, unit, roll.names[row])} = {label(roll, row, own.names[unit])}" for unit, row in rows.items()
    )


def _unique(keys: Sequence[str | None]) -> dict[str, int]:
    times = Counter(keys)
    return {key: row for row, key in enumerate(keys) if key and times[key] == 1}


def _by_code(own: Roll, roll: Roll) -> Rows | None:
    """None if the names show that the codes are of another scheme."""
    keys = _unique([code or name for name, code in zip(own.names, own.codes, strict=True)])
    by_code, by_spelling = _unique(roll.codes), _unique([fold(name) for name in roll.names])
    rows = {unit: by_code[key] for key, unit in keys.items() if key in by_code}
    named = {key: unit for key, unit in keys.items() if unit in rows}
    named = {key: unit for key, unit in named.items() if key not in (own.names[unit], roll.names[rows[unit]])}

    def is_doubtful(key: str, unit: int) -> bool:
        # Each file may number its units in its own way, so a number needs the name to agree; letters need no more
        # than that it does not point elsewhere.
        namesake = by_spelling.get(fold(own.names[unit]))
        return namesake != rows[unit] and (namesake is not None or key.isdigit())

    return None if sum(is_doubtful(*one) for one in named.items()) > len(named) / 3 else rows


def _by_name(own: Roll, roll: Roll) -> Rows:
    exact, spelled = _unique(roll.names), _unique([fold(name) for name in roll.names])
    rows = {unit: exact[name] for unit, name in enumerate(own.names) if name in exact}
    return _added(rows, {unit: spelled[name] for unit, name in enumerate(map(fold, own.names)) if name in spelled})


def _by_place(own: Roll, roll: Roll, rows: Rows) -> Rows:
    """The unmatched units that the gazetteer takes for one unmatched row and no other."""
    taken = set(rows.values())
    rows_at = defaultdict(set)
    for row, places in enumerate(_places(roll)):
        for place in places if row not in taken else ():
            rows_at[place].add(row)
    options = {unit: {row for place in places for row in rows_at[place]} for unit, places in enumerate(_places(own))}
    single = {unit: min(found) for unit, found in options.items() if len(found) == 1 and unit not in rows}
    claims = Counter(single.values())
    return {unit: row for unit, row in single.items() if claims[row] == 1}


def _places(units: Roll) -> list[list[str]]:
    """A code that is not the standard's, in a table of the standard's codes, marks something else of the same name."""
    standard = names_for(filter(None, units.codes))

    def places(name: str, code: str | None) -> list[str]:
        if code and standard:
            return [place] if code in standard and (place := place_coded(code)) else []
        return [] if is_bearing(fold(name)) else places_like(name)

    return [places(name, code) for name, code in zip(units.names, units.codes, strict=True)]


def _by_likeness(own: Roll, roll: Roll, rows: Rows) -> Rows:
    taken = set(rows.values())
    left = {unit: fold(name) for unit, name in enumerate(own.names) if unit not in rows}
    right = {row: fold(name) for row, name in enumerate(roll.names) if row not in taken}
    if len(left) * len(right) > _MOST_COMPARED:
        return {}
    scored = [(_likeness(one, other), unit, row) for unit, one in left.items() for row, other in right.items()]
    found: Rows = {}
    for _, unit, row in sorted((entry for entry in scored if entry[0] >= _ALIKE), reverse=True):
        found = _added(found, {unit: row})
    return found


def _likeness(one: str, other: str) -> float:
    """'North Karelia' is not 'South Karelia', nor 'Ward 1' 'Ward 2'; 'Bolzano' may be 'Provincia di Bolzano'."""
    first, second = set(one.split()), set(other.split())
    if any(is_bearing(word) or word.isdigit() for word in first ^ second if word not in ("of", "the", "and", "region")):
        return 0
    if first and second and (first <= second or second <= first):
        return _ALIKE
    comparison = SequenceMatcher(None, one, other)
    if comparison.real_quick_ratio() < _ALIKE or comparison.quick_ratio() < _ALIKE:
        return 0
    are_two_places = places_named(one) and places_named(other)
    return 0 if are_two_places else comparison.ratio()
