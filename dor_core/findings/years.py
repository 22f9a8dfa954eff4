"""A change between two years in words: who improved, how surely, through what, and whether the field closed up."""

import numpy as np
import pandas as pd

from dor_core import ties
from dor_core.analysis import Analysis
from dor_core.analysis.years import Change
from dor_core.doubt import proviso
from dor_core.findings.scope import on, results_on, terms
from dor_core.findings.sentences import Finding
from dor_core.formula.years import formula_change
from dor_core.models import GeneralAdditive, PiecewiseLinear
from dor_core.wording import amount, counted, graded, is_probable, listed, ordinal, percent

VERDICTS = SURELY_UP, PROBABLY_UP, UNCLEAR, SAME, PROBABLY_DOWN, SURELY_DOWN = (
    "surely better",
    "probably better",
    "no clear change",
    "unchanged",
    "probably worse",
    "surely worse",
)
_PROVED = (SURELY_UP, SAME, SURELY_DOWN)
_NAMED, _RISERS = 4, 3


def verdicts(change: Change) -> pd.Series:
    """One of `VERDICTS` for each unit. Only a proof says surely, and none does that rests on a doubtful value."""
    table = change.table
    proved = table.proved.mask(table.filled, "depends")
    cases = {
        # A proof takes the data as given, so stated errors can still turn a draw against it.
        SURELY_UP: (proved == "better") & (table.share_worse == 0),
        SURELY_DOWN: (proved == "worse") & (table.share_better == 0),
        SAME: (proved == "same") & (table.share_better + table.share_worse == 0),
        PROBABLY_UP: table.share_better.map(is_probable),
        PROBABLY_DOWN: table.share_worse.map(is_probable),
    }
    return pd.Series(np.select(list(cases.values()), list(cases), UNCLEAR), table.index)


def overtaken(change: Change) -> pd.Series:
    """The places lost by each unit whose rank probably fell only because others rose faster, most first."""
    table = change.table
    lost = table.rank_after - table.rank_before
    return lost[table.share_overtaken.map(is_probable) & (lost > 0)].sort_values(ascending=False, kind="stable")


def at_the_top(gains: pd.Series, count: int = 1) -> tuple[str, ...]:
    """The names of the `count` largest, and of any that tie with them."""
    ranks = ties.rank(gains.to_numpy(), ties.scale_of(gains.to_numpy()))
    return tuple(gains[ranks <= count].sort_values(ascending=False, kind="stable").index)


def score(value: float) -> str:
    return f"{value:.3f}" if abs(value) < 10 else amount(value)


def signed(change: float) -> str:
    return f"{'−' if change < 0 else '+'}{score(abs(change))}"


def during(analysis: Analysis, change: Change) -> str:
    """' on Health from 2000 to 2020'."""
    return f"{on(analysis, change.node, year=False)} from {change.since} to {change.until}"


def change_headline(analysis: Analysis, change: Change) -> str:
    said, words = verdicts(change), terms(analysis.study)
    sure, probable = int((said == SURELY_UP).sum()), int((said == PROBABLY_UP).sum())
    among, where = counted(len(said), *analysis.study.noun), on(analysis, change.node, year=False)
    lead = f"From {change.since} to {change.until},"
    if sure:
        more = f" {probable:,} more probably did." if probable else ""
        return f"{lead} {sure:,} of {among} improved{where} under every {words.any_weighting}{words.proviso}.{more}"
    if probable:
        return f"{lead} {probable:,} of {among} probably improved{where}, none of them surely."
    return f"{lead} none of {among} clearly improved{where}."


