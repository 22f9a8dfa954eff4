"""One member of a panel."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, StrictBool

from dor_core import limits
from dor_core.elicitation import Preference, Scoring
from dor_core.schema import Frozen, Name, Number

ORGANISER = "Organiser"
"""The name under which a study's own judgements count beside those of its people."""


class Person(Frozen):
    """`weight` is their say against the others'. Someone `left_out` is kept, but counts in no result."""

    name: Name
    weight: Annotated[Number, Field(gt=0, le=limits.PERSON_WEIGHT)] = 1.0
    group: Name | None = None
    left_out: StrictBool = Field(default=False, exclude_if=lambda left_out: not left_out)
    comment: Annotated[str, Field(max_length=limits.COMMENT)] | None = None
    answer: Name | None = None
    """Ties them to an answer that came by invitation. It is written in the study file, so it is never a key."""
    preferences: tuple[Preference, ...] = ()

    def with_decks(self, decks: Mapping[str, Scoring | None]) -> Self:
        """These decks, by level, in place of their own there. None takes one away. Their other judgements stay."""
        kept = [entry for entry in self.preferences if not (isinstance(entry, Scoring) and entry.criterion in decks)]
        return self.replace(preferences=[*kept, *filter(None, decks.values())])
