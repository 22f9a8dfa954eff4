"""The scores of groups of units, such as North and South."""

from collections.abc import Iterator

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.analysis.groups import groupings, steady_members
from dor_core.figures import Chart
from dor_core.figures.groups import group_ranking, group_trend
from dor_core.findings.scope import on
from dor_core.reports.sections import Columns, Section, Topic
from dor_core.reports.sheets import Sheet

_REPORTED = 2
"""A file may carry many columns of labels. The workbook has them all."""


def _charts(analysis: Analysis, by: str) -> list[Chart]:
    has_trend = len(steady_members(analysis, by)) > 0
    return [group_ranking(analysis, by), *([group_trend(analysis, by)] if has_trend else [])]


def _report(analysis: Analysis) -> Iterator[Section]:
    if labels := groupings(analysis)[:_REPORTED]:
        yield Section("Groups", [Columns([chart for by in labels for chart in _charts(analysis, by)])])


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    for by in groupings(analysis):
        overall, *trend = _charts(analysis, by)
        nodes = analysis.study.criteria.inner_nodes
        tables = {node.title: group_ranking(analysis, by, node.name).table for node in nodes}
        note = f"Groups by {by}{on(analysis, None)}. {overall.note}"
        yield Sheet(f"Groups {by}", note, pd.concat(tables, names=["On", by]))
        yield from (Sheet(f"Years by {by}", chart.note, chart.table) for chart in trend)


TOPIC = Topic(_report, sheets=_sheets)
