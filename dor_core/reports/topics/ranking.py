"""Who ranks where, on the whole and on each pillar."""

from collections.abc import Iterator

import pandas as pd

from dor_core import figures, findings
from dor_core.analysis import Analysis
from dor_core.figures.ranks import RANK_COLUMNS
from dor_core.findings.profile import pillars_under
from dor_core.reports.sections import Block, Bullets, Columns, Note, Section, Table, Topic
from dor_core.reports.sheets import Sheet
from dor_core.robust.prover import ALWAYS_EQUAL, DEPENDS, NEVER_BETTER, NEVER_WORSE
from dor_core.wording import amount, listed

# Any more than these cannot be read on a page.
_PILLAR_COLUMNS, _PILLAR_ROWS = 6, 22
_RIVALS = {
    NEVER_BETTER: "Surely ahead of it",
    DEPENDS: "Too close to call",
    ALWAYS_EQUAL: "Always level with it",
    NEVER_WORSE: "Surely behind it",
}


def _report(analysis: Analysis) -> Iterator[Section]:
    yield Section("The whole ranking", _whole_ranking(analysis))
    if pillars := pillars_under(analysis, None)[1:]:
        blocks: list[Block] = []
        if len(pillars) <= _PILLAR_COLUMNS:
            blocks.append(figures.pillar_ranks(analysis, units=analysis.overall.ranking.index[:_PILLAR_ROWS]))
        for pillar in pillars:
            blocks.append(Bullets([found.text for found in findings.summary(analysis, pillar.name)], pillar.title))
        yield Section("Pillar by pillar", blocks)


def _whole_ranking(analysis: Analysis) -> list[Block]:
    ranking, has_filled = analysis.overall.ranking, analysis.prepared.filled.any(axis=1)
    ends = zip(ranking["rank_from"], ranking["rank_to"], strict=True)
    columns = {
        "Rank": ranking["rank"].tolist(),
        analysis.study.noun[0].capitalize(): [unit + " †" * bool(has_filled[unit]) for unit in ranking.index],
        "Likely ranks": [f"{first} to {last}" if last > first else str(first) for first, last in ends],
        "Average rank": [f"{rank:.1f}" for rank in ranking["expected_rank"]],
        "Score": [f"{value:.3f}" if abs(value) < 10 else amount(value) for value in ranking["value"]],
    }
    table = Table(pd.DataFrame(columns), numbers=["Likely ranks", "Average rank", "Score"])
    return [Note("† rests in part on values that were filled in."), table] if has_filled.any() else [table]


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    strong, weak = findings.strong_and_weak(analysis, unit)
    points = [
        Bullets(strong or ["It is not in the better half on any indicator."], "Strong points"),
        Bullets(weak or ["It is not in the worse half on any indicator."], "Weak points"),
    ]
    yield Section("Why", [Columns(points)])
    rivals = findings.rivals(analysis, unit)
    # The nearest rivals are named first, since a long list is cut short.
    distance = (rivals["rank"] - analysis.overall.ranking["rank"][unit]).abs()
    nearest = rivals.iloc[distance.argsort(kind="stable")]
    groups = {words: nearest.index[nearest.relation == state] for state, words in _RIVALS.items()}
    lines = [f"{words}: {listed(names, 8)}." for words, names in groups.items() if len(names)]
    yield Section("Against the others", [Bullets(lines)])


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    for node in analysis.study.criteria.inner_nodes:
        table = analysis[node.name].ranking[list(RANK_COLUMNS)].rename(columns=RANK_COLUMNS)
        table["Score under the fitted function"] = analysis[node.name].value
        table["Values filled in"] = analysis.prepared.filled[[leaf.name for leaf in node.leaves]].sum(axis=1)
        note = f"{node.title}: the rank under the average weighting, and the likely ranks (95% of those that fit)."
        yield Sheet(f"Ranking {node.title}", note, table.rename_axis(analysis.study.noun[0]))


TOPIC = Topic(_report, _brief, _sheets)
