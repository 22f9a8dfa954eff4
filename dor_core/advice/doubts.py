"""Read as estimates: how well the judgements hang together, and which of them the data supports least."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from dor_core.advice.faces import Standings
from dor_core.analysis import Analysis
from dor_core.arrays import Floats
from dor_core.elicitation import Cards, Claim, Importance, Judgement
from dor_core.elicitation.macbeth import MacbethConflict
from dor_core.study import Criterion
from dor_core.wording import counted

_MOST_DOUBTS = 2
_RARELY = 0.25
"""A claim is in doubt if under this share of the draws meet it."""
_NOTICEABLE = 0.1
_TOO_FAR_FOR_A_TIE = 0.75
"""Both are shares of the spread of the units' values."""
_ODD_GAP = 0.25
"""A gap is odd if it is off by this share of its whole deck."""
_FEWEST_CLAIMS = 6
"""As many as four cards make."""
_GRADES = ((0.2, "very well"), (0.45, "well"), (0.8, "only loosely"), (np.inf, "poorly"))
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


@dataclass(frozen=True)
class Doubt:
    """A card that the data supports least. `message` says what was judged, and what speaks against it."""

    judgement: Judgement
    unit: str
    message: str
    hint: str = "look again"
    """A few words for the card itself."""


@dataclass(frozen=True)
class Coherence:
    """`grade` completes "they hang together …". It is empty while the judgements are too few to tell."""

    slip: float
    grade: str
    doubts: tuple[Doubt, ...]


@dataclass(frozen=True)
class _Miss:
    judgement: Judgement
    claim: Claim
    size: float
    """As a share of the spread of the units' values."""

    @property
    def units(self) -> tuple[str, ...]:
        return self.claim.pair or tuple(self.claim.conditions[0].values)


def coherence(analysis: Analysis) -> Coherence | None:
    """None unless one person's judgements are read as estimates. For a panel, ask it of `analysis.people[name]`."""
    judgements = [entry for entry in analysis.study.judgements if not isinstance(entry, Importance)]
    if analysis.study.inference == "literal" or analysis.panel or not judgements:
        return None
    if (slip := analysis.fit.slip) is None:
        return None
    claims = [(entry, _claims(analysis, entry)) for entry in judgements]
    misses = [miss for entry, said in claims for miss in _misses(analysis, entry, said)]
    doubts = tuple(_worst_cards(analysis, misses)) or _oddest_gap(analysis)
    grade = grade_of(slip)
    if doubts and grade.endswith("well"):
        grade = "well on the whole"
    is_too_early = not doubts and sum(len(said) for _, said in claims) < _FEWEST_CLAIMS
    return Coherence(slip, "" if is_too_early else grade, doubts)


def grade_of(slip: float) -> str:
    return next((words for limit, words in _GRADES if slip < limit), "–")


def _claims(analysis: Analysis, judgement: Judgement) -> list[Claim]:
    try:
        return [stated.claim for stated in analysis.problem.stated(judgement)]
    except MacbethConflict as clash:
        # Answers that clash give no order, so each stands for itself.
        node, answers = judgement.criterion, clash.judgement.comparisons
        claims = [(Claim.above if grade else Claim.level_with)(node, *pair) for *pair, grade in answers]
        return [replace(claim, period=judgement.period) for claim in claims]


def _misses(analysis: Analysis, judgement: Judgement, claims: list[Claim]) -> Iterator[_Miss]:
    problem, weights = analysis.problem, analysis.draws.weights
    spread = float((problem.as_judged(judgement) @ analysis.draws.barycenter).std()) or np.inf
    for claim in claims:
        leads: Floats = weights @ problem.rows(claim)[0] / spread
        is_tie = claim.conditions[0].sense == "="
        shortfalls = np.abs(leads) - _TOO_FAR_FOR_A_TIE if is_tie else -leads
        support = (shortfalls <= 0).mean()
        if not support or (support < _RARELY and shortfalls.mean() > _NOTICEABLE):
            yield _Miss(judgement, claim, float(shortfalls.mean()))


