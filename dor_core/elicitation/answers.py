"""Quoting the user truly where an order is computed from graded answers, and may go against one of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dor_core.elicitation.base import Claim
from dor_core.wording import listed


class Answer(NamedTuple):
    better: str
    worse: str
    lead: float
    """Zero for a tie, and on a scale where leads add up."""
    words: str


def as_answered(claims: list[Claim], answers: Sequence[Answer]) -> list[Claim]:
    """The same claims. One that no single answer makes is said to follow from several, which it names."""
    facing: dict[str, dict[str, Answer]] = {}
    for answer in answers:
        facing.setdefault(answer.better, {})[answer.worse] = answer
        facing.setdefault(answer.worse, {})[answer.better] = answer._replace(lead=-answer.lead)
    return [_reworded(claim, facing) for claim in claims]


def _reworded(claim: Claim, facing: dict[str, dict[str, Answer]]) -> Claim:
    assert claim.pair is not None
    upper, lower = claim.pair
    is_level = claim.conditions[0].sense == "="
    direct = facing[upper].get(lower)
    if direct and (direct.lead == 0 if is_level else direct.lead > 0):
        return claim
    despite = f", though one of them is “{direct.words}”" if direct else ""
    revisit = listed(f"“{answer.words}”" for answer in _most_in_favour(upper, lower, facing))
    pointer = f" (look again at {revisit})" if revisit else ""
    return replace(claim, text=f"gave answers that together {claim.text}{despite}{pointer}")


def _most_in_favour(upper: str, lower: str, facing: dict[str, dict[str, Answer]]) -> list[Answer]:
    """The two answers, on a third unit if there is one, that do most to lift `upper` over `lower`."""
    of_upper = {other: answer for other, answer in facing[upper].items() if other != lower}
    of_lower = {other: answer for other, answer in facing[lower].items() if other != upper}
    if shared := [other for other in of_upper if other in of_lower]:
        third = max(shared, key=lambda other: of_upper[other].lead - of_lower[other].lead)
        return [of_upper[third], of_lower[third]]
    strongest = max(of_upper.values(), key=lambda answer: answer.lead, default=None)
    weakest = min(of_lower.values(), key=lambda answer: answer.lead, default=None)
    return [answer for answer in (strongest, weakest) if answer]
