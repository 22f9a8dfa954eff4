"""The data, and what was done to it."""

from collections.abc import Iterator

from dor_core.analysis import Analysis
from dor_core.reports import record
from dor_core.reports.sections import Block, Bullets, Note, Section, Table, Topic
from dor_core.reports.sheets import Sheet, prose
from dor_core.wording import listed

_FILLED_LISTED = 150


def _report(analysis: Analysis) -> Iterator[Section]:
    indicators, filled = record.indicators(analysis), record.filled_cells(analysis)
    by_pillar = indicators.reset_index().set_index("Pillar")
    idle = {
        "Measured in": not any(indicators["Measured in"]),
        "Year": indicators["Year"].nunique() == 1,
        "Filled in": filled.empty,
    }
    stated = Table(by_pillar.drop(columns=list(filter(idle.get, idle))), grouped=any(by_pillar.index))
    blocks: list[Block] = [Bullets(record.treatment(analysis.study)), stated]
    if len(filled):
        rows = filled.head(_FILLED_LISTED).rename_axis(analysis.study.noun[0].capitalize())
        blocks.append(Table(rows.reset_index(allow_duplicates=True), "Values that were missing and are filled in"))
    if len(filled) > _FILLED_LISTED:
        blocks.append(Note(f"These are the first {_FILLED_LISTED} of {len(filled):,} values. The workbook has all."))
    yield Section("The data and its treatment", blocks, appendix=True)


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    filled = record.filled_cells(analysis)
    if names := listed(filled.Indicator[filled.index == unit]):
        yield Section("", [f"Missing for {unit} and filled in: {names}."])


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    study, prepared, titles = analysis.study, analysis.prepared, record.titles(analysis.study)
    yield Sheet("Indicators", "The indicators that are ranked on.", record.indicators(analysis))
    steps = list(enumerate(record.treatment(study), 1))
    yield prose("Treatment", "How the table was read and prepared.", steps, "No.", "Step")
    yield Sheet("Data as given", "The table before any treatment.", study.data.to_frame().rename_axis(study.noun[0]))
    marks = " Shaded cells were missing and are filled in." * bool(prepared.filled.any(axis=None))
    for name, note, table in (
        ("Data", "The indicators in real units, after any denominator.", prepared.raw),
        ("Normalised", "The indicators as the model takes them. Higher is better throughout.", prepared.values),
    ):
        yield Sheet(name, note + marks, table.rename(columns=titles).rename_axis(study.noun[0]), "", prepared.filled)
    if marks:
        yield Sheet("Filled in", "Each missing value and what stands in for it.", record.filled_cells(analysis))


TOPIC = Topic(_report, _brief, _sheets)
