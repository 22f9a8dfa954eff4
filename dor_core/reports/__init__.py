"""The result as files to take away: a report, a one-page brief, slides, a workbook and the sampled weights."""

from dor_core.reports.documents import html_brief, html_report
from dor_core.reports.slides import slide_deck
from dor_core.reports.tables import weights_csv, workbook

__all__ = ["html_brief", "html_report", "slide_deck", "weights_csv", "workbook"]
