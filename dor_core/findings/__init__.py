"""The numbers and sentences behind the figures. All text is plain, and is escaped where it is shown."""

from dor_core.findings.duels import Duel, Outcome, duel
from dor_core.findings.importance import importances, interactions, value_curve
from dor_core.findings.profile import exact_range, indicator_standing, pillar_ranks, standing, strong_and_weak
from dor_core.findings.rivalry import rivals
from dor_core.findings.sentences import Finding, headlines, summary

__all__ = [
    "Duel",
    "Finding",
    "Outcome",
    "duel",
    "exact_range",
    "headlines",
    "importances",
    "indicator_standing",
    "interactions",
    "pillar_ranks",
    "rivals",
    "standing",
    "strong_and_weak",
    "summary",
    "value_curve",
]
