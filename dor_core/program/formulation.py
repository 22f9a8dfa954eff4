"""The one program behind every model and every method, stated in linopy."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from dor_core.arrays import Floats, Integers
from dor_core.elicitation import Claim, Scale, Scoring, Statements
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.program.variables import Model, Sense


@dataclass(frozen=True)
class Deck:
    """Where one deck sits in x. Its card variable is the card value times `span`, which keeps it near 1."""

    node: str
    scale: Scale
    features: Floats
    """Of the first unit of each level."""
    levels: Integers
    deviations: Integers
    card: int | None
    span: float


@dataclass(frozen=True)
class Program:
    polytope: Polytope
    decks: Mapping[str, Deck]
    """By the names of `Study.scorings`."""
    deviation: Floats
    """The row that sums all deviations."""

    def within(self, budget: float) -> Polytope:
        """Those x whose total deviation is at most `budget`."""
        return self.polytope.with_walls(budget * self.polytope.total - self.deviation)


def formulate(problem: Problem, scales: Mapping[str, Scale]) -> Program:
    """The paper's program: a deck's units are worth their levels, give or take, and its cards measure the gaps."""
    entries = problem.study.scorings
    statements = [entry for entry in problem.study.judgements if isinstance(entry, Statements)]
    said = _by_sense(problem, [stated.claim for entry in statements for stated in problem.stated(entry)])
    laid = _by_sense(problem, [claim for name, scale in scales.items() for claim in _order(entries[name], scale)])

    model = _declare(problem, scales)
    weight = model["weight"]
    model.require("normalised", np.ones(problem.size) @ weight, "=", 1)
    model.require("order", np.vstack([laid[">"], said[">"], said[">="]]) @ weight, ">=")
    model.require("order", np.vstack([laid["="], said["="]]) @ weight, "=")

    decks, cards, deviation = {}, [], model.nothing
    for name, scale in scales.items():
        level, card, over, under = (model[kind, name] for kind in ("level", "card", "over", "under"))
        features, level_of = problem.as_judged(entries[name], _units(scale)), _level_of(scale)
        model.require("match", features @ weight - over.each + under.each - level.each[level_of], "=")
        # The last level's gap leads down to zero, on a scale that has one.
        gaps = -np.diff(level.each, axis=0, append=0)[: len(scale.gaps)]
        for rule, sense in _gap_rules(scale, gaps, card.each.sum(axis=0)):
            model.require("gaps", rule, sense)
        cards.append(card.each)
        deviation = deviation + (over.each + under.each).sum(axis=0)
        decks[name] = Deck(
            entries[name].criterion,
            scale,
            features[np.unique(level_of, return_index=True)[1]],
            levels=level.labels,
            deviations=np.r_[over.labels, under.labels],
            card=card.labels.item() if _has_card(scale) else None,
            span=_span(scale),
        )
    return Program(model.polytope(weight, strict=[*cards, said[">"] @ weight]), decks, deviation)


def _declare(problem: Problem, scales: Mapping[str, Scale]) -> Model:
    counts: dict[Hashable, int] = {"weight": problem.size}
    counts |= {("level", name): len(scale.levels) for name, scale in scales.items()}
    counts |= {("card", name): int(_has_card(scale)) for name, scale in scales.items()}
    counts |= {(side, name): len(_units(scale)) for side in ("over", "under") for name, scale in scales.items()}
    return Model(counts, signed=[("level", name) for name in scales])


def _gap_rules(scale: Scale, gaps: Floats, card: Floats) -> Iterator[tuple[Floats, Sense]]:
    """Each against zero. Ratios are not linear: their levels stay free here, and `ratios.py` ties them together."""
    if scale.reading == "cardinal":
        for gap, (low, high) in zip(gaps, scale.gaps, strict=True):
            yield gap - low / _span(scale) * card, "=" if low == high else ">="
            if low < high < np.inf:
                yield high / _span(scale) * card - gap, ">="
    elif scale.reading == "differences":
        larger = scale.larger_gaps()
        for gap in gaps:
            yield gap if larger else gap - card, ">="
        for i, j in larger:
            yield gaps[i] - gaps[j] - card, ">="
        for i, j in scale.equal_gaps():
            yield gaps[i] - gaps[j], "="


def _order(entry: Scoring, scale: Scale) -> list[Claim]:
    node = entry.criterion
    heads = [level[0] for level in scale.levels]
    ties = [Claim.level_with(node, level[0], other) for level in scale.levels for other in level[1:]]
    steps = [Claim.above(node, upper, lower) for upper, lower in pairwise(heads)]
    return [replace(claim, period=entry.period) for claim in ties + steps]


def _by_sense(problem: Problem, claims: list[Claim]) -> dict[str, Floats]:
    rows = np.vstack([np.empty((0, problem.size)), *map(problem.rows, claims)])
    senses = np.array([condition.sense for claim in claims for condition in claim.conditions], dtype=str)
    return {sense: rows[senses == sense] for sense in (">", ">=", "=")}


def _units(scale: Scale) -> list[str]:
    return [unit for level in scale.levels for unit in level]


def _level_of(scale: Scale) -> Integers:
    """The level of each of its units."""
    return np.repeat(np.arange(len(scale.levels)), [len(level) for level in scale.levels])


def _has_card(scale: Scale) -> bool:
    return bool(scale.gaps) and scale.reading != "ratios"


def _span(scale: Scale) -> float:
    return sum(low for low, _ in scale.gaps) if scale.gaps and scale.reading == "cardinal" else 1.0
