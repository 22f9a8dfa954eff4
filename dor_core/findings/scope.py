"""What a sentence is about and what it rests on: its pillar, its year, and the reading of the judgements."""

from collections.abc import Iterable
from dataclasses import dataclass

from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.elicitation import Importance
from dor_core.study import Criterion, Study
from dor_core.wording import listed

IF_EXACT = "if every judgement is exactly right"


@dataclass(frozen=True)
class Terms:
    """The phrases that are true of one study's draws and proofs."""

    drawn: str
    """What a share is a share of: "in 62% of {drawn}"."""
    any_weighting: str
    """What a proof covers, after "any", "every" or "no": "under every {any_weighting}"."""
    proviso: str
    """What follows a claim with "surely" or "never". It is empty where the proof holds whatever the cards."""


def terms(study: Study) -> Terms:
    judgements = [*study.judgements, *(entry for person in study.panel for entry in person.preferences)]
    if not judgements:
        return Terms("all weightings", "weighting", "")
    has_cards = not all(isinstance(entry, Importance) for entry in judgements)
    if study.inference == "fallible" or not has_cards:
        drawn = "the panel's weightings" if study.panel else "the plausible weightings"
        is_bound = any(isinstance(entry, Importance) for entry in judgements)
        return Terms(drawn, "weighting" + " that keeps the stated importances" * is_bound, "")
    if study.panel:
        return Terms("the panel's weightings", "weighting that fits anyone's judgements", f" {IF_EXACT}")
    return Terms("the weightings that fit", "weighting that fits", f" {IF_EXACT}")


def results_on(analysis: Analysis, node: str | None) -> NodeAnalysis:
    return analysis.overall if node is None else analysis[node]


def branch(analysis: Analysis, node: str | None) -> Criterion:
    return analysis.study.criteria.find(results_on(analysis, node).name)


def on(analysis: Analysis, node: str | None, *, year: bool = True) -> str:
    """' on Innovation in 2019'. The whole tree goes unnamed, and so does a year that is unknown or mixed."""
    pillar = branch(analysis, node)
    years = years_of(analysis.study, pillar) if year else []
    where = "" if pillar.name == analysis.study.criteria.name else f" on {pillar.title}"
    return f"{where} in {years[0]}" if len(years) == 1 and years[0] else where


def years_of(study: Study, pillar: Criterion) -> list[str]:
    """The years of the pillar's figures, oldest first. An empty name stands for indicators of unknown year."""
    over_time, in_view = study.data.series or {}, study.period_in_view or ""
    return sorted({in_view if leaf.name in over_time else leaf.year or in_view for leaf in pillar.leaves})


def on_filled(analysis: Analysis, node: str | None, units: Iterable[str] | None = None) -> str:
    """The sentence that follows a proved claim about these units, or about all, if some of their values were filled."""
    filled = analysis.prepared.filled[[leaf.name for leaf in branch(analysis, node).leaves]].any(axis=1)
    resting = [unit for unit in (filled.index if units is None else units) if filled[unit]]
    return f" This takes as true the values filled in for {listed(resting, 3)}." if resting else ""
