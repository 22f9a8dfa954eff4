"""Many people's judgements. Each person is solved alone, since pooling their statements would overstate agreement.

The group's draws are a mixture of theirs, and its proofs cover the union of their sets.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from threading import Lock
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

import numpy as np
import pandas as pd

from dor_core import limits, progress
from dor_core.analysis.draws import Draws
from dor_core.analysis.engine import Engine
from dor_core.analysis.fit import Fit
from dor_core.analysis.panel_notices import of_another, personal_notices, unsampled_notices
from dor_core.arrays import Floats, Integers
from dor_core.errors import DorError
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.preparation import Prepared, prepare
from dor_core.program.conflicts import Conflict
from dor_core.program.polytope import Polytope
from dor_core.program.problem import Problem
from dor_core.smaa.convergence import Convergence, Sample
from dor_core.study import Person, Study

if TYPE_CHECKING:
    from dor_core.analysis.analysis import Analysis

Solver = Callable[[Study, Prepared], "Analysis"]
_FEWEST_SAMPLES = 250
_CROWD, _SAMPLES_IN_A_CROWD = 20, 1_000


@dataclass(frozen=True, eq=False)
class _Answer:
    """What one set of judgements gives alone: an analysis, or the reason why there is none."""

    analysis: "Analysis | None"
    refusal: str = ""


# An answer is known for as long as some panel holds it, so one more person costs one analysis and nothing piles up.
_known: WeakValueDictionary[str, _Answer] = WeakValueDictionary()
_known_lock = Lock()


class Panel(Engine):
    """`people` has the analysis of everyone who counts, and `unsolved` says why the others have none."""

    def __init__(self, problem: Problem, answers: Mapping[str, _Answer]) -> None:
        super().__init__(problem)
        self._answers = answers
        self.members: dict[str, Person] = {person.name: person for person in self.study.panel if person.name in answers}
        self.people = {name: answer.analysis for name, answer in answers.items() if answer.analysis is not None}
        self.unsolved = {name: answer.refusal for name, answer in answers.items() if answer.analysis is None}

    @classmethod
    def solve(cls, problem: Problem, solver: Solver) -> "Panel":
        study = problem.study
        # No figure depends on these, and visitors with the same cards then share one analysis.
        wordless = study.replace(title="", note="", map=None, show_names=False, samples=_samples_each(problem))
        common = wordless.replace(preferences=study.binding, people=(), classes=(), scenarios=(), baseline=None)
        prepared = prepare(common)
        answers = progress.each(
            "Reading each person's judgements",
            lambda name: _answer(wordless.for_person(name), prepared, solver),
            [person.name for person in study.panel],
        )
        panel = cls(problem, answers)
        if not panel.people:
            # If what binds everyone is at fault, this raises the error that leads to its repair.
            solver(common, prepared)
            name, refusal = next(iter(panel.unsolved.items()))
            remedy = "Correct their cards, or leave them out."
            if study.inference == "literal":
                remedy = "Read the judgements as estimates, or correct them."
            raise DorError(f"Nobody's judgements give a result. For {name}: {refusal} {remedy}")
        return panel

    def among(self, names: Iterable[str]) -> "Panel":
        """Some of the people as a panel of their own. Nobody is solved again."""
        return Panel(self.problem, {name: self._answers[name] for name in names})

    @lazy
    def shares(self) -> pd.Series:
        """Each person's share of the draws. Someone whose own draws would be noise has none, and is not listed."""
        worth = progress.each(
            "Trying each person's weightings", lambda name: self.people[name].convergence, self.people
        )
        usable = [name for name, convergence in worth.items() if convergence.is_usable]
        # With nobody usable the mixture is not either, and says so as one person's draws would.
        weights = pd.Series({name: self.members[name].weight for name in sorted(usable or self.people, key=self._lot)})
        return weights / weights.sum()

    def _lot(self, name: str) -> tuple[list[float], float]:
        """An order that owes nothing to people's names or places in the list, so that no figure does."""
        return self.people[name].engine.sampled.barycenter.round(9).tolist(), self.members[name].weight

    @lazy
    def owners(self) -> Integers:
        """For each draw, the place in `shares` of the person that it comes from. Any part of them is a fair sample."""
        owners = np.repeat(np.arange(len(self.shares)), _apportion(self.shares.to_numpy(), self.study.samples))
        return np.random.default_rng(self.study.seed).permutation(owners)

    @lazy
    def draws(self) -> Draws:
        return _Mixture(self.problem, self.sampled, [(share, self.people[name]) for name, share in self.shares.items()])

    def distinct(self) -> list[list[str]]:
        """The people, gathered by compatible set. Read as estimates, cards leave everyone the same one."""
        gathered: dict[bytes, list[str]] = {}
        for name, analysis in self.people.items():
            gathered.setdefault(b"|".join(map(_fingerprint, analysis.proofs.sets)), []).append(name)
        return list(gathered.values())

    def sample(self) -> Sample:
        samples = [self.people[name].engine.sampled for name in self.shares.index]
        weights = np.empty((self.study.samples, self.problem.size))
        for owner, own in enumerate(samples):
            # Each takes other rows of their own draws, so people who agree do not repeat one another's.
            places = np.flatnonzero(self.owners == owner)
            weights[places] = own.weights[places % len(own.weights)]
        means = np.array([own.barycenter for own in samples])
        counts = np.bincount(self.owners, minlength=len(samples))
        convergence = _mixed([own.convergence for own in samples], counts, people_differ=np.ptp(means, axis=0).any())
        return Sample(weights, convergence, known_mean=self.shares.to_numpy() @ means)

    def sets(self) -> list[Polytope]:
        return [polytope for name, *_ in self.distinct() for polytope in self.people[name].proofs.sets]

    def describe_fit(self) -> Fit:
        """The mean of the people's fitted functions, with the largest error. Decks and card values are personal."""
        # Read as estimates, a fit comes from the draws.
        names = list(self.people if self.study.inference == "literal" else self.shares.index)
        fits = [self.people[name].fit for name in names]
        weights = np.average([fit.weights for fit in fits], 0, [self.members[name].weight for name in names])
        model, first = self.problem.model, fits[0]
        return replace(
            first,
            error=max(fit.error for fit in fits),
            tolerance=max(fit.tolerance for fit in fits),
            smallest_card_value=None,
            margin=None,
            card_value=first.card_value.iloc[:0],
            parameters=pd.Series(model.parameters(weights) + 0.0, list(model.parameter_names)),
            weights=weights,
            scales=(),
            scores={},
            deviations=first.deviations.iloc[:0],
            gaps=first.gaps.iloc[:0],
        )

    def notices(self, conflict: Conflict | None) -> list[Notice]:
        def own(name: str) -> list[Notice]:
            person = self.people[name]
            return [notice for notice in person.fit_warnings if notice not in person.prepared.notices]

        warned = progress.each("Checking each person's judgements", own, self.people)
        return personal_notices(self.study, warned, self.unsolved)

    def sampling_notices(self) -> Iterator[Notice]:
        return unsampled_notices([name for name in self.people if name not in self.shares.index])


