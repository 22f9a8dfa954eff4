"""Further years for a study that exists. Its earlier figures stay, and so does all that was set up on them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from dor_core.arrays import Floats
from dor_core.errors import DorError
from dor_core.preparation.carrying import year_of_figures
from dor_core.preparation.prepared import draft
from dor_core.preparation.renewal import matching_columns, matching_units
from dor_core.preparation.revision import Revision, revise
from dor_core.preparation.scales import has_curves
from dor_core.preparation.tree import rebuilt
from dor_core.reading.vocabulary.periods import in_order
from dor_core.study import Criterion, Data, Study
from dor_core.wording import counted, listed

CURVES_SPAN_ALL_YEARS = (
    "This model's curves span all years, so a new year can move earlier scores, even with a base year. "
    "The weighted sum holds them."
)
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_YEAR_AT_THE_END = re.compile(rf"[\s,_(–-]+{_YEAR.pattern}\)?$")


def periods_of(study: Study) -> tuple[str, ...]:
    """The years of its figures, as far as the data, the indicators' names or the title tell. Empty if none does."""
    if study.data.periods:
        return study.data.periods
    if year := year_of_figures(study):
        return (year,)
    for texts in ([leaf.name for leaf in study.criteria.leaves], [study.title]):
        if len(named := {year for text in texts for year in _YEAR.findall(text)}) == 1:
            return tuple(named)
    return ()


def add_years(study: Study, new: Study, *, year: str | None = None, new_year: str | None = None) -> Revision:
    """`study` with the figures of `new` beside its own. Where both have a value for a year, that of `new` holds.

    `year` and `new_year` date the figures of a study that has no periods. Units and columns match as in `renew`.
    """
    old_periods, new_periods = _dated(study, year, "the study's"), _dated(new, new_year, "the new")
    periods = tuple(in_order({*old_periods, *new_periods}))
    if len(periods) < 2:
        raise DorError(f"Both tables are for {periods[0]}. Give another year, or replace the figures instead.")
    columns = matching_columns(study, new)
    if not any(leaf.name in columns for leaf in study.criteria.leaves):
        raise DorError("The new data has none of this study's indicators. Start a new study with it.")

    old, fresh = study.data.leaving_out(()), new.data.leaving_out(())
    known = {there: here for here, there in matching_units(old, fresh).items()}
    arriving = [known.get(unit, unit) for unit in fresh.alternatives]
    units = list(dict.fromkeys([*old.alternatives, *arriving]))
    if len(set(arriving)) < len(arriving):
        raise DorError("Two rows of the new data stand for the same unit of the study. Rename or remove one.")
    rows = {unit: row for row, unit in enumerate(units)}
    here = np.ix_(range(len(old.alternatives)), [periods.index(period) for period in old_periods])
    there = np.ix_([rows[unit] for unit in arriving], [periods.index(period) for period in new_periods])

    series: dict[str, Floats] = {}
    revised, leaves = 0, {leaf.name for leaf in study.criteria.leaves}
    for name in old.columns:
        # An area or a population that only the first table gives stands for every year.
        if name not in columns and name not in (old.series or (leaves if not old.periods else ())):
            continue
        before = np.full((len(units), len(periods)), np.nan)
        after = before.copy()
        before[here] = old.over_time(name)
        if name in columns:
            after[there] = fresh.over_time(columns[name])
        revised += int((np.abs(after - before) > 0).sum())
        series[name] = np.where(np.isnan(after), before, after)

    own = max(old.period or old_periods[-1], fresh.period or new_periods[-1], key=periods.index)
    data = _table(old, fresh, dict(zip(arriving, range(len(arriving)), strict=True)), units, series, periods, own)
    data = data.leaving_out([row.name for row in study.data.left_out])
    revision = _on(study, data, old_periods)
    notes = [
        f"The study now runs from {periods[0]} to {periods[-1]}, with {own} in view.",
        *_what_changed(study, new, columns, arriving, revised),
        *_about_scales(study, revision.study),
    ]
    return replace(revision, notes=(*notes, *revision.notes))


