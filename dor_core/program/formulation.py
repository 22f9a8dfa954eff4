"""The one program behind every model and every method, stated in linopy."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from dor_core.arrays import Flags, Floats, Integers
from dor_core.elicitation import Claim, Scale, Scoring, Statements
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem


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
    study = problem.study
    statements = [entry for entry in study.judgements if isinstance(entry, Statements)]
    said = _by_sense(problem, [stated.claim for entry in statements for stated in problem.stated(entry)])
    entries = study.scorings
    order = _by_sense(problem, [claim for name, scale in scales.items() for claim in _order(entries[name], scale)])
    references = [problem.as_judged(entries[name], _units(scale)) for name, scale in scales.items()]
    rules = [_gap_rules(scale) for scale in scales.values()]

    stated = _state(
        never_worse=np.vstack([order[">"], said[">"], said[">="]]),
        tied=np.vstack([order["="], said["="]]),
        features=np.vstack([np.empty((0, problem.size)), *references]),
        level_of=_stack([np.eye(len(scale.levels))[_level_of(scale)] for scale in scales.values()]),
        gap_levels=_stack([rule.on_levels for rule in rules]),
        gap_cards=_stack([rule.on_card for rule in rules]),
        gap_is_exact=np.concatenate([np.empty(0, dtype=bool), *(rule.is_exact for rule in rules)]),
    )

    levels, cards, overs, unders = (iter(stated.labels[name].tolist()) for name in ("level", "card", "over", "under"))
    decks = {}
    for (name, scale), features in zip(scales.items(), references, strict=True):
        decks[name] = Deck(
            entries[name].criterion,
            scale,
            features[np.unique(_level_of(scale), return_index=True)[1]],
            levels=np.array([*islice(levels, len(scale.levels))]),
            deviations=np.array([*islice(overs, len(features)), *islice(unders, len(features))]),
            card=next(cards) if _has_card(scale) else None,
            span=_span(scale),
        )
    columns = np.arange(len(stated.signed))
    cards_have_value = stated.labels["card"][:, None] == columns
    leads_are_strict = np.pad(said[">"], [(0, 0), (0, len(columns) - problem.size)])
    strict = np.vstack([cards_have_value, leads_are_strict])
    deviation = 1.0 * np.isin(columns, [stated.labels["over"], stated.labels["under"]])
    return Program(Polytope(stated.walls, stated.equalities, strict, stated.signed, problem.size), decks, deviation)


class _Stated(NamedTuple):
    walls: Floats
    equalities: Floats
    signed: Flags
    """Which variables may be negative."""
    labels: dict[str, Integers]
    """Where each kind of variable sits in x."""


def _state(
    never_worse: Floats,
    tied: Floats,
    features: Floats,
    level_of: Floats,
    gap_levels: Floats,
    gap_cards: Floats,
    gap_is_exact: Flags,
) -> _Stated:
    """The paper's program."""
    # linopy takes over a second to import, which commands that solve nothing should not pay.
    import linopy
    import pandas as pd
    import xarray as xr

    model = linopy.Model()

    def variable(name: str, count: int, lower: float = 0) -> linopy.Variable | None:
        return (
            model.add_variables(lower, coords=[pd.RangeIndex(count, name=f"{name}_at")], name=name) if count else None
        )

    def require(name: str, sense: str, *terms: tuple[Floats, linopy.Variable | None], rhs: float = 0) -> None:
        """Σ matrix @ variable against `rhs`. Built in one step, as linopy's operators align labels at 10 ms a term."""
        used = [(matrix, var) for matrix, var in terms if var is not None]
        if not used or not (count := len(used[0][0])):
            return
        coefficients = np.hstack([matrix for matrix, _ in used])
        labels = np.where(coefficients != 0, np.concatenate([var.labels.values for _, var in used]), -1)
        row = f"{name}_at"
        data = {
            "coeffs": ((row, "_term"), coefficients),
            "vars": ((row, "_term"), labels),
            "sign": (row, np.full(count, sense)),
            "rhs": (row, np.full(count, float(rhs))),
        }
        model.add_constraints(linopy.Constraint(xr.Dataset(data, {row: np.arange(count)}), model), name=name)

    weight = variable("weight", features.shape[1])
    level = variable("level", level_of.shape[1], lower=-np.inf)
    card = variable("card", gap_cards.shape[1])
    over, under = variable("over", len(features)), variable("under", len(features))
    each = np.eye(len(features))

    require("normalised", "=", (np.ones((1, features.shape[1])), weight), rhs=1)
    require("order", ">=", (never_worse, weight))
    require("ties", "=", (tied, weight))
    require("match", "=", (features, weight), (-each, over), (each, under), (-level_of, level))
    require("exact_gaps", "=", (gap_levels[gap_is_exact], level), (gap_cards[gap_is_exact], card))
    require("gap_ranges", ">=", (gap_levels[~gap_is_exact], level), (gap_cards[~gap_is_exact], card))

    matrices = model.matrices
    assert matrices.A is not None
    rows, homogeneous, is_equality = matrices.A.toarray(), matrices.b == 0, matrices.sense == "="
    kinds = {"level": level, "card": card, "over": over, "under": under}
    labels = {name: np.empty(0, dtype=int) if var is None else var.labels.values for name, var in kinds.items()}
    return _Stated(rows[homogeneous & ~is_equality], rows[homogeneous & is_equality], matrices.lb < 0, labels)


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


class _GapRules(NamedTuple):
    """A row for each rule. A deck without a card value has no column in `on_card`."""

    on_levels: Floats
    on_card: Floats
    is_exact: Flags


def _gap_rules(scale: Scale) -> _GapRules:
    count, span = len(scale.levels), _span(scale)
    gaps = (np.eye(count) - np.eye(count, k=1))[: len(scale.gaps)]
    rules = []
    if scale.reading == "cardinal":
        for gap, (low, high) in zip(gaps, scale.gaps, strict=True):
            rules.append([*gap, -low / span, low == high])
            if low < high < np.inf:
                rules.append([*-gap, high / span, False])
    elif scale.reading == "differences":
        larger = scale.larger_gaps()
        rules += [[*gap, 0 if larger else -1, False] for gap in gaps]
        rules += [[*(gaps[i] - gaps[j]), -1, False] for i, j in larger]
        rules += [[*(gaps[i] - gaps[j]), 0, True] for i, j in scale.equal_gaps()]
    # Ratios are not linear: their levels stay free here, and `ratios.py` ties them together.
    on_levels, on_card, is_exact = np.split(np.array(rules, dtype=float).reshape(-1, count + 2), [count, -1], axis=1)
    return _GapRules(on_levels, on_card[:, : _has_card(scale)], is_exact.ravel() > 0)


def _stack(blocks: list[Floats]) -> Floats:
    return block_diag(*blocks) if blocks else np.empty((0, 0))
