"""A study's years and classes, carried over to an edited tree or table."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from dor_core.elicitation import Judgement
from dor_core.study import Classes, Criterion, Data, Study

Dated = TypeVar("Dated", Judgement, Classes)


def year_of_figures(study: Study) -> str | None:
    """The data's own year, or for data without years the one that all indicators name."""
    named = {leaf.year for leaf in study.criteria.leaves}
    return study.data.period or (named.pop() if len(named) == 1 else None)


def with_year_kept(entry: Dated, study: Study, data: Data) -> Dated:
    """A judgement stays with the figures that it was made on, if `data` has them, whatever its own year is."""
    if not (entry.examples if isinstance(entry, Classes) else entry.units()):
        return entry
    period = entry.period or year_of_figures(study)
    if period not in (data.periods or ()):
        return entry.replace(period=None) if entry.period else entry
    return entry if period == (entry.period or data.period) else entry.replace(period=period)


def year_settings_carried(
    study: Study, data: Data, names: Mapping[str, str] | None = None
) -> tuple[dict[str, Any], list[str]]:
    """The changes that the study's keys about years and groups need on `data`, and a sentence for each loss."""
    periods = data.periods or ()
    changes: dict[str, Any] = {} if periods else {"series_fill": None}
    notes = []
    if study.period not in periods or data.period != study.data.period:
        changes["period"] = None
    if study.base_period and study.base_period not in periods:
        changes["base_period"] = None
        notes.append(f"The base year {study.base_period} is not in the new data, so the scales are set anew.")
    if lost := sorted({entry.period for entry in study.judgements if entry.period and entry.period not in periods}):
        notes.append(f"The judgements made on the figures of {', '.join(lost)} now apply to the new ones. Check them.")
    if study.group_weight and study.group_weight not in data.columns:
        changes["group_weight"] = (names or {}).get(study.group_weight)
        if not changes["group_weight"]:
            notes.append(f"'{study.group_weight}' is not in the new data, so the members of a group now count equally.")
    return changes, notes


def classes_carried(
    entries: Iterable[Classes], tree: Criterion, data: Data, names: Mapping[str, str] | None = None
) -> tuple[list[Classes], list[str]]:
    """What is left of the classes on this tree and these units, and a sentence for each loss."""
    nodes, units = {node.name for node in tree.inner_nodes}, set(data.alternatives)
    kept, notes = [], []
    for entry in entries:
        node = entry.criterion if entry.criterion in nodes else (names or {}).get(entry.criterion)
        what = f"The classes on {node or entry.criterion}"
        if node not in nodes:
            notes.append(f"{what} no longer apply: that pillar is gone.")
        elif (rest := entry.replace(criterion=node).with_units(units)) is None:
            notes.append(f"{what} no longer apply: the units that they rest on are gone.")
        else:
            kept.append(rest)
            if rest.sizes != entry.sizes:
                notes.append(f"{what} have other units to hold, so the largest class now takes all the rest.")
            elif rest.examples != entry.examples:
                notes.append(f"{what} lose the examples that are no longer ranked.")
    return kept, notes
