"""The one index that an audit examines: the study's formula if it has one, and otherwise the barycenter."""

from abc import ABC, abstractmethod

import numpy as np
import pandas as pd

from dor_core.analysis import Analysis
from dor_core.arrays import Flags, Floats
from dor_core.formula import means
from dor_core.formula.index import formula_of, values_counted
from dor_core.lazy import lazy
from dor_core.study import Criterion


class Examined(ABC):
    """`table` is units by indicators: the scores that go into it, with NaN for those that it leaves out."""

    table: Floats
    weights: dict[str, float]
    """Of every pillar and indicator, as a share of the whole."""

    def __init__(self, analysis: Analysis) -> None:
        self.tree, self.units = analysis.study.criteria, analysis.problem.units
        self._problem = analysis.problem

    @lazy
    def scores(self) -> pd.DataFrame:
        """Units by every pillar and indicator. A pillar's score is a mean, on the scale of its indicators."""
        leaves = {leaf.name: column for leaf, column in zip(self.tree.leaves, self.table.T, strict=True)}
        return pd.DataFrame(self._pillar_scores() | leaves, self.units)

    @lazy
    def ranks(self) -> pd.Series:
        return self._ranked(self.value(self.table))

    def ranks_without(self, name: str) -> pd.Series | None:
        """With its weight given to its siblings, or to its pillar's if none has any. None if nothing else counts."""
        gone = self.tree.find(name)
        for pillar in [*reversed(self.tree.paths()[name]), self.tree.name]:
            if self.weights[pillar] - self.weights[name] > 1e-12:
                return self._ranked(self._value_without(gone, self.tree.find(pillar)))
        return None

    def members(self, node: Criterion) -> Flags:
        return self._problem.members(node.name)

    @abstractmethod
    def value(self, table: Floats) -> Floats:
        """The overall value of any table of scores, before any rounding."""

    @abstractmethod
    def _pillar_scores(self) -> dict[str, Floats]: ...

    @abstractmethod
    def _value_without(self, gone: Criterion, heir: Criterion) -> Floats: ...

    def _ranked(self, values: Floats) -> pd.Series:
        return pd.Series(means.ranks_of(values), self.units)


def examine(analysis: Analysis) -> Examined:
    return _ByFormula(analysis) if analysis.study.formula else _ByBarycenter(analysis)


class _ByFormula(Examined):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self._formula = formula_of(analysis.study)
        self.table = values_counted(self._formula, analysis.prepared).to_numpy()
        self.weights = means.shares_of_whole(self._formula, self.tree)

    def value(self, table: Floats) -> Floats:
        return means.evaluate(self._formula, self.tree, table, made_up=True)[self.tree.name]

    def _pillar_scores(self) -> dict[str, Floats]:
        return means.evaluate(self._formula, self.tree, self.table)

    def _value_without(self, gone: Criterion, heir: Criterion) -> Floats:
        return self.value(np.where(self.members(gone), np.nan, self.table))

    def _ranked(self, values: Floats) -> pd.Series:
        return super()._ranked(means.rounded(values, self._formula.decimals))


class _ByBarycenter(Examined):
    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self._barycenter, self._model, self._overall = analysis.draws.barycenter, self._problem.model, analysis.overall
        self.table = analysis.draws.scores()
        importance = self._model.importance @ self._barycenter
        self.weights = {node.name: float(importance[self.members(node)].sum()) for node in self.tree.walk()}

    @lazy
    def ranks(self) -> pd.Series:
        return self._overall.barycenter_rank.astype(float)

    def value(self, table: Floats) -> Floats:
        return self._model.features(table, self.members(self.tree)) @ self._barycenter

    def _pillar_scores(self) -> dict[str, Floats]:
        scores = {}
        for node in self.tree.inner_nodes:
            members = self.members(node)
            weights = self._barycenter * self._model.active(members)
            if weights.sum() > 1e-12:
                scores[node.name] = self._model.features(self.table, members) @ weights / weights.sum()
            else:
                scores[node.name] = self.table[:, members].mean(axis=1)
        return scores

    def _value_without(self, gone: Criterion, heir: Criterion) -> Floats:
        kept, heirs = ~self.members(gone), self.members(heir)
        growth = self.weights[heir.name] / (self.weights[heir.name] - self.weights[gone.name])
        factors = np.where(heirs, growth, 1.0) * kept
        return self._model.features(self.table, kept) @ (self._barycenter * (factors @ self._model.importance))
