"""The fallible reading: seconds to a ranking, and its sampler against emcee and nutpie on the very same density."""

import json
import pickle
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import process_time

import numpy as np

from benchmarks.judges import MODELS, Trial
from benchmarks.peers import run_peer
from benchmarks.studies import europe
from dor_core import Study, analyze, load_example
from dor_core.fallible.posterior import Posterior
from dor_core.fallible.sampler import estimate, width_for

_DRAWS = 20_000


def run(eu: Path | None = None, asem: Path | None = None) -> None:
    """In processor time. Each study has the card ranges of a simulated judge, on the whole and on its pillars."""
    italy = _judged("Italy", load_example(), 4)
    for study in (italy, _judged("272 regions", europe(eu), 4)):
        for kind in ("weighted_sum", *MODELS):
            seconds = median(_to_ranking(study.replace(model={"kind": kind}, seed=seed)) for seed in range(3))
            print(f"{study.title}, {kind}: a ranking from {study.samples:,} draws in {seconds:.2f} s", flush=True)
    for study in (italy, _judged("ASEM", Study.load(asem), 3)) if asem else (italy,):
        _against_peers(study)


def _judged(title: str, study: Study, nodes: int) -> Study:
    plain = study.replace(title=title, preferences=[], formula=None, model={"kind": "weighted_sum"})
    return Trial(title, plain, way="ranges", nodes=nodes).judged(seed=0)[1].replace(inference="fallible")


def _to_ranking(study: Study) -> float:
    start = process_time()
    _ = analyze(study).overall.ranking
    return process_time() - start


def _against_peers(study: Study) -> None:
    """Ours is charged for its warm-up, and the peers are not. All are rated on their worst weight, or the slip."""
    posterior, runs, seconds = Posterior(analyze(study).problem), [], []
    width = width_for(posterior, _DRAWS)
    for seed in range(3):
        start = process_time()
        found = estimate(posterior, _DRAWS - _DRAWS % width, seed)
        seconds.append(process_time() - start)
        drawn = np.column_stack([found.sample.weights, np.asarray(found.slips)])
        runs.append(drawn.reshape(-1, width, drawn.shape[1]).swapaxes(0, 1))
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "posterior.pickle").write_bytes(pickle.dumps((posterior, runs)))
        peer = run_peer("emcee nutpie", "sample_posterior.py", str(path), given=json.dumps(sys.path))
    ours = np.median(np.divide(peer["ours"], seconds))
    rates = ", ".join(f"{name} {rate:,.0f}" for name, rate in peer["rates"].items())
    print(f"{study.title}: {ours:,.0f} effective draws a second, against {rates}")
    print(
        f"  {ours / max(peer['rates'].values()):.1f} times the best; means differ by {peer['apart']:.1f} errors at most"
    )
