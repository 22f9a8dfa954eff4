"""A change between two years in words: who improved, how surely, through what, and whether the field closed up."""

import numpy as np
import pandas as pd

from dor_core.analysis import Analysis
from dor_core.analysis.years import Change
from dor_core.findings.scope import results_on
from dor_core.findings.sentences import Finding
from dor_core.wording import amount, counted, listed, ordinal, percent

PROBABLY = 2 / 3
VERDICTS = SURELY_UP, PROBABLY_UP, UNCLEAR, SAME, PROBABLY_DOWN, SURELY_DOWN = (
    "surely better",
    "probably better",
    "too close to call",
    "unchanged",
    "probably worse",
    "surely worse",
)


def verdicts(change: Change) -> pd.Series:
    """One of `VERDICTS` for each unit. Only a proof says surely, and none does that rests on a filled-in value."""
    table = change.table
    proved = table.proved.mask(table.filled, "depends")
    cases = {
        SURELY_UP: proved == "better",
        SURELY_DOWN: proved == "worse",
        SAME: proved == "same",
        PROBABLY_UP: table.share_better >= PROBABLY,
        PROBABLY_DOWN: table.share_worse >= PROBABLY,
    }
    return pd.Series(np.select(list(cases.values()), list(cases), UNCLEAR), table.index)


def overtaken(change: Change) -> pd.Series:
    """The places lost by each unit whose rank probably fell only because others rose faster, most first."""
    table = change.table
    lost = table.rank_after - table.rank_before
    return lost[(table.share_overtaken >= PROBABLY) & (lost > 0)].sort_values(ascending=False, kind="stable")


def change_headline(analysis: Analysis, change: Change) -> str:
    said = verdicts(change)
    sure, probable = int((said == SURELY_UP).sum()), int((said == PROBABLY_UP).sum())
    among = counted(len(said), *analysis.study.noun)
    if not sure:
        who = f"{probable:,} of {among} probably improved, none of them surely" if probable else "none clearly improved"
        return f"From {change.since} to {change.until}, {who}."
    more = f", and {probable:,} more probably did" if probable else ""
    return f"From {change.since} to {change.until}, {sure:,} of {among} improved under every weighting{more}."


def change_summary(analysis: Analysis, change: Change) -> list[Finding]:
    """In reading order. The kinds: improved, risers, fallers, unclear, overtaken, field and same_units."""
    said, noun = verdicts(change), analysis.study.noun
    who = {verdict: tuple(said.index[said == verdict]) for verdict in VERDICTS}
    found = [Finding("improved", change_headline(analysis, change), who[SURELY_UP] + who[PROBABLY_UP])]
    if risers := tuple(said.index[said.isin([SURELY_UP, PROBABLY_UP])][:3]):
        found.append(Finding("risers", f"{listed(risers)} gained the most.", risers))
    sure, probable = who[SURELY_DOWN][::-1], who[PROBABLY_DOWN][::-1]
    falls = [f"{listed(sure, 5)} fell back under every weighting."] * bool(sure)
    falls += [f"{listed(probable, 5)} probably fell back."] * bool(probable)
    found.append(Finding("fallers", " ".join(falls) or f"No {noun[0]} clearly fell back.", sure + probable))
    if unclear := who[UNCLEAR]:
        found.append(Finding("unclear", f"It is too close to call for {listed(unclear, 5)}.", unclear))
    if len(lost := overtaken(change)):
        text = f"{counted(len(lost), *noun)} improved and still lost places, because others rose faster: "
        found.append(Finding("overtaken", f"{text}{listed(lost.index, 4)}.", tuple(lost.index)))
    found.append(Finding("field", _field(change)))
    if others := change.entered + change.left:
        text = f"Ranks are among the {counted(len(said), *noun)} with figures in both years, so without "
        found.append(Finding("same_units", f"{text}{listed(others, 4)}.", others))
    return found


def unit_change(analysis: Analysis, change: Change, unit: str, node: str | None = None) -> list[str]:
    """Whether the unit improved, what became of its rank, and which indicators made the change."""
    if unit not in change.table.index:
        return [f"{unit} does not have a score in both {change.since} and {change.until}, so no change is known."]
    row, verdict = change.table.loc[unit], verdicts(change)[unit]
    better, worse = (f"in {percent(share)} of the weightings" for share in (row.share_better, row.share_worse))
    outcome = {
        SURELY_UP: "improved under every weighting",
        PROBABLY_UP: f"probably improved: it did {better}",
        UNCLEAR: f"is too close to call: it improved {better}, and fell back {worse}",
        SAME: "did not change",
        PROBABLY_DOWN: f"probably fell back: it did {worse}",
        SURELY_DOWN: "fell back under every weighting",
    }
    lines = [f"From {change.since} to {change.until}, {unit} {outcome[verdict]}.", _rank_moved(analysis, change, unit)]
    lines += _drivers(analysis, change, unit, node)
    return lines + ["Some of its figures were missing and are filled in, so this is less sure."] * bool(row.filled)


def _rank_moved(analysis: Analysis, change: Change, unit: str) -> str:
    row, among = change.table.loc[unit], f"among the same {counted(len(change.table), *analysis.study.noun)}"
    before, after = ordinal(row.rank_before), ordinal(row.rank_after)
    if before == after:
        moves = row.share_rank_better + row.share_rank_worse
        return f"It stayed {after} {among}; its rank is the same in {percent(1 - moves)} of the weightings."
    rose = row.rank_after < row.rank_before
    share = percent(row.share_rank_better if rose else row.share_rank_worse)
    text = f"It went from {before} to {after} {among}; it {'rose' if rose else 'fell'} in {share} of the weightings."
    return text + " It lost places only because others rose faster." * (unit in overtaken(change).index)


def _drivers(analysis: Analysis, change: Change, unit: str, node: str | None) -> list[str]:
    parts = results_on(analysis, node).years.contributions(change, [unit]).loc[unit]
    before, after = (analysis.prepared.in_period(period).raw.loc[unit] for period in (change.since, change.until))

    def moved(name: str) -> str:
        leaf = analysis.study.criteria.find(name)
        return f"{leaf.title}, from {amount(before[name])} to {amount(after[name], leaf.unit)}"

    visible = 1e-6 * parts.abs().max()
    lines = [f"The largest gain came from {moved(parts.idxmax())}."] if parts.max() > visible else []
    return lines + ([f"The largest loss came from {moved(parts.idxmin())}."] if parts.min() < -visible else [])


def _field(change: Change) -> str:
    before, after = change.spread
    size = f"by {abs(after - before) / before:.0%}" if before else "from nothing"
    if change.share_narrower >= PROBABLY:
        way, share = f"drawing together: the spread of the scores narrowed {size}", change.share_narrower
    elif change.share_wider >= PROBABLY:
        way, share = f"drawing apart: the spread of the scores widened {size}", change.share_wider
    else:
        narrower = percent(change.share_narrower)
        return f"The field is not clearly drawing together or apart: it narrows in {narrower} of the weightings."
    return f"The field is {way}. That holds in {percent(share)} of the weightings."
