"""The ways in which ordinary judgements give a confident wrong picture, each detected and put in words."""

import numpy as np

from dor_core.notices import Notice
from dor_core.program.compatible import CompatibleSet, solve
from dor_core.program.conflicts import Conflict
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.smaa.body import Hull, find_hull
from dor_core.smaa.convergence import Convergence
from dor_core.solver import ZERO
from dor_core.wording import listed

_MANY_FREE = 30


def fit_notices(compatible: CompatibleSet, hull: Hull, conflict: Conflict | None) -> list[Notice]:
    problem = compatible.problem
    notices = [notice for deck in compatible.program.decks.values() for notice in deck.scale.notices]
    if conflict:
        message = (
            f"{conflict.message} The result can only call them level, by giving what sets them apart no weight. "
            "Read the judgements as estimates, or change that one."
        )
        notices.append(Notice("order_not_met", message, conflict.members[0].claim.criterion))
    if compatible.tolerance_raised:
        now = f" (tolerance {compatible.tolerance:g})" if compatible.tolerance > problem.study.tolerance else ""
        message = (
            "The judgements do not fit this model exactly: the closest fit wipes out a gap that they insist on. "
            f"A little more deviation was allowed{now}, to keep that gap open."
        )
        notices.append(Notice("tolerance_raised", message))
    return notices + _shrinking(compatible) + _false_certainty(compatible, hull) + _averaging_out(problem)


def sampling_notices(convergence: Convergence) -> list[Notice]:
    few = convergence.effective_samples < min(1_000, max(400, convergence.samples / 2))
    if not convergence.dimension or not (few or convergence.r_hat > 1.1):
        return []
    message = (
        f"The draws are worth about {convergence.effective_samples:,.0f} independent ones (R-hat "
        f"{convergence.r_hat:.2f}), so a share may be off by {200 * convergence.monte_carlo_error:.0f} percentage "
        "points. Ask for more samples, or use a simpler model."
    )
    return [Notice("poor_convergence", message)]


def _false_certainty(compatible: CompatibleSet, hull: Hull) -> list[Notice]:
    problem, decks = compatible.problem, compatible.program.decks
    study = problem.study
    counted = any(entry.method == "cards" and entry.reading == "cardinal" for entry in study.preferences)
    if _is_pinned(problem, hull, study.criteria.name):
        message = "Only one weighting fits, so every share reads 0% or 100%. That certainty is not earned. "
        message += _way_out(compatible, study.criteria.name, counted)
        if len(study.criteria.leaves) == 1:
            message = "There is one indicator, so the ranking is simply its order and nothing is left to weigh."
        return [Notice("single_function", message)]
    notices = []
    with_exact_gaps = {deck.node for deck in decks.values() if deck.scale.scores and len(deck.scale.gaps) > 1}
    for node in study.criteria.inner_nodes:
        name = node.name
        if node is not study.criteria and len(node.leaves) > 1 and _is_pinned(problem, hull, name):
            message = f"On {node.title}, only one weighting fits, so its ranking looks more certain than it is. "
            notices.append(Notice("single_function", message + _way_out(compatible, name, counted), name))
        elif name in with_exact_gaps and not study.tolerance:
            message = (
                f"On {node.title}, the gaps are taken as exact, which rules out every weighting that is only slightly "
                f"different. Unless you are that sure, read the judgements as estimates, "
                f"{'give ranges of cards, ' * counted}or allow a tolerance."
            )
            notices.append(Notice("exact_gaps", message, name))
    return notices


