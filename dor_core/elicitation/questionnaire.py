"""What an invitation asks, and what one person sends back."""

from typing import Annotated, Self

from pydantic import StringConstraints, model_validator

from dor_core import limits
from dor_core.elicitation.cards import Cards
from dor_core.errors import DorError
from dor_core.schema import Frozen, Name, Number, first_repeat
from dor_core.wording import listed

NAME_LENGTH = 100
# PostgreSQL cannot hold a NUL in text, and no other control character belongs in a name.
PersonName = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=NAME_LENGTH, pattern=r"^[^\x00-\x1f\x7f]*$")
]
Text = Annotated[str, StringConstraints(strip_whitespace=True, max_length=limits.COMMENT)]


class Placing(Frozen):
    """Where the group put one card in the round before. The first place is 1, and tied cards share theirs."""

    unit: Name
    average: Number
    best: int
    worst: int


class Question(Frozen):
    """The cards to be laid on one level."""

    criterion: Name
    units: tuple[Name, ...]
    group_view: tuple[Placing, ...] = ()

    @model_validator(mode="after")
    def _check_cards(self) -> Self:
        if len(self.units) < 2:
            raise DorError(f"'{self.criterion}' needs at least two cards to put in order. Add some.")
        if (repeat := first_repeat(self.units)) is not None:
            raise DorError(f"'{repeat}' is among the cards twice. Remove one.")
        limits.check(len(self.units), limits.REFERENCES_PER_NODE, "cards on this level", "Use fewer.")
        return self


class Answer(Frozen):
    name: PersonName = ""
    comment: Text = ""
    decks: tuple[Cards, ...]

    def deck_on(self, criterion: str) -> Cards | None:
        return next((deck for deck in self.decks if deck.criterion == criterion), None)


class Questionnaire(Frozen):
    questions: tuple[Question, ...]
    context: Text = ""
    organiser: PersonName = ""
    """Who asks, and so who will see the answers."""
    shows_ranking: bool = True
    """Whether a person who has sent may see the ranking that their own cards give."""

    @model_validator(mode="after")
    def _check_questions(self) -> Self:
        if not self.questions:
            raise DorError("There is nothing to ask. Choose at least one level.")
        if (repeat := first_repeat(question.criterion for question in self.questions)) is not None:
            raise DorError(f"'{repeat}' is asked about twice. Keep one.")
        cards = sum(len(question.units) for question in self.questions)
        limits.check(cards, limits.REFERENCES, "cards in all", "Ask about fewer levels, or use fewer cards.")
        return self

    def check(self, answer: Answer) -> None:
        """Refuse an answer to anything but these questions. A level may be skipped, and so may a card."""
        asked = {question.criterion: question.units for question in self.questions}
        if (repeat := first_repeat(deck.criterion for deck in answer.decks)) is not None:
            raise DorError(f"The cards on '{repeat}' are laid twice. Reload the page, and lay them again.")
        for deck in answer.decks:
            if strangers := [unit for unit in deck.units() if unit not in asked.get(deck.criterion, ())]:
                raise DorError(f"This invitation does not ask about {listed(strangers)} there. Reload the page.")
        if not answer.decks or any(len(deck.units()) < 2 for deck in answer.decks):
            raise DorError("Lay at least two cards, so that there is an order to send.")
