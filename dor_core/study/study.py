"""The study: the one state that the file, the dashboard, the cache and a link all share."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, count
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, Field, StrictBool, model_validator

from dor_core import limits
from dor_core.elicitation import Examples, Importance, Judgement, Scoring
from dor_core.errors import DorError, suggest
from dor_core.schema import Name, Period, first_repeat
from dor_core.study import credit, files, formats
from dor_core.study.classes import Classes
from dor_core.study.data import Data, SeriesFill
from dor_core.study.map import Map
from dor_core.study.naming import with_codes
from dor_core.study.person import ORGANISER, Person
from dor_core.study.settings import FIGURES, Scenario, Settings

Dated = TypeVar("Dated", bound=Judgement)


class Study(Settings):
    """Frozen and validated. An edit makes a new one: `study.replace(tolerance=0.05)`."""

    format: Annotated[int, Field(strict=True, ge=1), AfterValidator(lambda _: 1)] = 1
    """The number belongs to the file, where `to_json` sets it. It makes no two studies differ."""
    title: Annotated[str, Field(max_length=1000)] = ""
    note: Annotated[str, Field(max_length=10_000)] = ""
    noun: tuple[Name, Name] = ("unit", "units")
    seed: Annotated[int, Field(strict=True, ge=0, lt=2**63)] = 0
    samples: Annotated[int, Field(strict=True, ge=1, le=limits.SAMPLES)] = 5_000
    scenarios: Annotated[tuple[Scenario, ...], Field(max_length=limits.SCENARIOS)] = ()
    baseline: Name | None = None
    map: Map | None = None
    show_names: StrictBool = Field(default=False, exclude_if=lambda shown: not shown)
    """Whether reports and links to view name the people."""
    period: Period | None = None
    """The year in view. By default it is the data's own."""
    base_period: Period | None = None
    """The year on which the scales are set. By default they are set on all years together."""
    series_fill: SeriesFill | None = None
    group_weight: Name | None = None
    """The column, such as population, by which a unit counts in the score of its group."""
    data: Data

    @classmethod
    def load(cls, path: str | Path) -> Self:
        """Read a study file. This alone follows `data.file`."""
        return cls.from_dict(files.load(Path(path), formats.NEWEST))

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Read a study that came from elsewhere. It never opens a file."""
        return cls.from_dict(files.parse(text, formats.NEWEST))

    def to_json(self) -> str:
        """The study with its data inline, so that it stands alone."""
        content = with_codes(self).to_dict()
        content["format"] = formats.lowest_for(content)
        return files.dump({key: content.pop(key) for key in ("format", "title", "note")} | content)

    def save(self, path: str | Path) -> None:
        files.write_whole(Path(path), self.to_json().encode())

    @cached_property
    def digest(self) -> str:
        """Equal for equal content, so it can key a cache."""
        return hashlib.sha256((self.data.digest + self.model_dump_json(exclude={"data"})).encode()).hexdigest()

    def __hash__(self) -> int:
        return hash(self.digest)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with these keys changed. The baseline stays on the figures that it was pinned on."""
        new = super().replace(**changes)
        if "note" not in changes and (note := credit.after_change(self, new)) != new.note:
            new = new.replace(note=note)
        if new.baseline is None or new.baseline != self.baseline or changes.keys().isdisjoint(FIGURES):
            return new
        scenarios = [
            scenario.replace(**dict.fromkeys(FIGURES))
            if scenario.name == new.baseline and all(getattr(scenario, key) == getattr(new, key) for key in FIGURES)
            else scenario
            for scenario in self.with_baseline_apart(new.scenarios)
        ]
        return new.replace(scenarios=scenarios)

    def with_baseline_apart(self, scenarios: Sequence[Scenario]) -> list[Scenario]:
        """The scenarios, where the baseline has taken this study's figures for its own, ahead of a change to them."""
        figures = {key: getattr(self, key) for key in FIGURES}
        return [old.replace(**figures) if old.name == self.baseline and not old.data else old for old in scenarios]

    @property
    def period_in_view(self) -> str | None:
        """None for a study without years."""
        return self.period or self.data.period

    def period_of(self, judgement: Judgement) -> str | None:
        """The year whose figures it was made on."""
        return judgement.period or self.data.period

    def period_to_judge(self, criterion: str) -> str | None:
        """The year whose figures go on the node's cards: that of its judgements so far, or else the year in view."""
        made = (self.period_of(entry) for entry in self.preferences_on(criterion) if entry.units())
        return next(made, self.period_in_view)

    def dated(self, new: Dated) -> Dated:
        """A new judgement, with the year of the figures that were shown for it."""
        period = self.period_to_judge(new.criterion)
        return new.replace(period=period) if period and new.units() and not new.period else new

    def preferences_on(self, criterion: str) -> tuple[Judgement, ...]:
        return tuple(preference for preference in self.preferences if preference.criterion == criterion)

    @property
    def scorings(self) -> dict[str, Scoring]:
        """The decks and other scored entries. A node's first goes by the node's name, its second by 'Name (2)'."""
        named: dict[str, Scoring] = {}
        nodes = {node.name for node in self.criteria.inner_nodes}
        for entry in self.preferences:
            if isinstance(entry, Scoring):
                further = (name for number in count(2) if (name := f"{entry.criterion} ({number})") not in nodes)
                named[next(name for name in chain([entry.criterion], further) if name not in named)] = entry
        return named

    def with_preference(self, new: Judgement, *, in_place_of: Judgement | None = None) -> Self:
        """Add a judgement, in place of the given one, or else of the first of its kind that the node has already."""
        entries: list[Judgement] = list(self.preferences)
        matches = [old == in_place_of if in_place_of else old.slot == new.slot for old in entries]
        place = matches.index(True) if any(matches) else len(entries)
        entries[place : place + 1] = [self.dated(new)]
        return self.replace(preferences=entries)

    def with_another(self, new: Scoring) -> Self:
        """Add a deck beside those that its node has already."""
        return self.replace(preferences=[*self.preferences, self.dated(new)])

    def without_preference(self, old: Judgement) -> Self:
        return self.replace(preferences=[preference for preference in self.preferences if preference != old])

    def with_judgement_changed(self, old: Judgement, new: Judgement | None) -> Self:
        """One of `judgements` replaced, or with None taken out."""
        if not isinstance(old, Examples):
            entries = [new if entry is old else entry for entry in self.preferences]
            return self.replace(preferences=[entry for entry in entries if entry])
        classes = self.classes_on(old.criterion)
        return self.with_classes(old.criterion, classes.with_units(new.units()) if classes and new else None)

    def with_classes(self, criterion: str, new: Classes | None) -> Self:
        """The node's classes set, or with None removed."""
        entries = {entry.criterion: entry for entry in self.classes} | {criterion: new}
        return self.replace(classes=[entry for entry in entries.values() if entry])

    def find_person(self, name: str) -> Person:
        by_name = {person.name: person for person in self.people}
        if name not in by_name:
            raise DorError(f"Nobody is called '{name}' in this study. {suggest(name, by_name)}")
        return by_name[name]

    @property
    def binding(self) -> tuple[Importance, ...]:
        """The study's own importance statements, which hold for every person."""
        return tuple(entry for entry in self.preferences if isinstance(entry, Importance))

    @property
    def organiser(self) -> Person | None:
        """The study's own judgements as one more person's. Its importance statements are no part: they bind all."""
        own = tuple(entry for entry in self.preferences if not isinstance(entry, Importance))
        name, taken = ORGANISER, {person.name for person in self.people}
        while name in taken:
            name += " (the study)"
        return Person(name=name, preferences=own) if own or any(entry.examples for entry in self.classes) else None

    @property
    def panel(self) -> tuple[Person, ...]:
        """Everyone who counts, the organiser last. It is empty unless the study has people who are not left out."""
        counted = tuple(person for person in self.people if not person.left_out)
        return (*counted, organiser) if counted and (organiser := self.organiser) else counted

    def for_person(self, name: str) -> Self:
        """A study of one person's judgements, left out or not, after the importance statements that bind all."""
        organiser = self.organiser
        person = organiser if organiser and organiser.name == name else self.find_person(name)
        # Examples and dividers are the organiser's judgements, while sizes and cut-offs are rules for all.
        classes = [entry for entry in self.classes if person is organiser or not entry.units()]
        judged = {"preferences": [*self.binding, *person.preferences], "classes": classes}
        return self.replace(**judged, people=(), scenarios=(), baseline=None)

    @model_validator(mode="before")
    @classmethod
    def _refuse_what_cannot_be_read(cls, given: Any) -> Any:
        if isinstance(given, dict):
            files.check_format(given, formats.NEWEST)
            if isinstance(given.get("data"), dict) and "file" in given["data"]:
                raise DorError(
                    "This study points to a data file, which is only followed from the command line and Study.load. "
                    "Put the data inside it: Study.load(path).save(new_path) does that."
                )
        return given

    @model_validator(mode="after")
    def _check_tree(self) -> Self:
        tree = self.criteria
        if not tree.children:
            raise DorError(f"At criteria: '{tree.name}' needs 'children', with at least one indicator.")
        limits.check(tree.depth, limits.DEPTH, "levels in the tree", "Flatten it.")
        limits.check(len(tree.leaves), limits.INDICATORS, "indicators", "Leave some out, or analyse one branch.")
        limits.check(len(tree.inner_nodes), limits.NODES, "pillars", "Merge some.")
        if (repeat := first_repeat(node.name for node in tree.walk())) is not None:
            raise DorError(f"At criteria: '{repeat}' is in the tree twice. Rename or remove one.")
        for leaf in tree.leaves:
            if leaf.name not in self.data.columns:
                raise DorError(f"At criteria: '{leaf.name}' is not a column. {suggest(leaf.name, self.data.columns)}")
        if (repeat := first_repeat(scenario.name for scenario in self.scenarios)) is not None:
            raise DorError(f"At scenarios: two are called '{repeat}'. Rename one.")
        if kept := [scenario.data for scenario in self.scenarios if scenario.data]:
            cells = sum(len(table.alternatives) * _width(table) for table in (self.data, *kept))
            remedy = "Delete the baseline, or another scenario that keeps earlier figures."
            limits.check(cells, limits.CELLS, "cells in the table and its earlier versions", remedy)
        self._check_preparation(self.data)
        if self.baseline not in (None, *(names := [scenario.name for scenario in self.scenarios])):
            raise DorError(f"At baseline: '{self.baseline}' is not a scenario. {suggest(str(self.baseline), names)}")
        return self

    @model_validator(mode="after")
    def _check_preferences(self) -> Self:
        self._check_judgements(self.preferences, "preferences")
        limits.check(len(self.people), limits.PEOPLE, "people", "Delete some, or split the panel.")
        if (repeat := first_repeat(person.name for person in self.people)) is not None:
            raise DorError(f"At people: two are called '{repeat}'. Rename one.")
        for place, person in enumerate(self.people):
            self._check_judgements(person.preferences, f"people[{place}].preferences")
        return self

    @model_validator(mode="after")
    def _check_years_and_classes(self) -> Self:
        for key in ("period", "base_period"):
            if period := getattr(self, key):
                self.data.check_period(period, f"At {key}: ")
        if self.series_fill and not self.data.periods:
            raise DorError("At series_fill: the data has no years. Read the file with the period 'all', or remove it.")
        if self.group_weight and self.group_weight not in self.data.columns:
            columns = self.data.columns
            raise DorError(
                f"At group_weight: '{self.group_weight}' is not a column. {suggest(self.group_weight, columns)}"
            )
        self._check_classes(self.data)
        return self

    def _check_judgements(self, preferences: Sequence[Judgement], key: str) -> None:
        nodes = {node.name: node for node in self.criteria.inner_nodes}
        units = set(self.data.alternatives)
        for place, preference in enumerate(preferences):
            at, name = f"At {key}[{place}]:", preference.criterion
            if name not in nodes:
                raise DorError(f"{at} '{name}' is not a group of indicators in the tree. {suggest(name, nodes)}")
            for unit in preference.units():
                if unit not in units:
                    raise DorError(
                        f"{at} '{unit}' is not among the alternatives. {suggest(unit, self.data.alternatives)}"
                    )
            if preference.period:
                self.data.check_period(preference.period, f"{at} ")
            below = [node.name for node in nodes[name].walk()][1:]
            for criterion in preference.named_criteria():
                if criterion not in below:
                    raise DorError(f"{at} '{criterion}' is not under '{name}'. {suggest(criterion, below)}")
        references = sum(entry.size for entry in preferences if isinstance(entry, Scoring))
        statements = sum(entry.size for entry in preferences if not isinstance(entry, Scoring))
        limits.check(references, limits.REFERENCES, "reference cards in all", "Use fewer on each level.")
        limits.check(statements, limits.STATEMENTS, "statements", "Remove some.")


def _width(table: Data) -> int:
    return len(table.columns) + len(table.series or ()) * len(table.periods or ())
