"""A result as it may leave the organiser's hands."""

from dor_core.analysis import Analysis
from dor_core.findings.memory import remembered
from dor_core.study.people import as_published


def published(analysis: Analysis) -> Analysis:
    """The same figures without people's names or comments, unless the study shows them. Nobody is solved again."""
    return analysis if as_published(analysis.study) == analysis.study else _nameless(analysis)


@remembered
def _nameless(analysis: Analysis) -> Analysis:
    return Analysis(as_published(analysis.study), analysis.prepared)
