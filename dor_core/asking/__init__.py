"""Asking a panel: bringing the answers that the store holds into a study, and preparing the next round."""

from dor_core.asking.collecting import Collected, collect, own_study, person_at, waiting
from dor_core.asking.rounds import FEWEST_FOR_GROUP_VIEW, answers_on_paper, with_group_view

__all__ = [
    "FEWEST_FOR_GROUP_VIEW",
    "Collected",
    "answers_on_paper",
    "collect",
    "own_study",
    "person_at",
    "waiting",
    "with_group_view",
]
