"""What differs between the figures of a baseline and those of the study, in words."""

from collections.abc import Iterator

import pandas as pd

from dor_core.study import Data, Scenario, Study
from dor_core.wording import counted, listed

_SERIES_FILLS = {None: "not filled", "interpolate": "interpolated", "carry_forward": "filled from the year before"}


def in_figures(before: Study | Scenario, after: Study | Scenario) -> Iterator[str]:
    """A scenario without data of its own is on the study's."""
    if before.data is None or after.data is None:
        if any(isinstance(side, Scenario) and side.data for side in (before, after)):
            yield "One is on the study's present figures, and the other keeps earlier ones."
        return
    if before.data != after.data:
        noun = next((side.noun for side in (after, before) if isinstance(side, Study)), ("unit", "units"))
        titles = {leaf.name: leaf.title for side in (before, after) for leaf in side.criteria.leaves}
        periods = _in_view(before, after, before.data), _in_view(after, before, after.data)
        years = periods[0] or _named_year(before), periods[1] or _named_year(after)
        found = [f"The figures are those of {years[1]}; before, of {years[0]}."] * (all(years) and len({*years}) > 1)
        found += [*_in_units(before.data, after.data, noun), *_in_cells(before.data, after.data, periods, titles, noun)]
        yield from found or ["The table differs only in its notes, labels or order."]
    if before.base_period != after.base_period:
        old, new = (side.base_period or "all years" for side in (before, after))
        yield f"The scales are set on {new}; before, on {old}."
    if before.series_fill != after.series_fill:
        old, new = (_SERIES_FILLS[side.series_fill] for side in (before, after))
        yield f"Gaps in a series are {new}; before, they were {old}."


def _in_view(side: Study | Scenario, other: Study | Scenario, data: Data) -> str | None:
    """A scenario follows the year that the study has put in view, if its own data has that year."""
    asked = next((one.period for one in (side, other) if isinstance(one, Study)), None)
    return asked if asked in (data.periods or ()) else data.period


def _named_year(side: Study | Scenario) -> str | None:
    named = {leaf.year for leaf in side.criteria.leaves}
    return named.pop() if len(named) == 1 else None


def _in_units(old: Data, new: Data, noun: tuple[str, str]) -> Iterator[str]:
    for one, other, fate in ((old, new, "no longer ranked"), (new, old, "newly ranked")):
        others = set(other.alternatives)
        if names := [unit for unit in one.alternatives if unit not in others]:
            yield f"{counted(len(names), *noun)} {'is' if len(names) == 1 else 'are'} {fate}: {listed(names)}."


def _in_cells(
    old: Data, new: Data, periods: tuple[str | None, str | None], titles: dict[str, str], noun: tuple[str, str]
) -> Iterator[str]:
    for one, other, fate in ((old, new, "no longer has"), (new, old, "now has")):
        if names := [titles.get(name, name) for name in one.columns if name not in other.columns]:
            yield f"The table {fate} {listed(names, 4)}."
    was, now = old.to_frame(periods[0]).align(new.to_frame(periods[1]), join="inner")
    changed = (was != now) & (was.notna() | now.notna())
    columns = [titles.get(name, name) for name in changed.columns[changed.any()]]
    if (count := int(changed.sum(axis=None))) == 1:
        unit, name = changed.index[changed.any(axis=1)][0], changed.columns[changed.any()][0]
        then, since = (
            "missing" if pd.isna(value) else f"{value:,.12g}" for value in (was[name][unit], now[name][unit])
        )
        yield f"{columns[0]} of {unit} changes from {then} to {since}."
    elif count:
        who = counted(int(changed.any(axis=1).sum()), *noun)
        yield f"In the data, {count:,} values change, for {who}, in {listed(columns, 4)}."
    if old.periods != new.periods:
        then, since = (
            f"{side.periods[0]} to {side.periods[-1]}" if side.periods else "one year" for side in (old, new)
        )
        yield f"The data covers {since}; before, {then}."
    elif old.alternatives == new.alternatives:
        if not count and old.series != new.series:
            yield "Figures of other years change."
        if old.groups != new.groups:
            yield f"The groups of the {noun[1]} change."
