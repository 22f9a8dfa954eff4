"""How the result came about."""

from collections.abc import Iterator

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.reports import record
from dor_core.reports.sections import Section, Table, Topic


def _report(analysis: Analysis) -> Iterator[Section]:
    facts = Table(pd.DataFrame(record.facts(analysis).items()), headed=False)
    yield Section("The method", [*record.method(analysis.study), facts], appendix=True)


TOPIC = Topic(_report)
