"""What every value model has in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from dor_core import limits
from dor_core.arrays import Flags, Floats, Integers
from dor_core.schema import Frozen


@dataclass(frozen=True)
class SignedPairs:
    """Weights that stand, two by two, for one signed parameter each, so a draw may use only one of the two.

    `plus` and `minus` index the weights. `ends[p, i]` is 1 where pair p involves indicator i, whose own weight is
    weight i.
    """

    plus: Integers
    minus: Integers
    ends: Floats


class ValueModel(ABC):
    """U(a) = features(a) · weights, where the weights are non-negative and sum to 1.

    A node of the tree is given as `members`, a mask over the indicators.
    """

    parameter_names: tuple[str, ...]
    importance: Floats
    """Indicators by weights: the part of each weight that counts towards each indicator's importance."""
    signed_pairs: SignedPairs | None = None

    @abstractmethod
    def features(self, values: Floats, members: Flags) -> Floats:
        """Units by weights, from normalised values (units by indicators). Zero outside the node."""

    def curve(self, weights: Floats, indicator: int, values: Floats) -> Floats:
        """What these values of one indicator add to U, each row under its row of weights.

        A model with `signed_pairs` has no such curve, since the answer depends on the other indicators.
        """
        raise NotImplementedError

    def active(self, members: Flags) -> Flags:
        """The weights that the node's value depends on."""
        return np.asarray(self.importance[members].any(axis=0))

    def parameters(self, weights: Floats) -> Floats:
        """The model's published parameters, along the last axis."""
        return weights


class ModelChoice(Frozen, ABC):
    """A study's `model` entry."""

    title: ClassVar[str]
    summary: ClassVar[str]

    @abstractmethod
    def build(self, values: pd.DataFrame) -> ValueModel:
        """The model for these normalised values."""


def check_features(values: pd.DataFrame, weights: int, remedy: str) -> None:
    rows = "unit-years" if values.index.nlevels > 1 else "units"
    limits.check(len(values) * weights, limits.FEATURE_CELLS, f"{rows} times parameters", remedy)
