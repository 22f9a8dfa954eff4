"""Edits to the tree of criteria. A pillar that is left with nothing under it goes."""

from collections.abc import Callable, Collection, Sequence

from dor_core.errors import DorError, suggest
from dor_core.preparation.revision import (
    Revision,
    formula_carried,
    people_still_applying,
    revise,
    with_criteria_renamed,
    with_judgements,
)
from dor_core.study import Criterion, Scenario, Study
from dor_core.study.settings import Dropped
from dor_core.wording import listed


def add_pillar(study: Study, name: str, members: Sequence[str], under: str | None = None) -> Revision:
    """A new pillar of these indicators (in use or not) or pillars, under the root unless `under` names another."""
    name = _free_name(study, name)
    if not members:
        raise DorError(f"'{name}' needs at least one indicator. Choose what goes in it.")
    if spare := [member for member in members if member in unused(study)]:
        study = bring_back(study, spare).study
    return _regroup(study, members, under, lambda nodes: [Criterion.from_dict({"name": name, "children": nodes})])


def move(study: Study, members: Sequence[str], under: str) -> Revision:
    """Put indicators or pillars under another pillar, or under the root."""
    return _regroup(study, members, under, lambda nodes: nodes)


def dissolve_pillar(study: Study, name: str) -> Revision:
    """Remove a pillar, and hand what was in it to the one above."""
    if _pillar(study, name) is study.criteria:
        raise DorError(f"'{name}' is the whole ranking, so it cannot be removed. Rename it instead.")
    tree = rebuilt(study.criteria, lambda node: node.children or () if node.name == name else [node])
    return revise(study, criteria=tree)


def rename(study: Study, name: str, title: str) -> Revision:
    """A pillar takes its judgements and the scenarios along. An indicator gets a label, and keeps its column."""
    node = study.criteria.find(name)
    if title.strip() == node.title:
        return Revision(study)
    title = _free_name(study, title, renaming=node)
    new_name, label = (title, None) if node.children else (name, None if title == name else title)

    def renamed(tree: Criterion) -> Criterion:
        return rebuilt(tree, lambda old: [old.replace(name=new_name, label=label) if old.name == name else old])

    def carried(scenario: Scenario) -> Scenario:
        if new_name != name and any(other.name == new_name for other in scenario.criteria.walk()):
            return scenario
        judgements = [with_criteria_renamed(entry, {name: new_name}) for entry in scenario.preferences]
        people = with_judgements(scenario.people, lambda entry: with_criteria_renamed(entry, {name: new_name}))
        return scenario.replace(criteria=renamed(scenario.criteria), preferences=judgements, people=people)

    return revise(
        study,
        {name: new_name},
        criteria=renamed(study.criteria),
        scenarios=[carried(scenario) for scenario in study.scenarios],
        dropped=[
            entry.replace(pillars=[new_name if pillar == name else pillar for pillar in entry.pillars])
            for entry in study.dropped
        ],
    )


def drop(study: Study, names: Collection[str]) -> Revision:
    """Take indicators, or whole pillars, out of the ranking. Their columns and their set-up are kept."""
    leaves = {leaf.name: leaf for name in names for leaf in study.criteria.find(name).leaves}
    paths = study.criteria.paths()
    dropped = [entry for entry in study.dropped if entry.indicator.name not in leaves]
    dropped += [Dropped(indicator=leaf, pillars=paths[name]) for name, leaf in leaves.items()]
    tree = rebuilt(study.criteria, lambda node: [] if node.name in leaves else [node])
    return revise(study, criteria=tree, dropped=dropped)


def unused(study: Study) -> dict[str, Dropped]:
    """The columns that are not in the tree, each as it would come back."""
    known = {entry.indicator.name: entry for entry in study.dropped}
    used = {leaf.name for leaf in study.criteria.leaves}
    return {
        name: known.get(name) or Dropped(indicator=Criterion(name=name))
        for name in study.data.columns
        if name not in used
    }


def bring_back(study: Study, names: Collection[str]) -> Revision:
    """Put unused columns in the tree, in the pillars that they were dropped from."""
    tree, spare = study.criteria, unused(study)
    for name in dict.fromkeys(names):
        if name not in spare:
            raise DorError(f"'{name}' is not an unused column. {suggest(name, spare)}")
        tree = placed(tree, spare[name].indicator, spare[name].pillars)
    return revise(study, criteria=tree, dropped=[entry for entry in study.dropped if entry.indicator.name not in names])


