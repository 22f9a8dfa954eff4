"""What differs between two sets of settings, in words."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from dor_core.elicitation import Judgement
from dor_core.elicitation.cards import Cards, describe_gap
from dor_core.models import Model, PiecewiseLinear
from dor_core.preparation.scales import NORMALIZATIONS
from dor_core.study import Classes, Criterion, Scenario, Study
from dor_core.study.criteria import Fill
from dor_core.study.settings import Settings
from dor_core.whatif.data_changes import in_figures
from dor_core.wording import counted, listed

_NUMBERS = {"tolerance": "The tolerance", "card_floor": "The floor on a blank card's worth"}
_SWITCHES: dict[str, dict[object, str]] = {
    "inference": {
        "literal": "The judgements are read as exactly right; before, as estimates.",
        "fallible": "The judgements are read as estimates; before, as exactly right.",
    },
    "data_doubt": {
        True: "The likely ranks now cover doubt about the data.",
        False: "The likely ranks no longer cover doubt about the data.",
    },
}
_TOLD = {"criteria", "dropped", "preferences", "people", "model", "normalization", "fill", "formula", "classes"}
_FORMULA_ASPECTS = {
    "gaps": "treatment of gaps",
    "decimals": "rounding",
    "floor": "floor",
    "published_index": "published index",
    "published_rank": "published ranks",
}
_ASPECTS = {
    "better": "direction",
    "label": "name",
    "unit": "unit of measure",
    "per": "denominator",
    "fill": "filling of gaps",
    "winsorize": "treatment of outliers",
    "log": "treatment of outliers",
    "normalization": "normalisation",
    "error": "stated error",
    "best": "target",
    "levels": "order of the ratings",
}


def differences(before: Study | Scenario, after: Study | Scenario) -> list[str]:
    """A sentence for each change. Either side may be a study or a scenario."""
    found = [*in_figures(before, after), *_in_settings(before, after), *_in_tree(before.criteria, after.criteria)]
    old, new = _undated(before), _undated(after)
    found += [*_in_judgements(old, new), *_in_years_judged(before, after), *_in_people(old, new)]
    found += [*_in_formula(old, new), *_in_classes(old, new)]
    if not found and any(getattr(old, key) != getattr(new, key) for key in Settings.model_fields):
        return ["Only the order of the entries differs, or what is set aside, which does not change the ranking."]
    return found


def _undated(side: Settings) -> Settings:
    """A further year's figures write the year on each judgement, which changes none of them."""

    def undated(entries: Sequence[Judgement | Classes]) -> tuple[Judgement | Classes, ...]:
        return tuple(entry.replace(period=None) if entry.period else entry for entry in entries)

    people = tuple(person.replace(preferences=undated(person.preferences)) for person in side.people)
    fields: dict[str, Any] = {key: getattr(side, key) for key in Settings.model_fields}
    fields.update(preferences=undated(side.preferences), classes=undated(side.classes), people=people)
    return Settings.model_construct(**fields)


def _in_years_judged(before: Study | Scenario, after: Study | Scenario) -> Iterator[str]:
    def years(side: Study | Scenario, node: str) -> list[str]:
        data = side.data or before.data or after.data
        entries = (*side.judgements, *(entry for person in side.people for entry in person.preferences))
        own_year = data.period if data else None
        named = {entry.period or own_year for entry in entries if entry.criterion == node and entry.units()}
        return sorted(filter(None, named))

    for node in after.criteria.inner_nodes:
        then, now = years(before, node.name), years(after, node.name)
        if then and now and then != now:
            yield f"On {node.title}, the judgements rest on the figures of {listed(now)}; before, of {listed(then)}."


def _in_settings(before: Settings, after: Settings) -> Iterator[str]:
    if before.model != after.model:
        yield f"The model changes from “{_model(before.model)}” to “{_model(after.model)}”."
    if before.normalization != after.normalization:
        old, new = (NORMALIZATIONS[side.normalization][0] for side in (before, after))
        yield f"The normalisation changes from “{old}” to “{new}”."
    if before.fill != after.fill:
        yield f"Gaps are {_filling(after.fill)}; before, they were {_filling(before.fill)}."
    for key, title in _NUMBERS.items():
        if getattr(before, key) != getattr(after, key):
            yield f"{title} changes from {getattr(before, key):g} to {getattr(after, key):g}."
    for key, sentences in _SWITCHES.items():
        if getattr(before, key) != getattr(after, key):
            yield sentences[getattr(after, key)]
    for key in Settings.model_fields:
        if key not in {*_TOLD, *_NUMBERS, *_SWITCHES} and getattr(before, key) != getattr(after, key):
            yield f"The setting '{key.replace('_', ' ')}' changes."


def _in_formula(before: Settings, after: Settings) -> Iterator[str]:
    old, new = before.formula, after.formula
    if not (old and new):
        yield from [f"A fixed formula is {'added' if new else 'removed'}."] * (old != new)
        return
    for node in after.criteria.inner_nodes:
        was, now = old.on(node.name), new.on(node.name)
        if was.mean != now.mean:
            yield f"The formula takes the {now.mean} mean on {node.title}; before, the {was.mean}."
        if changed := [
            part.title for part in node.children or () if was.weight_of(part.name) != now.weight_of(part.name)
        ]:
            yield f"There is a change in the formula's weight for {listed(changed)}."
    for key, aspect in _FORMULA_ASPECTS.items():
        if getattr(old, key) != getattr(new, key):
            yield f"There is a change in the formula's {aspect}."


