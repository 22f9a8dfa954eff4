"""Runs on any release of DOR: a study comes in, and the time to its rankings goes out. Linux only."""

import json
import re
import sys
from pathlib import Path
from time import perf_counter, process_time

from dor_core import Study, analyze, load_example

study = Study.from_json(sys.stdin.read())
analyze(load_example())  # Imports are no part of the work. Loading compiled loops is.
start, cpu_start = perf_counter(), process_time()
analysis = analyze(study)
fitted = perf_counter()
values = analysis.overall.ranking["value"]
ranked, cpu = perf_counter(), process_time() - cpu_start
for node in analysis.values() if "--all-nodes" in sys.argv else ():
    _ = node.ranking
figures = {
    "fit": fitted - start,
    "ranking": ranked - start,
    "processor": cpu,
    "all_nodes": perf_counter() - start,
    "effective": analysis.convergence.effective_samples,
    "r_hat": analysis.convergence.r_hat,
    # getrusage would report the parent's peak, which a child inherits.
    "peak": int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024,
    "values": values.sort_index().tolist(),
}
print(json.dumps(figures))
