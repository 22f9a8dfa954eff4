"""What a reader of the results should know about how the data was prepared."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from dor_core.notices import Notice
from dor_core.preparation.scales import Scale, has_curves, is_constant, merit
from dor_core.study import Criterion, Study
from dor_core.wording import counted, listed

# Indicators whose largest values are further apart than this are hardly on one scale.
_SIZE_RATIO = 10
_UNCLIPPING = {"six_sigma": "normalise by min-max or percentile rank", "goalposts": "widen the goalposts"}


def cautions(
    study: Study, raw: pd.DataFrame, filled: pd.DataFrame, values: pd.DataFrame, scales: dict[str, Scale]
) -> Iterator[Notice]:
    leaves, noun = study.criteria.leaves, study.noun[0]
    yield from (Notice("data_caution", text, is_remark=True) for text in study.data.cautions)
    yield from _stand_ins(study, raw, filled)
    scores = {str(name): column[~np.isnan(column)] for name, column in zip(values, values.to_numpy().T, strict=True)}
    unscaled = [leaf for leaf in leaves if scales[leaf.name].method == "none"]
    for code, concerned, message in (
        (
            "constant_indicator",
            [leaf for leaf in leaves if len(scores[leaf.name]) and is_constant(scores[leaf.name])],
            f"Every {noun} has the same score on {{}}, which therefore tells none of them apart.",
        ),
        (
            "log_shifted",
            [leaf for leaf in leaves if scales[leaf.name].log_zero],
            "Zero and below have no logarithm, so the values of {} were first lifted to start at 1% of their range.",
        ),
        (
            "goalposts_missing",
            [leaf for leaf in leaves if scales[leaf.name].method == "goalposts" and not leaf.goalposts],
            "No goalposts are set for {}, so the worst and the best value in the data stand in for them.",
        ),
        (
            "goalposts_unused",
            [leaf for leaf in leaves if leaf.goalposts and has_curves(study) and not study.data.periods],
            f"This model's curves run from the worst {noun} to the best, whatever the goalposts of {{}}, so its scores "
            "do not compare with another year's. Use the weighted sum, or keep all the years in one study.",
        ),
        (
            "mirrored_values",
            [leaf for leaf in unscaled if leaf.better == "lower"],
            "Lower is better on {}, with no normalisation, so the values are mirrored: the lowest counts as the "
            "highest, and the other way round.",
        ),
        (
            "negative_values",
            [leaf for leaf in unscaled if (scores[leaf.name] < 0).any() and not has_curves(study)],
            "There are values below zero on {}, with no normalisation, but cards and scores count up from zero. "
            "Normalise, or judge on an interval scale.",
        ),
    ):
        if concerned:
            yield Notice(code, message.replace("{}", _titles(concerned)))
    at_an_end = [leaf for leaf in leaves if max((scores[leaf.name] == end).sum() for end in (0, 1)) > 1]
    yield from _clipped(at_an_end, raw, values, scales)
    yield from _scales_differ(study, values, scales, unscaled)


def _clipped(
    leaves: list[Criterion], raw: pd.DataFrame, values: pd.DataFrame, scales: dict[str, Scale]
) -> Iterator[Notice]:
    """Different values that share an end of their scale. Winsorising does that on purpose, and is not counted."""
    found = []
    remedies: dict[str, None] = {}
    for leaf in leaves:
        scale, real = scales[leaf.name], raw[leaf.name]
        for end in (1, 0) if scale.method in _UNCLIPPING else ():
            level = real[values[leaf.name] == end].sort_values(ascending=False, kind="stable")
            if len(np.unique(merit(leaf, level.clip(*scale.winsorized_to).to_numpy()))) > 1:
                who = listed((f"{unit} ({value:,.6g})" for unit, value in level.items()), 4)
                found.append(f"{who} on {leaf.title}")
                remedies[_UNCLIPPING[scale.method]] = None
    if found:
        more = f"; and {counted(len(found) - 2, 'more such group')}" if len(found) > 2 else ""
        message = (
            f"Different values get the same score, since they lie past the end of their scale: {'; '.join(found[:2])}"
            f"{more}. The ranking treats them as level there. To tell them apart, {' or '.join(remedies)}."
        )
        # Goalposts were set by someone who meant the scale to end there.
        yield Notice("values_clipped", message, is_remark=_UNCLIPPING["six_sigma"] not in remedies)


def _titles(leaves: list[Criterion]) -> str:
    return listed((leaf.title for leaf in leaves), 4)


def _stand_ins(study: Study, raw: pd.DataFrame, filled: pd.DataFrame) -> Iterator[Notice]:
    leaves, units = study.criteria.leaves, raw.index
    if count := int(filled.to_numpy().sum()):
        most = filled.sum(axis=1).loc[lambda cells: cells > 0].sort_values(ascending=False, kind="stable")
        fact = f"{counted(count, 'missing value was', 'missing values were')} filled in, for {listed(most.index, 4)}."
        effect = (
            "Likely ranks and shares allow for that. What is called sure takes a filled value as known."
            if study.data_doubt
            else "The results treat a filled value as known, so they are less sure there than they look."
        )
        yield Notice("gaps_filled", f"{fact} {effect}", is_remark=study.data_doubt)
    for name in dict.fromkeys(leaf.denominator for leaf in leaves if leaf.denominator):
        if len(lacking := units[study.data.to_frame(study.period_in_view)[name][units] <= 0]):
            message = f"{name} is zero or less for {listed(lacking, 4)}, so what is divided by it is missing there."
            yield Notice("denominator_not_positive", message)
    alone = []
    for leaf in leaves:
        fill = leaf.fill or study.fill
        if fill and fill.group and (stand_in := filled[leaf.name]).any():
            labels = pd.Series(study.data.groups[fill.group], study.data.alternatives)[units]
            if not labels[stand_in].isin(labels[~stand_in].dropna()).all():
                alone.append(leaf)
    if alone:
        message = f"Some gaps in {_titles(alone)} have no value in their group to go by, and got the mean of all."
        yield Notice("group_without_values", message)


def _scales_differ(
    study: Study, values: pd.DataFrame, scales: dict[str, Scale], unscaled: list[Criterion]
) -> Iterator[Notice]:
    if not unscaled and study.model.kind != "choquet":
        return
    sizes = values.abs().max().loc[lambda size: size > 0]
    apart = bool(unscaled) and sizes.max() > _SIZE_RATIO * sizes.min()
    if study.model.kind == "choquet":
        mixed = len({scale.method for scale in scales.values()}) > 1
        if apart or mixed or len({leaf.unit for leaf in unscaled if leaf.unit}) > 1:
            yield Notice(
                "scales_differ",
                "The Choquet integral compares one indicator's score with another's, so it needs one common scale, "
                "and these indicators are not on one. Use the same normalisation for all, or another model.",
            )
    elif apart and study.model.kind == "weighted_sum":
        large, small = (study.criteria.find(name).title for name in (sizes.idxmax(), sizes.idxmin()))
        yield Notice(
            "scales_differ",
            f"Without a normalisation, the values of {large} are far larger than those of {small}, and will "
            "outweigh them under most weightings. Choose a normalisation, unless they truly share one scale.",
        )
