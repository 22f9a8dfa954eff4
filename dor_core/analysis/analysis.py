"""The results of a study."""

from collections.abc import Iterator, Mapping

import pandas as pd

from dor_core import limits
from dor_core.analysis.draws import Draws
from dor_core.analysis.engine import Engine
from dor_core.analysis.fit import Fit
from dor_core.analysis.literal import LiteralEngine
from dor_core.analysis.node import NodeAnalysis
from dor_core.analysis.panel import Panel
from dor_core.analysis.proofs import Proofs
from dor_core.analysis.traps import sampling_notices
from dor_core.errors import DorError, suggest
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.preparation import Prepared, prepare
from dor_core.program.conflicts import Conflict
from dor_core.program.problem import Problem
from dor_core.smaa.convergence import Convergence
from dor_core.study import Study


def analyze(study: Study, *, samples: int | None = None, seed: int | None = None) -> "Analysis":
    """Fit the study now, and leave the rest until it is asked for. `samples` and `seed` override the study's own."""
    changes = {key: value for key, value in {"samples": samples, "seed": seed}.items() if value is not None}
    return Analysis(study.replace(**changes) if changes else study)


class Analysis(Mapping[str, NodeAnalysis]):
    """Maps the name of each inner node to its results. Threads may share one.

    The rest of `dor_core` builds on `problem`, `draws` and `proofs`, which are not public.
    """

    def __init__(self, study: Study, prepared: Prepared | None = None) -> None:
        self.study = study
        self.prepared = prepared or prepare(study)
        self.problem = Problem(study, self.prepared)
        _check_room(self.problem)
        self.panel = Panel.solve(self.problem, Analysis) if study.panel else None
        self.engine: Engine = self.panel or _engine(self.problem)
        self._nodes = {node.name: NodeAnalysis(self.engine, node.name) for node in study.criteria.inner_nodes}

    def __getitem__(self, node: str) -> NodeAnalysis:
        if node not in self._nodes:
            raise _UnknownNode(f"'{node}' is not a group of indicators in the tree. {suggest(node, self._nodes)}")
        return self._nodes[node]

    def __iter__(self) -> Iterator[str]:
        return iter(self._nodes)

    def __len__(self) -> int:
        return len(self._nodes)

    __eq__, __hash__ = object.__eq__, object.__hash__

    @property
    def overall(self) -> NodeAnalysis:
        """The results on the root of the tree."""
        return self[self.study.criteria.name]

    @property
    def people(self) -> Mapping[str, "Analysis"]:
        """The results of each person who counts, by name. It is empty for a study without people."""
        return self.panel.people if self.panel else {}

    @property
    def draws(self) -> Draws:
        return self.engine.draws

    @property
    def proofs(self) -> Proofs:
        return self.engine.proofs

    @property
    def fit(self) -> Fit:
        return self.engine.fit

    @lazy
    def conflict(self) -> Conflict | None:
        """Judgements that the result meets only by calling units level. An outright conflict raises instead."""
        return self.engine.conflict()

    @lazy
    def barycenter(self) -> pd.Series:
        """The mean parameters of the compatible functions."""
        model = self.problem.model
        return pd.Series(model.parameters(self.draws.barycenter), list(model.parameter_names))

    @property
    def samples(self) -> pd.DataFrame:
        """The parameters (columns) of each draw (rows)."""
        model = self.problem.model
        return pd.DataFrame(model.parameters(self.draws.weights), columns=list(model.parameter_names))

    @property
    def convergence(self) -> Convergence:
        return self.draws.convergence

    @lazy
    def fit_warnings(self) -> tuple[Notice, ...]:
        """Those warnings that are known without sampling."""
        return (*self.prepared.notices, *self.engine.notices(self.conflict))

    @property
    def warnings(self) -> tuple[Notice, ...]:
        unsampled = self.panel.sampling_notices() if self.panel else ()
        return (*self.fit_warnings, *unsampled, *self.draws.notices, *sampling_notices(self.convergence))


def _engine(problem: Problem) -> Engine:
    if problem.study.inference == "literal":
        return LiteralEngine(problem)
    # The opening page is literal, and should not wait for this import.
    from dor_core.analysis.fallible import FallibleEngine

    return FallibleEngine(problem)


def _check_room(problem: Problem) -> None:
    # A rank takes two bytes and a weight eight.
    study, samples = problem.study, problem.study.samples
    size = samples * max(len(problem.units), 2 * problem.size)
    remedy = f"Ask for at most {limits.SAMPLE_CELLS * samples // size:,} samples."
    limits.check(size, limits.SAMPLE_CELLS, "sampled values to keep", remedy)
    # Each person keeps a program, with a row and a few variables for each thing that they say.
    said = [sum(entry.size for entry in (*study.binding, *person.preferences)) for person in study.panel]
    cells = sum(count * (count + problem.size) for count in said)
    remedy = "Use a simpler model, fewer reference cards or fewer people."
    limits.check(cells, limits.PANEL_CELLS, "coefficients in these people's judgements", remedy)


class _UnknownNode(DorError, KeyError):
    __str__ = DorError.__str__
