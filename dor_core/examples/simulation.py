"""Simulated people, for the example panel and for measurements. They are nobody's view."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from dor_core.elicitation import Cards
from dor_core.preparation import prepare
from dor_core.study import Criterion, Person, Study

SLIP = 0.2
"""A judge's error, as a share of the spread of all units' values."""
GREEN = {"Circular economy": 24, "Innovation": 5, "Smart specialization": 5}
INDUSTRIAL = {"Circular economy": 3, "Innovation": 16, "Smart specialization": 14}
ITALIAN_HANDS = {
    "Overall": ("Lombardy", "Trentino-South Tyrol", "Lazio", "Basilicata", "Campania"),
    "Innovation": ("Lombardy", "Emilia-Romagna", "Friuli-Venezia Giulia", "Marche", "Campania"),
}


def simulated_people(
    study: Study, hands: Mapping[str, Sequence[str]], leanings: Sequence[Mapping[str, float]], seed: int = 0
) -> list[Person]:
    """One person for each leaning, who lays the cards of `hands` on each of its nodes.

    Every parent splits a person's true weight among its children by a Dirichlet draw. A leaning gives the children's
    concentrations, which are otherwise 1.
    """
    values, people = prepare(study).values, []
    for number, leaning in enumerate(leanings, start=1):
        random = np.random.default_rng([seed, number])
        truth = _true_values(study.criteria, values, leaning, random)
        decks = [_laid(node, truth[node], hand, random) for node, hand in hands.items()]
        people.append(Person(name=f"Simulated {number}", preferences=tuple(decks)))
    return people


def _true_values(
    node: Criterion, values: pd.DataFrame, leaning: Mapping[str, float], random: np.random.Generator
) -> dict[str, pd.Series]:
    if not node.children:
        return {node.name: values[node.name]}
    found: dict[str, pd.Series] = {}
    for child in node.children:
        found |= _true_values(child, values, leaning, random)
    weights = random.dirichlet([leaning.get(child.name, 1) for child in node.children])
    return found | {node.name: pd.DataFrame({child.name: found[child.name] for child in node.children}) @ weights}


def _laid(node: str, truth: pd.Series, hand: Sequence[str], random: np.random.Generator) -> Cards:
    """The cards in the order seen, with 10 to 24 steps spread over the gaps, give or take one blank card."""
    seen = (truth[list(hand)] + random.normal(0, SLIP * truth.std(), len(hand))).sort_values(ascending=False)
    gaps = -np.diff(seen)
    blanks = np.maximum(np.round(gaps / gaps.sum() * random.integers(10, 25)) - 1, 0).astype(int).tolist()
    ranges = [*((max(count - 1, 0), count + 1) for count in blanks), (None, None)]
    levels = [{"alternatives": [unit], "cards_below": cards} for unit, cards in zip(seen.index, ranges, strict=True)]
    return Cards.from_dict({"criterion": node, "levels": levels})
