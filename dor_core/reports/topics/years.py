"""Who improved, from the first year to the one in view."""

from collections.abc import Iterator

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.analysis.years import Change
from dor_core.figures import years as figures
from dor_core.figures.rings import can_be_mapped
from dor_core.findings import years as findings
from dor_core.reports.sections import Block, Bullets, Columns, Note, Section, Table, Topic
from dor_core.reports.sheets import Sheet
from dor_core.wording import ordinal

_SLIDE_ENDS = 3
_DAGGER = "† rests in part on values that were filled in. "
_CELLS = 1_000_000
"""Past this many, only the overall score is followed through every year."""


def _change(analysis: Analysis, node: str | None = None) -> Change | None:
    years = analysis[node or analysis.overall.name].years if analysis.prepared.history else None
    return years.change(*span) if years and (span := years.span_of()) else None


def _report(analysis: Analysis) -> Iterator[Section]:
    if not (change := _change(analysis)):
        return
    blocks: list[Block] = [Bullets([found.text for found in findings.change_summary(analysis, change)])]
    charts = [figures.change_map(analysis, change)] if can_be_mapped(analysis.study, change.table.index) else []
    first, *others = [*charts, figures.risers_and_fallers(analysis, change)]
    yield Section("Who is improving?", [*blocks, first, Note(" ".join(findings.change_caveats(analysis, change)))])
    field = Columns([figures.field(analysis, change), figures.contributions(analysis, change)])
    note = Note(_DAGGER * bool(change.table.filled.any()) + _rank_note(change))
    title = f"Every change from {change.since} to {change.until}"
    yield Section(title, [*others, field, note, _table(analysis, change, change.table)], appendix=True)


def _rank_note(change: Change) -> str:
    return f"Ranks are under the average weighting, among the {len(change.table):,} that have a score in both years."


def _table(analysis: Analysis, change: Change, rows: pd.DataFrame) -> Table:
    ends = zip(rows.change_from, rows.change_to, strict=True)
    columns = {
        analysis.study.noun[0].capitalize(): [unit + " †" * bool(filled) for unit, filled in rows.filled.items()],
        "Verdict": findings.verdicts(change)[rows.index].tolist(),
        "Change of score": rows.change.map(findings.signed).tolist(),
        "Likely change": [f"{findings.signed(low)} to {findings.signed(high)}" for low, high in ends],
        f"Rank in {change.since}": rows.rank_before.map(ordinal).tolist(),
        f"Rank in {change.until}": rows.rank_after.map(ordinal).tolist(),
    }
    return Table(pd.DataFrame(columns), numbers=list(columns)[2:])


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    if not _change(analysis):
        return
    years, text = analysis.overall.years, f"{unit} has a score in {analysis.prepared.period} only: no change is known."
    if span := years.span_of(unit):
        text = " ".join(findings.unit_change(analysis, years.change(*span), unit))
    yield Section("Is it improving?", [text])


def _slides(analysis: Analysis) -> Iterator[Section]:
    if change := _change(analysis):
        headline, *rest = findings.change_summary(analysis, change)
        lines = [found.text for found in rest if found.kind in ("fallers", "overtaken", "field")]
        order = change.table.index
        ends = change.table.loc[order[:_SLIDE_ENDS].union(order[-_SLIDE_ENDS:], sort=False)]
        limits = _DAGGER * bool(ends.filled.any()) + " ".join(found.text for found in rest if found.kind == "filled")
        notes = [Note(limits)] if limits else []
        yield Section(headline.text.rstrip("."), [Bullets(lines), _table(analysis, change, ends), *notes])


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    if not (history := analysis.prepared.history):
        return
    tree, noun = analysis.study.criteria, analysis.study.noun[0]
    is_large = len(history.values) * len(analysis) * len(figures.OVER_TIME) > _CELLS
    for node in tree.inner_nodes:
        if node is tree or not is_large:
            table = analysis[node.name].years.table.rename(columns=figures.OVER_TIME).rename_axis(["Year", noun])
            note = f"{node.title} in every year, on one scale, with the likely ranges (95%)."
            yield Sheet(
                f"Years {node.title}", note + " This study is too large for a sheet on each pillar." * is_large, table
            )
        if change := _change(analysis, node.name):
            note = f"{node.title} from {change.since} to {change.until}. {_rank_note(change)}"
            yield Sheet(f"Change {node.title}", note, findings.change_table(analysis, change))
    titles = {leaf.name: leaf.title for leaf in tree.leaves}
    if change := _change(analysis):
        parts = analysis.overall.years.contributions(change).rename(columns=titles).rename_axis(noun)
        note = f"What each indicator added to the score from {change.since} to {change.until} (average weighting)."
        yield Sheet("Change by indicator", note, parts)
    note = "Every year's figures in real units. Shaded cells were filled in."
    yield Sheet(
        "Data, all years", note, history.raw.rename(columns=titles).rename_axis(["Year", noun]), filled=history.filled
    )


TOPIC = Topic(_report, _brief, _sheets, slides=_slides)
