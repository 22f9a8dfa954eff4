"""The report and the brief: each one HTML file that asks for nothing outside itself."""

import base64
import json
from functools import cache
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from dor_core import figures, findings, maps
from dor_core.analysis import Analysis
from dor_core.figures.chart import CONFIG, Chart
from dor_core.figures.choropleth import spans_the_world
from dor_core.reports import record
from dor_core.reports.sections import Table
from dor_core.reports.topics import TOPICS
from dor_core.wording import amount, counted


def html_report(analysis: Analysis) -> str:
    """The findings with their charts, and the judgements, data and method behind them."""
    placement = maps.locate(analysis.study)
    sections = [section for topic in TOPICS for section in topic.report(analysis)]
    return _render(
        "report.html",
        analysis,
        findings=findings.summary(analysis),
        overview=[figures.ranking(analysis), *([figures.rank_map(analysis)] if placement and placement.areas else [])],
        wide_map=bool(placement and placement.areas and spans_the_world(placement)),
        ranking=analysis.overall.ranking,
        body=[section for section in sections if not section.appendix],
        appendix=[section for section in sections if section.appendix],
    )


def html_brief(analysis: Analysis, unit: str) -> str:
    """One unit on one printed page."""
    return _render(
        "brief.html",
        analysis,
        unit=unit,
        standing=findings.standing(analysis, unit),
        exact=findings.exact_range(analysis, unit),
        charts=[figures.profile_pillars(analysis, unit), figures.rank_distribution(analysis, unit)],
        body=[section for topic in TOPICS for section in topic.brief(analysis, unit)],
    )


def _render(template: str, analysis: Analysis, **parts: Any) -> str:
    study = analysis.study
    shared = {"title": record.title_of(study), "facts": record.facts(analysis), "warnings": analysis.warnings}
    page = _environment().get_template(template)
    return page.render(study=study, plotly=get_plotlyjs(), config=CONFIG, **shared, **parts)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    # Plotly's own JSON is read back, so that Jinja's `tojson` makes it safe inside a script.
    environment.filters |= {"counted": counted, "csv_address": _csv_address, "cells": _cells}
    environment.filters["kind"] = lambda block: "Chart" if isinstance(block, Chart) else type(block).__name__
    environment.filters["plain_figure"] = lambda chart: json.loads(chart.figure.to_json())
    return environment


def _csv_address(chart: Chart) -> str:
    return "data:text/csv;base64," + base64.b64encode(chart.to_csv().encode("utf-8-sig")).decode()


def _cells(table: Table) -> list[list[tuple[str, bool]]]:
    """The headings and then each row: a cell's text, and whether it is set as a number."""
    columns = []
    for name, values in table.rows.items():
        is_number = name in table.numbers or pd.api.types.is_numeric_dtype(values)
        columns.append([(text, is_number) for text in (str(name), *map(_cell_text, values))])
    return [list(row) for row in zip(*columns, strict=True)]


def _cell_text(cell: object) -> str:
    if pd.isna(cell):
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return amount(cell) if isinstance(cell, float) else str(cell)
