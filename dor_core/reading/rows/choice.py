"""Which rows are ranked, and why each of the others is set aside."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dor_core.errors import DorError
from dor_core.reading.layout.frame import Column, first_rows
from dor_core.reading.notes import Note
from dor_core.reading.options import LATEST, ReadOptions
from dor_core.reading.rows.nesting import other_levels
from dor_core.reading.rows.totals import find_totals, sounds_like_a_total
from dor_core.reading.rows.units import Units
from dor_core.reading.vocabulary.places import is_nuts
from dor_core.reading.vocabulary.words import pick
from dor_core.wording import counted, quoted


@dataclass
class ChosenRows:
    kept: list[int]
    """Places among the units."""
    blank: list[str]
    """The rows that hold only a label, and that the user took in all the same."""
    set_aside: dict[str, str]
    notes: list[Note]


def choose_rows(
    units: Units,
    values: NDArray[np.float64],
    groups: list[Column],
    lone: list[str],
    period: str | None,
    options: ReadOptions,
) -> ChosenRows:
    """`values` are units by indicators, and `lone` the rows that hold only a label."""
    named = set(units.names)
    lone = [text for text in lone if text not in named]
    reasons = _as_the_user_says(_reasons(units, values, groups, period), units, lone, options)
    kept = [unit for unit in range(len(units.names)) if unit not in reasons]
    if not kept:
        raise DorError(f"Every row was set aside: {quoted(units.names)}. Take the units back with --include.")
    aside = {units.names[unit]: reasons[unit] for unit in sorted(reasons)}
    aside |= {
        text: "it has no values: a heading, or a unit without data" for text in lone if text not in options.include
    }
    blank = [text for text in dict.fromkeys(lone) if text in options.include]
    return ChosenRows(kept, blank, aside, _by_reason(aside))


def _reasons(units: Units, values: NDArray[np.float64], groups: list[Column], period: str | None) -> dict[int, str]:
    lacking = "it has no values" + (f" for {period}" if period not in (None, LATEST) else "")
    has_values = np.count_nonzero(~np.isnan(values), axis=1)
    reasons = {
        unit: lacking if label else "it has no name"
        for unit, label in enumerate(units.labels)
        if not (label and has_values[unit])
    }
    firsts = first_rows(units.of_row)
    for column in groups:
        if len(column.cells) < 20:
            reasons = other_levels([column.texts[cell] for cell in column.index[firsts]]) | reasons
    rest = [unit for unit in range(len(values)) if unit not in reasons]
    totals = find_totals(
        [units.labels[unit] for unit in rest],
        [units.codes[unit] for unit in rest],
        values[rest],
        units.heading,
    )
    reasons |= {rest[place]: reason for place, reason in totals.items()}
    return reasons


def _as_the_user_says(reasons: dict[int, str], units: Units, lone: list[str], options: ReadOptions) -> dict[int, str]:
    if not (options.include or options.exclude):
        return reasons

    called: dict[str, list[int]] = {text: [] for text in lone}
    for texts in (units.codes, units.labels, units.names):
        found: dict[str, list[int]] = {}
        for unit, text in enumerate(texts):
            found.setdefault(text, []).append(unit)
        called |= found
    called.pop("", None)
    taken, dropped = (
        {unit for name in names for unit in called[pick(name, called, "row")]}
        for names in (options.include, options.exclude)
    )
    if both := taken & dropped:
        raise DorError(f"{quoted(units.names[unit] for unit in both)} cannot be both included and excluded.")
    return {unit: why for unit, why in reasons.items() if unit not in taken} | dict.fromkeys(dropped, "you excluded it")


def _by_reason(aside: dict[str, str]) -> list[Note]:
    names: dict[str, list[str]] = {}
    for name, reason in aside.items():
        names.setdefault(reason.partition(", such as")[0], []).append(name)
    return [Note(f"Set aside, {counted(len(rows), 'row')} ({why}): {quoted(rows)}.") for why, rows in names.items()]


def check_units(names: list[str], codes: list[str | None]) -> list[Note]:
    """Points out the units that may not belong with the others."""
    notes = []
    if doubtful := list(filter(sounds_like_a_total, names)):
        notes.append(Note(f"Kept as units, although totals have such names: {quoted(doubtful)}."))
    uncoded = [name for name, code in zip(names, codes, strict=True) if not code]
    if 0 < len(uncoded) < len(names) / 2:
        notes.append(Note(f"Kept as units, but without a code, as groupings often are: {quoted(uncoded)}."))
    # Eurostat gives only the country, or a larger region, where it has no figures for the regions.
    nuts = [code for code in codes if code and is_nuts(code)]
    levels = Counter(map(len, nuts))
    if len(levels) > 1 and len(nuts) > len(codes) / 2:
        usual = levels.most_common(1)[0][0]
        odd = quoted(code for code in nuts if len(code) != usual)
        notes.append(Note(f"The units are of different levels: most are NUTS {usual - 2}, but not {odd}."))
    return notes
