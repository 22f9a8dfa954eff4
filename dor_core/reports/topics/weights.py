"""What the judgements imply about the weights."""

from collections.abc import Iterator

import pandas as pd

from dor_core import figures, findings
from dor_core.analysis import Analysis
from dor_core.findings.importance import has_interactions
from dor_core.findings.profile import pillars_under
from dor_core.findings.scope import terms
from dor_core.models import WeightedSum
from dor_core.reports import record
from dor_core.reports.sections import Note, Ranges, Section, Topic
from dor_core.reports.sheets import Sheet

_ROWS, _PAGE_ROWS = 12, 18
_SPREAD = {"mean": "Average", "likely_from": "Likely from", "likely_to": "Likely to", "least": "Least", "most": "Most"}


def _report(analysis: Analysis) -> Iterator[Section]:
    yield Section("What counts", [figures.importance(analysis, most=_PAGE_ROWS)])
    details = []
    if pillars_under(analysis, None)[1:]:
        details.append(figures.importance(analysis, indicators=True, most=_ROWS))
    if has_interactions(analysis):
        details.append(figures.interactions(analysis))
    if details:
        yield Section("What counts, indicator by indicator", details, appendix=True)


def _slides(analysis: Analysis) -> Iterator[Section]:
    chart = figures.importance(analysis)
    shown = chart.table.head(_ROWS)[["Likely from", "Average", "Likely to"]]
    note = f"The dark mark is the average over {terms(analysis.study).drawn}, and the bar holds 95% of them."
    note += f" Shown: the first {_ROWS} of {len(chart.table)}." * (len(chart.table) > _ROWS)
    if len(shown) > 1:
        yield Section(chart.title, [Ranges(shown, "Share of the whole"), Note(note)])


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    table, said = findings.importances(analysis), terms(analysis.study)
    table = table.assign(parent=table.parent.map(record.titles(analysis.study))).set_index(["parent", "title"])[
        list(_SPREAD)
    ]
    note = "Each pillar's and indicator's share of the whole: its average, its likely range (95%) and its limits."
    note += f" The limits hold for every {said.any_weighting}{said.regardless}{said.proviso}."
    yield Sheet("Importance", note, table.rename(columns=_SPREAD).rename_axis(["Under", "Name"]), "share")
    if has_interactions(analysis):
        table = findings.interactions(analysis).set_index(["first", "second"]).rename(columns=_SPREAD)
        note = "Above zero, two indicators reinforce each other; below, they overlap."
        yield Sheet("Interactions", note, table.rename_axis(["Indicator", "With"]))
    if not isinstance(analysis.study.model, WeightedSum):
        leaves = analysis.study.criteria.leaves
        curves = pd.concat([findings.value_curve(analysis, x.name) for x in leaves], keys=[x.title for x in leaves])
        note = "What each indicator adds to the score above its worst observed level (marginal value)."
        yield Sheet("Value curves", note, curves.rename(columns=_SPREAD).rename_axis(["Indicator", "Value"]))
    table = pd.DataFrame({"Fitted": analysis.fit.parameters, "Average (barycenter)": analysis.barycenter})
    yield Sheet("Parameters", "The model's parameters.", table.rename_axis("Parameter"))


TOPIC = Topic(_report, sheets=_sheets, slides=_slides)
