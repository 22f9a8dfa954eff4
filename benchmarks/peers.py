"""Other people's programs on the same work, each installed in an environment of its own under .peers/."""

import json
import shutil
import subprocess
import tempfile
import venv
from pathlib import Path
from time import perf_counter, process_time
from typing import Any

import numpy as np

from benchmarks.studies import synthetic
from dor_core import analyze, load_example
from dor_core.program.compatible import solve
from dor_core.smaa.billiard import FLIGHTS
from dor_core.smaa.body import find_hull, round_body
from dor_core.smaa.sampler import run_chains
from dor_core.smaa.threads import one_blas_thread

HERE = Path(__file__).resolve().parent


def against_uta() -> None:
    if not shutil.which("glpsol"):
        raise SystemExit("uta-gms-engine needs glpsol. Install Debian's glpk-utils.")
    italy = load_example()
    order = italy.preferences[0].units()
    deck = {"criterion": "Overall", "method": "cards", "scale": "interval"}
    study = italy.replace(
        criteria={"name": "Overall", "children": italy.criteria.leaves},
        model={"kind": "general_additive"},
        preferences=[deck | {"levels": [{"alternatives": [unit], "cards_below": [None, None]} for unit in order]}],
    )
    table = analyze(study).prepared.values
    start = perf_counter()
    necessary = analyze(study).overall.necessary
    ours = perf_counter() - start
    peer = run_peer("uta-gms-engine", "uta.py", given=json.dumps([table.to_dict("index"), order]))
    theirs = np.array([[a == b or b in peer["arrows"][a] for b in table.index] for a in table.index])
    for _ in table.index:
        theirs = theirs @ theirs
    print(f"{ours:.3f} s, fit included, against {peer['seconds']:.1f} s: {peer['seconds'] / ours:,.0f} times")
    print(f"cells that differ: {(theirs != necessary.to_numpy()).sum()} of {theirs.size}")


def against_hopsy() -> None:
    """In processor time, on one thread. Ours includes the hull, the rounding and the warm-up; hopsy's does not."""
    FLIGHTS.get()
    for study in (load_example(), synthetic()):
        polytope, runs, seconds = solve(analyze(study).problem).polytope, [], []
        for seed in range(5):
            with one_blas_thread():
                start = process_time()
                body = round_body(find_hull(polytope, merge=False), None)
                runs.append(run_chains(body, 20_000, np.random.default_rng(seed)).swapaxes(0, 1))
                seconds.append(process_time() - start)
        with tempfile.TemporaryDirectory() as folder:
            path, moving = Path(folder) / "body.npz", body.directions[np.abs(body.directions).max(axis=1) > 1e-12]
            np.savez(path, rows=body.rows, offsets=body.offsets, directions=moving, runs=runs)
            peer = run_peer("hopsy", "sample_with_hopsy.py", str(path))
        ours = np.median(np.divide(peer["ours"], seconds))
        name, theirs = max(peer["rates"].items(), key=lambda item: item[1])
        print(f"{study.title}: {ours:,.0f} a second against {theirs:,.0f} ({name}), {ours / theirs:.1f} times")


def run_peer(packages: str, script: str, *arguments: str, given: str = "") -> Any:
    home = HERE.parent / ".peers" / packages.replace(" ", "-")
    python = home / "bin" / "python"
    if not (home / "installed").exists():
        venv.create(home, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *packages.split()], check=True)
        (home / "installed").touch()
    command = [str(python), "-W", "ignore", str(HERE / "peer_scripts" / script), *arguments]
    done = subprocess.run(command, input=given, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])
