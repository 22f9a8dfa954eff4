"""A panel of the size of the Human Development Index's, from its file to its trends and classes. Linux only."""

import io
import re
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import process_time

import numpy as np
import pandas as pd

from dor_core import DorError, analyze
from dor_core.analysis.years import in_view
from dor_core.models import MODELS
from dor_core.preparation import leave_out, study_from_table
from dor_core.reading import ReadOptions, read_table


def run(hdi: Path | None = None) -> None:
    """`hdi` is a long CSV, such as the UNDP's time series. Without it, 176 simulated countries over 33 years.

    Times are the processor's.
    """
    content = hdi.read_bytes() if hdi else _simulated()
    for model in MODELS:
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            try:
                outcome = fresh.submit(_measure, content, model().to_dict()).result()
            except DorError as error:
                outcome = f"refused. {error}"
        print(f"{model.__name__}: {outcome}", flush=True)


def _simulated() -> bytes:
    random, countries, years = np.random.default_rng(0), 176, 33
    levels = random.normal(size=(countries, 1, 1)) + 0.5 * random.normal(size=(countries, 1, 4))
    values = 10 + levels + random.normal(0.04, 0.05, (countries, years, 4)).cumsum(axis=1)
    names = [[f"Land {number}" for number in range(countries)], range(1990, 1990 + years)]
    rows = pd.MultiIndex.from_product(names, names=["country", "year"])
    table = pd.DataFrame(values.reshape(-1, 4).round(3), rows, ["life", "schooling", "learning", "income"])
    table.to_csv(file := io.BytesIO())
    return file.getvalue()


def _measure(content: bytes, model: dict) -> str:
    start, laps = process_time(), []

    def lap(name: str) -> None:
        nonlocal start
        laps.append(f"{name} {process_time() - start:.1f} s")
        start = process_time()

    study = study_from_table(read_table(content, ReadOptions(period="all"))).study
    latest = study.data.to_frame()
    classes = [{"criterion": study.criteria.name, "names": ["High", "Middle", "Low"], "cutoffs": [0.6, 0.4]}]
    study = leave_out(study, latest.index[latest.isna().any(axis=1)]).study
    study = study.replace(model=model, inference="fallible", classes=classes)
    analysis = analyze(study)
    first = analysis.overall.ranking.index[0]
    lap("file to ranking")
    years = analysis.overall.years
    years.change()
    lap("proved changes")
    years.of(first)
    lap("one trend")
    _ = [node.classes.possible for node in analysis.values() if node.classes]
    lap("classes")
    _ = analyze(in_view(study, years.periods[0])).overall.ranking
    lap("another year")
    _ = years.table
    lap("every trend")
    # getrusage would report the parent's peak, which a child inherits.
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024
    return f"{len(years.table):,} unit-years: {', '.join(laps)}, peak {peak:,} MB"
