"""The richer models against the first release, and time and memory as studies grow, in new processes. Linux only."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from dor_core import Study
from dor_core.smaa.billiard import FLIGHTS
from tests.simulate import judged_study

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "b863e23"


@contextmanager
def first_release() -> Iterator[Path]:
    """A folder with its source."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, stdout=subprocess.PIPE, check=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        yield Path(folder)


def against_first_release() -> None:
    FLIGHTS.get()
    with first_release() as old:
        for kind in ("choquet", "general_additive"):
            study = judged_study(107, 30, 3, model=kind)
            now, then = _measure(study), _measure(study, source=old)
            apart = np.abs(np.subtract(now["values"], then["values"])).max() / np.ptp(then["values"])
            wall, processor = (then[clock] / now[clock] for clock in ("ranking", "processor"))
            print(
                f"107 x 30, {kind}: {now['ranking']:.1f} s against {then['ranking']:.1f} s, {wall:.1f} times "
                f"({processor:.1f} in processor time); {now['effective']:,.0f} effective draws against "
                f"{then['effective']:,.0f}; values differ by at most {apart:.2%} of their range",
                flush=True,
            )


def sizes() -> None:
    for units, indicators in ((100, 20), (1_000, 20), (10_000, 20), (100, 200), (10_000, 200)):
        _report(f"{units:,} x {indicators}", judged_study(units, indicators, 4))


def _report(name: str, study: Study) -> None:
    line = (
        "fit {fit:.2f} s, ranking {ranking:.1f} s, all nodes {all_nodes:.1f} s, {effective:,.0f} effective draws, "
        "R-hat {r_hat:.2f}, peak {peak:,} MB"
    )
    print(f"{name}: {line.format(**_measure(study, '--all-nodes'))}", flush=True)


def _measure(study: Study, *flags: str, source: Path = ROOT) -> dict[str, Any]:
    command = [sys.executable, str(ROOT / "benchmarks" / "peer_scripts" / "rank.py"), *flags]
    environment = os.environ | {"PYTHONPATH": str(source)}
    done = subprocess.run(
        command, input=study.to_json(), env=environment, stdout=subprocess.PIPE, text=True, check=True
    )
    return json.loads(done.stdout)
