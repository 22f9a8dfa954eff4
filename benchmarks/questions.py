"""The suggested questions against random ones, on simulated users who never err."""

import numpy as np
import pandas as pd

from dor_core import Study, analyze
from dor_core.advice import answer, mean_rank_range, next_questions
from tests.simulate import random_study, true_values

USERS = 50
MOST_QUESTIONS = 150


def run() -> None:
    """Questions needed to halve the mean range of ranks, on 20 units and 9 indicators with no judgements yet."""
    needed = pd.DataFrame(
        [
            {way: _ask(random_study(20, 9, 0, seed), seed, way) for way in ("suggested", "random", "random open")}
            for seed in range(USERS)
        ]
    )
    print(needed.agg(["mean", "median", "max"]).round(1).to_string())


def _ask(study: Study, seed: int, way: str) -> int:
    """ "random" asks any pair not asked yet, and "random open" only those that the draws still order both ways."""
    truth, random = true_values(study, seed)["Overall"], np.random.default_rng(seed)
    pairs = list(random.permutation(np.column_stack(np.triu_indices(len(truth), 1))))
    analysis = analyze(study, samples=1_000)
    goal = mean_rank_range(analysis, "Overall") / 2
    for asked in range(1, MOST_QUESTIONS + 1):
        if way == "suggested":
            question = next_questions(analysis, "Overall", 1)[0]
            pair = [question.first, question.second]
        else:
            while way == "random open" and analysis.overall.pairwise_winning.iat[tuple(pairs[-1])] in (0, 1):
                pairs.pop()
            pair = list(truth.index[pairs.pop()])
        analysis = analyze(answer(analysis.study, "Overall", *sorted(pair, key=lambda unit: -truth[unit])))
        if mean_rank_range(analysis, "Overall") <= goal:
            return asked
    return MOST_QUESTIONS
