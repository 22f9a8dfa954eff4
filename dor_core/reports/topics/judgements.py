"""What was judged, and how closely it is met."""

from collections.abc import Iterator

from dor_core.advice import coherence
from dor_core.analysis import Analysis
from dor_core.elicitation import Judgement
from dor_core.reports import record
from dor_core.reports.sections import Block, Bullets, Columns, Section, Topic
from dor_core.reports.sheets import Sheet, prose
from dor_core.study import Study


def _report(analysis: Analysis) -> Iterator[Section]:
    study = analysis.study
    said = [
        Bullets(lines, f"{node}: {method.lower()}" + ", best first" * (method == "Cards") + _year(study, entry))
        for entry, (node, method, lines) in zip(study.preferences, record.judgements(study), strict=True)
    ]
    if not (said or study.judgements):
        nothing = "The study has none of its own: they are the panel's." if study.panel else "None were given."
        yield Section("The judgements", [nothing], appendix=True)
        return
    yield Section("The judgements", [*_hanging_together(analysis), *[Columns(said)] * bool(said)], appendix=True)


def _year(study: Study, judgement: Judgement) -> str:
    period = study.period_of(judgement)
    return f", on the figures of {period}" if period and judgement.units() else ""


def _hanging_together(analysis: Analysis) -> Iterator[Block]:
    if (found := coherence(analysis)) is None or not found.grade:
        return
    yield (
        f"The judgements are read as estimates, and they hang together {found.grade}: the judge's typical error is "
        f"about {found.slip:.2f} of the spread (standard deviation) of the scores. The ranges allow for it."
    )
    if found.doubts:
        yield Bullets([doubt.message for doubt in found.doubts], "What the data supports least")


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    study, fit, titles = analysis.study, analysis.fit, record.titles(analysis.study)
    said = [(node, method, line) for node, method, lines in record.judgements(study) for line in lines]
    yield prose("Judgements", "What was judged." if said else "None were given.", said, "On", "Method", "Judgement")
    if len(fit.deviations):
        table = fit.deviations.rename(index=titles, level=0).rename(columns=_heading)
        note = "How far each reference is from its level under the fitted function."
        yield Sheet("Deviations", note, table.rename_axis(["On", study.noun[0]]))
    if len(fit.gaps):
        table = fit.gaps.assign(criterion=fit.gaps.criterion.map(titles), lower=fit.gaps.lower.fillna("(zero)"))
        note = "The cards (or score points) given for each gap, and those that the fitted function implies."
        yield Sheet("Gaps", note, table.rename(columns=_heading).set_index("Criterion"))


def _heading(key: str) -> str:
    return key.replace("_", " ").capitalize()


TOPIC = Topic(_report, sheets=_sheets)
