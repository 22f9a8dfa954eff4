"""Simulated people who misjudge. Their true values are computed here, without the engine's models."""

import numpy as np
import pandas as pd
from scipy.special import betainc
from scipy.stats import kendalltau, rankdata

from dor_core.preparation import prepare

HABITS = ("blunders", "compressed gaps", "shifting weights", "curved values", "misplaced zero", "ties")


class Judge:
    """Each parent splits its weight by a flat Dirichlet draw, and the study's model adds curves or interactions."""

    def __init__(self, study, seed, slip=0.3, habit=None):
        self.study, self.slip, self.habit = study, slip, habit
        self.random = np.random.default_rng([seed, 7])
        self.scores = prepare(study).values
        self.weights = pd.Series(dict(self._split(study.criteria, 1.0)))[self.scores.columns]
        self._kind = study.model.kind
        if self._kind == "choquet":
            self.worth = self._with_partners()
        else:
            self.worth = self.scores if self._kind == "weighted_sum" else self.scores.apply(self._curve)

    def _split(self, node, weight, *, equally=False):
        if not node.children:
            yield node.name, weight
            return
        ones = np.ones(len(node.children))
        for child, share in zip(
            node.children, ones / len(ones) if equally else self.random.dirichlet(ones), strict=True
        ):
            yield from self._split(child, weight * share, equally=equally)

    def equal_weights(self):
        return self.scores @ pd.Series(dict(self._split(self.study.criteria, 1.0, equally=True)))

    def _curve(self, column):
        place = (column - column.min()) / (np.ptp(column) or 1)
        if self._kind == "general_additive":
            return betainc(*np.exp(self.random.uniform(-1, 1.5, 2)), place)
        rises = self.random.dirichlet(np.ones(self.study.model.segments))
        return np.interp(place, np.linspace(0, 1, len(rises) + 1), np.r_[0, rises.cumsum()])

    def _with_partners(self):
        """Each indicator gives a random part of its weight to the smaller or the larger of it and one sibling."""
        worth = self.scores.copy()
        for node in self.study.criteria.inner_nodes:
            names = [child.name for child in node.children if not child.children]
            for name in names if len(names) > 1 else ():
                pair = self.scores[[name, self.random.choice([other for other in names if other != name])]]
                joint, part = pair.min(axis=1) if self.random.random() < 0.5 else pair.max(axis=1), self.random.random()
                worth[name] = (1 - part) * self.scores[name] + part * joint
        return worth

    def truth(self, node, weights=None):
        leaves = [leaf.name for leaf in self.study.criteria.find(node).leaves]
        return self.worth[leaves] @ (self.weights if weights is None else weights)[leaves]

    def sees(self, node, count=5):
        """One unit from each part of the true order, best first as they look, in spreads."""
        random, truth = self.random, self.truth(node)
        chosen = [random.choice(part) for part in np.array_split(truth.sort_values().index.to_numpy(), count)]
        if self.habit == "shifting weights":
            truth = self.truth(node, self.weights * random.lognormal(0, 0.4, len(self.weights)))
        values = (truth - truth.mean()) / truth.std(ddof=0)
        seen = values[chosen] + self.slip * random.normal(size=count)
        if self.habit == "blunders" and random.random() < 0.3:
            seen.iloc[random.integers(count)] = random.choice(values)
        if self.habit == "curved values":
            seen = np.exp(0.6 * seen)
        return seen.sort_values(ascending=False)

    def deck(self, node, way="exact", count=5):
        """10 to 24 steps spread over the gaps. `way` is exact, ranges (give or take a card) or order."""
        seen = self.sees(node, count)
        gaps = (-np.diff(seen)) ** (0.5 if self.habit == "compressed gaps" else 1)
        steps = np.round(gaps / gaps.sum() * self.random.integers(10, 25) * (count - 1) / 4).astype(int).tolist()
        zero = int(self.random.integers(0, 40)) if self.habit == "misplaced zero" else [None, None]
        levels, tied = [], []
        for unit, step in zip(seen.index, [*steps, None], strict=True):
            tied.append(unit)
            if step == 0 and self.habit == "ties":
                continue
            cards = max((step or 0) - 1, 0)
            said = {"exact": cards, "ranges": [max(cards - 1, 0), cards + 1], "order": [None, None]}[way]
            levels.append({"alternatives": tied, "cards_below": zero if step is None else said})
            tied = []
        return {"criterion": node, "method": "cards", "levels": levels}

    def judged(self, nodes, way="exact", **settings):
        return self.study.replace(preferences=[self.deck(node, way) for node in nodes], **settings)

    def score(self, analysis):
        """On the root: how often the likely ranks hold the true one, how wide they are, and Kendall's tau."""
        truth = self.truth(self.study.criteria.name)
        likely, ranks = analysis.overall.ranking.loc[truth.index], rankdata(-truth, "min")
        return {
            "held": ((likely["rank_from"] <= ranks) & (ranks <= likely["rank_to"])).mean(),
            "width": (likely["rank_to"] - likely["rank_from"]).mean(),
            "tau": self.tau(likely["value"]),
        }

    def tau(self, values):
        truth = self.truth(self.study.criteria.name)
        return kendalltau(values[truth.index], truth).statistic
