"""How little a correlation among few units can show, by Fisher's transformation."""

from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from dor_core.arrays import Floats

_FALSE_ALARMS = 0.1


def beyond_chance(units: ArrayLike, tests: int = 1) -> Floats:
    """The correlation that chance passes, in one direction and in any of `tests`, only one time in ten."""
    return np.tanh(NormalDist().inv_cdf(1 - _FALSE_ALARMS / tests) * _standard_error(units))


def interval(correlation: ArrayLike, units: ArrayLike) -> tuple[Floats, Floats]:
    """The ends of the 95% confidence interval."""
    centre, reach = np.arctanh(np.clip(correlation, -1 + 1e-12, 1 - 1e-12)), 1.959964 * _standard_error(units)
    return np.tanh(centre - reach), np.tanh(centre + reach)


def _standard_error(units: ArrayLike) -> Floats:
    return 1 / np.sqrt(np.maximum(np.asarray(units) - 3, 1e-6))