def _in_classes(before: Settings, after: Settings) -> Iterator[str]:
    for node in after.criteria.inner_nodes:
        old, new = before.classes_on(node.name), after.classes_on(node.name)
        if old != new:
            yield f"On {node.title}, the classes are {'changed' if old and new else 'added' if new else 'removed'}."


def _model(model: Model) -> str:
    return model.title + (f", {counted(model.segments, 'piece')}" if isinstance(model, PiecewiseLinear) else "")


def _filling(fill: Fill | None) -> str:
    if fill is None:
        return "not filled"
    return f"filled with the mean of each {fill.group}" if fill.group else f"filled with the {fill.method}"


def _in_tree(before: Criterion, after: Criterion) -> Iterator[str]:
    old, new = ({node.name: node for node in list(tree.walk())[1:]} for tree in (before, after))
    for nodes, others, word in ((old, new, "left out"), (new, old, "added")):
        if titles := [node.title for name, node in nodes.items() if name not in others]:
            yield f"{listed(titles)} {'is' if len(titles) == 1 else 'are'} {word}."
    if before.title != after.title:
        yield f"The whole is called {after.title} in place of {before.title}."
    kept, old_paths, new_paths = [name for name in new if name in old], before.paths(), after.paths()
    if moved := [new[name].title for name in kept if old_paths[name][-1:] != new_paths[name][-1:]]:
        yield f"{listed(moved)} {'is' if len(moved) == 1 else 'are'} under another pillar."
    changed: dict[str, dict[str, str]] = {}
    for name in kept:
        for key in Criterion.model_fields:
            if key != "children" and getattr(old[name], key) != getattr(new[name], key):
                changed.setdefault(_ASPECTS.get(key, key), {})[name] = new[name].title
    for aspect, named in changed.items():
        yield f"There is a change in the {aspect} of {listed(named.values())}."


def _in_judgements(before: Settings, after: Settings) -> Iterator[str]:
    titles = {node.name: node.title for side in (before, after) for node in side.criteria.walk()}
    for slot in dict.fromkeys(entry.slot for side in (after, before) for entry in side.preferences):
        old, new = ([entry for entry in side.preferences if entry.slot == slot] for side in (before, after))
        place = f"On {titles.get(slot[0], slot[0])}"
        # A node may have several decks. Those that stayed are set aside, and the rest are paired in order.
        gone, come = ([entry for entry in one if entry not in other] for one, other in ((old, new), (new, old)))
        for was, now in zip_longest(gone, come):
            if not (was and now):
                yield f"{place}, the judgement “{(was or now).title}” is {'taken back' if was else 'added'}."
            elif isinstance(was, Cards) and isinstance(now, Cards):
                yield from (f"{place}, {change}." for change in _in_deck(was, now))
            elif was.title != now.title:
                yield f"{place}, “{now.title}” takes the place of “{was.title}”."
            else:
                yield from (f"{place}, {change}." for change in _in_lines([was], [now], titles))


def _in_people(before: Settings, after: Settings) -> Iterator[str]:
    old, new = ({person.name: person for person in side.people if not person.left_out} for side in (before, after))
    if gone := [name for name in old if name not in new]:
        yield f"{listed(gone)} no longer count{'s' * (len(gone) == 1)}."
    if added := [name for name in new if name not in old]:
        yield f"{listed(added)} now count{'s' * (len(added) == 1)}."
    for key, aspect in (("preferences", "judgements"), ("weight", "weight"), ("group", "group")):
        if changed := [name for name in new if name in old and getattr(old[name], key) != getattr(new[name], key)]:
            yield f"There is a change in the {aspect} of {listed(changed)}."


def _in_deck(old: Cards, new: Cards) -> Iterator[str]:
    if (old.scale, old.reading) != (new.scale, new.reading):
        yield f"the cards are read as {_reading(new)}; before, as {_reading(old)}"
    if [set(level.alternatives) for level in old.levels] != [set(level.alternatives) for level in new.levels]:
        now, then = (", ".join(" = ".join(level.alternatives) for level in deck.levels) for deck in (new, old))
        yield f"the order is {now}; before, it was {then}"
    gaps_before = _gaps(old)
    for (upper, lower), bounds in _gaps(new).items():
        if gaps_before.get((upper, lower), bounds) != bounds:
            yield (
                f"the gap from {listed(sorted(upper))} to {listed(sorted(lower)) or 'zero'} changes from "
                f"{describe_gap(*gaps_before[upper, lower])} to {describe_gap(*bounds)}"
            )


def _gaps(deck: Cards) -> dict[tuple[frozenset[str], frozenset[str]], tuple[int, int | None]]:
    ends = [*(frozenset(level.alternatives) for level in deck.levels), frozenset[str]()]
    return {(ends[place], ends[place + 1]): level.bounds for place, level in enumerate(deck.levels)}


def _reading(deck: Cards) -> str:
    sizes = "sizes" if deck.reading == "cardinal" else f"an order of {deck.reading}"
    return f"{sizes} {'with' if deck.scale == 'ratio' else 'without'} a zero"


def _in_lines(old: Sequence[Judgement], new: Sequence[Judgement], titles: dict[str, str]) -> Iterator[str]:
    then, now = ([line.rstrip(".") for entry in side for line in entry.describe(titles)] for side in (old, new))
    for lines, others, word in ((now, then, "new"), (then, now, "taken back")):
        if changed := [f"“{line}”" for line in lines if line not in others]:
            yield f"this is {word}: {listed(changed)}"
    if set(then) == set(now):
        yield f"the judgement “{new[0].title}” is set up differently"