def _dated(study: Study, year: str | None, whose: str) -> tuple[str, ...]:
    if periods := study.data.periods or ((year.strip(),) if year and year.strip() else periods_of(study)):
        return periods
    raise DorError(f"Nothing says which year {whose} figures are for. Give that year.")


def _table(
    old: Data,
    fresh: Data,
    fresh_rows: Mapping[str, int],
    units: list[str],
    series: Mapping[str, Floats],
    periods: tuple[str, ...],
    own: str,
) -> Data:
    newcomers = units[len(old.alternatives) :]

    def labels(before: tuple[str | None, ...] | None, after: tuple[str | None, ...] | None) -> list[str | None]:
        added = [after[fresh_rows[unit]] if after else None for unit in newcomers]
        return [*(before or [None] * len(old.alternatives)), *added]

    cells = {name: np.where(np.isnan(table), None, table).tolist() for name, table in series.items()}  # type: ignore[call-overload]
    timeless = {name: [*values, *[None] * len(newcomers)] for name, values in old.columns.items()}
    return old.replace(
        alternatives=units,
        columns=timeless | {name: [row[periods.index(own)] for row in rows] for name, rows in cells.items()},
        codes=codes if any(codes := labels(old.codes, fresh.codes)) else None,
        names=fresh.names | old.names,
        groups={name: labels(column, fresh.groups.get(name)) for name, column in old.groups.items()},
        notes=[*old.notes, *(f"Added later: {note}" for note in fresh.notes)],
        cautions=list(dict.fromkeys([*old.cautions, *fresh.cautions])),
        periods=periods,
        period=own,
        series=cells,
    )


def _on(study: Study, data: Data, old_periods: tuple[str, ...]) -> Revision:
    if study.data.periods:
        return revise(study, data=data)
    [year] = old_periods

    def stamped(leaf: Criterion) -> Criterion:
        return leaf.replace(year=year)

    def unstamped(leaf: Criterion) -> Criterion:
        title = _YEAR_AT_THE_END.sub("", leaf.title)
        return leaf.replace(year=None, label=title if title and title != leaf.title else leaf.label)

    def tree(root: Criterion, change: Callable[[Criterion], Criterion]) -> Criterion:
        return rebuilt(root, lambda node: [node if node.children else change(node)])

    # The judgements take their year from the leaves, which then lose it. The base year keeps the published scores.
    return revise(
        study.replace(criteria=tree(study.criteria, stamped)),
        data=data,
        criteria=tree(study.criteria, unstamped),
        dropped=[entry.replace(indicator=unstamped(entry.indicator)) for entry in study.dropped],
        base_period=year,
    )


def _what_changed(study: Study, new: Study, columns: Mapping[str, str], arriving: list[str], revised: int) -> list[str]:
    had, have = set(study.data.all_units), set(arriving)
    lists = {
        "Not in the new data, and so ranked only in the earlier years": [
            unit for unit in study.data.alternatives if unit not in have
        ],
        "Ranked from the new data on": [unit for unit in arriving if unit not in had],
        "Without new figures": [leaf.title for leaf in study.criteria.leaves if leaf.name not in columns],
        "Not taken, since the study has no such column": [
            leaf.title for leaf in new.criteria.leaves if leaf.name not in columns.values()
        ],
    }
    notes = [f"{what}: {listed(names)}." for what, names in lists.items() if names]
    return notes + [f"The new data revises {counted(revised, 'earlier value')}."] * bool(revised)


def _about_scales(before: Study, after: Study) -> list[str]:
    if has_curves(after):
        return [CURVES_SPAN_ALL_YEARS]
    if after.base_period:
        return [f"The scales are set on {after.base_period}, so new years do not rewrite earlier scores."]
    old, scales = draft(before), draft(after).scales
    raw = old.basis
    if all(
        np.allclose(old.scales[name](raw[name].to_numpy()), scales[name](raw[name].to_numpy()), equal_nan=True)
        for name in raw
    ):
        return []
    return ["The scales are set on all years, so earlier scores move too. Choose a base year to hold them."]
