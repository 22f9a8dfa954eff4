"""Seeded studies laid by a simulated user, whose true weights are known."""

import math

import numpy as np
import pandas as pd

from dor_core import Study
from dor_core.preparation import prepare
from dor_core.program.problem import Problem


def random_study(units, indicators, pillars, seed=0, model="weighted_sum", names=None):
    """No judgements yet. Indicators share a common factor, as real ones do."""
    random = np.random.default_rng(seed)
    values = 0.7 * random.normal(size=(units, 1)) + random.normal(size=(units, indicators))
    names = names or [f"Region {number + 1}" for number in range(units)]
    table = pd.DataFrame((50 + 10 * values).round(2), names, [f"Indicator {n + 1}" for n in range(indicators)])
    return study_of(table, pillars, model)


def study_of(table, pillars, model="weighted_sum"):
    leaves = [{"name": name} for name in table.columns]
    parts = np.array_split(np.arange(len(leaves)), pillars or 1)
    groups = [{"name": f"Pillar {n + 1}", "children": [leaves[i] for i in part]} for n, part in enumerate(parts)]
    return Study.from_dict(
        {
            "title": f"{len(table)} simulated regions",
            "noun": ["region", "regions"],
            "data": {"alternatives": list(table.index), "columns": table.to_dict("list")},
            "criteria": {"name": "Overall", "children": groups if pillars else leaves},
            "model": {"kind": model},
        }
    )


def true_values(study, seed=0):
    """Units by inner nodes, under one value function of the study's model, drawn at random."""
    problem = Problem(study, prepare(study))
    weights = np.random.default_rng([seed, 1]).dirichlet(np.ones(problem.size))
    nodes = [node.name for node in study.criteria.inner_nodes]
    return pd.DataFrame({node: problem.features(node) @ weights for node in nodes}, problem.units)


def with_honest_decks(study, truth, references=5, blur=0.4, seed=0):
    """A deck on every node whose ranges hold the true gaps, give or take `blur`. With None, only the order is given."""
    random, decks = np.random.default_rng([seed, 2]), []
    for node, values in truth.items():
        distinct = values[values > 1e-6].round(9).drop_duplicates().sort_values(ascending=False)
        parts = [part for part in np.array_split(np.arange(len(distinct)), references) if len(part)]
        chosen = values[distinct.index[[random.choice(part) for part in parts]]]
        gaps = -np.diff(chosen, append=0)
        steps = gaps / min(gaps.min(), chosen.iloc[0] / 60)
        levels = []
        for unit, step in zip(chosen.index, steps, strict=True):
            cards = [None, None]
            if blur is not None:
                low, high = math.floor(step * (1 - blur)) - 1, math.ceil(step * (1 + blur)) - 1
                cards = [min(max(low, 0), 1000), high if high <= 1000 else None]
            levels.append({"alternatives": [unit], "cards_below": cards})
        decks.append({"criterion": node, "method": "cards", "levels": levels})
    return study.replace(preferences=decks)


def judged_study(units, indicators, pillars, seed=0, model="weighted_sum", names=None, **deck):
    study = random_study(units, indicators, pillars, seed, model, names)
    return with_honest_decks(study, true_values(study, seed), seed=seed, **deck)


def awkward_study(seed, model, units=7):
    """Coarse data full of ties, and decks that may be exact, open-ended, tied, ill-fitting or impossible."""
    random = np.random.default_rng([seed, 3])
    indicators = int(random.integers(3, 6))
    table = pd.DataFrame(random.integers(0, random.choice([4, 40]), (units, indicators)) * 1.0)
    table = table.rename(index="Region {}".format, columns="Indicator {}".format)
    study = study_of(table, random.choice([0, 2]), model).replace(
        normalization=str(random.choice(["min_max", "six_sigma"]))
    )
    decks = []
    for node, values in true_values(study, seed).items():
        if random.random() < 0.3:
            continue
        noisy = values + random.normal(0, random.choice([0, 0, 0.1]), units)
        levels = []
        for unit in noisy.sample(int(random.integers(2, 5)), random_state=seed).sort_values(ascending=False).index:
            low, high = sorted(random.integers(0, 12, 2).tolist())
            cards = [low, [low, high], [low, None], [None, high], [None, None]][random.integers(5)]
            if len(levels) > 1 and random.random() < 0.2:
                levels[-1]["alternatives"].append(unit)
            else:
                levels.append({"alternatives": [unit], "cards_below": cards})
        scale = str(random.choice(["ratio", "interval"]))
        decks.append({"criterion": node, "method": "cards", "levels": levels, "scale": scale})
    return study.replace(
        preferences=decks, tolerance=float(random.choice([0, 0, 0.03])), card_floor=float(random.choice([0, 0, 0.5]))
    )
