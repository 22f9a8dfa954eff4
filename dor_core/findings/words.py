"""Moved to `dor_core.wording` and `dor_core.findings.scope`."""

from dor_core.findings.scope import on, results_on
from dor_core.wording import amount, ordinal, percent, short_span, span

__all__ = ["amount", "on", "ordinal", "percent", "results_on", "short_span", "span"]
