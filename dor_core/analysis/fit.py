"""How well the judgements are met."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core.arrays import Floats
from dor_core.elicitation import Cards, Scale
from dor_core.program.compatible import CompatibleSet
from dor_core.program.problem import Problem
from dor_core.solver import ZERO


@dataclass(frozen=True)
class Fit:
    """Read literally, the fitted function is the one whose smallest card value is largest, of those that deviate
    least. Read as estimates, it is the barycenter. Decks go by the names of `Study.scorings`."""

    error: float
    tolerance: float
    smallest_card_value: float | None
    margin: float | None
    card_value: pd.Series
    parameters: pd.Series
    weights: Floats
    """The same function as the solver holds it."""
    scales: tuple[tuple[str, Scale], ...]
    """Each deck's node, and its scale as it was fitted."""
    scores: dict[str, pd.Series]
    deviations: pd.DataFrame
    """By criterion and reference unit: its `value`, its level's `target`, the `deviation`, that `in_cards`, and the
    `deck`."""
    gaps: pd.DataFrame
    """A row for each gap: `criterion`, `upper`, `lower` (None for zero), the `fewest` and `most` cards that were
    given, the cards `implied` by the fitted values, `off_by`, which is 0 within the range, and the `deck`. Where the
    judgement gives scores, these count score points."""
    slip: float | None = None
    """Read as estimates: the judge's typical error, as a share of the spread of the units' values."""


@dataclass(frozen=True)
class FittedDeck:
    """One deck under the fitted function. Everything is in the units of the study's values."""

    node: str
    scale: Scale
    values: Floats
    """Of each level's units."""
    misses: Floats
    """Each of those less the value that the judgement gives the level."""
    card: float | None


def describe_fit(compatible: CompatibleSet) -> Fit:
    problem, decks = compatible.problem, {}
    weights = compatible.fitted[: problem.size]
    for name, deck in compatible.program.decks.items():
        values = deck.features @ weights
        misses = values - compatible.fitted[deck.levels]
        misses = misses * (np.abs(misses) > ZERO) * problem.unit + 0.0
        decks[name] = FittedDeck(deck.node, deck.scale, values * problem.unit, misses, compatible.card_value(name))
    return tabulate(problem, weights, decks, compatible.error, compatible.tolerance, compatible.ratio_margin)


def tabulate(
    problem: Problem,
    weights: Floats,
    decks: Mapping[str, FittedDeck],
    error: float,
    tolerance: float = 0.0,
    ratio_margin: float | None = None,
) -> Fit:
    cards = {name: deck.card for name, deck in decks.items() if deck.card is not None}
    margins = [card for name, card in cards.items() if decks[name].scale.reading == "differences"]
    deviations = [
        (deck.node, unit, value, value - miss, miss, miss / cards.get(name, np.nan), name)
        for name, deck in decks.items()
        for level, value, miss in zip(deck.scale.levels, deck.values, deck.misses, strict=True)
        for unit in level
    ]
    scorings = problem.study.scorings
    gaps = [(*row, name) for name, deck in decks.items() for row in _gaps(deck, isinstance(scorings[name], Cards))]
    counts = ["fewest", "most", "implied", "off_by"]
    return Fit(
        error=error,
        tolerance=tolerance,
        smallest_card_value=min(cards.values(), default=None),
        margin=ratio_margin or min(margins, default=None),
        card_value=pd.Series(cards, dtype=float),
        parameters=pd.Series(problem.model.parameters(weights) + 0.0, list(problem.model.parameter_names)),
        weights=weights,
        scales=tuple((deck.node, deck.scale) for deck in decks.values()),
        scores={name: pd.Series(deck.scale.scores) for name, deck in decks.items() if deck.scale.scores},
        deviations=pd.DataFrame(
            deviations, columns=["criterion", "unit", "value", "target", "deviation", "in_cards", "deck"]
        ).set_index(["criterion", "unit"]),
        gaps=pd.DataFrame(gaps, columns=["criterion", "upper", "lower", *counts, "deck"], dtype=object).astype(
            dict.fromkeys(counts, float)
        ),
    )


def _gaps(deck: FittedDeck, has_cards: bool) -> Iterator[tuple[str, str, str | None, float, float, float, float]]:
    scale, values = deck.scale, [*deck.values, 0.0]
    if deck.card is None or scale.reading != "cardinal":
        return
    if any(notice.code == "fitted_ratios" for notice in scale.notices):
        return
    heads = [*(level[0] for level in scale.levels), None]
    own_card = int(has_cards)  # A unit's own card is one step, and no blank one.
    for place, (low, high) in enumerate(scale.gaps):
        implied = (values[place] - values[place + 1]) / deck.card
        off_by = round(implied - min(max(implied, low), high), 6) + 0.0
        counts = low - own_card, high - own_card, implied - own_card
        yield deck.node, scale.levels[place][0], heads[place + 1], *counts, off_by
