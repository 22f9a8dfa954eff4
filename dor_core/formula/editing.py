"""Edits to a study's formula."""

from collections.abc import Collection

from dor_core.formula.index import formula_index, formula_of
from dor_core.formula.published import index_among_indicators, likely_columns, published_figures
from dor_core.preparation import Revision, add_pillar, drop, move, set_indicators
from dor_core.preparation.prepared import measured
from dor_core.study import Study


def begin_formula(study: Study) -> Revision:
    """Equal weights within each pillar, checked against the file's own index and ranks if it seems to have them."""
    own = index_among_indicators(study)
    fewer = _without_own_index(study, own) if own else Revision(study)
    study, notes = fewer.study, fewer.notes
    equal = study.replace(formula={})
    value = published_figures(study, own) if own else formula_index(equal).values[study.criteria.name]
    return Revision(equal.replace(formula=likely_columns(equal, value)), notes)


def checked_against(study: Study, key: str, column: str | None) -> Revision:
    """One of the two `published_` keys. A column that was taken for an indicator stops being one."""
    is_indicator = any(leaf.name == column for leaf in study.criteria.leaves)
    fewer = _without_own_index(study, column) if column and is_indicator else Revision(study)
    return Revision(with_keys(fewer.study, **{key: column}), fewer.notes)


def _without_own_index(study: Study, name: str) -> Revision:
    fewer = drop(study, [name])
    note = f"{study.criteria.find(name).title} is taken as the file's own result, so it is no longer an indicator."
    return Revision(fewer.study, (note, *fewer.notes))


def in_pillar(study: Study, name: str, title: str) -> Revision:
    """A pillar or an indicator under the pillar of that title, which is made if need be. No title means the top."""
    tree, wanted = study.criteria, title.strip().casefold()
    home = next((node for node in tree.inner_nodes if node.title.casefold() == wanted), None) if wanted else tree
    return move(study, [name], home.name) if home else add_pillar(study, title, [name])


def with_keys(study: Study, **keys: object) -> Study:
    return study.replace(formula=formula_of(study).replace(**keys))


def with_geometric(study: Study, nodes: Collection[str]) -> Study:
    """The geometric mean on exactly these nodes."""
    formula = formula_of(study)
    for node in study.criteria.inner_nodes:
        if (mean := "geometric" if node.name in nodes else "arithmetic") != formula.on(node.name).mean:
            formula = formula.with_node(node.name, mean=mean)
    return study.replace(formula=formula)


def with_weight(study: Study, name: str, weight: float) -> Study:
    """The weight of a pillar or an indicator against its siblings."""
    formula, tree = formula_of(study), study.criteria
    parent = tree.find((tree.name, *tree.paths()[name])[-1])
    weights = {child.name: formula.on(parent.name).weight_of(child.name) for child in parent.children or ()}
    return study.replace(formula=formula.with_node(parent.name, weights=weights | {name: weight}))


def with_end(study: Study, name: str, end: int, value: float | None) -> Study:
    """An indicator's low (0) or high (1) goalpost. Until the other is given, the data's own end stands in for it."""
    if value is None:
        return set_indicators(study, [name], goalposts=None)
    observed = measured(study)[name]
    ends = list(study.criteria.find(name).goalposts or (float(observed.min()), float(observed.max())))
    ends[end] = float(value)
    return set_indicators(study, [name], goalposts=tuple(ends))
