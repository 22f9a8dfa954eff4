"""Uniform, seeded draws of the weights of compatible value functions."""

import math

import numpy as np

from dor_core import progress
from dor_core.arrays import Floats
from dor_core.models.base import SignedPairs
from dor_core.smaa.billiard import Billiard, walk_in
from dor_core.smaa.body import Body, Hull, round_body
from dor_core.smaa.convergence import Convergence, Sample, autocorrelation_time, split_r_hat
from dor_core.smaa.threads import one_blas_thread

WORK_PER_SAMPLE = 8_000_000
"""The time budget, counted in slack updates so that a seed gives the same draws on a busy machine as on an idle one."""
_TASK = "Trying the weightings that fit"
_SHORTEST_CHAIN = 16
_WATCHED_CHAINS = 200
"""Enough to tell how far apart the draws must be. Their worth is then measured on all."""
_GLIMPSED_CHAINS, _GLIMPSED_DIMENSIONS = 64, 60
_HELD_NUMBERS = 30_000_000
_CACHED_SLACKS = 40_000
"""About as many slacks, over all chains, as stay in the processor's cache."""


def sample(hull: Hull, pairs: SignedPairs | None, count: int, seed: int) -> Sample:
    random, groups, dimension = np.random.default_rng(seed), len(hull.sizes), hull.directions.shape[1]
    walked = dimension - len(hull.two_signed(pairs))
    convergence = Convergence(count, count, 1.0, walked + int((hull.sizes - 1)[hull.inside[:groups] > 0].sum()))
    if not walked or not np.abs(hull.directions[:groups]).max(initial=0) > 1e-9:
        return Sample(_split(np.tile(hull.inside[:groups], (count, 1)), hull, random), convergence)
    if pairs is not None and len(hull.walls) == len(hull.inside) == dimension + 1 == groups:
        # With no judgement at all, a uniform capacity is a flat Dirichlet draw with a random sign on each pair.
        sums = np.pad(random.dirichlet(np.ones(groups - len(pairs.minus)), count), [(0, 0), (0, len(pairs.minus))])
        sums[:, pairs.minus] = sums[:, pairs.plus] * random.integers(2, size=(count, len(pairs.plus)))
        sums[:, pairs.plus] -= sums[:, pairs.minus]
        return Sample(sums, convergence)

    with one_blas_thread():
        body = round_body(hull, pairs)
        chains = run_chains(body, count, random)
        variables = _variables(body, chains)
        effective = chains.shape[0] * chains.shape[1] / autocorrelation_time(variables).max()
        points = chains.reshape(-1, chains.shape[2])[-count:]
        sums = body.directions[:groups] @ points.T
        sums += body.centre[:groups, None]
        r_hat = float(split_r_hat(variables).max())
        del chains, points, variables  # Each is as large as the result.
        if pairs is not None:
            below = np.maximum(-sums[pairs.plus], 0)
            sums[pairs.plus] += below
            sums[pairs.minus] += below
            sums[: pairs.ends.shape[1]] -= pairs.ends.T @ below
    convergence = Convergence(count, min(count, float(effective)), r_hat, convergence.dimension)
    return Sample(_split(np.maximum(sums.T, 0, order="C"), hull, random), convergence)


def glimpse(hull: Hull, seed: int) -> Floats | None:
    """The weights of a few chains after a few flights, unchecked. None where so few would not cross the body."""
    random, groups = np.random.default_rng(seed), len(hull.sizes)
    if hull.directions.shape[1] > _GLIMPSED_DIMENSIONS or not np.abs(hull.directions[:groups]).max(initial=0) > 1e-9:
        return None
    with one_blas_thread():
        body = round_body(hull, None)
        walk = walk_in(body, _GLIMPSED_CHAINS, random)
        points = np.concatenate([walk.step() for _ in range(6)][-3:])
    return _split(np.maximum(points @ body.directions[:groups].T + body.centre[:groups], 0), hull, random)


