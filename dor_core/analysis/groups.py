"""The scores of groups of units, such as North and South: under each draw, the mean of their members' scores."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import limits, ties
from dor_core.analysis.analysis import Analysis
from dor_core.errors import DorError, suggest
from dor_core.smaa import indices
from dor_core.study import Study
from dor_core.wording import listed


@dataclass(frozen=True)
class GroupScores:
    table: pd.DataFrame
    """By group, best first: its `members`, the barycenter's `value` and `rank`, and their likely ranges (`value_from`,
    `value_to`, `rank_from`, `rank_to`), and whether a `filled` value is behind it."""
    members: dict[str, list[str]]
    notes: tuple[str, ...]
    """Who does not count, and why."""


def groupings(analysis: Analysis) -> list[str]:
    """The columns of labels that split the units of the year in view into a few groups."""
    study, units = analysis.study, analysis.overall.units
    counting, most = units[_weights(study, units, None) > 0], min(limits.GROUPS, len(units) - 1)
    labels = {by: _labels(study, by) for by in study.data.groups}
    return [by for by, of in labels.items() if of[counting].nunique() >= 2 and of.nunique() <= most]


def has_groups(analysis: Analysis) -> bool:
    """Also where a poor choice of weight leaves none to show, since that choice must stay within reach."""
    return bool(groupings(analysis) or (analysis.study.group_weight and analysis.study.data.groups))


def with_group(study: Study, by: str, name: str, members: Collection[str], others: str = "") -> Study:
    """These units put in the group `name` under the label `by`. Those that are then in none go to `others`."""
    if not (by and name and members):
        raise DorError("A group needs a name, at least one member, and a word for what it is, such as 'Area'.")
    units = study.data.alternatives
    if by in study.data.columns:
        raise DorError(f"'{by}' is a column of numbers already. Choose another word.")
    if unknown := [unit for unit in members if unit not in units]:
        raise DorError(f"'{unknown[0]}' is not among the {study.noun[1]}. {suggest(unknown[0], units)}")
    before = study.data.groups.get(by, [None] * len(units))
    labels = [name if unit in members else label or others or None for unit, label in zip(units, before, strict=True)]
    if len(set(filter(None, labels))) < 2:
        raise DorError("One group alone has nothing to be compared with. Name a group for all the others.")
    return study.replace(data=study.data.replace(groups=study.data.groups | {by: labels}))


def weightings(study: Study) -> list[str]:
    """The columns that could weight the members, as a population can. Those outside the tree come first."""
    table, in_tree = study.data.to_frame(study.period_in_view), {leaf.name for leaf in study.criteria.leaves}
    fit = [name for name, values in table.items() if name == study.group_weight or 0 <= values.min() < values.max()]
    return sorted(fit, key=in_tree.__contains__)


def group_scores(
    analysis: Analysis, by: str, node: str | None = None, *, period: str | None = None, among: pd.Index | None = None
) -> GroupScores:
    """Members count by the study's `group_weight` in that year, or else equally. `among` narrows them."""
    study, problem, name = analysis.study, analysis.problem, (analysis[node] if node else analysis.overall).name
    shares, notes = _shares(study, by, analysis.prepared.in_period(period).values.index, period, among)
    features = shares.to_numpy().T @ analysis.draws.features(name, period)
    blocks = analysis.draws.blocks(name, period=period)
    values = np.concatenate([block @ shares.to_numpy() for _, block in blocks])
    value, scale = features @ analysis.draws.barycenter, ties.scale_of(features)
    value_from, value_to = indices.likely_range(values)
    rank_from, rank_to = indices.rank_range(ties.rank(values, scale))
    belongs = shares > 0
    has_gaps = analysis.prepared.in_period(period).filled.loc[:, problem.members(name)].any(axis=1)
    table = {
        "members": belongs.sum(),
        "value": value * problem.unit,
        "value_from": value_from * problem.unit,
        "value_to": value_to * problem.unit,
        "rank": ties.rank(value, scale).astype(int),
        "rank_from": rank_from,
        "rank_to": rank_to,
        "filled": belongs[has_gaps].any(),
    }
    members = {str(group): list(belongs.index[column]) for group, column in belongs.items()}
    return GroupScores(pd.DataFrame(table, shares.columns).sort_values("rank", kind="stable"), members, notes)


def steady_members(analysis: Analysis, by: str) -> pd.Index:
    """The units that count in their group in every year. There are none in a study without several years."""
    study, history = analysis.study, analysis.prepared.history
    if history is None or len(history.periods) < 2:
        return analysis.overall.units[:0]
    steady = analysis.overall.years.peers
    for period in history.periods:
        steady = steady[_weights(study, steady, period) > 0]
    return steady[_labels(study, by)[steady].notna()]


def groups_over_time(analysis: Analysis, by: str, node: str | None = None) -> pd.DataFrame:
    """`group_scores` by period and group, of the units that count in every year."""
    periods = (analysis[node] if node else analysis.overall).years.periods
    if not len(steady := steady_members(analysis, by)):
        raise DorError(f"No {analysis.study.noun[0]} has figures for every year, so groups cannot be followed.")
    tables = {period: group_scores(analysis, by, node, period=period, among=steady).table for period in periods}
    return pd.concat(tables, names=["period", "group"])


def _labels(study: Study, by: str) -> pd.Series:
    if by not in study.data.groups:
        raise DorError(f"'{by}' is not among the data's groups. {suggest(by, study.data.groups)}")
    return pd.Series(study.data.groups[by], study.data.alternatives, dtype=object)


def _weights(study: Study, units: pd.Index, period: str | None) -> pd.Series:
    column = study.group_weight
    return study.data.to_frame(period or study.period_in_view)[column][units] if column else pd.Series(1.0, units)


def _shares(
    study: Study, by: str, units: pd.Index, period: str | None, among: pd.Index | None
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """Units by groups: each unit's share of its group."""
    labels, weights, weight = _labels(study, by)[units], _weights(study, units, period), study.group_weight
    limits.check(labels.nunique(), limits.GROUPS, f"groups under '{by}'", "Choose a column with fewer.")
    lacking = {f"no group under '{by}'": labels.isna(), f"no '{weight}' above zero": ~(weights > 0)}
    notes = tuple(f"Not counted, for having {why}: {listed(units[who])}." for why, who in lacking.items() if who.any())
    counts = labels.notna() & (weights > 0) & (among is None or units.isin(among))
    if not counts.any():
        raise DorError(f"No {study.noun[0]} counts in any group. {' '.join(notes)} Choose other columns.")
    members = pd.get_dummies(labels.where(counts), dtype=float).mul(weights.where(counts, 0.0), axis=0)
    return members / members.sum(), notes
