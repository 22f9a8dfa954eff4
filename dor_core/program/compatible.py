"""The two-step fit, and the set of value functions that it leaves."""

from dataclasses import dataclass

import numpy as np

from dor_core.arrays import Floats
from dor_core.errors import DorError
from dor_core.program.conflicts import ConflictError, find_conflict
from dor_core.program.formulation import Program, formulate
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.program.ratios import fit_ratios
from dor_core.solver import ZERO, SolverError

TOLERANCE_STEP = 0.01


@dataclass(frozen=True)
class CompatibleSet:
    """`error` and `tolerance` are in the units of the values; `polytope` and `fitted` in the solver's."""

    problem: Problem
    program: Program
    polytope: Polytope
    fitted: Floats
    error: float
    tolerance: float
    tolerance_raised: bool
    ratio_margin: float | None

    def fit_keeps_order(self) -> bool:
        """Whether the fitted function puts each level strictly above the next, which rules out any conflict."""
        weights = self.fitted[: self.problem.size]
        values = (deck.features @ weights for deck in self.program.decks.values())
        return all((np.diff(value) < -10 * ZERO).all() for value in values)

    def card_value(self, name: str) -> float | None:
        deck = self.program.decks[name]
        return None if deck.card is None else float(self.fitted[deck.card] / deck.span * self.problem.unit)


def solve(problem: Problem) -> CompatibleSet:
    study, unit = problem.study, problem.unit
    if study.tolerance > 1e9 * unit:
        raise DorError(f"At tolerance: {study.tolerance:g} dwarfs the values, which are about {unit:.1g}. Lower it.")
    scales = {name: problem.scale_of(entry) for name, entry in study.scorings.items()}
    program = formulate(problem, scales)
    if program.polytope.member() is None:
        if conflict := find_conflict(problem):
            raise ConflictError(conflict)
        raise SolverError("the judgements can only just be met")
    # On data in the millions, 0.01 is below what the solver can tell from zero.
    step = max(TOLERANCE_STEP, 1e-6 * unit)

    ratio_margin, ratios_raised = None, False
    if any(scale.reading == "ratios" and scale.gaps for scale in scales.values()):
        fitted_scales, ratio_margin, ratios_raised = fit_ratios(program, step / unit)
        program = formulate(problem, scales | fitted_scales)

    error = float(program.deviation @ program.polytope.closure().optimum(program.deviation))
    error = error if error > 1e-13 else 0.0
    for tolerance in (study.tolerance, study.tolerance + step):
        polytope = program.within(error + tolerance / unit)
        if polytope.member() is not None:
            break
    else:
        raise SolverError("the cards keep a value of zero")

    fitted, floor = _widest_cards(program, polytope)
    if study.card_floor:
        polytope = polytope.with_walls(_card_rows(program) - study.card_floor * np.outer(floor, polytope.total))
    if (polytope.strict @ fitted <= ZERO).any():
        if (member := polytope.member()) is None:
            raise DorError("The card floor is too high for the other judgements to hold. Lower it.")
        fitted = 0.99 * fitted + 0.01 * member
    raised = ratios_raised or tolerance > study.tolerance
    return CompatibleSet(
        problem, program, polytope, fitted, error * unit * (error > ZERO), tolerance, raised, ratio_margin
    )


def _card_rows(program: Program) -> Floats:
    """The strict rows start with one for each card."""
    return program.polytope.strict[: sum(deck.card is not None for deck in program.decks.values())]


def _widest_cards(program: Program, polytope: Polytope) -> tuple[Floats, Floats]:
    """Step 2: the x whose smallest card value is largest, and that value as a bound on each card variable."""
    spans = np.array([deck.span for deck in program.decks.values() if deck.card is not None])
    closure = polytope.closure()
    closure.add_columns([0])
    if not spans.size:
        # Without cards to widen, the fit is the function whose smallest weight is largest.
        count = polytope.weight_count
        if not polytope.walls[:, :count].any() and not len(polytope.equalities):
            return polytope.total / count, spans
        groups = np.unique(np.vstack([polytope.walls, polytope.equalities])[:, :count], axis=1, return_inverse=True)[1]
        means = (groups == np.arange(groups.max() + 1)[:, None]) / np.bincount(groups)[:, None]
        closure.add_rows(np.column_stack([polytope.padded(means), -np.ones(len(means))]))
        solution = closure.optimum(-np.eye(1, closure.size, closure.size - 1)[0])[:-1]
        solution[:count] = (means @ solution[:count])[groups]
        return solution, spans
    spans = spans / spans.max()
    closure.add_rows(np.column_stack([_card_rows(program), -spans]))
    widest = closure.optimum(-np.eye(1, closure.size, closure.size - 1)[0])
    # Of the functions that tie on that, take the one that deviates least.
    closure.bound_column(closure.size - 1, widest[-1], widest[-1])
    closest = closure.minimise(program.deviation)
    return (widest if closest is None else closest)[:-1], spans * widest[-1]
