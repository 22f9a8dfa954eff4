"""Named classes on one node, and the rule that fills them."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from dor_core import limits
from dor_core.elicitation import Examples, Judgement, Scoring
from dor_core.errors import DorError, suggest
from dor_core.schema import Frozen, Name, Number, Period, first_repeat
from dor_core.wording import counted

Rule = Literal["sizes", "cutoffs", "examples", "dividers"]
RULES: tuple[Rule, ...] = ("sizes", "cutoffs", "examples", "dividers")


class Classes(Frozen):
    criterion: Name
    names: Annotated[tuple[Name, ...], Field(min_length=2, max_length=limits.CLASSES)]
    """Best first."""
    sizes: tuple[Annotated[int, Field(strict=True, ge=1)] | None, ...] | None = None
    """One of them may be None, for all the rest."""
    cutoffs: tuple[Number, ...] | None = None
    examples: dict[Name, Name] | None = None
    dividers: tuple[Name, ...] | None = None
    """For each class but the last, the unit of the node's deck under which its divider card lies."""
    period: Period | None = None
    """The year whose figures the examples were judged on."""

    @model_validator(mode="after")
    def _check_rule(self) -> Self:
        if (repeat := first_repeat(self.names)) is not None:
            raise DorError(f"Two classes are called '{repeat}'. Rename one.")
        if sum(getattr(self, rule) is not None for rule in RULES) != 1:
            raise DorError("Classes need one rule. Give exactly one of 'sizes', 'cutoffs', 'examples' and 'dividers'.")
        if self.period and self.examples is None:
            raise DorError("Only examples have a 'period'. Remove it: the other rules serve every year.")
        count = len(self.names)
        wanted = count if self.rule == "sizes" else count - 1
        if self.rule != "examples" and (given := len(getattr(self, self.rule))) != wanted:
            raise DorError(f"{count} classes need {wanted} '{self.rule}', and there are {given}. Add or remove some.")
        if self.sizes and self.sizes.count(None) > 1:
            raise DorError("Only one class can take all the rest. Give the others a size.")
        for upper, lower in pairwise(self.cutoffs or ()):
            if upper <= lower:
                raise DorError(f"The cut-offs must fall, but {upper:g} stands before {lower:g}. Put the highest first.")
        return self

    @model_validator(mode="after")
    def _check_examples(self) -> Self:
        if self.examples == {}:
            raise DorError("There are no examples. Put at least one unit in a class.")
        limits.check(len(self.examples or ()), limits.EXAMPLES, "examples", "Keep those near a threshold.")
        for unit, name in (self.examples or {}).items():
            if name not in self.names:
                raise DorError(f"{unit} is put in '{name}', which is not a class. {suggest(name, self.names)}")
        return self

    @classmethod
    def from_rows(cls, criterion: str, rule: Rule, rows: Sequence[tuple[str, Any]], period: str | None) -> Self:
        """From a form with a row for each class: its name, and its size, cut-off, examples or divider."""
        names, answers = [name for name, _ in rows], [answer for _, answer in rows]
        if not all(names):
            raise DorError(f"Class {names.index('') + 1} has no name. Type one.")
        given: dict[str, Any] = {rule: answers if rule == "sizes" else answers[:-1]}
        if rule == "examples":
            if (twice := first_repeat(unit for units in answers for unit in units)) is not None:
                raise DorError(f"{twice} is an example of two classes. Take it out of one.")
            given = {"examples": {unit: name for name, units in rows for unit in units}, "period": period}
        elif rule != "sizes" and None in answers[:-1]:
            raise DorError(f"'{names[answers.index(None)]}' has no lower end. Give one.")
        return cls.from_dict({"criterion": criterion, "names": names} | given)

    def check_sizes(self, count: int, plural: str) -> None:
        """For a form, which is stricter than a file: no class grows or shrinks unasked."""
        taken = sum(size or 0 for size in self.sizes or ())
        if self.sizes and (taken >= count if None in self.sizes else taken != count):
            raise DorError(
                f"The sizes add up to {taken:,}, and there are {count:,} {plural}. Change them, or leave one empty "
                "for the class that takes all the rest."
            )

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    @property
    def rule(self) -> Rule:
        return next(rule for rule in RULES if getattr(self, rule) is not None)

    @property
    def judgement(self) -> Examples | None:
        """The examples as a judgement. Dividers add none: their deck already says which unit is above which."""
        if not self.examples:
            return None
        groups = {name: [unit for unit in self.examples if self.examples[unit] == name] for name in self.names}
        filled = {name: group for name, group in groups.items() if group}
        return Examples.from_dict({"criterion": self.criterion, "period": self.period, "groups": filled})

    def units(self) -> tuple[str, ...]:
        return tuple(self.examples or self.dividers or ())

    def deck_among(self, judgements: Sequence[Judgement]) -> Scoring | None:
        """The first deck on the node that has every divider's unit."""
        decks = (entry for entry in judgements if isinstance(entry, Scoring) and entry.criterion == self.criterion)
        return next((deck for deck in decks if set(self.dividers or ()) <= set(deck.units())), None)

    def divided(self, deck: Scoring) -> dict[str, int]:
        """The class of each unit of the deck, counted from 0. A divider moves with the card that it lies under."""
        level_of = {unit: place for place, level in enumerate(deck.order()) for unit in level}
        dividers = [level_of[unit] for unit in self.dividers or ()]
        return {unit: sum(divider < level for divider in dividers) for unit, level in level_of.items()}

    def sizes_for(self, count: int) -> list[int]:
        """The sizes among `count` units. The open class, or else the largest, takes up any difference."""
        if not self.fits(count):
            need = counted(self._fixed, "unit")
            raise DorError(f"The classes need {need}, and {count} are ranked. Make them smaller, or see another year.")
        sizes = [size or 0 for size in self.sizes or ()]
        sizes[self._flexible] = count - self._fixed
        return sizes

    def fits(self, count: int) -> bool:
        return not self.sizes or self._fixed <= count

    @property
    def _flexible(self) -> int:
        sizes = self.sizes or ()
        return sizes.index(None) if None in sizes else sizes.index(max(size or 0 for size in sizes))

    @property
    def _fixed(self) -> int:
        return sum(size or 0 for place, size in enumerate(self.sizes or ()) if place != self._flexible)

    def renamed(self, units: Mapping[str, str]) -> Self:
        examples = self.examples and {units.get(unit, unit): name for unit, name in self.examples.items()}
        dividers = self.dividers and [units.get(unit, unit) for unit in self.dividers]
        return self.replace(examples=examples, dividers=dividers)

    def with_units(self, kept: Collection[str]) -> Self | None:
        """What still holds of it once only these units remain; None if nothing does."""
        if self.examples:
            examples = {unit: name for unit, name in self.examples.items() if unit in kept}
            return self.replace(examples=examples) if examples else None
        if self.dividers:
            return self if all(unit in kept for unit in self.dividers) else None
        if self.sizes and sum(size or 0 for size in self.sizes) != len(kept) and None not in self.sizes:
            opened = [None if place == self._flexible else size for place, size in enumerate(self.sizes)]
            return self.replace(sizes=opened).with_units(kept)
        return self if sum(size or 0 for size in self.sizes or ()) <= len(kept) else None
