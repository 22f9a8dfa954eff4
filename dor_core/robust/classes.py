"""The classes that a unit can be in, on one compatible set. `known` marks those already shown to be possible."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from dor_core import limits, progress, ties
from dor_core.arrays import Flags, Floats, Integers
from dor_core.program.polytope import Polytope
from dor_core.robust.extreme_ranks import ExtremeRanks
from dor_core.robust.prover import Prover
from dor_core.robust.relations import Relations
from dor_core.solver import ZERO

Conditions = Callable[[Floats, int], tuple[Floats, Floats]]
"""For a unit's features and a class: the rows that must be above zero, and those that must not be below it."""

_TASK = "Proving which classes are possible"
_SECONDS_EACH = 2.0
_INWARDS = 1e-4


def between_cutoffs(cutoffs: Floats) -> Conditions:
    """`cutoffs` are rows over the weights, falling."""

    def conditions(unit: Floats, place: int) -> tuple[Floats, Floats]:
        return cutoffs[max(place - 1, 0) : place] - unit, unit - cutoffs[place : place + 1]

    return conditions


def between_examples(examples: Floats, classes: Integers) -> Conditions:
    """Thresholds exist exactly when the unit is below every better example and above every worse one."""

    def conditions(unit: Floats, place: int) -> tuple[Floats, Floats]:
        return np.vstack([examples[classes < place] - unit, unit - examples[classes > place]]), examples[:0]

    return conditions


def possible_by_conditions(
    polytope: Polytope, features: Floats, active: Flags, conditions: Conditions, known: Flags
) -> Flags:
    """One linear program for each unit and class that neither a witness nor plain dominance settles."""
    possible, scale = known.copy(), ties.scale_of(features)
    program, open_cases = polytope.with_margin(summing=active), np.argwhere(~known).tolist()
    for done, (unit, place) in enumerate(open_cases):
        progress.report(_TASK, done / len(open_cases))
        strict, weak = (rows / scale for rows in conditions(features[unit], place))
        if (strict[:, active].max(axis=1) <= ties.TIE).any() or (weak[:, active].max(axis=1) < -ties.TIE).any():
            continue
        first = program.add_rows(np.column_stack([polytope.padded(strict), -np.ones(len(strict))]))
        program.add_rows(weak)
        possible[unit, place] = program.with_room(10 * ZERO) is not None
        program.drop_rows_from(first)
    return possible


def possible_by_rank(
    polytope: Polytope, features: Floats, active: Flags, sizes: Sequence[int], known: Flags, deadline: float
) -> tuple[Flags, Flags]:
    """The classes from that of each unit's best rank to that of its worst, and the units for which time ran out.

    For those, a class that is not marked is still ruled out, but one that is marked may be out of reach.
    """
    count, class_of = len(features), np.repeat(np.arange(len(sizes)), sizes)
    if count > limits.PAIRWISE_UNITS:
        return np.ones_like(known), np.asarray(~known.all(axis=1))
    # A function that gives the node no weight would put every unit first, and says nothing of classes.
    polytope = replace(polytope, strict=np.vstack([polytope.strict, polytope.padded(active)]))
    if (member := polytope.member()) is None:
        return known, np.zeros(count, dtype=bool)
    prover = Prover([polytope], features, active)
    relations = Relations(prover)
    # A rank that the relations allow is a bound; one that a function gives is reached.
    best_bound = class_of[(~relations.possible()).sum(axis=1)]
    worst_bound = class_of[count - relations.necessary.sum(axis=1)]
    reached = class_of[_witnessed_ranks(prover, member[: len(active)][active]) - 1]
    best, worst = reached.min(axis=0), reached.max(axis=0)

    search, undecided = ExtremeRanks(polytope, features, active), np.zeros(count, dtype=bool)
    for unit in range(count):
        progress.report(_TASK, unit / count)
        for end, bound, find in ((best, best_bound, search.best), (worst, worst_bound, search.worst)):
            low, high = sorted((end[unit], bound[unit]))
            beyond = [place for place in range(low, high + 1) if place != end[unit]]
            if known[unit, beyond].all():
                continue
            if (seconds := min(deadline - time.monotonic(), _SECONDS_EACH)) <= 0:
                end[unit], undecided[unit] = bound[unit], True
                continue
            found = find(unit, seconds)
            place = min(max(class_of[found.rank - 1], low), high)
            undecided[unit] |= not found.exact and place != end[unit]
            end[unit] = place
    places = np.arange(len(sizes))
    between = (best[:, None] <= places) & (places <= worst[:, None])
    return known | (between & _not_jumped(features, relations, class_of, len(sizes))), undecided


def _not_jumped(features: Floats, relations: Relations, class_of: Integers, count: int) -> Flags:
    """Units by classes. Rivals with equal figures pass a unit together, which can carry it over a small class."""
    _, twin_of = np.unique(features, axis=0, return_inverse=True)
    can_match, reachable = relations.possible(), np.zeros((len(features), count), dtype=bool)
    for unit, may_pass in enumerate(can_match & ~relations.necessary):
        ahead = np.arange(len(features)) == (~can_match[unit]).sum()
        for twins in np.unique(twin_of[may_pass], return_counts=True)[1]:
            ahead[twins:] |= ahead[:-twins].copy()
        reachable[unit, class_of[ahead]] = True
    return reachable


def _witnessed_ranks(prover: Prover, member: Floats) -> Integers:
    """Functions by units. Each unit gives two: those that suit it most and least against the field."""
    inside = prover.features @ member / member.sum()
    values = [inside]
    for own in prover.features - prover.features.mean(axis=0):
        corners = (prover.lowest(own), prover.lowest(-own))
        # A corner may give a card no value, which any step towards a member mends.
        values += [corner + _INWARDS * inside for corner in corners if corner is not None]
    return ties.rank(np.array(values))