class _Mixture(Draws):
    def __init__(self, problem: Problem, sample: Sample, parts: list[tuple[float, "Analysis"]]) -> None:
        super().__init__(problem, sample)
        self._parts = parts

    def error_of(self, row: Floats) -> float:
        """The mean comes from the people's own, so disagreement adds no error. They share a seed, so theirs add up."""
        return sum(share * person.draws.error_of(row) for share, person in self._parts)


def _answer(study: Study, prepared: Prepared, solver: Solver) -> _Answer:
    with _known_lock:
        known = _known.get(study.digest)
    if known is not None:
        return known
    try:
        answer = _Answer(solver(study, prepared))
    except DorError as refusal:
        answer = _Answer(None, of_another(str(refusal)))
    with _known_lock:
        return _known.setdefault(study.digest, answer)


def _samples_each(problem: Problem) -> int:
    """As many draws as a study of their own would have, or in a crowd a quarter, which is more than the mixture takes.

    It changes only in large steps, since each one solves everyone again.
    """
    samples, people = problem.study.samples, len(problem.study.panel)
    if people > _CROWD:
        samples = min(samples, max(samples // 4, _SAMPLES_IN_A_CROWD))
    cells_per_draw = people * 2 * problem.size
    while samples * cells_per_draw > limits.SAMPLE_CELLS and samples >= 2 * _FEWEST_SAMPLES:
        samples //= 2
    remedy = "Use a simpler model, or leave some people out."
    limits.check(samples * cells_per_draw, limits.SAMPLE_CELLS, "sampled values to keep for these people", remedy)
    return samples


def _apportion(shares: Floats, total: int) -> Integers:
    """Whole numbers that sum to `total`, by the largest remainders."""
    counts, remainders = np.divmod(shares * total, 1)
    counts[np.argsort(-remainders, kind="stable")[: total - int(counts.sum())]] += 1
    return counts.astype(int)


def _mixed(own: list[Convergence], counts: Integers, *, people_differ: bool) -> Convergence:
    """A share's variance is the sum of the people's: that of their chains, and that of using only part of them."""
    total = int(counts.sum())
    variance = sum(
        (count / total) ** 2 * (1 / part.effective_samples + max(1 / count - 1 / part.samples, 0))
        for part, count in zip(own, counts.tolist(), strict=True)
        if count
    )
    effective = min(total, 1 / variance)
    if not any(part.is_usable for part in own):
        effective = min(part.effective_samples for part in own)
    dimension = max(int(people_differ), *(part.dimension for part in own))
    return Convergence(total, effective, max(part.r_hat for part in own), dimension)


def _fingerprint(polytope: Polytope) -> bytes:
    parts = (polytope.walls, polytope.equalities, polytope.strict, polytope.signed)
    return b"".join(str(part.shape).encode() + part.tobytes() for part in parts)
