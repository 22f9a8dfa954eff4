"""The preparation in plain sentences, for a page or a report."""

from collections import defaultdict

from dor_core.preparation.scales import NORMALIZATIONS
from dor_core.preparation.series import SERIES_FILLS
from dor_core.study import Criterion, Study
from dor_core.study.criteria import Fill, StatedError
from dor_core.wording import counted, listed

ERROR_KINDS = {
    "standard_error": "standard error",
    "margin_90": "90% margin of error",
    "margin_95": "95% margin of error",
}


def describe_preparation(study: Study) -> list[str]:
    """Every choice that stands between the table as given and the scores, one sentence each."""
    lines = []
    if out := [row.name for row in study.data.left_out]:
        lines.append(f"Left out, {counted(len(out), *study.noun)}: {listed(out, 50)}.")
    if study.series_fill:
        lines.append(f"A gap in a {study.noun[0]}'s series is filled with {SERIES_FILLS[study.series_fill]}.")
    if study.fill:
        lines.append(f"Gaps are filled with {describe_fill(study.fill)}.")
    lines.append(f"Scores: {NORMALIZATIONS[study.normalization][0]}.")
    if periods := study.data.periods:
        basis = f"the base year {study.base_period}" if study.base_period else "all of them together"
        lines.append(f"One scale serves all years from {periods[0]} to {periods[-1]}. It is set on {basis}.")
    if study.group_weight:
        lines.append(f"In the score of a group, each {study.noun[0]} counts by '{study.group_weight}'.")
    if study.data_doubt:
        lines.append("Likely ranks and shares also cover the doubt about any filled value or stated error.")
    by_step = defaultdict(list)
    for leaf in study.criteria.leaves:
        for step in own_steps(leaf):
            by_step[step].append(leaf.title)
    return lines + [f"{step[0].upper()}{step[1:]}: {listed(titles, 50)}." for step, titles in by_step.items()]


def describe_fill(fill: Fill) -> str:
    if fill.group:
        return f"the average of the same '{fill.group}'"
    return "the middle value (median)" if fill.method == "median" else "the average (mean)"


def describe_error(error: StatedError) -> str:
    size = f"as in '{error.column}'" if error.column else f"of {error.percent:g}%"
    return f"{ERROR_KINDS[error.kind]} {size}"


def own_steps(leaf: Criterion) -> list[str]:
    """What is done to this indicator beyond the study's own settings."""
    low, high = leaf.winsorize or (0, 0)
    ends = [f"{count} {end}" if count > 1 else end for end, count in (("lowest", low), ("highest", high)) if count]
    steps = [
        leaf.levels and f"words counted from 1 upwards ({', '.join(leaf.levels)})",
        leaf.error and describe_error(leaf.error),
        leaf.denominator and f"divided by {leaf.denominator}{f', times {leaf.per:,.12g}' if leaf.per else ''}",
        leaf.fill and f"gaps filled with {describe_fill(leaf.fill)}",
        ends and f"the {' and '.join(ends)} capped (winsorised)",
        leaf.best and f"{leaf.direction} is better",
        leaf.log and "logarithm taken",
    ]
    if leaf.goalposts:
        steps.append("goalposts {:,.12g} and {:,.12g}".format(*leaf.goalposts))
    elif leaf.normalization:
        steps.append(f"scored by “{NORMALIZATIONS[leaf.normalization][0]}”")
    return [step for step in steps if isinstance(step, str)]
