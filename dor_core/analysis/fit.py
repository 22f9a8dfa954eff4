"""How well the judgements are met."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core.arrays import Floats
from dor_core.elicitation import Scale
from dor_core.program.compatible import CompatibleSet
from dor_core.solver import ZERO


@dataclass(frozen=True)
class Fit:
    """The fitted function: of those that deviate least, the one whose smallest card value is largest."""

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
    """By criterion and reference unit: its `value`, its level's `target`, the `deviation`, and that `in_cards`."""
    gaps: pd.DataFrame
    """A row for each gap: `criterion`, `upper`, `lower` (None for zero), the `fewest` and `most` cards that were
    given, the cards `implied` by the fitted values, and `off_by`, which is 0 within the range. Where the judgement
    gives scores, these count score points."""


def describe_fit(compatible: CompatibleSet) -> Fit:
    problem, decks = compatible.problem, compatible.program.decks
    weights = compatible.fitted[: problem.size]
    cards = {node: value for node in decks if (value := compatible.card_value(node)) is not None}
    with_cards = {entry.criterion for entry in problem.study.preferences if entry.method == "cards"}
    deviations, gaps = [], []
    for node, deck in decks.items():
        scale, card = deck.scale, cards.get(node, np.nan)
        values = problem.features(node, [level[0] for level in scale.levels]) @ weights
        misses = values - compatible.fitted[deck.levels]
        misses = misses * (np.abs(misses) > ZERO) * problem.unit + 0.0
        values = values * problem.unit
        for level, value, miss in zip(scale.levels, values, misses, strict=True):
            deviations += [(node, unit, value, value - miss, miss, miss / card) for unit in level]
        if scale.reading != "cardinal" or any(notice.code == "fitted_ratios" for notice in scale.notices):
            continue
        own_card = node in with_cards
        for place, (low, high) in enumerate(scale.gaps):
            at_zero = place + 1 == len(values)
            implied = (values[place] - (0 if at_zero else values[place + 1])) / card
            off_by = round(implied - min(max(implied, low), high), 6) + 0.0
            lower = None if at_zero else scale.levels[place + 1][0]
            gaps.append(
                (node, scale.levels[place][0], lower, low - own_card, high - own_card, implied - own_card, off_by)
            )
    margins = [cards[node] for node in cards if decks[node].scale.reading == "differences"]
    return Fit(
        error=compatible.error,
        tolerance=compatible.tolerance,
        smallest_card_value=min(cards.values(), default=None),
        margin=compatible.ratio_margin or min(margins, default=None),
        card_value=pd.Series(cards, dtype=float),
        parameters=pd.Series(problem.model.parameters(weights) + 0.0, list(problem.model.parameter_names)),
        weights=weights,
        scales=tuple((node, deck.scale) for node, deck in decks.items()),
        scores={node: pd.Series(deck.scale.scores) for node, deck in decks.items() if deck.scale.scores},
        deviations=pd.DataFrame(
            deviations, columns=["criterion", "unit", "value", "target", "deviation", "in_cards"]
        ).set_index(["criterion", "unit"]),
        gaps=pd.DataFrame(
            gaps, columns=["criterion", "upper", "lower", "fewest", "most", "implied", "off_by"], dtype=object
        ).astype(dict.fromkeys(["fewest", "most", "implied", "off_by"], float)),
    )
