"""Changes that end a conflict."""

from collections.abc import Iterator
from dataclasses import dataclass

from dor_core import progress
from dor_core.analysis import analyze
from dor_core.elicitation import Cards, Examples, Judgement, Level, Macbeth, Scoring, Statements
from dor_core.elicitation.macbeth import CATEGORIES, MacbethConflict
from dor_core.errors import DorError
from dor_core.models import MODELS
from dor_core.preparation import Prepared, prepare
from dor_core.program.conflicts import Conflict, find_conflict
from dor_core.program.problem import Problem
from dor_core.study import Study

_OFFERED = 4
_TRIED = 16
_WORK = 15_000
"""Once a repair is found, the search ends after this many claims have been checked, summed over its rounds."""
_THEN = "; then "


@dataclass(frozen=True)
class Repair:
    """`study` is the study after the change that `text` describes."""

    text: str
    study: Study


@dataclass(frozen=True)
class _Step:
    text: str
    study: Study
    removes: bool = False


def repairs(study: Study) -> list[Repair]:
    """Ways to a study without any conflict, those that give up the fewest claims first. Empty if there is none."""
    if study.inference != "literal":
        return _repairs_of_importance(study)
    prepared = prepare(study)
    if (conflict := _conflict(study, prepared, smallest=True)) is None:
        return []
    said, several_judged = _claims(study), len({entry.criterion for entry in study.judgements}) > 1

    def loss(changed: Study) -> int:
        return len(said - _claims(changed))

    steps = sorted(_steps(study, conflict), key=lambda step: loss(step.study))[:_TRIED]
    found: dict[frozenset[tuple[str, object]], Repair] = {}
    work = 0
    for done, step in enumerate(steps):
        if work > _WORK:
            break
        progress.report("Looking for repairs", done / len(steps))
        texts, work = [step.text], work + len(said)
        while conflict_left := _conflict(step.study, prepared, smallest=False):
            work += len(said)
            progress.report("Looking for repairs", min(max(done / len(steps), work / _WORK), 1))
            # A step that only rearranges is taken when it ends the matter; otherwise one that removes, so this ends.
            options = sorted(
                _steps(step.study, conflict_left, further=several_judged), key=lambda option: loss(option.study)
            )
            ending = (
                option
                for option in options[: 4 * (work <= _WORK)]
                if not _conflict(option.study, prepared, smallest=False)
            )
            step = next(ending, None) or next(option for option in options if option.removes)
            texts.append(step.text[0].lower() + step.text[1:])
        # Of two ways to the same claims, keep the one that takes fewer steps.
        key = frozenset(_claims(step.study))
        if key not in found or len(texts) <= found[key].text.count(_THEN):
            found[key] = Repair(_THEN.join(texts), step.study)
    ranked = sorted(found.values(), key=lambda repair: (loss(repair.study), repair.text.count(_THEN)))
    offered = [repair for repair in ranked[:_OFFERED] if _solves(repair.study)]
    return offered + _richer_model(study)


def _repairs_of_importance(study: Study) -> list[Repair]:
    """Read as estimates, only importance statements can conflict, and every other judgement stays."""
    firm = study.replace(preferences=study.binding, classes=(), people=(), inference="literal")
    rest = [entry for entry in study.preferences if entry not in study.binding]
    return [
        Repair(repair.text, study.replace(preferences=[*rest, *repair.study.preferences], model=repair.study.model))
        for repair in repairs(firm)
    ]


def _conflict(study: Study, prepared: Prepared, *, smallest: bool) -> Conflict | MacbethConflict | None:
    try:
        return find_conflict(Problem(study, prepared), smallest=smallest)
    except MacbethConflict as conflict:
        return conflict


def _claims(study: Study) -> set[tuple[str, object]]:
    titles = {node.name: node.title for node in study.criteria.walk()}
    claims: set[tuple[str, object]] = set()
    for entry in study.judgements:
        said = entry.comparisons if isinstance(entry, Macbeth) else [claim.text for claim in entry.claims(titles, ())]
        claims |= {(entry.criterion, claim) for claim in said}
    return claims