def change_summary(analysis: Analysis, change: Change) -> list[Finding]:
    """In reading order. The kinds: improved, risers, fallers, unclear, overtaken, field, filled and formula."""
    said, noun = verdicts(change), analysis.study.noun
    who = {verdict: tuple(said.index[said == verdict]) for verdict in VERDICTS}
    found = [Finding("improved", change_headline(analysis, change), who[SURELY_UP] + who[PROBABLY_UP])]
    gains = change.table.change
    if risers := at_the_top(gains[gains > 0], _RISERS):
        text = f"{listed(risers, _NAMED)} gained the most, under the average weighting."
        found.append(Finding("risers", text, risers))
    sure, probable = who[SURELY_DOWN][::-1], who[PROBABLY_DOWN][::-1]
    falls = [f"{listed(sure, _NAMED)} surely fell back{terms(analysis.study).proviso}."] * bool(sure)
    falls += [f"{listed(probable, _NAMED)} probably fell back."] * bool(probable)
    found.append(Finding("fallers", " ".join(falls) or f"No {noun[0]} clearly fell back.", sure + probable))
    if same := who[SAME]:
        found.append(Finding("unclear", f"{listed(same, _NAMED)} did not change.", same))
    if unclear := who[UNCLEAR]:
        text = f"{listed(unclear, _NAMED)} {'shows' if len(unclear) == 1 else 'show'} no clear change."
        found.append(Finding("unclear", text, unclear))
    if len(lost := overtaken(change)):
        text = f"{counted(len(lost), *noun)} probably lost places only because others rose faster: "
        found.append(Finding("overtaken", f"{text}{listed(lost.index, _NAMED)}.", tuple(lost.index)))
    found.append(Finding("field", field_sentence(analysis, change)))
    if resting := tuple(said.index[change.table.filled]):
        found.append(Finding("filled", _filled_in(analysis, change, resting), resting))
    if said.isin(_PROVED).any() and (limit := _proviso(analysis, change)):
        found.append(Finding("filled", limit))
    if len(official := _by_formula(analysis, change)):
        moves, tie = official.after - official.before, ties.TIE * ties.scale_of(official.to_numpy())
        rose, fell = int((moves > tie).sum()) or "none", int((moves < -tie).sum()) or "none"
        text = f"By the official formula, {rose} of {counted(len(moves), *noun)} rose and {fell} fell."
        found.append(Finding("formula", text))
    return found


def change_caveats(analysis: Analysis, change: Change) -> list[str]:
    """What the reader of a change should know about the scale, the units and the figures behind it."""
    study, history = analysis.study, analysis.prepared.history
    scale = f"set on {study.base_period}" if study.base_period else "set on all years together"
    lines = [f"One scale, {scale}, and the same weightings serve every year."]
    if study.base_period and isinstance(study.model, PiecewiseLinear | GeneralAdditive):
        lines.append("The curves span all years, so a new year can still move earlier scores.")
    if others := change.entered + change.left:
        among = counted(len(change.table), *study.noun)
        lines.append(f"Ranks are among the {among} with figures in both years, so without {listed(others, _NAMED)}.")
    return lines + (history.caveats() if history else [])


def change_table(analysis: Analysis, change: Change) -> pd.DataFrame:
    """The change under headings for readers, largest gain first."""
    table = change.table
    columns = {
        "Verdict": verdicts(change),
        f"Score in {change.since}": table.before,
        f"Score in {change.until}": table.after,
        "Change": table.change,
        "Likely from": table.change_from,
        "Likely to": table.change_to,
        "Chance that it improved": table.share_better,
        f"Rank in {change.since}": table.rank_before,
        f"Rank in {change.until}": table.rank_after,
        "Chance that its rank rose": table.share_rank_better,
        "Chance that its rank fell": table.share_rank_worse,
        "Only overtaken": table.index.isin(overtaken(change).index),
        "Rests on filled values": table.filled,
    }
    if len(official := _by_formula(analysis, change)):
        columns |= {f"Formula in {change.since}": official.before, f"Formula in {change.until}": official.after}
    return pd.DataFrame(columns, table.index).rename_axis(analysis.study.noun[0])


def unit_change(analysis: Analysis, change: Change, unit: str) -> list[str]:
    """Whether the unit improved, what became of its rank, and which indicators made the change."""
    if unit not in change.table.index:
        return [f"{unit} does not have a score in both {change.since} and {change.until}, so no change is known."]
    row, words, verdict = change.table.loc[unit], terms(analysis.study), verdicts(change)[unit]
    where, always = on(analysis, change.node, year=False), f"under every {words.any_weighting}{words.proviso}"
    better, worse = percent(row.share_better), percent(row.share_worse)
    outcome = {
        SURELY_UP: f"improved{where} {always}",
        PROBABLY_UP: f"{graded(row.share_better)} improved{where}: it did in {better} of {words.drawn}",
        UNCLEAR: f"shows no clear change{where}: it improved in {better} of {words.drawn}, and fell back in {worse}",
        SAME: f"did not change{where}",
        PROBABLY_DOWN: f"{graded(row.share_worse)} fell back{where}: it did in {worse} of {words.drawn}",
        SURELY_DOWN: f"fell back{where} {always}",
    }[verdict]
    if row.filled and not row.share_better + row.share_worse:
        outcome = f"shows no change{where}"
    lead = f"From {change.since} to {change.until}, {unit} {outcome}."
    if row.filled:
        lead += " Some of its figures were missing and are filled in, so this is less sure than it looks."
    if verdict in _PROVED and (limit := _proviso(analysis, change)):
        lead += f" {limit}"
    lines = [lead, _rank_moved(analysis, change, unit), *_drivers(analysis, change, unit)]
    if unit in (official := _by_formula(analysis, change)).index:
        before, after = map(score, official.loc[unit])
        lines.append(f"By the official formula it went from {before} to {after}.")
    return lines


