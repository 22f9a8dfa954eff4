"""Whether an index with fixed weights fits the judgements, and which of them it breaks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dor_core import progress
from dor_core.analysis import Analysis, analyze
from dor_core.arrays import Floats
from dor_core.elicitation import Scale
from dor_core.models import GeneralAdditive, PiecewiseLinear, WeightedSum
from dor_core.program.problem import Problem
from dor_core.solver import ZERO
from dor_core.study import Study
from dor_core.wording import listed


@dataclass(frozen=True)
class Verdict:
    fits: bool
    """Whether the plain weighted sum is one of the compatible functions. Where the judgements are estimates, no
    function is ruled out, and this says whether it keeps every order and statement, whatever the sizes of the gaps."""
    fits_as_importance: bool
    """Whether some compatible function gives each indicator this importance, with whatever curves or interactions
    the model allows. Under the weighted sum it is the same as `fits`."""
    broken: tuple[str, ...]
    """A sentence for each judgement that the weighted sum does not meet."""


def judge(analysis: Analysis, shares: Floats) -> Verdict:
    """For a panel, the weights fit if they fit someone, and `broken` has the first miss of each person."""
    if analysis.people:
        return _judged_by_each(analysis.people, shares)
    problem, proofs = analysis.problem, analysis.proofs
    weights = _as_model_weights(problem, shares)
    if analysis.study.inference == "fallible" and weights.any():
        unmet = _sentences(analysis.study, _unmet_claims(problem, weights))
        return Verdict(not unmet, not unmet, tuple(unmet))
    fits = any(polytope.contains(weights) for polytope in proofs.sets)
    is_plain = isinstance(analysis.study.model, WeightedSum)
    as_importance = fits if is_plain else proofs.admits(problem.model.importance, shares, shares)
    return Verdict(fits, as_importance, () if fits else tuple(_broken(analysis, weights)))


def _judged_by_each(people: Mapping[str, Analysis], shares: Floats) -> Verdict:
    verdicts = progress.each("Checking each person's judgements", lambda name: judge(people[name], shares), people)
    missed: dict[str, list[str]] = {}
    for name, verdict in verdicts.items():
        if not verdict.fits:
            missed.setdefault(verdict.broken[0], []).append(name)
    broken = [f"For {listed(names, 4)}: {miss}" for miss, names in missed.items()]
    fitting = sum(verdict.fits for verdict in verdicts.values())
    if fitting and broken:
        broken.insert(0, f"They fit the judgements of {fitting:,} of the {len(people):,} people.")
    return Verdict(fitting > 0, any(verdict.fits_as_importance for verdict in verdicts.values()), tuple(broken))


def _as_model_weights(problem: Problem, shares: Floats) -> Floats:
    """The model's function that ranks as the weighted sum does: straight curves and no interaction."""
    model, weights = problem.study.model, np.zeros(problem.size)
    spanned = problem.prepared.all_values.to_numpy()
    for share, values, owned in zip(shares, spanned.T, problem.model.importance == 1, strict=True):
        if isinstance(model, GeneralAdditive):
            weights[owned] = share * np.diff(np.unique(values))
        elif isinstance(model, PiecewiseLinear):
            weights[owned] = share * np.ptp(values) / max(owned.sum(), 1)
        else:
            weights[owned] = share
    return weights / (weights.sum() or 1)


