"""The tables by rank and by pair."""

import math
from collections.abc import Iterator

from dor_core import figures, limits
from dor_core.analysis import Analysis
from dor_core.figures.matrices import settles_nothing
from dor_core.figures.subset import READABLE, subset
from dor_core.findings.scope import on_filled, terms, when
from dor_core.reports.sections import Block, Section, Topic
from dor_core.reports.sheets import Sheet
from dor_core.study import Criterion

_PAIRS = 300_000
"""Pairs of units over all nodes. Each is proved, and fills five cells."""


def paired_count(analysis: Analysis) -> int:
    """How many units the tables by pair cover."""
    pairs = _PAIRS // len(analysis)
    return min(len(analysis.overall.units), limits.PAIRWISE_UNITS, max(READABLE, math.isqrt(pairs)))


def _report(analysis: Analysis) -> Iterator[Section]:
    proved = figures.relation(analysis)
    blocks: list[Block] = [figures.rank_acceptability(analysis), proved]
    if settles_nothing(proved):
        blocks[1:] = [figures.pairwise_winning(analysis), f"{proved.title}."]
    yield Section("How sure it is", blocks, appendix=True)


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    for node in analysis.study.criteria.inner_nodes:
        yield from _by_pair(analysis, node)


def _by_pair(analysis: Analysis, node: Criterion) -> Iterator[Sheet]:
    part = subset(analysis, node.name, analysis[node.name].ranking.index[: paired_count(analysis)])
    results, shares = part.results, part.results.rank_acceptability.loc[part.order].rename_axis(part.noun[0])
    if part.note:
        shares = shares.loc[:, : shares.columns[shares.any()][-1]]
    said, where = terms(analysis.study), node.title + when(analysis, node.name)
    covered = f"{said.any_weighting}{said.regardless}{said.proviso}.{on_filled(analysis, node.name, part.order)}"
    at_least = "1 if the row is at least as good as the column under"
    for name, note, table, look in (
        ("Rank shares", f"the share of {said.drawn} that give each rank (rank acceptability).", shares, "share"),
        ("Winning", "how often the row is strictly ahead of the column.", results.pairwise_winning, "share"),
        ("Relation", f"the row against the column, proved for every {covered}", results.relation, ""),
        ("Necessary", f"{at_least} every {covered}", results.necessary.astype(int), ""),
        ("Possible", f"{at_least} some {covered}", results.possible.astype(int), ""),
    ):
        ordered = table if table is shares else part.square(table)
        yield Sheet(f"{name} {node.title}", f"{where}: {note}{part.note}", ordered, look)


TOPIC = Topic(_report, sheets=_sheets)
