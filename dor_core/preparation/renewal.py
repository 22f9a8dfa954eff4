"""New data for a study that exists: its tree, its preparation and its judgements stay wherever they still apply."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dor_core.elicitation import Judgement
from dor_core.errors import DorError
from dor_core.preparation.carrying import year_of_figures
from dor_core.preparation.indicators import own_unit
from dor_core.preparation.revision import Revision, revise, with_criteria_renamed, with_judgements
from dor_core.preparation.tree import placed, rebuilt, unused
from dor_core.reading import ReadOptions, Table, join_tables
from dor_core.reading.notes import Caution
from dor_core.reading.vocabulary.words import fold
from dor_core.study import Criterion, Data, Study
from dor_core.study.criteria import Fill, StatedError
from dor_core.study.naming import judged_under, with_codes, with_units_renamed
from dor_core.study.settings import Dropped, Settings
from dor_core.wording import counted, listed

_YEAR = re.compile(r" (?:19|20)\d\d$")


def renew(study: Study, new: Study) -> Revision:
    """`study` on the data of `new`, which comes from `study_from_table`.

    Units match by name, by spelling or by code. Columns match by name or by label, whatever the case and a year at
    the end. Columns that are new join the tree if they are in that of `new`, unless the study has dropped them, or
    their whole pillar.
    """
    columns, units = matching_columns(study, new), matching_units(study.data, new.data)
    if not any(leaf.name in columns for leaf in study.criteria.leaves):
        raise DorError("The new data has none of this study's indicators. Start a new study with it.")
    new, kept_groups = _with_groups_of(study, new, units)
    out = [units[row.name] for row in study.data.left_out if row.name in units]
    data = new.data.leaving_out(out) if out and len(new.data.alternatives) - len(out) >= 2 else new.data
    notes = _what_changed(study, data, columns, units)
    notes += [f"The groups by {listed(kept_groups)} are kept from the earlier data."] * bool(kept_groups)
    carrier = _Carrier(study, new, columns, notes)

    tree, known = carrier.tree(study.criteria), set(columns.values())
    paths = new.criteria.paths()
    fresh = [leaf for leaf in new.criteria.leaves if leaf.name not in known]
    added = [leaf for leaf in fresh if not was_dropped(study, leaf.name, paths[leaf.name])]
    for leaf in added:
        tree = placed(tree, leaf, paths[leaf.name])
    if added:
        notes.append(f"New in the ranking: {listed(leaf.title for leaf in added)}.")

    def respelled(judgement: Judgement) -> Judgement:
        return with_criteria_renamed(with_units_renamed(judgement, units), columns)

    scenarios = []
    for scenario in study.with_baseline_apart(study.scenarios):
        if scenario.data:
            scenarios.append(scenario)
        elif any(leaf.name in columns for leaf in scenario.criteria.leaves):
            own = _Carrier(study, new, columns, [])
            criteria = own.tree(scenario.criteria)
            judged = {
                "preferences": [respelled(judgement) for judgement in scenario.preferences],
                "people": with_judgements(scenario.people, respelled),
                "classes": [entry.renamed(units) for entry in scenario.classes],
            }
            scenarios.append(scenario.replace(criteria=criteria, **judged, **own.settings(scenario)))
            notes += [f"Scenario '{scenario.name}': {note}" for note in own.notes]
        else:
            notes.append(f"Scenario '{scenario.name}' is gone: the new data has none of its indicators.")
    settings = carrier.settings(study)
    spare = [Dropped(indicator=leaf, pillars=paths[leaf.name]) for leaf in fresh if leaf not in added]
    spare += [entry for name, entry in unused(new).items() if name not in known]
    remembered = {entry.indicator.name for entry in settings["dropped"]}
    settings["dropped"] += [entry for entry in spare if entry.indicator.name not in remembered]
    revision = revise(
        study,
        columns,
        data=data,
        criteria=tree,
        scenarios=scenarios,
        **judged_under(study, units),
        **settings,
    )
    if (study.preferences or study.people) and not revision.notes:
        notes.append("All the judgements are kept. Check that you still hold them on the new figures.")
    return replace(revision, notes=(*dict.fromkeys(notes), *revision.notes))


def _with_groups_of(study: Study, new: Study, units: Mapping[str, str]) -> tuple[Study, list[str]]:
    """`new` with the labels that only `study` has, and their names. Groups that a user made are in no file."""
    old, fresh, kept = study.data.leaving_out(()), new.data.leaving_out(()), {}
    for by, labels in old.groups.items():
        label_of = {units[unit]: label for unit, label in zip(old.alternatives, labels, strict=True) if unit in units}
        if by not in (*fresh.groups, *fresh.columns) and any(label_of.values()):
            kept[by] = [label_of.get(unit) for unit in fresh.alternatives]
    data = fresh.replace(groups=fresh.groups | kept).leaving_out([row.name for row in new.data.left_out])
    return (new.replace(data=data) if kept else new), list(kept)


def was_dropped(study: Study, column: str, pillars: Sequence[str]) -> bool:
    """Whether the study has dropped this column, even from an earlier table, or a whole pillar that it lies in."""
    gone = {pillar for entry in study.dropped for pillar in entry.pillars} - study.criteria.paths().keys()
    return not gone.isdisjoint(pillars) or any(entry.indicator.name == column for entry in study.dropped)


def beside(study: Study, table: Table, pairs: Mapping[str, str] | None = None) -> Table:
    """The study's own data, with the columns of `table` joined to it. `pairs` is as in `join_tables`."""
    data = with_codes(study).data.leaving_out(())
    own = Table(
        list(data.alternatives),
        {name: list(values) for name, values in data.columns.items()},
        codes=list(data.codes) if data.codes else None,
        groups={name: list(labels) for name, labels in data.groups.items()},
        set_aside=dict.fromkeys(data.set_aside, "set aside before"),
        name="the study",
        options=ReadOptions(period=year_of_figures(study)),
        not_indicators=dict(data.not_indicators),
        doubts=[Caution(text) for text in data.cautions],
        periods=list(data.periods or ()),
        period=data.period,
        series={name: [list(row) for row in rows] for name, rows in (data.series or {}).items()},
    )
    if shared := [name for name in table.columns if name in own.columns]:
        raise DorError(f"The study has {listed(shared)} already. Replace its figures instead, or rename the column.")
    joined = join_tables([own, table], pairs_among([own, table], pairs or {}))
    joined.notes[:0] = [f"{own.name}: {note}" for note in data.notes]
    return joined


