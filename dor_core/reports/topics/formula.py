"""The official index beside the judgements."""

from collections.abc import Iterator

from dor_core.analysis import Analysis
from dor_core.figures.whatif import formula_ranks, formula_tables
from dor_core.findings.scope import on
from dor_core.formula import formula_index
from dor_core.formula.recipe import describe_formula
from dor_core.reports.sections import Bullets, Note, Section, Topic
from dor_core.reports.sheets import Sheet
from dor_core.whatif.weights import formula_ranking
from dor_core.wording import ordinal, span


def _report(analysis: Analysis) -> Iterator[Section]:
    if analysis.study.formula is None:
        return
    index = formula_index(analysis.study, analysis.prepared)
    findings = [*(check.text for check in index.checks if check.matches), *(each.message for each in index.warnings)]
    chart = formula_ranks(analysis, formula_ranking(analysis, index))
    recipe = Bullets(describe_formula(analysis.study), "The formula")
    yield Section("The official index", [*findings, chart, recipe, Note("The workbook has every score and rank.")])


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    if analysis.study.formula is None:
        return
    ranking = formula_ranking(analysis, formula_index(analysis.study, analysis.prepared))
    if unit in ranking.index:
        row = ranking.loc[unit]
        side = "outside" if row["outside"] else "within"
        text = (
            f"The formula ranks it {ordinal(int(row['rank']))}{on(analysis, None)}, which lies {side} its likely "
            f"ranks, {span(int(row['rank_from']), int(row['rank_to']))}."
        )
        yield Section("The official index", [text])


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    if analysis.study.formula is None:
        return
    index = formula_index(analysis.study, analysis.prepared)
    table = formula_ranks(analysis, formula_ranking(analysis, index)).table
    yield Sheet("Formula", "The formula's scores and ranks, beside the likely ranks.", table)
    for name, (note, more) in formula_tables(analysis.study, index).items():
        yield Sheet(f"Formula, {name.lower()}", note, more)


TOPIC = Topic(_report, _brief, _sheets)
