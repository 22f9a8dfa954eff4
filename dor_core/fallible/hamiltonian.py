"""Hamiltonian Monte Carlo on many chains at once, bouncing off the walls that importance statements set."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from dor_core.arrays import Flags, Floats, Integers
from dor_core.fallible.posterior import Density, Posterior

_ACCEPTANCE = 0.75
_PATH = 1.8
"""In standard deviations. A normal variable forgets where it was after π/2."""
_MOST_LEAPS = 40
_MOST_BOUNCES = 200
_AXES = 40


@dataclass(frozen=True)
class Metric:
    """A map from round coordinates to the posterior's: a stretch along a few axes, then a scale for each coordinate."""

    scale: Floats
    axes: Floats
    stretched: Floats
    """The axes, each times its stretch less one."""

    @classmethod
    def learn(cls, points: Floats, gradients: Floats, random: np.random.Generator) -> Self:
        """The map under which points and gradients have one covariance (Seyboldt, Carlson and Carpenter).

        For a normal variable the gradient mirrors the point, so the noise of a small sample cancels.
        """
        points, gradients = (rows - rows.mean(axis=1, keepdims=True) for rows in (points, gradients))
        scale = ((points.var(axis=1) + 1e-12) / (gradients.var(axis=1) + 1e-12))[:, None] ** 0.25
        points, gradients = points / scale, gradients * scale
        amiss = points + gradients
        basis = np.linalg.qr(amiss @ (amiss.T @ random.normal(size=(len(points), min(len(points), _AXES)))))[0]
        spread, steepness = (_covariance(basis.T @ rows) for rows in (points, gradients))
        root, inverse_root = _power(steepness, 0.5), _power(steepness, -0.5)
        variances, axes = np.linalg.eigh(inverse_root @ _power(root @ spread @ root, 0.5) @ inverse_root)
        return cls(scale, basis @ axes, basis @ axes * (np.sqrt(np.maximum(variances, 1e-12)) - 1))

    def outward(self, moves: Floats) -> Floats:
        return self.scale * (moves + self.stretched @ (self.axes.T @ moves))

    def inward(self, gradients: Floats) -> Floats:
        scaled = self.scale * gradients
        return scaled + self.stretched @ (self.axes.T @ scaled)


class Chains:
    def __init__(self, posterior: Posterior, count: int, random: np.random.Generator) -> None:
        self._posterior, self._random = posterior, random
        self.points, self.power = posterior.start(count, random), 0.0
        self.density = posterior(self.points, 0.0)
        self._use(Metric(np.ones((posterior.size, 1)), *np.zeros((2, posterior.size, 0))))
        self._leap = 0.5
        self.work = 0
        """Counted in operations, so that a seed gives the same draws on a busy machine as on an idle one."""

    def temper(self, power: float, survivors: Integers) -> None:
        self.points, self.power = self.points[:, survivors], power
        self.density = self._posterior(self.points, power)

    def learn(self, points: Floats, gradients: Floats) -> None:
        if (walled := self._posterior.walls.any(axis=0)).any():
            # A wall holds the points in without any gradient, so the gradient of a normal cloud stands in for it.
            inside, gradients = points[walled] - points[walled].mean(axis=1, keepdims=True), gradients.copy()
            covariance = inside @ inside.T / inside.shape[1]
            lean_in = len(inside) / inside.shape[1] * np.diag(np.diag(covariance) + 1e-12)
            gradients[walled] -= np.linalg.solve(covariance + lean_in, inside)
        self._use(Metric.learn(points, gradients, self._random))

    def step(self, *, tune: bool = False) -> None:
        random, start, count = self._random, self.density, self.points.shape[1]
        leaps = min(int(np.ceil(_PATH / self._leap)), _MOST_LEAPS)
        # Leaps of many lengths let a chain out of a narrow place, where the judge is taken to be very exact.
        leap = np.asarray(random.uniform(0.4, 1.4, count)) * self._leap
        momentum = random.normal(size=self.points.shape)
        before = start.prior + self.power * start.likelihood - _energy(momentum)
        points, density = self.points, start
        # A path that runs away overflows, and is refused like any other that ends badly.
        with np.errstate(all="ignore"):
            for done in range(leaps):
                momentum += self._metric.inward(density.gradient) * (leap if done else leap / 2)
                points = points + self._metric.outward(self._drift(points, momentum, leap))
                density = self._posterior(points, self.power)
            momentum += self._metric.inward(density.gradient) * (leap / 2)
            after = density.prior + self.power * density.likelihood - _energy(momentum)
            chance = np.where(np.isfinite(after), np.exp(np.minimum(after - before, 0)), 0)
        self._accept(random.random(count) < chance, points, density)
        self.work += leaps * count * self._posterior.cost
        if tune:
            self._leap = min(self._leap * np.exp(1.5 * (chance.mean() - _ACCEPTANCE)), 1.0)

    def _accept(self, moved: Flags, points: Floats, density: Density) -> None:
        self.points = np.where(moved, points, self.points)
        self.density = Density(*(np.where(moved, new, old) for new, old in zip(density, self.density, strict=True)))

    def _use(self, metric: Metric) -> None:
        self._metric, normals = metric, metric.inward(self._posterior.walls.T).T
        self._lengths = np.linalg.norm(normals, axis=1, keepdims=True)
        self._normals = normals / self._lengths
        self._cosines = self._normals @ self._normals.T

    def _drift(self, points: Floats, momentum: Floats, time: Floats) -> Floats:
        """The move in round coordinates. It turns `momentum` at each wall that it meets."""
        if not len(self._normals):
            return momentum * time
        slack = ((self._posterior.offsets + self._posterior.walls @ points) / self._lengths).T.copy()
        rate = (self._normals @ momentum).T.copy()
        kicks, lasting = np.zeros((2, *slack.shape))
        going, left = np.arange(len(time)), time.copy()
        for _ in range(_MOST_BOUNCES):
            closing = np.fmax(-rate / np.maximum(slack, 1e-300), 0)
            wall = closing.argmax(axis=1)
            until = 1 / closing[np.arange(len(going)), wall]
            if not (hits := until < left).all():
                going, slack, rate, wall, until, left = (each[hits] for each in (going, slack, rate, wall, until, left))
            if not going.size:
                break
            kick, left = -2 * rate[np.arange(len(going)), wall], left - until
            slack += rate * until[:, None]
            rate += kick[:, None] * self._cosines[wall]
            kicks[going, wall] += kick
            lasting[going, wall] += kick * left
            self.work += 2_000 + slack.size
        move = momentum * time + self._normals.T @ lasting.T
        momentum += self._normals.T @ kicks.T
        momentum[:, going] = np.nan
        return move


def _energy(momentum: Floats) -> Floats:
    return np.einsum("dc,dc->c", momentum, momentum) / 2


def _covariance(rows: Floats) -> Floats:
    return (rows @ rows.T + 2 * np.eye(len(rows))) / rows.shape[1]


def _power(matrix: Floats, exponent: float) -> Floats:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(values, 1e-12) ** exponent @ vectors.T
