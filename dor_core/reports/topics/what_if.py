"""What would change the result: equal weights, the baseline, and one unit's indicators."""

from collections.abc import Iterator

from dor_core.analysis import Analysis
from dor_core.figures import whatif
from dor_core.figures.targets import describe_answer
from dor_core.findings.profile import pillars_under
from dor_core.findings.scope import terms
from dor_core.reports import record
from dor_core.reports.sections import Block, Bullets, Note, Section, Topic
from dor_core.reports.sheets import Sheet, prose
from dor_core.whatif import Mover, equal_weights, fixed_index
from dor_core.whatif.compatibility import describe_verdict
from dor_core.whatif.moving import CONFIDENCE, rank_within_reach
from dor_core.wording import counted, ordinal, percent

_MISSES_LISTED = 5


def _report(analysis: Analysis) -> Iterator[Section]:
    if analysis.study.formula is None:
        yield from _equal_weights(analysis)
    baseline = analysis.study.baseline or ""
    changes, comparison = record.against_baseline(analysis)
    if changes:
        moves = [whatif.rank_moves(comparison, baseline)] if comparison else []
        yield Section(f"What differs from “{baseline}”", [Bullets(changes), *moves])


def _equal_weights(analysis: Analysis) -> Iterator[Section]:
    index = fixed_index(analysis, equal_weights(analysis.study.criteria))
    within = " to the pillars, and to the indicators within each" if pillars_under(analysis, None)[1:] else ""
    lead = f"Many indices give equal weights{within}."
    if analysis.study.judgements or analysis.study.panel:
        lead += f" {describe_verdict(analysis.study, index.verdict)}"
    chart = whatif.fixed_ranks(analysis, index, subject=whatif.EQUAL_WEIGHTS)
    yield Section("What if the weights were equal?", [f"{lead} {chart.title}."])
    blocks: list[Block] = [Bullets(index.verdict.broken[:_MISSES_LISTED])]
    if more := len(index.verdict.broken[_MISSES_LISTED:]):
        blocks.append(Note(f"The workbook lists {counted(more, 'more point')}."))
    yield Section("Equal weights in detail", [*blocks, chart], appendix=True)


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    goal, ways = _ways_up(analysis, unit)
    yield Section("What it would take", [goal, Bullets(ways)])


def _ways_up(analysis: Analysis, unit: str) -> tuple[str, list[str]]:
    """A target a little above the unit's rank, and the three shortest ways to it."""
    mover, rank = Mover(analysis, unit), rank_within_reach(analysis.overall.ranking, unit)
    answers = mover.what_it_takes(rank)
    drawn = terms(analysis.study).drawn
    goal = f"To rank {ordinal(rank)}{' or better' * (rank > 1)} in {percent(CONFIDENCE)} of {drawn}"
    if (answers.change == 0).any():
        return f"{goal}, it needs no change.", []
    lines = [
        f"{analysis.study.criteria.find(name).title}: {describe_answer(mover, answer)}"
        for name, answer in answers.dropna(subset="needed").head(3).iterrows()
    ]
    if not lines:
        return f"{goal}, no change in a single indicator is enough.", []
    return f"{goal}, any one of these changes is enough, if the others and the scales stay as they are:", lines


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    index = fixed_index(analysis, equal_weights(analysis.study.criteria))
    verdict = describe_verdict(analysis.study, index.verdict)
    table = whatif.fixed_ranks(analysis, index, subject=whatif.EQUAL_WEIGHTS).table
    yield Sheet("Equal weights", f"The ranking with equal weights within each group. {verdict}", table)
    if broken := list(enumerate(index.verdict.broken, 1)):
        yield prose("Equal weights, misses", "The judgements that equal weights break.", broken, "No.", "Judgement")
    changes, comparison = record.against_baseline(analysis)
    if changes:
        note = f"What differs from “{analysis.study.baseline}”."
        yield prose("Baseline, changes", note, list(enumerate(changes, 1)), "No.", "Change")
    if comparison:
        yield Sheet("Baseline, moves", "Who moves against the baseline.", whatif.rank_moves(comparison).table)


TOPIC = Topic(_report, _brief, _sheets)