def pairs_among(tables: Sequence[Table], pairs: Mapping[str, str]) -> dict[str, str]:
    """Those of the pairs that lie in these tables. Another period, or an earlier join, may have taken a unit away."""
    units = {unit for table in tables for unit in table.alternatives}
    return {later: earlier for later, earlier in pairs.items() if {later, earlier} <= units}


def matching_columns(study: Study, new: Study) -> dict[str, str]:
    """For each column of `study` that `new` has too, its name there."""
    labels = {leaf.name: leaf.title for leaf in study.criteria.leaves}
    old, fresh = list(study.data.columns), list(new.data.columns)
    plain = [_YEAR.sub("", fold(name)) for name in fresh]
    keys = [
        (old, fresh),
        ([fold(name) for name in old], [fold(name) for name in fresh]),
        ([_YEAR.sub("", fold(name)) for name in old], plain),
        ([_YEAR.sub("", fold(labels.get(name, name))) for name in old], plain),
    ]
    return _matches(old, fresh, keys)


def matching_units(old: Data, new: Data) -> dict[str, str]:
    """For each unit of `old` that `new` has too, its name there."""
    names = old.all_units
    codes = [*(old.codes or [None] * len(old.alternatives)), *(row.code for row in old.left_out)]
    keys: list[tuple[Sequence[str | None], Sequence[str | None]]] = [
        (names, new.alternatives),
        ([fold(name) for name in names], [fold(name) for name in new.alternatives]),
        # Two files may each number their units in their own way.
        ([None if not code or code.isdigit() else code for code in codes], new.codes or ()),
    ]
    return _matches(names, new.alternatives, keys)


