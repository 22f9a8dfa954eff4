"""How the result came about."""

from collections.abc import Iterator

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.findings.about import basis_of, grades, proved, short_note
from dor_core.notices import without_remedy
from dor_core.reports import record
from dor_core.reports.sections import Bullets, Note, Section, Table, Topic

_WARNINGS_ON_A_SLIDE = 4


def _report(analysis: Analysis) -> Iterator[Section]:
    facts = Table(pd.DataFrame(record.facts(analysis).items()), headed=False)
    study = analysis.study
    whole_note = [study.note] * (short_note(study) != " ".join(study.note.split()))
    yield Section("The method", [*whole_note, *record.method(study), facts], appendix=True)


def _slides(analysis: Analysis) -> Iterator[Section]:
    study, facts = analysis.study, record.facts(analysis)
    warnings = [without_remedy(notice.message) for notice in analysis.warnings if not notice.is_remark]
    for start in range(0, len(warnings), _WARNINGS_ON_A_SLIDE):
        yield Section("Before you rely on this", [Bullets(warnings[start : start + _WARNINGS_ON_A_SLIDE])])
    lines = [basis_of(study), f"{grades(study)} {proved(study)}", record.coverage(study)]
    stamp = f"{study.model.title}, seed {facts['Seed']}, study {facts['Fingerprint of the study']}."
    yield Section("How this ranking was made", [Bullets(lines), Note(f"The report has the method. {stamp}")])


TOPIC = Topic(_report, slides=_slides)