def branch(study: Study, name: str) -> Revision:
    """One pillar as a study of its own, with the judgements on it and below it."""
    node = _pillar(study, name)
    if node is study.criteria:
        return Revision(study)
    inside = node.paths().keys() | {name}
    paths, outside = study.criteria.paths(), [leaf for leaf in study.criteria.leaves if leaf.name not in inside]
    titles = {part.name: part.title for part in study.criteria.walk()}
    people, lost = people_still_applying(study.people, node, study.data.alternatives, titles)
    formula, _ = formula_carried(study.formula, node, study.data)
    alone = study.replace(
        title=f"{study.title}: {node.title}"[-1000:] if study.title else node.title,
        criteria=node,
        preferences=[entry for entry in study.preferences if entry.criterion in inside],
        people=people,
        classes=[entry for entry in study.classes if entry.criterion in inside],
        formula=formula and formula.replace(decimals=None, published_index=None, published_rank=None),
        dropped=[*study.dropped, *(Dropped(indicator=leaf, pillars=paths[leaf.name]) for leaf in outside)],
        scenarios=(),
        baseline=None,
    )
    judged = [other.title for other in study.criteria.inner_nodes if study.preferences_on(other.name)]
    left = [title for title in judged if title not in {part.title for part in node.inner_nodes}]
    notes = [f"The judgements on {listed(left)} are not part of this study."] if left else []
    if study.scenarios:
        notes.append("The scenarios of the whole study are not part of this one.")
    return Revision(alone, (*notes, *lost))


def rebuilt(tree: Criterion, change: Callable[[Criterion], Sequence[Criterion]]) -> Criterion:
    """The tree with each node, children first, replaced by the none, one or several that `change` gives for it."""

    def visit(node: Criterion) -> Sequence[Criterion]:
        if not node.children:
            return change(node)
        children = [new for child in node.children for new in visit(child)]
        return change(node.replace(children=children)) if children else []

    if not (roots := visit(tree)):
        raise DorError("A ranking needs at least one indicator. Keep one, or bring another in first.")
    return roots[0]


def nested(name: str, entries: Sequence[Dropped], level: int = 0) -> Criterion:
    """The tree of these indicators, each under its pillars."""
    under: dict[str, list[Dropped]] = {}
    for entry in entries:
        under.setdefault((*entry.pillars, entry.indicator.name)[level], []).append(entry)
    children = [
        nested(child, members, level + 1) if len(members[0].pillars) > level else members[0].indicator
        for child, members in under.items()
    ]
    return Criterion(name=name, children=tuple(children))


def placed(tree: Criterion, leaf: Criterion, pillars: Sequence[str]) -> Criterion:
    """The tree with `leaf` under the last of `pillars`. Those that are not in the tree are made."""
    existing, home, node = {pillar.name for pillar in tree.inner_nodes}, tree.name, leaf
    for pillar in reversed(pillars):
        if pillar in existing:
            home = pillar
            break
        node = Criterion(name=pillar, children=(node,))
    return _with_children(tree, home, [node])


def _with_children(tree: Criterion, home: str, nodes: Sequence[Criterion]) -> Criterion:
    if tree.name == home:
        return tree.replace(children=[*(tree.children or ()), *nodes])
    if not tree.children:
        return tree
    return tree.replace(children=[_with_children(child, home, nodes) for child in tree.children])


def _regroup(
    study: Study, members: Sequence[str], under: str | None, wrap: Callable[[list[Criterion]], list[Criterion]]
) -> Revision:
    tree, chosen = study.criteria, {name: study.criteria.find(name) for name in members}
    home, paths = _pillar(study, under or tree.name), tree.paths()
    for node in chosen.values():
        if any(part is home for part in node.walk()):
            raise DorError(f"'{node.title}' cannot go inside itself. Choose a pillar outside it.")
    # What lies under a chosen pillar travels with it.
    moving = [node for name, node in chosen.items() if not chosen.keys() & set(paths[name])]
    names = {node.name for node in moving}

    def visit(node: Criterion) -> list[Criterion]:
        if node.name in names:
            return []
        if not node.children:
            return [node]
        children = [new for child in node.children for new in visit(child)] + (wrap(moving) if node is home else [])
        return [node.replace(children=children)] if children else []

    return revise(study, criteria=visit(tree)[0])


def _pillar(study: Study, name: str) -> Criterion:
    if not (node := study.criteria.find(name)).children:
        raise DorError(f"'{node.title}' is an indicator, not a pillar. Choose a pillar.")
    return node


def _free_name(study: Study, wanted: str, renaming: Criterion | None = None) -> str:
    if not (name := wanted.strip()):
        raise DorError("The name is empty. Type one.")
    others = [node for node in study.criteria.walk() if node is not renaming]
    taken = {node.title for node in others}
    if renaming is None or renaming.children:
        taken |= {*study.data.columns, *(node.name for node in others)}
    if name in taken:
        raise DorError(f"A pillar or a column is called '{name}' already. Choose another name.")
    return name
