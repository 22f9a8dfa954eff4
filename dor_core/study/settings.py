"""Everything that decides a result, apart from the data and the random draws."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from dor_core.elicitation import Judgement, Preference
from dor_core.errors import DorError, suggest
from dor_core.models import Model, WeightedSum
from dor_core.schema import Frozen, Name, Number, Period, Share
from dor_core.study.classes import Classes
from dor_core.study.criteria import Criterion, Fill, Normalization
from dor_core.study.data import Data, SeriesFill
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
    data_doubt: StrictBool = Field(default=False, exclude_if=lambda doubted: not doubted)
    """Whether the sampled results also cover filled values and stated errors."""
    tolerance: Annotated[Number, Field(ge=0)] = 0.0
    card_floor: Share = 0.0
    formula: Formula | None = None
    classes: tuple[Classes, ...] = Field(default=(), exclude_if=lambda classes: not classes)

    @property
    def judgements(self) -> tuple[Judgement, ...]:
        """All that the study itself says of the value function: its preferences, and the examples of its classes."""
        return (*self.preferences, *(examples for entry in self.classes if (examples := entry.judgement)))

    def classes_on(self, criterion: str) -> Classes | None:
        return next((entry for entry in self.classes if entry.criterion == criterion), None)

    def _check_classes(self, data: Data) -> None:
        nodes, units = [node.name for node in self.criteria.inner_nodes], set(data.alternatives)
        for place, entry in enumerate(self.classes):
            at, name = f"At classes[{place}]:", entry.criterion
            if name not in nodes:
                raise DorError(f"{at} '{name}' is not a group of indicators in the tree. {suggest(name, nodes)}")
            if self.classes_on(name) is not entry:
                raise DorError(f"{at} '{name}' has classes already. Keep one such entry for each node.")
            for unit in entry.units():
                if unit not in units:
                    raise DorError(f"{at} '{unit}' is not among the alternatives. {suggest(unit, data.alternatives)}")
            if entry.period:
                data.check_period(entry.period, f"{at} ")
            taken = sum(size or 0 for size in entry.sizes or ())
            must_hold_all = entry.sizes and None not in entry.sizes and not data.periods
            if taken > len(units) or (must_hold_all and taken < len(units)):
                raise DorError(
                    f"{at} the sizes add up to {taken:,}, and there are {len(units):,} units. Change them, or give "
                    "null for the class that takes all the rest."
                )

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
            if leaf.error and leaf.error.column and leaf.error.column not in data.columns:
                raise DorError(
                    f"At criteria: the error '{leaf.error.column}' of '{leaf.name}' is not a column. "
                    + suggest(leaf.error.column, data.columns)
                )
        for place, fill in [("fill", self.fill), *((f"the fill of '{leaf.name}'", leaf.fill) for leaf in leaves)]:
            if fill and fill.group and fill.group not in data.groups:
                raise DorError(
                    f"At {place}: '{fill.group}' is not among the data's groups. {suggest(fill.group, data.groups)}"
                )


FIGURES = ("data", "base_period", "series_fill")
"""The keys that decide which figures a study's settings are applied to."""


class Scenario(Settings):
    """Named settings, kept to be compared. They apply to the study's figures, unless they have `data` of their own."""

    name: Name
    data: Data | None = None
    base_period: Period | None = None
    series_fill: SeriesFill | None = None

    @model_validator(mode="after")
    def _check_figures(self) -> Self:
        if self.data is None and (self.base_period or self.series_fill):
            raise DorError("A scenario without its own 'data' takes 'base_period' and 'series_fill' from the study.")
        return self
