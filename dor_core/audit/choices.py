"""The ranking refitted under each variant: how far each unit ranges, and which headline claims survive."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis, analyze
from dor_core.audit.examined import Examined, examine
from dor_core.audit.variants import METHODS, Variant, variants
from dor_core.errors import DorError
from dor_core.findings.memory import remembered
from dor_core.formula import formula_index
from dor_core.study import Study
from dor_core.wording import counted, listed

SAMPLES, _SAMPLES_EACH = 1_000, 300
"""A refit needs only the mean weighting, which settles long before the ranges do."""


@dataclass(frozen=True)
class Claim:
    text: str
    broken_by: tuple[str, ...]
    """The labels of the variants under which it fails."""
    too_close: bool
    """Whether it fails in a refit that changes nothing but the draws."""


@dataclass(frozen=True, eq=False)
class Choices:
    variants: pd.DataFrame
    """By label, for those that ran, largest first: the `choice`, the `mean_change` and the `largest_change` of rank,
    and the unit that is `moved_most`."""
    failed: dict[str, str]
    """Why each of the others could not run."""
    ranks: pd.DataFrame
    """Units by the variants that ran."""
    units: pd.DataFrame
    """Best first: the `rank`, its range over the methods (`method_from`, `method_to`), and over all variants
    (`rank_from`, `rank_to`)."""
    claims: tuple[Claim, ...]
    noise: float
    """The mean change of rank in a refit that changes nothing but the draws."""

    @property
    def methods(self) -> pd.DataFrame:
        """The rows of `variants` that leave nothing out."""
        return self.variants[self.variants["choice"].isin(list(METHODS))]

    @property
    def by_choice(self) -> pd.DataFrame:
        """For each choice, the row of `variants` that moves the ranks most, with its `label`. Largest first."""
        return self.variants.reset_index(names="label").drop_duplicates("choice").set_index("choice")


@dataclass
class _Work:
    """Kept with the analysis, so that an audit that was interrupted goes on where it stopped."""

    outcomes: dict[int, pd.Series | str] = field(default_factory=dict)
    results: dict[bool, Choices] = field(default_factory=dict)
    """By whether they have the omissions."""


@remembered
def _work_on(analysis: Analysis) -> _Work:
    return _Work()


def finished_choices(analysis: Analysis, *, omissions: bool = True) -> Choices | None:
    """The result of `choices`, if it is known already."""
    return _work_on(analysis).results.get(omissions)


def choices(analysis: Analysis, *, omissions: bool = True) -> Choices:
    """Without `omissions`, only the methods are varied. Those are few, however many indicators there are."""
    work = _work_on(analysis)
    if omissions not in work.results:
        study, index = _bare(analysis.study), examine(analysis)
        # The methods come first, so each has the same place with the omissions as without.
        others = [variant for variant in variants(analysis) if omissions or variant.choice in METHODS]
        tried = [Variant("", "", _reseeded), *others]

        def attempt(place: int) -> None:
            if place not in work.outcomes:
                work.outcomes[place] = _outcome(tried[place], study, index, analysis.people.keys())

        task = f"Refitting under {counted(len(others), 'other choice' if omissions else 'other method')}"
        progress.each(task, attempt, range(len(tried)))
        again, *outcomes = (work.outcomes[place] for place in range(len(tried)))
        again = index.ranks if isinstance(again, str) else again
        work.results[omissions] = _gathered(index.ranks.dropna(), others, outcomes, again)
    return work.results[omissions]


def _bare(study: Study) -> Study:
    samples = min(study.samples, _SAMPLES_EACH if study.panel else SAMPLES)
    return study.replace(scenarios=(), baseline=None, map=None, samples=samples)


def _reseeded(study: Study) -> Study:
    return study.replace(seed=study.seed ^ 1)


def _outcome(variant: Variant, study: Study, index: Examined, people: Collection[str]) -> pd.Series | str:
    """The units' ranks, or the reason why there are none."""
    try:
        if study.formula and variant.without:
            # A formula has nothing to fit, and one indicator's scale does not depend on another.
            ranks = index.ranks_without(variant.without)
            return "Nothing else has any weight." if ranks is None else ranks
        other = variant.make(study)
        if other.formula:
            ranks = formula_index(other).ranks[other.criteria.name]
        else:
            refit = analyze(other)
            if refit.panel and (lost := [name for name in people if name in refit.panel.unsolved]):
                return f"It has no result for {listed(lost, 3)}. {refit.panel.unsolved[lost[0]]}"
            ranks = refit.overall.barycenter_rank
    except DorError as refusal:
        return str(refusal)
    # With fewer indicators, a unit that lacked one may have a score. It must not push the others down.
    return ranks.reindex(index.units).rank(method="min")


def _gathered(rank: pd.Series, tried: list[Variant], outcomes: list[pd.Series | str], again: pd.Series) -> Choices:
    failed, columns, kinds = {}, dict[str, pd.Series](), {}
    for variant, outcome in zip(tried, outcomes, strict=True):
        # Two indicators may be shown under one title.
        is_taken = variant.label in failed or variant.label in columns
        label = f"{variant.label} ({variant.without})" if is_taken else variant.label
        if isinstance(outcome, str):
            failed[label] = outcome
        else:
            columns[label], kinds[label] = outcome, variant.choice
    rank = rank.sort_values(kind="stable")
    ranks = pd.DataFrame(columns, rank.index, dtype=float)
    changes = ranks.sub(rank, axis=0).abs().fillna(0)
    table = {
        "choice": pd.Series(kinds, dtype=object),
        "mean_change": changes.mean(),
        "largest_change": changes.max().astype(int),
        "moved_most": changes.idxmax(),
    }
    methods = [label for label, choice in kinds.items() if choice in METHODS]
    units = {"rank": rank}
    for name, among in (("method", ranks[methods]), ("rank", ranks)):
        units |= {f"{name}_from": np.fmin(among.min(axis=1), rank), f"{name}_to": np.fmax(among.max(axis=1), rank)}
    by_size = pd.DataFrame(table).sort_values("mean_change", ascending=False, kind="stable")
    claims, noise = _claims(rank, ranks, again), float((again - rank).abs().mean())
    return Choices(by_size, failed, ranks, pd.DataFrame(units).astype(int), claims, noise)


def _claims(rank: pd.Series, ranks: pd.DataFrame, again: pd.Series) -> tuple[Claim, ...]:
    """Who is first and last, and who makes up either end. `again` is the refit that changes only the draws."""
    sizes = [1, 5] if len(rank) >= 30 else [1, 3] if len(rank) >= 9 else [1]
    claims = {}
    for sign, place, end in ((1, "first", "top"), (-1, "last", "bottom")):
        from_end, varied, redrawn = ((sign * table).rank(method="min") for table in (rank, ranks, again))
        for size in sizes:
            group = rank.index[from_end <= size]
            if len(group) == len(rank):
                continue
            holds = (varied.loc[group] <= len(group)).all()
            too_close = bool((redrawn[group] > len(group)).any())
            text = f"{group[0]} is {place}" if len(group) == 1 else f"{listed(group)} are the {end} {len(group):,}"
            claims[text] = Claim(text, tuple(holds.index[~holds]), too_close)
    return tuple(claims.values())
