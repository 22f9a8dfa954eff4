"""What a sentence is about and what it rests on: its pillar, its year, and the reading of the judgements."""

from collections.abc import Iterable
from dataclasses import dataclass

from dor_core import doubt
from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.elicitation import Cards, Importance, Judgement
from dor_core.study import Criterion, Study
from dor_core.wording import capital, single_stops

IF_EXACT = "if every judgement is exactly right"


@dataclass(frozen=True)
class Terms:
    """The phrases that are true of one study's draws and proofs."""

    drawn: str
    """What a share is a share of: "in 62% of {drawn}"."""
    any_weighting: str
    """What a proof covers, after "any", "every" or "no": "under every {any_weighting}"."""
    proviso: str = ""
    """What follows a claim with "surely" or "never". It is empty where the proof holds whatever the cards."""
    regardless: str = ""
    """What closes a proof that leaves the study's cards aside."""


def judgements_of(study: Study) -> list[Judgement]:
    """The study's own, and those of everyone who counts."""
    return [*study.judgements, *(entry for person in study.panel for entry in person.preferences)]


def terms(study: Study) -> Terms:
    judgements = judgements_of(study)
    if not judgements:
        return Terms("all weightings", "weighting")
    are_firm = [isinstance(entry, Importance) for entry in judgements]
    of_panel = "the panel's weightings" if study.panel else ""
    if study.inference == "literal" and not all(are_firm):
        fitting = "weighting that fits" + " anyone's judgements" * bool(study.panel)
        return Terms(of_panel or "the weightings that fit", fitting, proviso=f" {IF_EXACT}")
    whose = "anyone's" if study.panel else "the"
    allowed = "weighting" + f" that keeps {whose} stated importances" * any(are_firm)
    has_cards = any(isinstance(entry, Cards) for entry in judgements)
    regardless = "" if all(are_firm) else f", whatever the {'cards' if has_cards else 'comparisons'}"
    return Terms(of_panel or "the plausible weightings", allowed, regardless=regardless)


def results_on(analysis: Analysis, node: str | None) -> NodeAnalysis:
    return analysis.overall if node is None else analysis[node]


def branch(analysis: Analysis, node: str | None) -> Criterion:
    return analysis.study.criteria.find(results_on(analysis, node).name)


def on(analysis: Analysis, node: str | None, *, year: bool = True) -> str:
    """' on Innovation in 2019'. The whole tree goes unnamed, and so does a year that is unknown or mixed."""
    return _pillar(analysis, node, "on") + when(analysis, node) * year


def within(analysis: Analysis, node: str | None) -> str:
    """' within Innovation', for a sentence about its parts."""
    return _pillar(analysis, node, "within")


def when(analysis: Analysis, node: str | None) -> str:
    years = years_of(analysis.study, branch(analysis, node))
    return f" in {years[0]}" if len(years) == 1 and years[0] else ""


def about(analysis: Analysis, node: str | None, sentence: str) -> str:
    """'On Innovation in 2019: …', for a sentence that has no room for them inside."""
    where = on(analysis, node).strip()
    return f"{capital(where)}: {sentence}" if where else sentence


def _pillar(analysis: Analysis, node: str | None, preposition: str) -> str:
    pillar = branch(analysis, node)
    return "" if pillar.name == analysis.study.criteria.name else f" {preposition} {pillar.title}"


def years_of(study: Study, pillar: Criterion) -> list[str]:
    """The years of the pillar's figures, oldest first. An empty name stands for indicators of unknown year."""
    over_time, in_view = study.data.series or {}, study.period_in_view or ""
    return sorted({in_view if leaf.name in over_time else leaf.year or in_view for leaf in pillar.leaves})


def on_filled(analysis: Analysis, node: str | None, units: Iterable[str] | None = None) -> str:
    """What follows a proved claim about these units, or about all, if it rests on values that are in doubt."""
    sentence = doubt.proviso(analysis.prepared, node, units, analysis.study)
    return sentence and f" {single_stops(sentence)}"
