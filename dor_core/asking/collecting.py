"""Answers become people of the study. A person's `answer` records which sending they came from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import TYPE_CHECKING

from dor_core import limits
from dor_core.elicitation import Cards
from dor_core.elicitation.questionnaire import Answer
from dor_core.study import Study
from dor_core.study.person import Person
from dor_core.wording import listed

if TYPE_CHECKING:
    from dor_core.store.invitations import Seat


@dataclass(frozen=True)
class Collected:
    study: Study
    added: int
    notes: tuple[str, ...]
    """What could not be taken as it was sent."""


def person_at(people: Sequence[Person], seat: Seat) -> Person | None:
    """Whoever came from this seat, under whatever name they have since. Failing that, whoever was entered by hand
    under the name on its personal link. A name typed into the open link could be anyone's, and finds nobody."""
    sent = (person for person in people if person.answer and person.answer.startswith(f"{seat.id}."))
    by_hand = (person for person in people if person.name == seat.invited_as and not person.answer)
    return next(chain(sent, by_hand), None)


def waiting(study: Study, seats: Iterable[Seat]) -> list[Seat]:
    """Those whose latest answer is not in the study."""
    taken = {person.answer for person in study.people}
    return [seat for seat in seats if seat.revision and _stamp(seat) not in taken]


def collect(study: Study, seats: Iterable[Seat], levels: Iterable[str] = ()) -> Collected:
    """Take in new and changed answers. The organiser's names, groups and weights stay.

    On the `levels` that were asked about, a changed answer replaces the last one even where it has no cards.
    """
    cleared: dict[str, Cards | None] = dict.fromkeys(levels)
    people, added, notes = list(study.people), 0, []
    for seat in waiting(study, seats):
        assert seat.answer is not None
        known = person_at(people, seat)
        name = known.name if known else _free_name(people, seat.name)
        decks, lost = _still_valid(study, seat.answer.decks)
        if not decks:
            notes.append(f"The answer of {name} was not added: the study no longer has {listed(lost)}.")
            continue
        if known is None and len(people) >= limits.PEOPLE:
            notes.append(f"The answer of {name} was not added: a study holds {limits.PEOPLE} people. Delete some.")
            continue
        person = known or Person(name=name)
        person = person.with_decks((cleared if person.answer else {}) | {deck.criterion: deck for deck in decks})
        person = person.replace(comment=seat.answer.comment or None, answer=_stamp(seat))
        if known:
            people[people.index(known)] = person
        else:
            people.append(person)
        added += 1
        if lost:
            notes.append(f"The answer of {name} was added without {listed(lost)}, which the study no longer has.")
    return Collected(study.replace(people=people), added, tuple(notes))


def own_study(study: Study, answer: Answer) -> Study:
    """One answer on the study's data, with nobody else's judgements but the statements that bind everyone."""
    alone = Person(name="Invited", preferences=answer.decks)
    return study.replace(people=[alone]).for_person(alone.name)


def _stamp(seat: Seat) -> str:
    return f"{seat.id}.{seat.revision}"


def _free_name(people: Sequence[Person], wanted: str) -> str:
    taken = {person.name for person in people}
    if wanted and wanted not in taken:
        return wanted
    names = (f"{wanted} ({number})" for number in count(2)) if wanted else (f"Unnamed {number}" for number in count(1))
    return next(name for name in names if name not in taken)


def _still_valid(study: Study, decks: Iterable[Cards]) -> tuple[list[Cards], list[str]]:
    """The decks without the levels, years and units that have since left the study, and the names of those."""
    nodes, units = {node.name for node in study.criteria.inner_nodes}, set(study.data.alternatives)
    valid, lost = [], []
    for deck in decks:
        if deck.criterion not in nodes:
            lost.append(deck.criterion)
            continue
        if deck.period and deck.period not in (study.data.periods or ()):
            lost.append(f"the figures of {deck.period}")
            continue
        rest: Cards | None = deck
        for unit in deck.units():
            if rest and unit not in units:
                rest = rest.without(unit)
                lost.append(unit)
        if rest and len(rest.units()) > 1:
            valid.append(rest)
    return valid, list(dict.fromkeys(lost))