def _broken(analysis: Analysis, weights: Floats) -> list[str]:
    study, problem = analysis.study, analysis.problem
    if not weights.any():
        return ["These weights fall only on indicators that are the same everywhere, so they tell nothing apart."]
    if study.card_floor and analyze(study.replace(card_floor=0.0)).proofs.sets[0].contains(weights):
        return [f"They meet each judgement, but make a blank card worth less than the floor of {study.card_floor:.0%}."]
    faults = _unmet_claims(problem, weights)
    out_of_order = {node for node, _ in faults}
    for node, scale in analysis.fit.scales:
        deck = next((entry for entry in study.scorings.values() if entry.order() == scale.levels), None)
        period = study.period_of(deck) if deck else study.data.period
        values = problem.features(node, [level[0] for level in scale.levels], period) @ weights
        gaps = -np.diff(values, append=0)[: len(scale.gaps)]
        # Once the order is wrong, the sizes of the gaps add nothing.
        if (node not in out_of_order or (gaps > ZERO).all()) and (fault := _gap_fault(scale, gaps)):
            faults.append((node, fault))
    return _sentences(study, faults) or ["They miss the gaps that you gave by more than the tolerance allows."]


def _unmet_claims(problem: Problem, weights: Floats) -> list[tuple[str, str]]:
    """The node and the fault of each."""
    faults: list[tuple[str, str]] = []
    for judgement in problem.study.judgements:
        for stated in problem.stated(judgement):
            claim, leads = stated.claim, problem.rows(stated.claim) @ weights
            met = {">": leads > ZERO, ">=": leads >= -ZERO, "=": np.abs(leads) <= ZERO}
            if not all(met[condition.sense][place] for place, condition in enumerate(claim.conditions)):
                outcome = "do not give that"
                if claim.pair:
                    outcome = "make them level" if met["="][0] else f"put {claim.pair[int(leads[0] < 0)]} ahead"
                faults.append((claim.criterion, f"you {claim.text}, but these weights {outcome}"))
    return faults


def _sentences(study: Study, faults: list[tuple[str, str]]) -> list[str]:
    return [f"On {study.criteria.find(node).title}, {fault}." for node, fault in faults]


def _gap_fault(scale: Scale, gaps: Floats) -> str | None:
    """The two gaps whose sizes are most at odds with the judgement."""
    ends = [*(level[0] for level in scale.levels), "zero"]
    names = [f"the gap from {ends[place]} to {ends[place + 1]}" for place in range(len(gaps))]
    if not len(gaps):
        return None
    if gaps.min() <= ZERO:
        return f"you left room in {names[int(gaps.argmin())]}, but these weights leave none"
    if scale.reading == "differences":
        for first, second in scale.larger_gaps():
            if gaps[first] <= gaps[second] + ZERO:
                return f"you made {names[first]} larger than {names[second]}, but these weights do not"
        for first, second in scale.equal_gaps():
            if abs(gaps[first] - gaps[second]) > ZERO:
                return f"you made {names[first]} as large as {names[second]}, but these weights do not"
        return None
    low, high = np.array(scale.gaps).T
    wide, narrow = int(np.argmax(gaps / high)), int(np.argmin(gaps / low))
    allowed, given = high[wide] / low[narrow], gaps[wide] / gaps[narrow]
    if given <= allowed * (1 + ZERO):
        return None
    digits = next(digits for digits in range(3, 18) if f"{given:.{digits}g}" != f"{allowed:.{digits}g}")
    allowed, given = (f"{float(f'{ratio:.{digits}g}'):,.15g}" for ratio in (allowed, given))
    is_fitted = any(notice.code == "fitted_ratios" for notice in scale.notices)
    source = "the ratios fitted to your cards make" if is_fitted else "your judgement makes"
    return f"{source} {names[wide]} at most {allowed} times {names[narrow]}, but these weights make it {given} times"


def describe_verdict(study: Study, verdict: Verdict) -> str:
    if not study.judgements and not study.panel:
        return "Without judgements, any weights fit."
    if verdict.fits and not verdict.broken:
        if study.inference == "fallible":
            return "These weights keep every order that was judged."
        return "These weights fit all the judgements. They are one choice among all that do."
    if study.inference == "fallible":
        return "These weights go against some of the judgements. Those are estimates, so a near miss says little."
    whose = "the" if not study.panel else "everyone's" if verdict.fits else "anyone's"
    return f"These weights do not fit {whose} judgements."
