"""Seeded draws from the posterior: bring the judgements in by degrees, learn its shape, then run until it is enough."""

import math
from dataclasses import dataclass

import numpy as np

from dor_core import progress
from dor_core.arrays import Floats
from dor_core.fallible.hamiltonian import Chains
from dor_core.fallible.posterior import Posterior
from dor_core.smaa.convergence import Convergence, Sample, autocorrelation_time, split_r_hat
from dor_core.smaa.threads import one_blas_thread

WORK_PER_SAMPLE = 300_000
"""The time budget, in the operations that `Chains.work` counts."""
_TASK = "Weighing the weightings against the judgements"
_SHORTEST_CHAIN = 20
_WORTH = 0.5
"""The run ends when each kept draw is worth this share of an independent one."""
_SETTLING = (2, 3, 3)
"""Steps between one look at the posterior's shape and the next."""
_BLOCK = 500
_GLIMPSED = 160
_CACHED_COORDINATES = 20_000


@dataclass(frozen=True)
class Estimate:
    sample: Sample
    slips: Floats | None
    """The judge's error under each draw. None without a judgement to learn it from."""


def estimate(posterior: Posterior, count: int, seed: int) -> Estimate:
    random = np.random.default_rng(seed)
    convergence = Convergence(count, count, 1.0, posterior.dimension)
    with one_blas_thread():
        if posterior.has_evidence or len(posterior.walls):
            points, effective, r_hat = _run(posterior, count, random)
            convergence = Convergence(count, min(count, effective), r_hat, posterior.dimension)
        else:
            points = posterior.start(count, random)
        weights = np.concatenate([posterior.weights(points[:, at : at + _BLOCK]) for at in range(0, count, _BLOCK)])
    slips = posterior.slip(points) if posterior.has_evidence else None
    return Estimate(Sample(weights, convergence, known_mean=posterior.known_mean()), slips)


def glimpse(posterior: Posterior, seed: int) -> Floats:
    """The weights of a few chains as soon as all the judgements are in. Nothing checks that they have settled."""
    with one_blas_thread():
        return posterior.weights(_tempered(posterior, _GLIMPSED, np.random.default_rng(seed)).points)


def width_for(posterior: Posterior, count: int) -> int:
    """How many chains run abreast."""
    return int(np.clip(min(count // _SHORTEST_CHAIN, _CACHED_COORDINATES // posterior.size), 64, 250))


def _tempered(posterior: Posterior, width: int, random: np.random.Generator) -> Chains:
    chains = Chains(posterior, width, random)
    if len(posterior.walls):
        _settle(chains)
    while chains.power < 1 and posterior.has_evidence:
        progress.report(_TASK, chains.power / 5)
        _temper(chains, random)
    return chains


def _run(posterior: Posterior, count: int, random: np.random.Generator) -> tuple[Floats, float, float]:
    """The draws, and the effective size and R-hat of the worst variable."""
    width = width_for(posterior, count)
    kept, budget = max(math.ceil(count / width), _SHORTEST_CHAIN), WORK_PER_SAMPLE * max(count, 4_000)
    chains = _tempered(posterior, width, random)
    _settle(chains)

    points: list[Floats] = []
    watched: list[Floats] = []
    needed = kept
    while True:
        while len(points) < needed and (chains.work < budget or len(points) < kept):
            progress.report(_TASK, 0.2 + 0.8 * max(len(points) / max(needed, 2 * kept), chains.work / budget))
            chains.step()
            points.append(chains.points)
            watched.append(posterior.watched(chains.points).T)
        picked = np.linspace(len(points) // kept - 1, len(points) - 1, kept).round().astype(int)
        variables = _varying(np.array([watched[at] for at in picked]))
        time = float(autocorrelation_time(variables).max(initial=1))
        if time * _WORTH <= 1 or chains.work >= budget:
            drawn = np.concatenate([points[at] for at in picked], axis=1)[:, -count:]
            return drawn, kept * width / time, float(split_r_hat(variables).max(initial=1))
        needed = math.ceil(len(points) * np.clip(time * _WORTH * 1.1, 1.25, 3))


def _temper(chains: Chains, random: np.random.Generator) -> None:
    """Raise the likelihood's power as far as leaves half of the chains in effect, keep the fittest, and move them."""
    likelihood = chains.density.likelihood - chains.density.likelihood.max()
    rises = (1 - chains.power) * 0.7 ** np.arange(60)
    fitness = np.exp(rises[:, None] * likelihood)
    fitness /= fitness.sum(axis=1, keepdims=True)
    best = int(((fitness**2).sum(axis=1) * len(likelihood) <= 2).argmax())
    evenly = (np.arange(len(likelihood)) + random.random()) / len(likelihood)
    survivors = np.searchsorted(fitness[best].cumsum()[:-1], evenly)
    chains.temper(chains.power + rises[best] if best else 1.0, survivors)
    chains.learn(chains.points, chains.density.gradient)
    chains.step(tune=True)


def _settle(chains: Chains) -> None:
    for steps in _SETTLING:
        points, gradients = [], []
        for _ in range(steps):
            progress.report(_TASK, chains.power / 5)
            chains.step(tune=True)
            points.append(chains.points)
            gradients.append(chains.density.gradient)
        chains.learn(np.hstack(points), np.hstack(gradients))
    chains.step(tune=True)
    chains.step(tune=True)


def _varying(variables: Floats) -> Floats:
    """Of (steps, chains, variables), those that differ by more than rounding."""
    return variables[:, :, variables.std(axis=(0, 1)) > 1e-5 * np.abs(variables).max(axis=(0, 1)) + 1e-9]
