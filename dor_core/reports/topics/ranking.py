"""Who ranks where, on the whole and on each pillar."""

from collections.abc import Iterator, Sequence

import pandas as pd

from dor_core import figures, findings, maps
from dor_core.analysis import Analysis
from dor_core.figures.ranks import RANK_COLUMNS, ends_of, numbered
from dor_core.findings.profile import pillars_under
from dor_core.findings.rivalry import by_standing, what_never_means
from dor_core.findings.scope import terms, when
from dor_core.findings.sentences import contenders
from dor_core.reports.sections import Block, Bullets, Columns, Note, Ranges, Section, Table, Topic
from dor_core.reports.sheets import Sheet
from dor_core.study import Criterion
from dor_core.wording import amount, capital, graded, is_probable, listed, percent, short_span, single_stops

# Any more than these cannot be read on a page, or on a slide.
_PILLAR_COLUMNS, _PILLAR_ROWS, _ONE_COLUMN = 6, 22, 16
_SLIDE_ROWS, _SLIDE_PILLARS = 24, 12


def _report(analysis: Analysis) -> Iterator[Section]:
    further = [found.text for found in findings.summary(analysis) if found not in findings.headlines(analysis)]
    yield Section("The whole ranking", [*further, *_whole_ranking(analysis)])
    if pillars := pillars_under(analysis, None)[1:]:
        blocks: list[Block] = []
        if len(pillars) <= _PILLAR_COLUMNS:
            blocks.append(figures.pillar_ranks(analysis, units=analysis.overall.ranking.index[:_PILLAR_ROWS]))
        yield Section(f"Pillar by pillar{when(analysis, None)}", [*_ends(analysis, pillars), *blocks])


def _whole_ranking(analysis: Analysis) -> list[Block]:
    ranking, has_filled = analysis.overall.ranking, analysis.prepared.filled.any(axis=1)
    columns = {
        "Rank": ranking["rank"].tolist(),
        analysis.study.noun[0].capitalize(): [unit + " †" * bool(has_filled[unit]) for unit in ranking.index],
        "Likely ranks": list(map(short_span, ranking["rank_from"], ranking["rank_to"])),
        "Score": [f"{value:.3f}" if abs(value) < 10 else amount(value) for value in ranking["value"]],
    }
    table = Table(pd.DataFrame(columns), numbers=["Likely ranks", "Score"], abreast=len(ranking) > _ONE_COLUMN)
    return [Note("† rests in part on values that were filled in."), table] if has_filled.any() else [table]


def _brief(analysis: Analysis, unit: str) -> Iterator[Section]:
    strong, weak = findings.strong_and_weak(analysis, unit)
    points = [
        Bullets(strong or ["It is not in the better half on any indicator."], "Strong points"),
        Bullets(weak or ["It is not in the worse half on any indicator."], "Weak points"),
    ]
    yield Section("Why", [Columns(points)])
    groups = by_standing(analysis, unit).items()
    lines = [single_stops(f"{capital(standing)}: {listed(rows.index)}.") for standing, rows in groups]
    yield Section("Against the others", [Bullets(lines), Note(what_never_means(analysis, unit))])


def _slides(analysis: Analysis) -> Iterator[Section]:
    study, table, placement = analysis.study, analysis.overall.ranking, maps.locate(analysis.study)
    found: list[Block] = [Bullets([finding.text for finding in findings.headlines(analysis)])]
    if placement and placement.areas:
        found += [drawn := figures.rank_map(analysis), Note(drawn.note)]
    yield Section(f"What the ranking shows{when(analysis, None)}", found)

    shown = ends_of(table, _SLIDE_ROWS)
    rows = shown[["rank_from", "rank", "rank_to"]].set_axis(numbered(shown))
    note = f"The dark mark is the rank. The bar holds the likely ranks: those in 95% of {terms(study).drawn}."
    note += f" Shown: the top and the bottom of {len(table):,} {study.noun[1]}." * (len(shown) < len(table))
    yield Section(figures.ranking(analysis).title, [Ranges(rows, "Rank (1 is best)", len(table)), Note(note)])

    pillars = [child for child in study.criteria.children or () if child.children]
    for start in range(0, len(pillars), _SLIDE_PILLARS):
        ends = _ends(analysis, pillars[start : start + _SLIDE_PILLARS])
        yield Section(f"Who comes first and last on each pillar{when(analysis, None)}", ends)


def _ends(analysis: Analysis, pillars: Sequence[Criterion]) -> list[Block]:
    def holders(pillar: Criterion, place: str) -> str:
        groups = contenders(analysis[pillar.name], place)
        share = groups[0][1]
        named = [f"{listed(units, 3)} ({percent(often)})" for units, often in groups[:2]]
        return f"{capital(graded(share))} {named[0]}" if is_probable(share) else f"Open: {', '.join(named)}"

    rows = [(pillar.title, holders(pillar, "first"), holders(pillar, "last")) for pillar in pillars]
    note = f"In brackets: the share of {terms(analysis.study).drawn} that give that place. Even 100% is no proof."
    return [Table(pd.DataFrame(rows, columns=["Pillar", "First", "Last"])), Note(note)]


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    for node in analysis.study.criteria.inner_nodes:
        table = analysis[node.name].ranking[list(RANK_COLUMNS)].rename(columns=RANK_COLUMNS)
        table["Score under the fitted function"] = analysis[node.name].value
        table["Values filled in"] = analysis.prepared.filled[[leaf.name for leaf in node.leaves]].sum(axis=1)
        note = f"{node.title}{when(analysis, node.name)}: the rank under the average weighting, and the likely ranks."
        yield Sheet(f"Ranking {node.title}", note, table.rename_axis(analysis.study.noun[0]))


TOPIC = Topic(_report, _brief, _sheets, _slides)