def _matches(
    old: Sequence[str], new: Sequence[str], keys: Sequence[tuple[Sequence[str | None], Sequence[str | None]]]
) -> dict[str, str]:
    """One to one, by the first pair of keys that singles out a name on both sides."""
    found: dict[str, str] = {}
    for old_keys, new_keys in keys:
        taken, here, there = set(found.values()), Counter(old_keys), Counter(new_keys)
        free = {key: name for key, name in zip(new_keys, new, strict=False) if there[key] == 1 and name not in taken}
        for name, key in zip(old, old_keys, strict=True):
            if key and name not in found and here[key] == 1 and key in free:
                found[name] = free[key]
    return found


def _what_changed(study: Study, data: Data, columns: Mapping[str, str], units: Mapping[str, str]) -> list[str]:
    known = set(units.values())
    changes = {
        "Not in the new data": [unit for unit in study.data.alternatives if unit not in units],
        "New in the data": [unit for unit in data.alternatives if unit not in known],
        "Still left out": [row.name for row in data.left_out],
    }
    notes = [
        f"{what}, {counted(len(names), *study.noun)}: {listed(names)}." for what, names in changes.items() if names
    ]
    if respelled := [f"{old} as {new}" for old, new in (*units.items(), *columns.items()) if old != new]:
        notes.append(f"Recognised under another name: {listed(respelled)}.")
    if gone := [leaf.title for leaf in study.criteria.leaves if leaf.name not in columns]:
        notes.append(f"Not in the new data, and so out of the ranking: {listed(gone)}.")
    return notes


class _Carrier:
    """Moves the set-up of indicators from the old columns to the new, and notes what has nothing to go to."""

    def __init__(self, old: Study, new: Study, columns: Mapping[str, str], notes: list[str]) -> None:
        self.old, self.new, self.columns, self.notes = old, new, columns, notes
        self._read = {leaf.name: leaf for leaf in (*new.criteria.leaves, *(e.indicator for e in unused(new).values()))}

    def tree(self, tree: Criterion) -> Criterion:
        def carried(node: Criterion) -> list[Criterion]:
            return [node] if node.children else [self._leaf(node)] if node.name in self.columns else []

        return rebuilt(tree, carried)

    def settings(self, old: Settings) -> dict[str, Any]:
        # One that this table lacks is remembered, so that it stays out when a later table has it again.
        dropped = [
            entry.replace(indicator=self._leaf(entry.indicator)) if entry.indicator.name in self.columns else entry
            for entry in old.dropped
        ]
        return {"fill": self._fill(old.fill), "dropped": dropped}

    def _leaf(self, leaf: Criterion) -> Criterion:
        read = self._read[self.columns[leaf.name]]
        before, after = self.old.data.columns[leaf.name], self.new.data.columns[read.name]
        # The old year would be a false statement about new figures.
        same = {*before} - {None} <= {*after}
        keys: dict[str, Any] = {
            "name": read.name,
            "year": leaf.year if same else read.year,
            "fill": self._fill(leaf.fill),
        }
        keys |= {"error": self._error(leaf, read), "levels": read.levels or (leaf.levels if same else None)}
        if leaf.denominator and leaf.denominator in self.columns:
            keys["denominator"] = self.columns[leaf.denominator]
        elif leaf.denominator:
            keys |= {"denominator": None, "per": None, "goalposts": None, "best": None, "unit": own_unit(leaf)}
            self.notes.append(f"'{leaf.denominator}' is not in the new data, so {leaf.title} is no longer divided.")
        if not leaf.denominator and read.unit and leaf.unit and read.unit != leaf.unit and not same:
            keys["unit"] = read.unit
            self.notes.append(f"The unit of {leaf.title} was '{leaf.unit}' and is now '{read.unit}'.")
        return leaf.replace(**keys)

    def _error(self, leaf: Criterion, read: Criterion) -> StatedError | None:
        if leaf.error is None or leaf.error.column is None:
            # A column of errors that the study had and did not use stays unused.
            return leaf.error or (None if read.error and read.error.column in self.columns.values() else read.error)
        if leaf.error.column in self.columns:
            return leaf.error.replace(column=self.columns[leaf.error.column])
        if read.error is None:
            self.notes.append(f"'{leaf.error.column}' is not in the new data, so {leaf.title} has no stated error now.")
        return read.error

    def _fill(self, fill: Fill | None) -> Fill | None:
        if fill and fill.group and fill.group not in self.new.data.groups:
            self.notes.append(f"The groups under '{fill.group}' are not in the new data, so they fill no gap now.")
            return None
        return fill