def run_chains(body: Body, count: int, random: np.random.Generator) -> Floats:
    """Points shaped (steps, chains, dimension): at least `count`, far enough apart to be nearly independent."""
    chains = int(np.clip(min(count // _SHORTEST_CHAIN, _CACHED_SLACKS // len(body.rows)), 48, 800))
    kept, budget = max(math.ceil(count / chains), _SHORTEST_CHAIN), WORK_PER_SAMPLE * max(count, 4_000)
    walk = walk_in(body, chains, random)
    _warm_up(walk, budget / 5)
    history: list[Floats] = []
    longest = max(2 * kept, _HELD_NUMBERS // walk.points.size)
    # Both `needed` and the autocorrelation `time` count entries of the history, which lie `gap` steps apart.
    needed, time, gap = kept, 1.0, 1
    while True:
        while len(history) < needed and (walk.work < budget or len(history) < 4):
            for _ in range(gap):
                progress.report(_TASK, max(gap * len(history) / max(gap * needed, 3 * kept), walk.work / budget))
                walk.step()
            history.append(walk.points)
            if len(history) > longest and needed > len(history):
                history, needed, time, gap = history[::-2][::-1], needed // 2, time / 2, 2 * gap
        time = _correlation_time(body, history, time)
        skipped = min(len(history) // 3, int(time) - 1)
        needed = math.ceil(kept * time) + skipped if time > 1.2 else kept
        if len(history) >= 0.95 * needed or walk.work >= budget:
            return np.array([history[round(at)] for at in np.linspace(skipped, len(history) - 1, kept)])


def _correlation_time(body: Body, history: list[Floats], guess: float) -> float:
    """Of the slowest variable. Looking at every entry would tell no more where the `guess` is long."""
    stride = max(1, min(len(history) // 64, int(guess / 3)))
    watched = np.array([points[:_WATCHED_CHAINS] for points in history[::stride][-128:]])
    return stride * float(autocorrelation_time(_variables(body, watched)).max())


def _warm_up(walk: Billiard, budget: float) -> None:
    """Spread the chains out, and learn the body's shape from them until it stops changing."""
    dimension = walk.points.shape[1]
    shape = np.eye(dimension)
    for stage in range(8):
        history = []
        for _ in range(4 + 2 * stage):
            progress.report(_TASK, 0)
            history.append(walk.step())
            walk.tune()
        points = np.concatenate(history[2:])
        whitened = (points - points.mean(axis=0)) @ np.linalg.inv(shape).T
        variances, axes = np.linalg.eigh(whitened.T @ whitened / len(points))
        # Few points in many dimensions give a noisy shape, so lean towards the one in use.
        doubt = 4 * dimension / (4 * dimension + len(points))
        variances = (1 - doubt) * np.maximum(variances, 0) + doubt * variances.mean() + 1e-12
        shape = shape @ (axes * np.sqrt(variances))
        walk.reshape(shape, points)
        if stage and (0.4 < variances[0] <= variances[-1] < 2.5 or walk.work > budget):
            return


def _variables(body: Body, points: Floats) -> Floats:
    """Those of the program's variables that vary, less their centre, each on a scale of its own."""
    reach = np.abs(body.directions).max(axis=1)
    moving = body.directions[reach > 1e-12] / reach[reach > 1e-12, None]
    flat = points.reshape(-1, points.shape[2]).astype(np.float32) @ moving.T.astype(np.float32)
    return flat.reshape(*points.shape[:2], -1)


def _split(sums: Floats, hull: Hull, random: np.random.Generator) -> Floats:
    """Share each merged sum among its weights by a flat Dirichlet draw."""
    if len(hull.group) == sums.shape[1]:
        return sums.take(hull.group, axis=1)
    places, starts = np.argsort(np.argsort(hull.group, kind="stable")), np.cumsum(hull.sizes) - hull.sizes
    weights = np.empty((len(sums), len(hull.group)))
    for first in range(0, len(sums), 32):
        some = sums[first : first + 32]
        parts = random.standard_exponential((len(some), len(places)))
        parts *= np.repeat(some / np.add.reduceat(parts, starts, axis=1), hull.sizes, axis=1)
        parts.take(places, axis=1, out=weights[first : first + 32], mode="clip")
    return weights
