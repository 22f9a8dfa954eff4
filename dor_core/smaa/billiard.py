"""The billiard walk, for many chains at once: fly straight from a random velocity, and bounce off the walls.

It crosses a body in a number of bounces that grows with the dimension, where hit-and-run needs its square. A flight
tracks slacks and their rates, not positions, so a bounce costs one row of the walls' Gram matrix.
"""

import math

import numpy as np

from dor_core.arrays import Flags, Floats
from dor_core.compiled import Kernels
from dor_core.smaa.body import Body

FLIGHTS = Kernels("dor_core.smaa.flights")
_TINY, _STILL = np.float32(1e-30), np.float32(1e-37)
_MOST_ESCAPES = 0.25
"""The share of flights that may end beyond an ignored wall. Past it, no wall is ignored again."""


def walk_in(body: Body, chains: int, random: np.random.Generator) -> "Billiard":
    kind = SignedBilliard if body.ends.size else SlopedBilliard if (body.power > 1).any() else Billiard
    return kind(body, chains, random)


class Billiard:
    """For a flat density. Flights are in single precision, and where they end is checked in double."""

    def __init__(self, body: Body, chains: int, random: np.random.Generator) -> None:
        self._body, self._random = body, random
        self.points: Floats = np.zeros((chains, body.rows.shape[1]))
        self.work = 0
        """Slack updates so far: a clock that gives the same reading on every machine."""
        self._may_ignore = True
        self.reshape(np.eye(self.points.shape[1]))

    def reshape(self, shape: Floats, visited: Floats | None = None) -> None:
        """Draw velocities as `shape` times a standard normal from now on. Only a warm-up may call it.

        Flights ignore the walls that no `visited` point came near, as most of those are implied by others. The draws
        stay uniform, since a flight that ends beyond any wall is refused.
        """
        body, self._shape = self._body, shape
        self._met = self._near(visited) if self._may_ignore and visited is not None else np.ones(len(body.rows), bool)
        rows, count = body.rows[self._met] @ shape, int(self._met.sum())
        to_velocity = np.linalg.solve(rows.T @ rows, rows.T).T
        self._to_velocity, self._to_move = _single(to_velocity), _single(to_velocity @ shape.T)
        self._to_readings, self._offsets = _single(body.rows[self._met].T), _single(body.offsets[self._met])
        self._to_rates = _single(rows.T)
        self._gram = self._to_rates.T @ self._to_rates
        self._kicks = 2 * self._gram / np.maximum(np.diag(self._gram), _TINY)[:, None]
        self._most_bounces, self._mask = 50 * count, np.int32(2 ** count.bit_length() - 1)

    def tune(self) -> None:
        """Learn from the last step. Only a warm-up may call it."""

    def step(self) -> Floats:
        """Move every chain by one flight, and return the new points."""
        start = _single(self.points) @ self._to_readings + self._offsets
        end, accepted = self._fly(start.copy(), self._random.standard_normal(self.points.shape, dtype=np.float32))
        points = self.points + (end - start) @ self._to_move
        escaped = accepted & ~self._holds(points)
        refused = escaped | ~accepted
        points[refused] = self.points[refused]
        self.points = points
        self.work += start.size * (30 + points.shape[1] // 2) + 200_000
        # In many dimensions, walls that are each seldom near can together stop every flight.
        if escaped.mean() > _MOST_ESCAPES and not self._met.all():
            self._may_ignore = False
            self.reshape(self._shape)
        return points

    def _holds(self, points: Floats) -> Flags:
        return np.all(self._body.rows @ points.T >= -self._body.offsets[:, None], axis=0)

    def _near(self, points: Floats) -> Flags:
        body = self._body
        slacks = body.rows @ points.T + body.offsets[:, None]
        near = (body.power > 1) | (slacks.min(axis=1) < 0.05 * slacks.mean(axis=1))
        # Chains that have not spread out yet leave some direction with no wall at all.
        spread = np.linalg.eigvalsh(body.rows[near].T @ body.rows[near])
        return near | (spread[0] <= 1e-4 * spread[-1])

    def _fly(self, readings: Floats, velocity: Floats) -> tuple[Floats, Flags]:
        """The rows' readings where the flights end, and which count. An endless one is refused, as its reverse is."""
        times = self._times(velocity)
        self._bounce(readings, velocity @ self._to_rates, times)
        return readings, times == 0

    def _times(self, velocity: Floats) -> Floats:
        """For about one crossing of the body, whatever the speed. Much more brings a chain back to where it began."""
        slowness = np.sqrt(velocity.shape[1] / (np.einsum("ij,ij->i", velocity, velocity) + _TINY))
        return _single(self._random.uniform(2.2, 3, len(velocity))) * slowness

    def _bounce(self, slacks: Floats, rates: Floats, times: Floats) -> None:
        self.work += FLIGHTS.call(fly, slacks, rates, times, self._most_bounces, self._mask, self._kicks)


class SlopedBilliard(Billiard):
    """For the density Π slack^(power-1): Hamiltonian Monte Carlo, with a short flight from one push to the next."""

    _leap, _acceptance = 0.2, 1.0

    def tune(self) -> None:
        self._leap = float(np.clip(self._leap * math.exp(self._acceptance - 0.7), 0.02, 0.5))

    def _fly(self, readings: Floats, velocity: Floats) -> tuple[Floats, Flags]:
        exponents, time = _single(self._body.power[self._met] - 1), self._random.uniform(1.7, 2.6)
        leaps = math.ceil(time / self._leap)
        leap, landed = np.float32(time / leaps), np.ones(len(readings), dtype=bool)
        # Capping the push near a wall keeps the leaps stable. The true density still decides what is accepted.
        closest = 1.5 * leap * np.sqrt(np.diag(self._gram) * exponents) + _TINY

        def push(time: np.float32) -> Floats:
            return (time * exponents / np.maximum(readings, closest)) @ self._gram

        def energy(velocity: Floats) -> Floats:
            return np.einsum("ij,ij->i", velocity, velocity) / 2 - np.log(np.maximum(readings, _TINY)) @ exponents

        before, rates = energy(velocity), velocity @ self._to_rates + push(leap / 2)
        for left in reversed(range(leaps)):
            self._bounce(readings, rates, times := np.full(len(readings), leap))
            landed &= times == 0
            rates += push(leap if left else leap / 2)
            self.work += rates.size * (10 + len(self._gram) // 8) + 100_000
        gained = energy(rates @ self._to_velocity) - before
        accepted = landed & (gained < self._random.standard_exponential(len(readings)))
        self._acceptance = float(accepted.mean())
        return readings, accepted


class SignedBilliard(Billiard):
    """For a flat density on a body with signed pairs."""

    def __init__(self, body: Body, chains: int, random: np.random.Generator) -> None:
        super().__init__(body, chains, random)
        count, (pairs, owners) = len(body.rows), body.ends.shape
        self._pairs, self._owners = slice(count - pairs, count), slice(count - pairs - owners, count - pairs)
        self._ends = _single(body.ends)
        self._end_rows = (self._owners.start + np.nonzero(body.ends)[1]).astype(np.uint32).reshape(-1, 2)
        touching = np.sort(np.where(body.ends.T, np.arange(count)[self._pairs], count))
        self._touching = touching[:, : int(body.ends.sum(axis=0).max())].astype(np.uint32, order="C")

    def _holds(self, points: Floats) -> Flags:
        readings = points @ self._body.rows.T + self._body.offsets
        return np.all(self._fold(readings, self._negative(readings)) >= 0, axis=1)

    def _near(self, points: Floats) -> Flags:
        return self._met

    def _fly(self, readings: Floats, velocity: Floats) -> tuple[Floats, Flags]:
        times, negative = self._times(velocity), self._negative(readings)
        slacks = np.maximum(self._fold(readings, negative), _TINY)
        rates = self._fold(velocity @ self._to_rates, negative)
        self.work += FLIGHTS.get().fly_signed(
            slacks, rates, times, self._most_bounces, self._mask, self._gram, self._end_rows, self._touching, negative
        )
        return self._fold(slacks, negative), times == 0

    def _negative(self, readings: Floats) -> Flags:
        return (readings < 0) & (np.arange(readings.shape[1]) >= self._pairs.start)

    def _fold(self, readings: Floats, negative: Flags) -> Floats:
        """Turn linear readings into slacks, in place, given which pairs are negative. It is its own inverse."""
        below = (readings * negative)[:, self._pairs]
        readings[:, self._owners] += below @ self._ends
        readings[:, self._pairs] -= 2 * below
        return readings


def fly(slacks: Floats, rates: Floats, times: Floats, most: int, mask: int, kicks: Floats) -> int:
    """`flights.fly` to the last bit, for all chains at once, so that a small study need not wait for the compiler."""
    chains, walls, bounces = np.arange(len(slacks)), np.arange(slacks.shape[1], dtype=np.int32), 0
    slack, rate, time = np.maximum(slacks, _TINY), rates.copy(), times.copy()
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(most):
            keys = (-rate / slack).view(np.int32) & ~mask | walls
            wall = keys.max(axis=1, initial=0) & mask
            hit = np.arange(len(chains)), wall
            speed = rate[hit]
            flown = np.minimum(slack[hit] / np.maximum(-speed, _STILL), time)
            slack = np.maximum(slack + rate * flown[:, None], _TINY)
            time -= flown
            times[chains], bounces = time, bounces + len(chains)
            if not (flying := time > 0).all():
                slacks[chains[~flying]], rates[chains[~flying]] = slack[~flying], rate[~flying]
                chains, wall = chains[flying], wall[flying]
                slack, rate, time, speed = slack[flying], rate[flying], time[flying], speed[flying]
            if not len(chains):
                break
            rate -= kicks[wall] * speed[:, None]
    return bounces * len(walls)


def _single(numbers: Floats) -> Floats:
    return np.ascontiguousarray(numbers, dtype=np.float32)
