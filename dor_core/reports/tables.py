"""Every table of a result, as one workbook."""

from collections.abc import Iterator
from itertools import chain

from dor_core import findings
from dor_core.analysis import Analysis
from dor_core.figures.chart import csv_text
from dor_core.findings.about import title_of
from dor_core.findings.panel import published
from dor_core.reports import record
from dor_core.reports.sheets import Sheet, prose, write
from dor_core.reports.topics import TOPICS
from dor_core.reports.topics.samples import numbered_draws


def workbook(analysis: Analysis) -> bytes:
    """An .xlsx file. In a large study the tables by pair cover the best-ranked units, and each says so."""
    analysis = published(analysis)
    return write(chain(_words(analysis), *(topic.sheets(analysis) for topic in TOPICS)))


def weights_csv(analysis: Analysis) -> str:
    """Each sampled function's parameters, under the names that `dor run --json` gives them."""
    return csv_text(numbered_draws(analysis))


def _words(analysis: Analysis) -> Iterator[Sheet]:
    study, titles = analysis.study, record.titles(analysis.study)
    about = [("Title", title_of(study)), *[("Note", study.note)] * bool(study.note)]
    about += [*record.facts(analysis).items(), *(("Method", paragraph) for paragraph in record.method(analysis.study))]
    yield prose("About", "The study, the method, the seed and the version.", about, "Item", "Text")
    found = [(titles[node], finding.text) for node in analysis for finding in findings.summary(analysis, node)]
    yield prose("Findings", "The result in words.", found, "On", "Finding")
    warnings = [(notice.code, notice.message) for notice in analysis.warnings]
    note = "Read these before you rely on the result." if warnings else "There are no warnings."
    yield prose("Warnings", note, warnings, "Code", "Warning")
