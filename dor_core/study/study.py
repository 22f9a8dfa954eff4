"""The study: the one state that the file, the dashboard, the cache and a link all share."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, count
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, model_validator

from dor_core import limits
from dor_core.elicitation import Importance, Judgement, Scoring
from dor_core.errors import DorError, suggest
from dor_core.schema import Name, first_repeat
from dor_core.study import files
from dor_core.study.data import Data
from dor_core.study.map import Map
from dor_core.study.person import ORGANISER, Person
from dor_core.study.settings import Scenario, Settings

FORMAT = 1


class Study(Settings):
    """Frozen and validated. An edit makes a new one: `study.replace(tolerance=0.05)`."""

    format: Annotated[int, Field(strict=True, ge=1)] = FORMAT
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
    data: Data

    @classmethod
    def load(cls, path: str | Path) -> Self:
        """Read a study file. This alone follows `data.file`."""
        return cls.from_dict(files.load(Path(path), FORMAT))

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Read a study that came from elsewhere. It never opens a file."""
        return cls.from_dict(files.parse(text, FORMAT))

    def to_json(self) -> str:
        """The study with its data inline, so that it stands alone."""
        content = self.to_dict()
        return files.dump({key: content.pop(key) for key in ("format", "title", "note")} | content)

    def save(self, path: str | Path) -> None:
        files.write_whole(Path(path), self.to_json().encode())

    @cached_property
    def digest(self) -> str:
        """Equal for equal content, so it can key a cache."""
        return hashlib.sha256((self.data.digest + self.model_dump_json(exclude={"data"})).encode()).hexdigest()

    def __hash__(self) -> int:
        return hash(self.digest)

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
        entries[place : place + 1] = [new]
        return self.replace(preferences=entries)

    def with_another(self, new: Scoring) -> Self:
        """Add a deck beside those that its node has already."""
        return self.replace(preferences=[*self.preferences, new])

    def without_preference(self, old: Judgement) -> Self:
        return self.replace(preferences=[preference for preference in self.preferences if preference != old])

    def find_person(self, name: str) -> Person:
        by_name = {person.name: person for person in self.people}
        if name not in by_name:
            raise DorError(f"Nobody is called '{name}' in this study. {suggest(name, by_name)}")
        return by_name[name]

    @property
    def organiser(self) -> Person | None:
        """The study's own judgements as one more person's. Its importance statements are no part: they bind all."""
        own = tuple(entry for entry in self.preferences if not isinstance(entry, Importance))
        name, taken = ORGANISER, {person.name for person in self.people}
        while name in taken:
            name += " (the study)"
        return Person(name=name, preferences=own) if own else None

    @property
    def panel(self) -> tuple[Person, ...]:
        """Everyone who counts, the organiser last. It is empty unless the study has people who are not left out."""
        counted = tuple(person for person in self.people if not person.left_out)
        return (*counted, organiser) if counted and (organiser := self.organiser) else counted

    def for_person(self, name: str) -> Self:
        """A study of one person's judgements, left out or not, after the importance statements that bind all."""
        organiser = self.organiser
        person = organiser if organiser and organiser.name == name else self.find_person(name)
        binding = [entry for entry in self.preferences if isinstance(entry, Importance)]
        return self.replace(preferences=[*binding, *person.preferences], people=(), scenarios=(), baseline=None)

    @model_validator(mode="before")
    @classmethod
    def _refuse_what_cannot_be_read(cls, given: Any) -> Any:
        if isinstance(given, dict):
            files.check_format(given, FORMAT)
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
            below = [node.name for node in nodes[name].walk()][1:]
            for criterion in preference.named_criteria():
                if criterion not in below:
                    raise DorError(f"{at} '{criterion}' is not under '{name}'. {suggest(criterion, below)}")
        references = sum(len(entry.units()) for entry in preferences if isinstance(entry, Scoring))
        statements = sum(entry.size for entry in preferences if not isinstance(entry, Scoring))
        limits.check(references, limits.REFERENCES, "reference cards in all", "Use fewer on each level.")
        limits.check(statements, limits.STATEMENTS, "statements", "Remove some.")