def _solves(study: Study) -> bool:
    try:
        return analyze(study).conflict is None
    except DorError:
        return False


def _richer_model(study: Study) -> list[Repair]:
    for model in MODELS[MODELS.index(type(study.model)) + 1 :]:
        if _solves(changed := study.replace(model=model())):
            return [Repair(f"Keep every judgement, and use a richer model: {model.title}", changed)]
    return []


def _steps(study: Study, conflict: Conflict | MacbethConflict, *, further: bool = False) -> Iterator[_Step]:
    members = () if isinstance(conflict, MacbethConflict) else conflict.members
    # The conflict's own message names its node, unless there are several or this is a further conflict.
    several_nodes = further or len({member.claim.criterion for member in members}) > 1

    def step(text: str, old: Judgement, new: Judgement | None, *, removes: bool = False) -> _Step:
        where = f" on {study.criteria.find(old.criterion).title}" * several_nodes
        return _Step(text + where, study.with_judgement_changed(old, new), removes)

    if isinstance(conflict, MacbethConflict):
        matrix = conflict.judgement
        for comparison in conflict.comparisons:
            if regraded := _regraded(matrix, comparison):
                yield step(regraded[0], matrix, regraded[1])
        for unit in dict.fromkeys(unit for comparison in conflict.comparisons for unit in comparison[:2]):
            yield step(_leave_out(matrix, unit), matrix, matrix.without(unit), removes=True)
        return
    seen = set()
    for member in conflict.members:
        source, claim = member.source, member.claim
        if isinstance(source, Examples):
            for unit in claim.pair or ():
                yield step(f"Take {unit} out of the examples", source, source.without(unit), removes=True)
        elif isinstance(source, Statements):
            text = f"Take back that you {claim.text}"
            yield step(text, source, source.without_claim(member.index), removes=True)
        elif isinstance(source, Scoring) and claim.pair:
            first, second = claim.pair
            if claim.conditions[0].sense == ">":
                yield step(f"Swap {first} and {second}", source, source.renamed({first: second, second: first}))
            if isinstance(source, Cards):
                for text, moved in _moves(source, first, second, tied=claim.conditions[0].sense == "="):
                    yield step(text, source, moved)
            for unit in claim.pair:
                if (source.criterion, unit) not in seen:
                    seen.add((source.criterion, unit))
                    yield step(_leave_out(source, unit), source, source.without(unit), removes=True)


def _leave_out(judgement: Judgement, unit: str) -> str:
    return f"Leave {unit} out" if judgement.without(unit) else f"Drop the judgements that rest on {unit}"


def _moves(deck: Cards, upper: str, lower: str, *, tied: bool) -> Iterator[tuple[str, Cards]]:
    """Move one of the two past the other, or a little further. Nobody has counted the gaps beside it then."""
    for unit, other, below in [(upper, lower, True), (lower, upper, False)] + [(lower, upper, True)] * tied:
        rest = deck.without(unit)
        assert rest is not None
        start = next(place for place, level in enumerate(rest.levels) if other in level.alternatives)
        for place in (range(start, len(rest.levels)) if below else range(start, -1, -1))[:3]:
            levels, at = list(rest.levels), place + below
            if at:
                levels[at - 1] = levels[at - 1].replace(cards_below=(None, None))
            levels.insert(at, Level(alternatives=(unit,), cards_below=(None, None)))
            text = f"Move {unit} to just {'below' if below else 'above'} {rest.levels[place].alternatives[0]}"
            yield text, rest.replace(levels=levels)


def _regraded(matrix: Macbeth, comparison: tuple[str, str, int]) -> tuple[str, Macbeth] | None:
    """The nearest answer to this one question that makes the matrix consistent."""
    better, worse, grade = comparison
    for signed in sorted(range(1 - len(CATEGORIES), len(CATEGORIES)), key=lambda other: abs(other - grade))[1:]:
        new = (better, worse, signed) if signed >= 0 else (worse, better, -signed)
        changed = matrix.replace(comparisons=[new if old == comparison else old for old in matrix.comparisons])
        if changed.is_consistent():
            return f"Answer '{CATEGORIES[new[2]]} difference' for {new[0]} over {new[1]}", changed
    return None
