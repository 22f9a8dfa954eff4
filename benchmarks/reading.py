"""Reading the offices' files, against the first release, in processor time."""

import os
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from benchmarks.scale import ROOT, first_release

FORMATS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
ROUNDS = 3


def run(files: Path) -> None:
    paths = [path for path in sorted(files.iterdir()) if path.suffix in FORMATS and "COINr6" not in path.name]
    with first_release() as old:
        rounds = [[_seconds(paths, source) for source in (ROOT, old)] for _ in range(ROUNDS)]
    now, then = np.min(rounds, axis=0)
    for path, ours, theirs in zip(paths, now, then, strict=True):
        print(f"{path.name}: {1000 * ours:,.0f} ms against {1000 * theirs:,.0f} ms, {ours / theirs:.2f} times")
    print(
        f"All {len(paths)} files: {now.sum() / then.sum():.2f} times as long; a file takes "
        f"{geometric_mean(now / then):.2f} times (geometric mean), and at most {max(now / then):.2f} times"
    )


def _seconds(paths: list[Path], source: Path) -> list[float]:
    command = [sys.executable, str(ROOT / "benchmarks" / "peer_scripts" / "read.py"), *map(str, paths)]
    environment = os.environ | {"PYTHONPATH": str(source)}
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return [float(line) for line in done.stdout.split()]
