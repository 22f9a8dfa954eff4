"""Everything that decides a result, apart from the data and the random draws."""

from typing import Annotated, Literal

from pydantic import Field

from dor_core.elicitation import Preference
from dor_core.errors import DorError, suggest
from dor_core.models import Model, WeightedSum
from dor_core.schema import Frozen, Name, Number, Share
from dor_core.study.criteria import Criterion, Fill, Normalization
from dor_core.study.data import Data
from dor_core.study.formula import Formula
from dor_core.study.person import Person

Inference = Literal["literal", "fallible"]


class Dropped(Frozen):
    """An indicator that is out of the tree, kept as it was set up so that it can come back."""

    indicator: Criterion
    pillars: tuple[Name, ...] = ()


class Settings(Frozen):
    criteria: Criterion
    normalization: Normalization = "six_sigma"
    fill: Fill | None = None
    dropped: tuple[Dropped, ...] = ()
    model: Model = WeightedSum()
    preferences: tuple[Preference, ...] = ()
    people: tuple[Person, ...] = Field(default=(), exclude_if=lambda people: not people)
    inference: Inference = Field(default="literal", exclude_if=lambda inference: inference == "literal")
    """Whether judgements are exactly right, as in the paper, or estimates."""
    tolerance: Annotated[Number, Field(ge=0)] = 0.0
    card_floor: Share = 0.0
    formula: Formula | None = None

    def _check_preparation(self, data: Data) -> None:
        leaves = self.criteria.leaves
        if self.formula:
            self.formula.check(self.criteria, data)
        for leaf in leaves:
            if leaf.denominator and leaf.denominator not in data.columns:
                raise DorError(
                    f"At criteria: the denominator '{leaf.denominator}' of '{leaf.name}' is not a column. "
                    + suggest(leaf.denominator, data.columns)
                )
        for place, fill in [("fill", self.fill), *((f"the fill of '{leaf.name}'", leaf.fill) for leaf in leaves)]:
            if fill and fill.group and fill.group not in data.groups:
                raise DorError(
                    f"At {place}: '{fill.group}' is not among the data's groups. {suggest(fill.group, data.groups)}"
                )


class Scenario(Settings):
    """Named settings, kept to be compared on the study's data."""

    name: Name
