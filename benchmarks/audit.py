"""Time an audit of the ASEM index, from COINr's ASEM_iData.csv and ASEM_iMeta.csv.

Meanwhile a second visitor analyses the example, again and again, and the two take turns as they do on a server.
"""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from statistics import median

from dor_core import Study, analyze, load_example, on_progress
from dor_core.audit.choices import choices
from dor_core.audit.fixes import fixes
from dor_core.audit.verdict import verdict
from dor_core.formula import formula_index
from dor_core.preparation import study_from_table, treat_outliers
from dor_core.reading import read_metadata, read_table
from dor_ui.hosting import turns

_THINKING_SECONDS = 4


def studies(folder: Path) -> dict[str, Study]:
    table, metadata = read_table(folder / "ASEM_iData.csv"), read_metadata(folder / "ASEM_iMeta.csv")
    settings = {"fill": {"method": "group_mean", "group": "EurAsia_group"}, "normalization": "min_max"}
    study = treat_outliers(study_from_table(table, metadata).study.replace(data_doubt=True, **settings))
    official, root = study.replace(formula={}), study.criteria.name
    order = formula_index(official).ranks[root].sort_values().index[2::9]
    deck = {
        "method": "cards",
        "criterion": root,
        "levels": [{"alternatives": [unit], "cards_below": 1} for unit in order],
    }
    return {"Its formula": official, "A deck, as estimates": study.replace(inference="fallible", preferences=[deck])}


@contextmanager
def in_turn(reports: list[float]) -> Iterator[None]:
    def listen(*_: object) -> None:
        reports.append(time.thread_time())
        turn.give_way(lambda: None)

    with turns.take() as turn, on_progress(listen):
        yield


def audit(study: Study) -> str:
    reports, began, cpu = list[float](), time.monotonic(), time.thread_time()
    with in_turn(reports):
        analysis = analyze(study)
        verdict(analysis, None), fixes(analysis)
        first = time.monotonic() - began
        verdict(analysis, choices(analysis, omissions=False))
        methods = time.monotonic() - began
        tried = choices(analysis)
    silence = max(later - earlier for earlier, later in pairwise(reports))
    return (
        f"first findings in {first:.1f} s, the verdict in {methods:.1f} s, all in {time.monotonic() - began:.1f} s "
        f"({time.thread_time() - cpu:.1f} s of CPU); {len(tried.variants)} variants ran and {len(tried.failed)} could "
        f"not; at most {silence:.2f} s between two reports of progress"
    )


def visit() -> float:
    began = time.monotonic()
    with in_turn([]):
        _ = analyze(load_example()).overall.ranking
    return time.monotonic() - began


def run(files: Path) -> None:
    cases = studies(files)
    print(f"A visitor alone waits {median(visit() for _ in range(3)):.2f} s")
    for title, study in cases.items():
        with ThreadPoolExecutor(1) as pool:
            auditing, waits = pool.submit(audit, study), []
            while not wait([auditing], _THINKING_SECONDS).done:
                waits.append(visit())
        print(f"{title}: {auditing.result()}")
        if waits:
            print(f"  The visitor meanwhile waits {median(waits):.2f} s, and at most {max(waits):.2f} s")
