"""One unit: where it stands on each pillar, and on each indicator in real units."""

import numpy as np
import pandas as pd

from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.findings.rivalry import row_of
from dor_core.findings.scope import branch, on, on_filled, results_on, terms
from dor_core.preparation.scales import merit
from dor_core.study import Criterion
from dor_core.wording import amount, listed, ordinal, span

FILLED = "filled in"
_MOST_PILLARS = 16


def pillars_under(analysis: Analysis, node: str | None) -> list[Criterion]:
    """The node and the pillars below it; in a large tree, only those directly below."""
    top = branch(analysis, node)
    nearest = [top, *(child for child in top.children or () if child.children)]
    return list(top.inner_nodes) if len(top.inner_nodes) <= _MOST_PILLARS else nearest


def standing(analysis: Analysis, unit: str, node: str | None = None) -> str:
    table = results_on(analysis, node).ranking
    rank, first, last = (int(x) for x in table.loc[_known(analysis, unit), ["rank", "rank_from", "rank_to"]])
    joint = "joint " * int((table["rank"] == rank).sum() > 1)
    text = f"{unit} ranks {joint}{ordinal(rank)} of {len(table):,}{on(analysis, node)}"
    drawn = terms(analysis.study).drawn
    if first == last == rank:
        return f"{text}, as it does in at least 95% of {drawn}."
    if close := _too_close(results_on(analysis, node), unit):
        text += f", too close to {listed(close)} for the sample to tell which is ahead"
    return f"{text}. At least 95% of {drawn} place it {span(first, last)}."


def _too_close(results: NodeAnalysis, unit: str) -> list[str]:
    """Of the nearest unit above and the nearest below, those that another seed might put on the other side."""
    ranks = results.ranking["rank"]
    nearest = [*ranks.index[ranks < ranks[unit]][-1:], *ranks.index[ranks > ranks[unit]][:1]]
    return [other for other in nearest if results.is_close(unit, other)]


def pillar_ranks(analysis: Analysis, unit: str, node: str | None = None) -> pd.DataFrame:
    """The unit's row of the ranking on the node and on each pillar below it, with the pillar's `title`."""
    pillars = pillars_under(analysis, node)
    table = pd.concat([analysis[pillar.name].ranking.loc[[_known(analysis, unit)]] for pillar in pillars])
    return table.set_axis([pillar.name for pillar in pillars]).assign(title=[pillar.title for pillar in pillars])


def indicator_standing(analysis: Analysis, unit: str, node: str | None = None) -> pd.DataFrame:
    """By indicator, strongest first: `title`, `value` and `median` in the real `unit`, which way is `better`, the
    `rank` on it alone, whether the value was `filled` in, and `edge`: the share of the others that the unit beats,
    less the share that beat it."""
    leaves, prepared = branch(analysis, node).leaves, analysis.prepared
    raw = prepared.raw[[leaf.name for leaf in leaves]]
    own = raw.loc[_known(analysis, unit)]
    merits = pd.DataFrame({leaf.name: merit(leaf, raw[leaf.name].to_numpy()) for leaf in leaves}, raw.index)
    leads = merits.loc[unit] - merits
    table = {
        "title": [leaf.title for leaf in leaves],
        "value": own,
        "median": raw.median(),
        "unit": [real_unit(analysis, leaf.name) for leaf in leaves],
        "better": [leaf.direction for leaf in leaves],
        "rank": 1 + (leads < 0).sum(),
        "filled": prepared.filled.loc[unit, raw.columns],
        "edge": np.sign(leads).sum() / (len(raw) - 1),
    }
    return pd.DataFrame(table, raw.columns).sort_values("edge", ascending=False, kind="stable")


def strong_and_weak(analysis: Analysis, unit: str, node: str | None = None) -> tuple[list[str], list[str]]:
    """Up to three lines each, for the indicators on which the unit beats most others and on which most beat it."""
    table, count = indicator_standing(analysis, unit, node), len(analysis.prepared.raw)

    def lines(rows: pd.DataFrame) -> list[str]:
        return [
            f"{row.title}: {marked(row.value, row.filled, row.unit)}, {ordinal(row.rank)} of {count:,} "
            f"(median {amount(row.median)}{f', {row.better} is better' * (row.better != 'higher')})"
            for row in rows.head(3).itertuples()
        ]

    return lines(table[table["edge"] > 0]), lines(table[table["edge"] < 0][::-1])


def marked(value: float, filled: bool, unit: str | None = None) -> str:
    return amount(value, unit) + f" ({FILLED})" * bool(filled)


def real_unit(analysis: Analysis, indicator: str) -> str:
    """What `prepared.raw` is measured in."""
    return analysis.study.criteria.find(indicator).unit or ""


def exact_range(analysis: Analysis, unit: str, node: str | None = None, *, seconds: float = 3) -> str:
    """The best and the worst rank that the proofs allow. A bound is called a bound."""
    ends = results_on(analysis, node).extreme_ranks([unit], seconds=seconds).iloc[0]
    best, worst, said = ordinal(int(ends["best_rank"])), ordinal(int(ends["worst_rank"])), terms(analysis.study)
    is_exact = ends["best_is_exact"] and ends["worst_is_exact"]
    top = f"{best} at best" if ends["best_is_exact"] else f"no better than {best} (a bound)"
    bottom = f"{worst} at worst" if ends["worst_is_exact"] else f"no worse than {worst} (a bound)"
    place = best if is_exact and best == worst else f"{top} and {bottom}"
    text = f"Under any {said.any_weighting}{said.regardless}, {unit} is {place}{on(analysis, node)}{said.proviso}."
    if not is_exact:
        text += " A bound is proved, but the search ran out of time before it could tell whether it is reached."
    return text + on_filled(analysis, node)


def _known(analysis: Analysis, unit: str) -> str:
    return analysis.overall.units[row_of(analysis, unit)]
