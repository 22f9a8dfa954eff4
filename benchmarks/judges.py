"""Both readings on simulated people who misjudge, and whose true values are known."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from benchmarks.studies import europe
from dor_core import Study, analyze, load_example
from dor_core.program.conflicts import ConflictError
from tests.judges import HABITS, Judge

MODELS = ("piecewise_linear", "general_additive", "choquet")
SAMPLES = 1_000


@dataclass(frozen=True)
class Trial:
    table: str
    study: Study
    slip: float = 0.3
    way: str = "exact"
    nodes: int = 4
    habit: str | None = None

    @property
    def name(self) -> str:
        parts = [self.table, self.study.model.kind, f"slip {self.slip}", f"{self.nodes} decks", self.way, self.habit]
        return ", ".join(filter(None, parts))

    @property
    def judges(self) -> int:
        """More where each is quick."""
        return 100 if (self.table, self.study.model.kind) == ("Italy", "weighted_sum") else 40

    def judged(self, seed: int) -> tuple[Judge, Study]:
        judge = Judge(self.study, seed, self.slip, self.habit)
        widest = sorted(self.study.criteria.inner_nodes, key=lambda node: -len(node.leaves))[: self.nodes]
        return judge, judge.judged([node.name for node in widest], self.way)


def trials(eu: Path | None, asem: Path | None) -> Iterator[Trial]:
    italy = load_example().replace(preferences=[], model={"kind": "weighted_sum"})
    yield Trial("Italy", italy, slip=0)
    yield Trial("Italy", italy, nodes=1)
    yield from (Trial("Italy", italy, way=way) for way in ("exact", "ranges", "order"))
    yield Trial("Italy", italy, slip=0.6)
    yield Trial("272 regions", europe(eu).replace(preferences=[]), way="ranges")
    if asem:
        yield Trial("ASEM", Study.load(asem).replace(preferences=[], formula=None), way="ranges", nodes=3)
    yield from (Trial("Italy", italy, habit=habit) for habit in HABITS)
    for kind in MODELS:
        study = italy.replace(model={"kind": kind})
        yield from (Trial("Italy", study, way=way) for way in ("exact", "order"))
        yield from (Trial("Italy", study, habit=habit) for habit in HABITS)


def run(eu: Path | None = None, asem: Path | None = None, only: str = "") -> None:
    """Each row also gives the literal reading, where the model is the weighted sum, and equal weights."""
    with ProcessPoolExecutor() as pool:
        for trial in (each for each in trials(eu, asem) if only in each.name):
            scores = pd.DataFrame(pool.map(partial(_judged, trial), range(trial.judges)))
            means = ", ".join(f"{key} {value:.3f}" for key, value in scores.mean().items())
            print(f"{trial.name}: {means}", flush=True)


def _judged(trial: Trial, seed: int) -> dict[str, float]:
    judge, study = trial.judged(seed)
    study = study.replace(samples=SAMPLES)
    scores = judge.score(analyze(study.replace(inference="fallible")))
    scores |= {"equal weights' tau": judge.tau(judge.equal_weights())}
    if study.model.kind == "weighted_sum":
        try:
            scores |= {"refused": 0} | {f"literal {k}": v for k, v in judge.score(analyze(study)).items()}
        except ConflictError:
            scores["refused"] = 1
    return scores