def _way_out(compatible: CompatibleSet, node: str, counted: bool) -> str:
    """A tolerance loosens only the gaps of decks. Importance statements are firm in either reading."""
    problem = compatible.problem

    def pins(polytope: Polytope) -> bool:
        return _is_pinned(problem, find_hull(polytope, merge=problem.model.signed_pairs is None), node)

    if binding := problem.study.binding:
        firm = Problem(problem.study.replace(preferences=binding, classes=()), problem.prepared)
        if pins(solve(firm).polytope):
            return "The statements on what matters more fix the weights by themselves. Take back or loosen one."
    if pins(compatible.program.polytope):
        return "Ties or statements that meet exactly fix the weights. Read the judgements as estimates, or drop one."
    ranges = "give wider ranges of cards, " * counted
    return f"Read the judgements as estimates, {ranges}allow a tolerance, or use a richer model."


def _averaging_out(problem: Problem) -> list[Notice]:
    """In many dimensions nearly all of a uniform draw lies close to the centre, whatever the corners would say."""
    study = problem.study
    said = sum(entry.size for entry in study.preferences)
    if len(problem.model.parameter_names) - said < _MANY_FREE:
        return []
    message = (
        "This model has far more weights than the judgements speak to. Most weightings then average out close to "
        "an even spread, so shares and likely ranks look surer than the judgements make them. Rely on what is "
        "called sure, or add judgements."
    )
    return [Notice("many_free_weights", message)]


def _is_pinned(problem: Problem, hull: Hull, node: str) -> bool:
    """Whether the node's value function is the same over the whole set, up to the node's own weight."""
    steps = hull.directions @ np.random.default_rng(0).normal(size=(hull.directions.shape[1], 2))
    active = problem.active(node)
    if ((hull.sizes > 1) & (hull.inside[: len(hull.sizes)] > 0))[hull.group[active]].any():
        return False
    weights = np.vstack([hull.inside, steps.T])[:, hull.group]
    if problem.model.signed_pairs is None:
        inside, *moves = weights[:, active]
    else:
        members, ends = problem.members(node), problem.model.signed_pairs.ends
        inside, *moves = problem.model.parameters(weights)[:, np.r_[members, ends @ members == 2]]
    size = inside @ inside
    return all(np.abs(move - inside * (move @ inside) / (size or 1)).max(initial=0) < 1e-7 for move in moves)


def _shrinking(compatible: CompatibleSet) -> list[Notice]:
    """Deviations are absolute, so a deck that fits badly can be made to cost less by making all its values small."""
    problem = compatible.problem
    program, root = compatible.program, problem.study.criteria.name
    closest = program.within(compatible.error / problem.unit + 1e-11)
    if not compatible.error and closest.member() is not None:
        return []
    notices: list[Notice] = []
    flattened: dict[str, None] = {}
    for deck in program.decks.values():
        node = deck.node
        if deck.card is None:
            continue
        collapsed = _largest(closest, np.eye(1, closest.size, deck.card)[0]) < 10 * ZERO
        if not collapsed and compatible.fitted[deck.deviations].sum() <= ZERO:
            continue
        title, importance = problem.study.criteria.find(node).title, problem.importance(node)
        cap = _largest(compatible.polytope, importance)
        top, bottom = deck.features[[0, -1]]
        height = top if deck.scale.has_zero else top - bottom
        if node != root and cap < 0.95 * _largest(program.polytope, importance):
            message = (
                f"The judgements on {title} do not fit exactly, and the fit hides that by making {title} count less: "
                f"at most {cap:.0%} of the whole, though nobody said that it matters little. Read the judgements as "
                "estimates, widen its card ranges, or use a richer model."
            )
            notices.append(Notice("error_shrinks", message, node))
        elif collapsed or _largest(compatible.polytope, height) < 0.5 * _largest(program.polytope, height):
            flattened[title] = None
    if flattened:
        message = (
            f"The judgements on {listed(flattened)} do not fit exactly, and the fit can hide that by squeezing the "
            "values of the reference units together. Read the judgements as estimates, or widen the ranges."
        )
        notices.append(Notice("error_shrinks", message))
    return list(dict.fromkeys(notices))


def _largest(polytope: Polytope, row: np.ndarray) -> float:
    return float(row @ polytope.closure().optimum(-row)[: len(row)])
