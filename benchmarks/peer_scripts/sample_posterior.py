"""Runs in the peers' own environment: samples our posterior, and rates their chains and ours by one ArviZ estimate."""

import json
import pickle
import sys
from pathlib import Path
from time import process_time

import arviz
import emcee
import numpy as np
import nutpie
from numpy.typing import NDArray
from nutpie.compiled_pyfunc import from_pyfunc

sys.path += json.loads(sys.stdin.read())
posterior, our_runs = pickle.loads(Path(sys.argv[1]).read_bytes())
random = np.random.default_rng(0)


def rated(points: NDArray) -> NDArray:
    """Chains by draws by coordinates, as the weights and the slip."""
    flat = points.reshape(-1, posterior.size).T
    return np.column_stack([posterior.weights(flat), posterior.slip(flat)]).reshape(*points.shape[:2], -1)


def effective_sizes(chains: NDArray) -> NDArray:
    return arviz.ess(arviz.convert_to_dataset(chains), method="mean")["x"].to_numpy()


def many_densities(points: NDArray) -> NDArray:
    density = posterior(points.T)
    return np.nan_to_num(density.prior + density.likelihood, nan=-np.inf)


def one_density(point: NDArray) -> tuple[float, NDArray]:
    density = posterior(point[:, None])
    return float(density.prior[0] + density.likelihood[0]), density.gradient[:, 0]


def with_emcee(move: emcee.moves.Move) -> tuple[NDArray, float]:
    sampler = emcee.EnsembleSampler(256, posterior.size, many_densities, moves=move, vectorize=True)
    warm = sampler.run_mcmc(posterior.start(256, random).T, 2_000, store=False)
    start = process_time()
    sampler.run_mcmc(warm, 300, thin_by=10)
    seconds = process_time() - start
    return rated(sampler.get_chain().swapaxes(0, 1)), seconds


def with_nutpie(*, low_rank: bool) -> tuple[NDArray, float]:
    """Its warm-up is taken off by the share of its steps."""
    model = from_pyfunc(
        posterior.size,
        lambda: one_density,
        lambda *_: lambda point: {"at": point},
        [np.dtype(float)],
        [(posterior.size,)],
        ["at"],
    )
    start = process_time()
    options = {"chains": 2, "cores": 1, "seed": 0, "progress_bar": False, "low_rank_modified_mass_matrix": low_rank}
    trace = nutpie.sample(model, draws=1_500, tune=400, **options)
    seconds = process_time() - start
    kept, warm_up = (float(stats["n_steps"].sum()) for stats in (trace.sample_stats, trace.warmup_sample_stats))
    return rated(trace.posterior["at"].to_numpy()), seconds * kept / (kept + warm_up)


runs = {
    "emcee (stretch)": with_emcee(emcee.moves.StretchMove()),
    "emcee (differential evolution)": with_emcee(emcee.moves.DEMove()),
    "nutpie": with_nutpie(low_rank=False),
    "nutpie (low rank)": with_nutpie(low_rank=True),
}
both = runs["nutpie"][0], our_runs[0]
error = np.sqrt(sum(chains.var(axis=(0, 1)) / effective_sizes(chains) for chains in both))
result = {
    "rates": {name: effective_sizes(chains).min() / seconds for name, (chains, seconds) in runs.items()},
    "ours": [effective_sizes(chains).min() for chains in our_runs],
    "apart": (np.abs(both[0].mean(axis=(0, 1)) - both[1].mean(axis=(0, 1))) / error).max(),
}
print(json.dumps(result))
