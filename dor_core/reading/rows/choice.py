"""Which rows are ranked, and why each of the others is set aside."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dor_core.errors import DorError
from dor_core.reading.layout.frame import Column, first_rows
from dor_core.reading.notes import Doubt, Note
from dor_core.reading.options import LATEST, ReadOptions
from dor_core.reading.rows.nesting import heads_of_codes, other_levels
from dor_core.reading.rows.totals import find_totals
from dor_core.reading.rows.units import Units
from dor_core.reading.rows.verdicts import Verdicts
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.places import is_nuts
from dor_core.reading.vocabulary.words import fold, pick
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
    earlier: NDArray[np.float64],
    groups: list[Column],
    lone: list[str],
    period: str | None,
    options: ReadOptions,
) -> ChosenRows:
    """`values` are units by indicators, `earlier` more of their figures, and `lone` the rows with only a label."""
    named = set(units.names)
    lone = [text for text in lone if text not in named]
    found = _verdicts(units, values, earlier, groups, period)
    taken, dropped = _named_by_the_user(units, lone, options)
    reasons = {unit: why for unit, why in found.aside.items() if unit not in taken}
    reasons |= dict.fromkeys(dropped, "you excluded it")
    doubtful = {unit: why for unit, why in sorted(found.doubtful.items()) if unit not in taken | dropped}
    kept = [unit for unit in range(len(units.names)) if unit not in reasons]
    if not kept:
        raise DorError(f"Every row was set aside: {quoted(units.names)}. Take the units back with --include.")
    aside = {units.names[unit]: reasons[unit] for unit in sorted(reasons)}
    aside |= {
        text: "it has no values: a heading, or a unit without data" for text in lone if text not in options.include
    }
    blank = [text for text in dict.fromkeys(lone) if text in options.include]
    return ChosenRows(kept, blank, aside, _by_reason(aside) + _doubts(doubtful, reasons, units.names))


def _verdicts(
    units: Units, values: NDArray[np.float64], earlier: NDArray[np.float64], groups: list[Column], period: str | None
) -> Verdicts:
    lacking = "it has no values" + (f" for {period}" if period not in (None, LATEST) else "")
    has_values = np.count_nonzero(~np.isnan(values), axis=1)
    reasons = {
        unit: lacking if label else "it has no name"
        for unit, label in enumerate(units.labels)
        if not (label and has_values[unit])
    }
    firsts = first_rows(units.of_row)
    labelled = {column: [column.texts[cell] for cell in column.index[firsts]] for column in groups}
    for column, labels in labelled.items():
        if len(column.cells) < 20:
            reasons = other_levels(labels, units.codes) | reasons
    coded = [labels for column, labels in labelled.items() if column.is_numeric]
    for outer, inner in [*pairwise(coded), *((labels, units.codes) for labels in coded)]:
        reasons = heads_of_codes(outer, inner) | reasons
    reasons = dict.fromkeys(_rows_of_years(units.labels, values), "it gives the years of the columns") | reasons
    rest = [unit for unit in range(len(values)) if unit not in reasons]
    labels, codes = [units.labels[unit] for unit in rest], [units.codes[unit] for unit in rest]
    found = Verdicts(reasons)
    found.add(find_totals(labels, codes, np.hstack([values, earlier])[rest], units.heading).among(rest))
    kept = [unit for unit in rest if unit not in found.aside]
    found.doubtful = _look_odd(units, kept) | found.doubtful
    return found


def _rows_of_years(labels: list[str], values: NDArray[np.float64]) -> list[int]:
    """Rows at either end that hold nothing but years, in columns that otherwise hold none."""
    is_year = (values >= 1900) & (values <= 2100) & (values == np.rint(values))
    near = (values > 1000) & (values < 4000)
    ends = sorted({*range(len(values))[:3], *range(len(values))[-3:]})
    dated = [row for row in ends if is_year[row].any() and (is_year[row] | np.isnan(values[row])).all()]
    is_alien = ~np.delete(near, dated, axis=0).any(axis=0)
    return [
        row
        for row in dated
        if fold(labels[row]) in words("heading.about_columns")
        or (len(values) - len(dated) > 3 and (is_year[row] & is_alien).sum() > max(1, is_year[row].sum() / 2))
    ]


def _look_odd(units: Units, kept: list[int]) -> dict[int, str]:
    uncoded = [unit for unit in kept if not units.codes[unit]]
    odd = dict.fromkeys(uncoded if len(uncoded) < len(kept) / 2 else (), "without a code, as groupings often are")
    unnamed = [unit for unit in kept if units.labels[unit] == units.codes[unit] and units.codes[unit].isdigit()]
    odd |= dict.fromkeys(unnamed if len(unnamed) < len(kept) / 4 else (), "without a name, as totals often are")
    lower_case = (unit for unit in kept if not units.labels[unit][0].isupper())
    parts = (unit for unit in lower_case if words("row.part").occur_in(" ".join(fold(units.labels[unit]).split()[:3])))
    return odd | dict.fromkeys(parts, "it seems to be a part of the row above")


def _doubts(doubtful: dict[int, str], aside: dict[int, str], names: list[str]) -> list[Note]:
    alike: dict[tuple[str, bool], list[str]] = {}
    for unit, why in doubtful.items():
        alike.setdefault((why, unit in aside), []).append(names[unit])
    return [
        Doubt(f"Not ranked, as {why}: {quoted(rows)}.", "Take back in", {"include": tuple(rows)})
        if is_aside
        else Doubt(f"Kept as units, although {why}: {quoted(rows)}.", "Set aside", {"exclude": tuple(rows)})
        for (why, is_aside), rows in alike.items()
    ]


def _named_by_the_user(units: Units, lone: list[str], options: ReadOptions) -> tuple[set[int], set[int]]:
    """The units to take in, and those to leave out."""
    if not (options.include or options.exclude):
        return set(), set()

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
    return taken, dropped


def _by_reason(aside: dict[str, str]) -> list[Note]:
    names: dict[str, list[str]] = {}
    for name, reason in aside.items():
        names.setdefault(reason.partition(", such as")[0], []).append(name)
    return [Note(f"Set aside, {counted(len(rows), 'row')} ({why}): {quoted(rows)}.") for why, rows in names.items()]


def check_levels(codes: list[str | None]) -> list[Note]:
    notes = []
    # Eurostat gives only the country, or a larger region, where it has no figures for the regions.
    nuts = [code for code in codes if code and is_nuts(code)]
    levels = Counter(map(len, nuts))
    if len(levels) > 1 and len(nuts) > len(codes) / 2:
        usual = levels.most_common(1)[0][0]
        odd = quoted(code for code in nuts if len(code) != usual)
        notes.append(Note(f"The units are of different levels: most are NUTS {usual - 2}, but not {odd}."))
    return notes
