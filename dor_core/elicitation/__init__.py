"""Elicitation methods. A new one is a `Scoring` or a `Statements` in a file of its own, added to `Preference`."""

from typing import Annotated

from pydantic import Field

from dor_core.elicitation.ahp import Ahp
from dor_core.elicitation.base import Claim, Judgement, Scale, Scoring, Statements
from dor_core.elicitation.bwm import Bwm
from dor_core.elicitation.cards import Cards, Level
from dor_core.elicitation.examples import Examples
from dor_core.elicitation.importance import Importance
from dor_core.elicitation.macbeth import Macbeth
from dor_core.elicitation.rating import Rating
from dor_core.elicitation.statements import Intensity, Pairwise

Preference = Annotated[
    Cards | Rating | Ahp | Bwm | Macbeth | Pairwise | Intensity | Importance, Field(discriminator="method")
]

__all__ = [
    "Ahp",
    "Bwm",
    "Cards",
    "Claim",
    "Examples",
    "Importance",
    "Intensity",
    "Judgement",
    "Level",
    "Macbeth",
    "Pairwise",
    "Preference",
    "Rating",
    "Scale",
    "Scoring",
    "Statements",
]
