"""Divider cards, which part a deck into classes."""

from collections.abc import Sequence
from itertools import count

from dor_core.elicitation import Cards
from dor_core.study import Study
from dor_core.study.classes import Classes


def dividers_of(study: Study, deck: Cards | None) -> tuple[str, ...]:
    """For each divider in this deck, from the top, the unit that it lies under."""
    classes = deck and study.classes_on(deck.criterion)
    if not (classes and classes.dividers) or classes.deck_among(study.preferences) != deck:
        return ()
    return classes.dividers


def may_divide(study: Study, deck: Cards | None) -> bool:
    """Dividers never push out classes that were made in another way, or in another deck."""
    if deck is None:
        return False
    classes = study.classes_on(deck.criterion)
    return classes is None or (classes.rule == "dividers" and classes.deck_among(study.preferences) in (deck, None))


def with_dividers(study: Study, node: str, dividers: Sequence[str]) -> Study:
    """The classes that these dividers make. Names that the user gave stay with their classes."""
    if not dividers:
        return study.with_classes(node, None)
    old = study.classes_on(node)
    names = _numbered(len(dividers) + 1)
    if old and old.dividers and list(old.names) != _numbered(len(old.names)):
        names = _carried(list(old.names), old.dividers, dividers)
    return study.with_classes(node, Classes(criterion=node, names=tuple(names), dividers=tuple(dividers)))


def _numbered(size: int) -> list[str]:
    return [f"Class {number}" for number in range(1, size + 1)]


def _carried(names: list[str], old: Sequence[str], new: Sequence[str]) -> list[str]:
    """The class under the first divider that differs is the one that comes or goes."""
    pairs = enumerate(zip(old, new, strict=False))
    under = 1 + next((place for place, (was, now) in pairs if was != now), min(len(old), len(new)))
    if len(new) < len(old):
        return names[:under] + names[under + len(old) - len(new) :]
    free = (name for number in count(under + 1) if (name := f"Class {number}") not in names)
    return names[:under] + [next(free) for _ in range(len(new) - len(old))] + names[under:]