def _worst_cards(analysis: Analysis, misses: list[_Miss]) -> Iterator[Doubt]:
    """One misplaced card spoils several claims, so the blame goes to the card that explains the most."""
    for _ in range(_MOST_DOUBTS):
        if not misses:
            return
        blame: dict[tuple[int, str], float] = defaultdict(float)
        for miss in misses:
            for unit in miss.units:
                blame[id(miss.judgement), unit] += miss.size
        source, unit = max(blame, key=blame.__getitem__)
        explained = [miss for miss in misses if id(miss.judgement) == source and unit in miss.units]
        worst = max(explained, key=lambda miss: miss.size)
        said = _said(analysis, worst.judgement, worst.claim.text)
        doubt = Doubt(worst.judgement, unit, f"{said}, but {_why(analysis, worst)}.")
        if worst.claim.pair and worst.claim.conditions[0].sense == ">":
            doubt = replace(doubt, hint="too high?" if unit == worst.claim.pair[0] else "too low?")
        yield doubt
        misses = [miss for miss in misses if miss not in explained]


def _said(analysis: Analysis, judgement: Judgement, text: str) -> str:
    tree = analysis.study.criteria
    return f"On {tree.find(judgement.criterion).title}, you {text}" if len(tree.inner_nodes) > 1 else f"You {text}"


def _why(analysis: Analysis, miss: _Miss) -> str:
    if miss.claim.pair is None:
        return "the figures make the first of those leads the smaller"
    study, judgement = analysis.study, miss.judgement
    values = analysis.problem.as_judged(judgement, list(miss.claim.pair)) @ analysis.draws.barycenter
    lower, upper = (miss.claim.pair[place] for place in np.argsort(values, kind="stable"))
    level, period = study.criteria.find(judgement.criterion), study.period_of(judgement)
    standings = Standings(analysis.prepared.in_period(period), level)
    rows = standings.units.get_indexer([upper, lower])

    def behind(parts: tuple[Criterion, ...]) -> Floats:
        return np.array([np.subtract(*standings.on(part)[rows]) for part in parts])

    on_leaves, children = behind(level.leaves), level.children or ()
    if (on_leaves > 0).all():
        return f"{lower} is below {upper} on {_share_of(len(on_leaves), len(on_leaves), 'indicator')}"
    if (on_leaves >= 0).all():
        return f"{lower} is not above {upper} on any indicator"

    # What each part adds to the gap, under the average weighting.
    problem = analysis.problem
    by_indicator = problem.gap_by_indicator(level.name, *problem.scores([upper, lower], period))
    gaps = by_indicator @ analysis.draws.barycenter
    on_pillars = all(child.children for child in children) and (behind(children) > 0).any()
    parts, kind = (children, "pillar") if on_pillars else (level.leaves, "indicator")
    trailing = [part for part, gap in zip(parts, behind(parts), strict=True) if gap > 0]
    decisive = max(trailing, key=lambda part: gaps[problem.members(part.name)].sum())
    if len(trailing) == 1:
        return f"{lower} is below {upper} on {decisive.title}, which outweighs the rest"
    return f"{lower} is below {upper} on {_share_of(len(trailing), len(parts), kind)}, above all on {decisive.title}"


def _share_of(some: int, whole: int, noun: str) -> str:
    if some < whole:
        return f"{some} of the {whole} {noun}s"
    number = _NUMBERS[whole] if whole < len(_NUMBERS) else whole
    return {1: f"the one {noun}", 2: f"both {noun}s"}.get(whole, f"all {number} {noun}s")


def _oddest_gap(analysis: Analysis) -> tuple[Doubt, ...]:
    """Where the order holds, a gap may still be far from what the figures show. That to zero is left alone."""
    gaps = analysis.fit.gaps.dropna(subset="lower")
    if gaps.empty:
        return ()
    scorings = analysis.study.scorings
    steps = gaps["implied"] + gaps["deck"].map(lambda name: isinstance(scorings[name], Cards))
    oddness = gaps["off_by"].abs() / steps.abs().groupby(gaps["deck"]).transform("sum")
    if not oddness.max() > _ODD_GAP:
        return ()
    gap = gaps.loc[oddness.idxmax()]
    judgement, is_wider = scorings[gap.deck], gap.off_by > 0
    said = _said(analysis, judgement, f"put {gap.upper} {'just' if is_wider else 'far'} above {gap.lower}")
    shown = "much further apart" if is_wider else "much closer"
    if isinstance(judgement, Cards):
        shown += f", with about {counted(max(round(gap.implied), 0), 'blank card')} between them"
    hint = "gap too narrow?" if is_wider else "gap too wide?"
    return (Doubt(judgement, gap.upper, f"{said}, but the figures put them {shown}.", hint),)
