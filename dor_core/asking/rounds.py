"""What a later round starts from: each person's own cards, and where the group put them, but never who did."""

from __future__ import annotations

from statistics import fmean
from typing import TYPE_CHECKING

from dor_core.asking.collecting import person_at
from dor_core.elicitation import Cards, Scoring
from dor_core.elicitation.questionnaire import Answer, Placing, Question, Questionnaire
from dor_core.study import Study

if TYPE_CHECKING:
    from dor_core.store.invitations import Invitation

FEWEST_FOR_GROUP_VIEW = 3
"""With two people, either could work out the other's cards from the average and their own."""


def with_group_view(questionnaire: Questionnaire, study: Study) -> Questionnaire:
    """The same questions, with the places that the study's people gave to the cards."""
    questions = [question.replace(group_view=_placings(question, study)) for question in questionnaire.questions]
    return questionnaire.replace(questions=questions)


def answers_on_paper(invitation: Invitation, study: Study) -> dict[str, Answer]:
    """By seat, the cards that were entered by hand for someone invited, as far as the form could have laid them."""
    asked = {question.criterion: set(question.units) for question in invitation.questionnaire.questions}
    answers = {}
    for seat in invitation.seats:
        if not seat.revision and (person := person_at(study.people, seat)):
            cards = (entry for entry in person.preferences if isinstance(entry, Cards))
            decks = {deck.criterion: deck for deck in cards if set(deck.units()) <= asked.get(deck.criterion, set())}
            if decks:
                answers[seat.id] = Answer(decks=tuple(decks.values()))
    return answers


def _placings(question: Question, study: Study) -> list[Placing]:
    """Each person counts once, since weights would show in the average. A place means the same only among all cards."""
    orders = []
    for person in study.panel:
        decks = (entry for entry in person.preferences if isinstance(entry, Scoring))
        whole = (
            deck for deck in decks if deck.criterion == question.criterion and {*question.units} <= {*deck.units()}
        )
        if deck := next(whole, None):
            orders.append(_places(deck, question.units))
    if len(orders) < FEWEST_FOR_GROUP_VIEW:
        return []
    given = {unit: [order[unit] for order in orders] for unit in question.units}
    placings = [Placing(unit=unit, average=fmean(at), best=min(at), worst=max(at)) for unit, at in given.items()]
    return sorted(placings, key=lambda placing: placing.average)


def _places(deck: Scoring, units: tuple[str, ...]) -> dict[str, int]:
    places: dict[str, int] = {}
    for level in deck.order():
        places |= dict.fromkeys([unit for unit in level if unit in units], len(places) + 1)
    return places
