"""Time and memory for a simulated panel on the Italian example, in both readings. Linux only."""

import re
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter, process_time

from dor_core import Analysis, Study, analyze, load_example
from dor_core.examples.simulation import GREEN, INDUSTRIAL, ITALIAN_HANDS, simulated_people
from dor_core.findings import panel


def run() -> None:
    for inference in ("fallible", "literal"):
        for people in (30, 200):
            with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
                print(f"{people} people, {inference}: {fresh.submit(_measure, people, inference).result()}", flush=True)


def _measure(people: int, inference: str) -> str:
    italy = load_example().replace(preferences=(), inference=inference)
    leanings = [(GREEN, INDUSTRIAL)[number % 2] for number in range(people + 2)]
    first, last, *others = simulated_people(italy, ITALIAN_HANDS, leanings)
    _timed(italy.replace(people=[first]))  # Imports are no part of the growth.
    _, alone = _timed(italy.replace(people=[first], seed=1))
    before, whole = _timed(italy.replace(people=others))
    after, one_more = _timed(italy.replace(people=[*others, last]))
    solved = sum(before.people.get(name) is not own for name, own in after.people.items())
    # getrusage would report the parent's peak, which a child inherits.
    peak = int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024
    return f"{whole}; one more answer {one_more}, analysing {solved}; one person alone {alone}; peak {peak:,} MB"


def _timed(study: Study) -> tuple[Analysis, str]:
    """All that the first screens show: the group's ranking, its warnings and the findings on agreement."""
    began, spent = perf_counter(), process_time()
    analysis = analyze(study)
    _ = analysis.overall.ranking, analysis.warnings, panel.summary(analysis)
    return analysis, f"{perf_counter() - began:.2f} s ({process_time() - spent:.2f} s of CPU)"
