"""The report and the brief: each one HTML file that asks for nothing outside itself."""

import base64
import json
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from dor_core import figures, findings, maps
from dor_core.analysis import Analysis
from dor_core.audit.choices import choices
from dor_core.figures.chart import CONFIG, PICTURE_SCRIPT, Chart
from dor_core.figures.choropleth import spans_the_world
from dor_core.findings import about
from dor_core.findings.panel import published
from dor_core.reports import record
from dor_core.reports.topics import OPENING_THE_APPENDIX, TOPICS

_FIRST_PAGE_ROWS = 24


def html_report(analysis: Analysis, *, audit: bool = False) -> str:
    """A first page that can stand alone, then the detail, and the method, judgements and data in an appendix.

    With `audit`, the study is also refitted under other choices, which takes a while.
    """
    analysis = published(analysis)
    if audit:
        choices(analysis)
    placement = maps.locate(analysis.study)
    has_map = bool(placement and placement.areas)
    is_wide = bool(placement and has_map and spans_the_world(placement))
    ranking = figures.ranking(analysis, most=_FIRST_PAGE_ROWS // (1 + is_wide))
    topics = sorted(TOPICS, key=lambda topic: topic not in OPENING_THE_APPENDIX)
    sections = [section for topic in topics for section in topic.report(analysis)]
    return _render(
        "report.html",
        analysis,
        findings=findings.headlines(analysis),
        grades=about.grades(analysis.study),
        overview=[ranking, figures.rank_map(analysis)] if has_map else [ranking],
        stacked=is_wide or not has_map,
        body=[section for section in sections if not section.appendix],
        appendix=[section for section in sections if section.appendix],
    )


def html_brief(analysis: Analysis, unit: str) -> str:
    """One unit on one printed page."""
    analysis = published(analysis)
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
    study, page = analysis.study, _environment().get_template(template)
    return page.render(
        study=study,
        title=about.title_of(study),
        extent=record.extent(analysis),
        basis=about.basis_of(study),
        note=about.short_note(study),
        source=about.source_of(study),
        facts=record.facts(analysis),
        warnings=analysis.warnings,
        plotly=get_plotlyjs(),
        config=CONFIG,
        picture_script=PICTURE_SCRIPT,
        **parts,
    )


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    # Plotly's own JSON is read back, so that Jinja's `tojson` makes it safe inside a script.
    environment.filters["csv_address"] = _csv_address
    environment.filters["kind"] = lambda block: "Chart" if isinstance(block, Chart) else type(block).__name__
    environment.filters["plain_figure"] = lambda chart: json.loads(chart.figure.to_json())
    return environment


def _csv_address(chart: Chart) -> str:
    return "data:text/csv;base64," + base64.b64encode(chart.to_csv().encode("utf-8-sig")).decode()
