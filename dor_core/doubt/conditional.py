"""A unit's missing scores given its known ones, under a multivariate normal distribution.

The covariance comes from the EM algorithm and is shrunk towards independence. How far, and how much wider the draws
must then be, is settled by predicting units that were held out. So few units with many indicators get wide draws.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dor_core import progress
from dor_core.arrays import Flags, Floats, Integers
from dor_core.smaa.threads import one_blas_thread

TASK = "Drawing the missing values"
_SHRINKAGES = (0.01, 0.03, 0.08, 0.16, 0.3, 0.5, 0.75, 1.0)
_FOLDS, _EM_STEPS = 5, 4
_FITTED_CELLS, _FEWEST_FITTED = 40_000, 400
_BATCH_CELLS = 500_000
_POOLED_CELLS = 20
"""A column's own record of misses counts as much as that of all columns, once it has this many."""


@dataclass(frozen=True)
class _Gaps:
    """Some rows that lack the same number of values: which columns, and the covariance of those given the rest."""

    rows: Integers
    columns: Integers
    covariance: Floats

    @property
    def cells(self) -> tuple[Integers, Integers]:
        return self.rows[:, None], self.columns


@dataclass(frozen=True)
class _Normal:
    mean: Floats
    covariance: Floats

    def precision(self, shrinkage: float) -> Floats:
        return np.linalg.inv((1 - shrinkage) * self.covariance + shrinkage * np.eye(len(self.mean)))


@one_blas_thread()
def draw_missing(scores: Floats, count: int, random: np.random.Generator) -> Floats:
    """`count` rows of values for the NaN cells, in the order of `np.nonzero`. The first row holds their means."""
    missing = np.isnan(scores)
    most = max(_FITTED_CELLS // scores.shape[1], _FEWEST_FITTED)
    some = scores[:: math.ceil(len(scores) / most)]
    shrinkage, widening = _calibrate(some)
    normal = _fit(some)
    precision = normal.precision(shrinkage)
    place = (missing.cumsum() - 1).reshape(missing.shape)
    drawn = np.empty((count, int(missing.sum())), dtype=np.float32)
    for gaps in _gaps(missing, precision, width=count):
        progress.report(TASK, 0.5)
        means = normal.mean[gaps.columns] + _expected(scores[gaps.rows] - normal.mean, gaps, precision)
        noise = np.linalg.cholesky(gaps.covariance) @ random.standard_normal((*gaps.columns.shape, count))
        noise[..., 0] = 0
        drawn[:, place[gaps.cells]] = np.moveaxis(means[..., None] + widening[gaps.columns, None] * noise, -1, 0)
    return drawn


def _gaps(missing: Flags, precision: Floats, width: int = 0) -> Iterator[_Gaps]:
    """In batches, where each gap leaves room for `width` numbers."""
    counts = missing.sum(axis=1)
    for count in np.unique(counts[counts > 0]).tolist():
        alike, batch = np.flatnonzero(counts == count), max(1, _BATCH_CELLS // (count * max(width, len(precision))))
        for first in range(0, len(alike), batch):
            rows = alike[first : first + batch]
            columns = np.nonzero(missing[rows])[1].reshape(len(rows), count)
            yield _Gaps(rows, columns, np.linalg.inv(precision[columns[:, :, None], columns[:, None, :]]))


def _expected(centred: Floats, gaps: _Gaps, precision: Floats) -> Floats:
    pull = np.take_along_axis(np.nan_to_num(centred) @ precision, gaps.columns, axis=1)
    return -np.einsum("rij,rj->ri", gaps.covariance, pull)


def _fit(scores: Floats) -> _Normal:
    units, indicators = scores.shape
    missing, completed = np.isnan(scores), np.nan_to_num(scores)
    normal = _moments(completed, np.diag(missing.sum(axis=0)).astype(float))
    for _ in range(_EM_STEPS):
        progress.report(TASK, 0)
        precision, unseen = normal.precision(indicators / (indicators + 2 * units)), np.zeros((indicators, indicators))
        for gaps in _gaps(missing, precision):
            expected = _expected(scores[gaps.rows] - normal.mean, gaps, precision)
            completed[gaps.cells] = normal.mean[gaps.columns] + expected
            np.add.at(unseen, (gaps.columns[:, :, None], gaps.columns[:, None, :]), gaps.covariance)
        normal = _moments(completed, unseen)
    return normal


def _moments(completed: Floats, unseen: Floats) -> _Normal:
    mean = completed.mean(axis=0)
    return _Normal(mean, ((completed - mean).T @ (completed - mean) + unseen) / len(completed))


def _calibrate(scores: Floats) -> tuple[float, Floats]:
    """The shrinkage that predicts held-out units best, and for each column the factor that its spread then needs."""
    known = ~np.isnan(scores)
    if len(scores) < _FOLDS or not known.any():
        return 1.0, np.full(scores.shape[1], 1.5)  # So few normal scores spread by about two thirds of 1.
    misses, variances = np.zeros((2, len(_SHRINKAGES), *scores.shape))
    for fold in range(_FOLDS):
        held = np.arange(len(scores)) % _FOLDS == fold
        normal = _fit(scores[~held])
        for place, shrinkage in enumerate(_SHRINKAGES):
            progress.report(TASK, fold / _FOLDS / 2)
            misses[place, held], variances[place, held] = _misses(
                scores[held] - normal.mean, normal.precision(shrinkage)
            )
    squares = np.where(known, misses**2 / variances, 0)
    overall = np.maximum(squares.sum(axis=(1, 2)) / known.sum(), 1e-6)
    best = int(np.argmin(np.log(overall) + np.log(variances[:, known]).mean(axis=1)))
    by_column = (squares[best].sum(axis=0) + _POOLED_CELLS * overall[best]) / (known.sum(axis=0) + _POOLED_CELLS)
    return _SHRINKAGES[best], np.sqrt(by_column)


def _misses(centred: Floats, precision: Floats) -> tuple[Floats, Floats]:
    """For each known cell, how far it lies from what the row's other known cells predict, and the variance claimed."""
    missing, completed = np.isnan(centred), centred.copy()
    certainty = np.tile(precision.diagonal(), (len(centred), 1))
    for gaps in _gaps(missing, precision):
        completed[gaps.cells] = _expected(centred[gaps.rows], gaps, precision)
        links = precision[gaps.columns]
        certainty[gaps.rows] -= (links * (gaps.covariance @ links)).sum(axis=1)
    certainty[missing] = 1
    return completed @ precision / certainty, 1 / certainty
