"""Edits to a study's people, and the study without their names."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from dor_core.elicitation import Scoring
from dor_core.errors import DorError
from dor_core.study.person import Person
from dor_core.study.study import Study


def add_person(study: Study, name: str, **details: Any) -> Study:
    person = Person.from_dict({"name": _free_name(study, name), **details})
    return study.replace(people=[*study.people, person])


def edit_person(study: Study, name: str, /, **changes: Any) -> Study:
    """A new name reaches the scenarios too. Other changes do not, since a scenario records how things stood."""
    old = study.find_person(name)
    if "name" in changes:
        changes["name"] = _free_name(study, changes["name"], renaming=old)
    new = old.replace(**changes)
    study = study.replace(people=[new if person is old else person for person in study.people])
    if new.name == name:
        return study
    return _everywhere(study, lambda people: _renamed(people, {name: new.name}))


def enter_decks(study: Study, name: str, decks: Mapping[str, Scoring | None]) -> Study:
    """Cards that the organiser laid for someone, who is added if they are new."""
    name = " ".join(name.split())
    if name not in {person.name for person in study.people}:
        study = add_person(study, name)
    person = study.find_person(name).with_decks(decks)
    if not person.preferences or any(len(deck.units()) < 2 for deck in decks.values() if deck):
        raise DorError("Lay at least two cards on a level, so that there is an order to save.")
    return edit_person(study, name, preferences=person.preferences)


def remove_person(study: Study, name: str) -> Study:
    """They go from the scenarios too, so that the file keeps nothing of them."""
    study.find_person(name)
    return _everywhere(study, lambda people: [person for person in people if person.name != name])


def with_organiser_as_person(study: Study) -> Study:
    """The study's own judgements become a person's, who can be named, weighed or left out like any other."""
    if (organiser := study.organiser) is None:
        return study
    if any(entry.examples for entry in study.classes):
        raise DorError("The examples of the classes are the organiser's judgements. Remove them first.")
    return study.replace(preferences=study.binding, people=[*study.people, organiser])


def anonymised(study: Study) -> Study:
    """People become Person 1, Person 2 and so on, without comments or telling groups. The figures stay the same."""
    if not (numbers := _numbers(study)):
        return study

    def nameless(people: tuple[Person, ...]) -> list[Person]:
        telling = telling_groups(people)
        return [
            person.replace(
                name=_alias(numbers[person.name]),
                group=None if person.group in telling else person.group,
                comment=None,
                answer=None,
            )
            for person in sorted(people, key=lambda person: numbers[person.name])
        ]

    return _everywhere(study, nameless)


def telling_groups(people: Sequence[Person]) -> set[str]:
    """The label of a group of one is a name by other means."""
    sizes = Counter(person.group for person in people if not person.left_out)
    return {person.group for person in people if person.group and sizes[person.group] < 2}


def published_names(study: Study) -> dict[str, str]:
    """What `as_published` calls each person that it renames, in its order."""
    return {} if study.show_names else {name: _alias(number) for name, number in _numbers(study).items()}


def as_published(study: Study) -> Study:
    """What a report or a link to view may hold: no names, unless the organiser chose `show_names`."""
    return study if study.show_names else anonymised(study)


def view_of(study: Study, name: str) -> Study:
    """`study.for_person`, with a note that says so in any report of it."""
    note = f"{whose_results(study, name)} {study.note}".strip()
    return study.for_person(name).replace(note=note[:10_000])


def whose_results(study: Study, name: str) -> str:
    """For anything that takes one person's results away."""
    return f"These results rest on the judgements of {name if study.show_names else 'one member of the panel'} alone."


def _numbers(study: Study) -> dict[str, int]:
    """By a hash of their judgements, since the order of a list of invitations, or of arrival, would tell who is who."""

    def lot(person: Person) -> bytes:
        return hashlib.sha256(person.model_dump_json(include={"preferences"}).encode()).digest()

    everyone = [person for holder in (study, *study.scenarios) for person in sorted(holder.people, key=lot)]
    return {name: number for number, name in enumerate(dict.fromkeys(each.name for each in everyone), start=1)}


def _alias(number: int) -> str:
    return f"Person {number}"


def _everywhere(study: Study, change: Callable[[tuple[Person, ...]], list[Person]]) -> Study:
    scenarios = [scenario.replace(people=change(scenario.people)) for scenario in study.scenarios]
    return study.replace(people=change(study.people), scenarios=scenarios)


def _renamed(people: Iterable[Person], names: dict[str, str]) -> list[Person]:
    return [person.replace(name=names.get(person.name, person.name)) for person in people]


def _free_name(study: Study, wanted: str, renaming: Person | None = None) -> str:
    if not (name := " ".join(wanted.split())):
        raise DorError("A person needs a name. Type one, or a code if they are to stay unnamed.")
    if any(person.name == name and person is not renaming for person in study.people):
        raise DorError(f"Someone is called '{name}' already. Choose another name.")
    if renaming and name != renaming.name:
        for scenario in study.scenarios:
            if {name, renaming.name} <= {person.name for person in scenario.people}:
                raise DorError(f"Someone else is called '{name}' in the scenario '{scenario.name}'. Choose another.")
    return name
