"""Our relations against the paper's two fresh programs for each pair."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import numpy as np

from benchmarks.studies import europe, synthetic
from dor_core import Analysis, Study, analyze, load_example
from tests.literal import Literal

PAIRS_PER_NODE = 100


def run(eu: Path | None = None) -> None:
    regions = europe(eu)
    for study in (load_example(), synthetic(), regions):
        runs = [_ours(study) for _ in range(3)]
        ours, theirs = median(seconds for seconds, _ in runs), _literal(runs[0][1])
        print(f"{study.title}: {ours:.3f} s against {theirs:,.1f} s, {theirs / ours:,.0f} times")
    with tempfile.TemporaryDirectory() as folder:
        regions.save(path := Path(folder) / "study.json")
        start = perf_counter()
        command = [sys.executable, "-m", "dor_core", "run", str(path), "--json", "--samples", "10000"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        whole = perf_counter() - start
    print(f"{regions.title}, the whole `dor run` process: {whole:.1f} s, {theirs / whole:,.0f} times")


def _ours(study: Study) -> tuple[float, Analysis]:
    analysis = analyze(study)
    start = perf_counter()
    for node in analysis.values():
        _ = node.necessary, node.possible
    return perf_counter() - start, analysis


def _literal(analysis: Analysis) -> float:
    """Seconds for all pairs, from a sample of them. The answers must be ours."""
    literal, random, seconds = Literal(analysis.study), np.random.default_rng(0), 0.0
    for name, node in analysis.items():
        features, count = literal.features(name), len(node.units)
        pairs = [random.choice(count, 2, replace=False) for _ in range(PAIRS_PER_NODE)]
        start = perf_counter()
        leads = (features[a] - features[b] for a, b in pairs)
        answers = [(literal.necessary(lead), literal.possible(lead)) for lead in leads]
        seconds += (perf_counter() - start) / len(pairs) * count * (count - 1)
        if answers != [(node.necessary.iat[a, b], node.possible.iat[a, b]) for a, b in pairs]:
            raise SystemExit(f"The answers differ on {name}.")
    return seconds
