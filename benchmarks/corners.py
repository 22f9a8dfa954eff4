"""The corners of docs/limits.md, each in a process of its own under a cap on memory and time. Linux only."""

import re
import resource
from collections.abc import Callable
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np

from dor_core import Analysis, DorError, Study, analyze, findings, limits
from tests.simulate import judged_study, true_values, with_honest_decks

MEMORY, SECONDS = 4_000_000_000, 300


def _with_people(study: Study, count: int, **deck: Any) -> Study:
    truth = true_values(study)
    decks = (with_honest_decks(study, truth, seed=seed, **deck).to_dict()["preferences"] for seed in range(count))
    return study.replace(preferences=[], people=[{"name": f"P{n}", "preferences": own} for n, own in enumerate(decks)])


def _with_years(study: Study, count: int) -> Study:
    random, periods = np.random.default_rng(0), [str(2020 - count + year) for year in range(count)]
    drift = np.pad(random.normal(size=(len(study.data.alternatives), count - 1)).round(2), [(0, 0), (0, 1)])
    series = {name: (np.c_[list(column)] + drift).tolist() for name, column in study.data.columns.items()}
    return study.replace(data=study.data.to_dict() | {"period": periods[-1], "periods": periods, "series": series})


def _with_gaps(study: Study, share: float) -> Study:
    random = np.random.default_rng(0)
    columns = {
        name: [None if random.random() < share else value for value in column]
        for name, column in study.data.columns.items()
    }
    return study.replace(data=study.data.to_dict() | {"columns": columns}, fill={"method": "median"}, data_doubt=True)


def _with_classes(study: Study, **rule: Any) -> Study:
    names = [f"Class {place}" for place in range(limits.CLASSES)]
    return study.replace(classes=[{"criterion": "Overall", "names": names, **rule}])


CORNERS: dict[str, Callable[[], Study]] = {
    "pillars": lambda: judged_study(20_000, 40, 20),
    "cells": lambda: judged_study(20_000, 250, 4),
    "nodes": lambda: judged_study(100, 250, 99, references=2),
    "references": lambda: judged_study(200, 250, 4, references=40),
    "samples": lambda: judged_study(1_000, 250, 4).replace(samples=100_000),
    "pairs": lambda: judged_study(600, 20, 4),
    "choquet": lambda: judged_study(6_250, 40, 4, model="choquet"),
    "curves": lambda: judged_study(40, 250, 0, model="general_additive", references=8),
    "curves_judged": lambda: judged_study(40, 250, 0, model="general_additive", references=40),
    "people": lambda: _with_people(judged_study(20_000, 10, 0), 500),
    "long_answers": lambda: _with_people(judged_study(200, 250, 4), 500, references=40),
    "years": lambda: _with_years(judged_study(20_000, 50, 4), 5),
    "periods": lambda: _with_years(judged_study(200, 50, 4), 500),
    "cutoffs": lambda: _with_classes(judged_study(20_000, 20, 4), cutoffs=np.linspace(0.7, 0.3, 11).tolist()),
    "sizes": lambda: _with_classes(judged_study(600, 20, 4), sizes=[50] * 12),
    "doubt": lambda: _with_gaps(judged_study(20_000, 250, 4), 0.19),
    "few_gaps": lambda: _with_gaps(judged_study(20_000, 50, 4), 0.02),
}


def _steps(analysis: Analysis, every_node: bool) -> dict[str, Callable[[], object]]:
    study, overall = analysis.study, analysis.overall
    middle = overall.units[len(overall.units) // 2]
    steps: dict[str, Callable[[], object]] = {
        "exact ranks in 2 x 1.5 s": lambda: overall.extreme_ranks([middle], seconds=1.5),
        "ranking": lambda: overall.ranking,
        "findings": lambda: (analysis.warnings, findings.headlines(analysis, overall.name)),
    }
    if every_node:
        steps["every node"] = lambda: [node.ranking for node in analysis.values()]
    if study.data.periods:
        steps["trend"] = lambda: overall.years.of(middle)
    if (classes := overall.classes) is not None:
        steps["classes"] = lambda: classes.possible
    elif len(overall.units) == limits.PAIRWISE_UNITS:
        steps["pairs"] = lambda: (overall.necessary, overall.possible, overall.pairwise_winning)
    return steps


def _try(corner: str, reading: str) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    study = CORNERS[corner]().replace(inference=reading)
    start = process_time()
    try:
        analysis = analyze(study)
        print(f"fit {process_time() - start:.1f} s", end=", ", flush=True)
        for name, step in _steps(analysis, every_node=corner in ("pillars", "nodes")).items():
            start = process_time()
            step()
            print(f"{name} {process_time() - start:.1f} s", end=", ", flush=True)
    except DorError as refusal:
        print(f"refused after {process_time() - start:.1f} s ({str(refusal)[:110]})", end=", ")
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024
    print(f"peak {peak:,} MB")


def run(only: str = "") -> None:
    failed = []
    for corner, reading in product(CORNERS, ("literal", "fallible")):
        if only in (name := f"{corner}, {reading}"):
            print(name, end=": ", flush=True)
            process = get_context("spawn").Process(target=_try, args=(corner, reading))
            process.start()
            process.join()
            if process.exitcode:
                failed.append(name)
                print("FAILED", flush=True)
    if failed:
        raise SystemExit(f"These did not finish: {'; '.join(failed)}.")
