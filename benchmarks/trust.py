"""The method on simulated users whose true weights are known."""

import numpy as np
import pandas as pd
from scipy.stats import kendalltau

from dor_core import Study, analyze
from dor_core.advice import answer, mean_rank_range, next_questions
from dor_core.ties import rank
from tests.simulate import random_study, true_values, with_honest_decks

USERS = 50
MOST_QUESTIONS = 150


def recovery() -> None:
    """20 units and 9 indicators in 3 pillars, with a deck of 5 on each of the 4 nodes."""
    rows, contradictions, checks = [], 0, 0
    for seed in range(USERS):
        study = random_study(20, 9, 3, seed)
        truth = true_values(study, seed)
        cards, order = (analyze(with_honest_decks(study, truth, blur=blur, seed=seed)) for blur in (0.4, None))
        for name, node in cards.items():
            values, extremes = truth[name].to_numpy(), node.extreme_ranks()
            ranks = rank(values)
            wrong_pairs = node.necessary.to_numpy() & (values[:, None] < values - 1e-9)
            contradictions += (
                wrong_pairs.sum() + ((ranks < extremes["best_rank"]) | (ranks > extremes["worst_rank"])).sum()
            )
            checks += node.necessary.to_numpy().sum()  # The diagonal stands in for the ranges, one for each unit.
        true_ranks = rank(truth["Overall"].to_numpy())
        for name, analysis in (("card ranges", cards), ("order alone", order), ("equal weights", None)):
            guess = cards.prepared.values.mean(axis=1) if analysis is None else analysis.overall.barycenter_value
            row = {
                "ranking from": name,
                "Kendall's tau": kendalltau(guess, truth["Overall"]).statistic,
                "places off": np.abs(rank(guess.to_numpy()) - true_ranks).mean(),
            }
            if analysis is not None:
                likely = analysis.overall.ranking.loc[truth.index]
                row["true rank in likely range"] = (
                    (likely["rank_from"] <= true_ranks) & (true_ranks <= likely["rank_to"])
                ).mean()
            rows.append(row)
    print(f"{USERS} users: {contradictions} contradictions in {checks:,} necessary pairs and extreme ranges")
    print(pd.DataFrame(rows).groupby("ranking from", sort=False).mean().round(3).to_string())


def questions() -> None:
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