def field_sentence(analysis: Analysis, change: Change) -> str:
    before, after = change.spread
    size = f"by {percent(abs(after / before - 1))}" if before else "from nothing"
    if is_probable(change.share_narrower):
        return f"The field {graded(change.share_narrower)} drew together: the spread of the scores narrowed {size}."
    if is_probable(change.share_wider):
        return f"The field {graded(change.share_wider)} drew apart: the spread of the scores widened {size}."
    if not change.share_narrower + change.share_wider:
        return "The field drew neither together nor apart: the spread of the scores stayed the same."
    narrower = f"{percent(change.share_narrower)} of {terms(analysis.study).drawn}"
    return f"The field did not clearly draw together or apart: the spread of the scores narrowed in {narrower}."


def _filled_in(analysis: Analysis, change: Change, resting: tuple[str, ...]) -> str:
    units, members = change.table.index, analysis.problem.members(change.node)
    years = {
        year: analysis.prepared.in_period(year).filled.loc[units, members] for year in (change.since, change.until)
    }
    shares = (
        f"{percent(cells.mean(axis=None))} of those of {year}" for year, cells in years.items() if cells.any(axis=None)
    )
    who = f"any {analysis.study.noun[0]}" if len(resting) == len(units) else listed(resting, _NAMED)
    return f"Some figures are filled in ({listed(shares)}), so no change is called sure for {who}."


def _proviso(analysis: Analysis, change: Change) -> str:
    """A sure change has no filled value of its own, but stated errors and the judged units' gaps bear on it."""
    return proviso(analysis.prepared, change.node, (), analysis.study, "What is called sure")


def _by_formula(analysis: Analysis, change: Change) -> pd.DataFrame:
    return formula_change(analysis.study, analysis.prepared, change.node, change.since, change.until)


def _rank_moved(analysis: Analysis, change: Change, unit: str) -> str:
    row, drawn = change.table.loc[unit], terms(analysis.study).drawn
    among = f"among the same {counted(len(change.table), *analysis.study.noun)}"
    before, after = ordinal(row.rank_before), ordinal(row.rank_after)
    if before == after:
        stays = max(0.0, round(1 - row.share_rank_better - row.share_rank_worse, 12))
        return f"It stayed {after} {among}. Its rank is the same in {percent(stays)} of {drawn}."
    way, share = ("rose", row.share_rank_better) if row.rank_after < row.rank_before else ("fell", row.share_rank_worse)
    text = f"It went from {before} to {after} {among}. Its rank {way} in {percent(share)} of {drawn}."
    if unit in overtaken(change).index:
        text += f" It {graded(row.share_overtaken)} lost places only because others rose faster."
    return text


def _drivers(analysis: Analysis, change: Change, unit: str) -> list[str]:
    parts = results_on(analysis, change.node).years.contributions(change, [unit]).loc[unit]
    ends = [analysis.prepared.in_period(period) for period in (change.since, change.until)]

    def moved(name: str) -> str:
        leaf, (before, after) = analysis.study.criteria.find(name), (end.raw.at[unit, name] for end in ends)
        marks = [" (filled in)" * bool(end.filled.at[unit, name]) for end in ends]
        return f"{leaf.title}, from {amount(before)}{marks[0]} to {amount(after, leaf.unit)}{marks[1]}"

    visible = 1e-6 * parts.abs().max()
    lines = [f"The largest gain came from {moved(parts.idxmax())}."] if parts.max() > visible else []
    return lines + ([f"The largest loss came from {moved(parts.idxmin())}."] if parts.min() < -visible else [])
