"""What was judged, and how closely it is met."""

from collections.abc import Iterator

from dor_core.analysis import Analysis
from dor_core.reports import record
from dor_core.reports.sections import Bullets, Columns, Section, Topic
from dor_core.reports.sheets import Sheet, prose


def _report(analysis: Analysis) -> Iterator[Section]:
    said = [
        Bullets(lines, f"{node}: {method.lower()}" + ", best first" * (method == "Cards"))
        for node, method, lines in record.judgements(analysis.study)
    ]
    yield Section("The judgements", [Columns(said) if said else "None were given."], appendix=True)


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
