"""Changing a study's tree or data while keeping the judgements that still apply, and saying which do not."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from dor_core.elicitation import Importance, Judgement
from dor_core.preparation.carrying import classes_carried, with_year_kept, year_settings_carried
from dor_core.study import Classes, Criterion, Data, Person, Scenario, Study
from dor_core.study.formula import Formula
from dor_core.wording import listed


@dataclass(frozen=True)
class Revision:
    """An edited study, with what the edit cost or decided, in plain sentences."""

    study: Study
    notes: tuple[str, ...] = ()


def revise(study: Study, names: Mapping[str, str] | None = None, **changes: Any) -> Revision:
    """`study.replace(**changes)`, for changes that the judgements may not survive. `names` maps renamed criteria."""
    tree, units = changes.get("criteria", study.criteria), set(changes.get("data", study.data).alternatives)
    before = {(names or {}).get(node.name, node.name): node for node in study.criteria.walk()}
    titles = {name: node.title for name, node in before.items()}
    data = changes.get("data", study.data)

    def dated(entry: Judgement) -> Judgement:
        return with_year_kept(entry, study, data)

    def carried(entry: Judgement) -> Judgement:
        return with_criteria_renamed(dated(entry), names or {})

    def classes_on(tree: Criterion, entries: Iterable[Classes]) -> tuple[list[Classes], list[str]]:
        return classes_carried((with_year_kept(entry, study, data) for entry in entries), tree, data, names)

    judgements = [carried(entry) for entry in changes.get("preferences", study.preferences)]
    kept, notes = still_applying(judgements, tree, units, titles)
    people = with_judgements(changes.get("people", study.people), carried)
    people, lost = people_still_applying(people, tree, units, titles)
    notes += lost
    everyones = [*kept, *(entry for person in people for entry in person.preferences)]
    judged = {entry.criterion for entry in everyones if entry.units()}
    altered = [
        node.title
        for node in tree.inner_nodes
        if node.name in judged
        and {leaf.name for leaf in node.leaves}
        != {(names or {}).get(leaf.name, leaf.name) for leaf in before[node.name].leaves}
    ]
    if altered:
        notes.append(f"The judgements on {listed(altered)} stay, but were made on other indicators. Check them.")
    formula, decided = formula_carried(changes.get("formula", study.formula), tree, data, names)
    classes, unclassed = classes_on(tree, changes.get("classes", study.classes))
    years, undated = year_settings_carried(study, data, names)
    notes += decided + unclassed + undated
    scenarios = []
    given = changes.get("scenarios", study.scenarios)
    for scenario in study.with_baseline_apart(given) if data != study.data else given:
        if scenario.data:
            scenarios.append(scenario if "data" in changes else _renamed_apart(scenario, scenario.data, names))
            continue
        rest, lost = still_applying(map(dated, scenario.preferences), scenario.criteria, units, {})
        its_people, theirs = people_still_applying(
            with_judgements(scenario.people, dated), scenario.criteria, units, {}
        )
        its_formula, _ = formula_carried(scenario.formula, scenario.criteria, data, names)
        its_classes, _ = classes_on(scenario.criteria, scenario.classes)
        scenarios.append(
            scenario.replace(preferences=rest, people=its_people, formula=its_formula, classes=its_classes)
        )
        notes += [f"Scenario '{scenario.name}': {note}" for note in lost + theirs]
    revised = {"preferences": kept, "people": people, "scenarios": scenarios, "formula": formula, "classes": classes}
    return Revision(study.replace(**years | changes | revised), tuple(notes))


def _renamed_apart(scenario: Scenario, data: Data, names: Mapping[str, str] | None) -> Scenario:
    formula, _ = formula_carried(scenario.formula, scenario.criteria, data, names)
    classes, _ = classes_carried(scenario.classes, scenario.criteria, data, names)
    return scenario.replace(formula=formula, classes=classes)


def formula_carried(
    formula: Formula | None, tree: Criterion, data: Data, names: Mapping[str, str] | None = None
) -> tuple[Formula | None, list[str]]:
    """The formula on an edited tree or table, and a sentence for each thing that this lost or decided."""
    if formula is None:
        return None, []
    # A scenario's tree may have kept a name that the study's tree changed.
    present = {node.name for node in tree.inner_nodes}
    return formula.carried_to(tree, data, {old: new for old, new in (names or {}).items() if old not in present})


def with_judgements(people: Iterable[Person], change: Callable[[Judgement], Judgement]) -> list[Person]:
    """The people with `change` made to each of their judgements."""
    return [person.replace(preferences=[change(entry) for entry in person.preferences]) for person in people]


def people_still_applying(
    people: Iterable[Person], tree: Criterion, units: Collection[str], titles: Mapping[str, str]
) -> tuple[list[Person], list[str]]:
    """`still_applying` for each person, with one sentence for a loss that several share.

    Someone who loses every judgement is left out, or they would count as finding every weighting equally good.
    """
    kept: list[Person] = []
    losers: dict[str, list[str]] = {}
    for person in people:
        rest, lost = still_applying(person.preferences, tree, units, titles)
        silenced = bool(lost) and not rest and not person.left_out
        if silenced:
            lost.append("No judgement is left, so they are left out of the results.")
        kept.append(person.replace(preferences=rest, left_out=person.left_out or silenced) if lost else person)
        for note in dict.fromkeys(lost):
            losers.setdefault(note, []).append(person.name)
    return kept, [f"For {listed(names, 4)}: {note}" for note, names in losers.items()]


def still_applying(
    judgements: Iterable[Judgement], tree: Criterion, units: Collection[str], titles: Mapping[str, str]
) -> tuple[list[Judgement], list[str]]:
    """What is left of the judgements on this tree and these units, and a sentence for each loss."""
    nodes = {node.name: node for node in tree.inner_nodes}
    kept, notes = [], []
    for judgement in judgements:
        what = f"“{judgement.title}” on {titles.get(judgement.criterion, judgement.criterion)}"
        if judgement.criterion not in nodes:
            notes.append(f"{what} no longer applies: that pillar is gone.")
            continue
        rest: Judgement | None = judgement
        gone = [unit for unit in judgement.units() if unit not in units]
        for unit in gone:
            rest = rest.without(unit) if rest else None
        if isinstance(rest, Importance):
            below = nodes[rest.criterion].paths()
            gone = [titles.get(name, name) for name in dict.fromkeys(rest.named_criteria()) if name not in below]
            rest = _importance_among(rest, below) if gone else rest
        if rest:
            kept.append(rest)
        if gone:
            fate = "no longer includes" if rest else "no longer applies: it cannot stand without"
            notes.append(f"{what} {fate} {listed(gone)}.")
    return kept, notes


def with_criteria_renamed(judgement: Judgement, names: Mapping[str, str]) -> Judgement:
    changes: dict[str, Any] = {"criterion": names.get(judgement.criterion, judgement.criterion)}
    if isinstance(judgement, Importance):
        changes["comparisons"] = _renamed_rows(judgement.comparisons, names)
        for key in ("at_least", "at_most"):
            changes[key] = {names.get(name, name): share for name, share in getattr(judgement, key).items()}
    return judgement.replace(**changes)


def _renamed_rows(rows: Iterable[Iterable[str]], names: Mapping[str, str]) -> list[list[str]]:
    return [[names.get(name, name) for name in row] for row in rows]


def _importance_among(statement: Importance, names: Collection[str]) -> Importance | None:
    rest = statement.replace(
        comparisons=[pair for pair in statement.comparisons if all(name in names for name in pair)],
        at_least={name: share for name, share in statement.at_least.items() if name in names},
        at_most={name: share for name, share in statement.at_most.items() if name in names},
    )
    return rest if rest.size else None
