"""Standard errors, margins of error and bounds, and the indicator that each belongs to."""

import re

import numpy as np

from dor_core.reading.meaning.figures import Figures, Findings, by_nearness, shared
from dor_core.reading.vocabulary.ratings import usual_order

_REACH = 8
_ERROR_WORDS = ("margin", "standard_error", "short_standard_error", "spread", "relative", "interval")
_SIDE_WORDS = ("bound", "interval", "lower", "upper")
_CENSUS_MARGIN = re.compile(r"([A-Z]+\d+[A-Z]*(?:_C\d\d)?_\d{3,4}P?)M\b")
"""The American Community Survey's variables end in E for an estimate and in M for its margin, at 90%."""
_EXTREME = re.compile(r"\b(?:min|max|minimum|maximum|lowest|highest)\b")
_Z = (1.645, 1.96)
_NARROW_BESIDE_AN_INDEX = 0.25
"""As a share of its standard deviation. The two parts of an index lie further from it."""


def find_errors(columns: list[Figures], found: Findings) -> None:
    kinds = {column: kind for column in found.others(columns) if len(column.known) and (kind := _kind(column))}
    estimates = [column for column in found.others(columns) if column not in kinds and not _is_a_remark(column)]
    subjects = {column: column.subject() for column in estimates} if kinds else {}
    for column, kind in kinds.items():
        namesake = _namesake(column, subjects)
        is_bare = not column.subject(*_ERROR_WORDS, "error")
        owner = namesake or next((c for c in by_nearness(column, estimates, _REACH) if c.place < column.place), None)
        is_plain = any(map(column.says, ("margin", "standard_error"))) or bool(_CENSUS_MARGIN.match(column.name))
        # 'SE' may be Sweden, and the standard deviation of rainfall an indicator.
        if not is_plain and not (owner and (namesake or is_bare) and _is_small_beside(column, owner)):
            continue
        noun = {"standard_error": "standard error", "spread": "spread"}.get(kind, "margin of error")
        is_sure = owner is not None and bool(namesake or is_bare or owner.place == column.place - 1)
        found.reasons[column] = f"the {noun} of '{owner.name}'" if owner and is_sure else f"a {noun}"
        if kind == "spread":
            if set(kinds.values()) == {"spread"}:
                found.unsure[column] = found.reasons[column]
        elif owner and is_sure and not column.says("relative") and column.known.min() >= 0:
            found.errors.setdefault(owner, (column, kind))


def _is_a_remark(column: Figures) -> bool:
    """A rank or a count of sources may stand between a figure and its error."""
    return (column.says("rank") and column.is_whole) or column.is_called("sources") or column.is_called("weak_sources")


def _kind(column: Figures) -> str | None:
    if _CENSUS_MARGIN.match(column.name):
        return "margin_90"
    has_a_side = any(map(column.says, ("bound", "lower", "upper")))
    if column.says("margin") or (column.says("interval") and not has_a_side):
        if "99" in column.heading.split():
            return "spread"
        is_census = "!!" in column.name and "95" not in column.heading.split()
        return "margin_90" if is_census or re.search(r"\b90 ?%", column.name) else "margin_95"
    if column.says("standard_error") or column.says("short_standard_error"):
        return "standard_error"
    return "spread" if column.says("spread") or column.is_called("error") or "rse" in column.heading.split() else None


def _namesake(error: Figures, subjects: dict[Figures, frozenset[str]]) -> Figures | None:
    """The estimate whose heading is the error's without the words for an error."""
    if census := _CENSUS_MARGIN.match(error.name):
        return next((column for column in subjects if column.name.startswith(f"{census[1]}E")), None)
    subject = error.subject(*_ERROR_WORDS)
    alike = [column for column, own in subjects.items() if subject and own == subject]
    alike = alike or [c for c in by_nearness(error, list(subjects), 2) if subject and subjects[c] > subject]
    return next(iter(by_nearness(error, alike, len(subjects) + error.place)), None)


def _is_small_beside(error: Figures, estimate: Figures) -> bool:
    errors, estimates = shared(error, estimate)
    if not len(errors) or errors.min() < 0:
        return False
    is_relative = error.says("spread") or error.says("relative")
    return is_relative or bool(np.median(errors) < 0.5 * max(np.median(np.abs(estimates)), np.ptp(estimates)))


def find_bounds(columns: list[Figures], found: Findings) -> None:
    """It runs before the ranks are sought, since the bounds of a score are often in its order."""
    sided = [column for column in columns if len(column.known) and any(map(column.says, ("bound", "lower", "upper")))]
    estimates = [column for column in columns if not _is_plainly_a_bound(column)]
    for one in sided:
        for other in (column for column in sided if 0 < column.place - one.place <= 2):
            if one not in found.reasons and (subject := one.subject(*_SIDE_WORDS)) == other.subject(*_SIDE_WORDS):
                _judge_pair(one, other, subject, estimates, found)
    for column in found.others(sided):
        # A 'lower limit' with nothing above it may be a speed limit.
        if _is_plainly_a_bound(column) and re.search(r"\b(?:ci|confidence|9[05])\b", column.heading):
            found.reasons[column] = "a bound of an interval"
    _find_unnamed(found.others(columns), found)


def _is_plainly_a_bound(column: Figures) -> bool:
    return column.says("bound") or (column.says("interval") and (column.says("lower") or column.says("upper")))


def _judge_pair(
    one: Figures, other: Figures, subject: frozenset[str], estimates: list[Figures], found: Findings
) -> None:
    """'Lower secondary' and 'Upper secondary' may lie around a third column, as 'Low' and 'High' around 'Medium'."""
    is_plain = _is_plainly_a_bound(one) and _is_plainly_a_bound(other)
    near = [column for column in by_nearness(one, estimates, _REACH) if column is not other]
    inside = [column for column in near if _lies_between(column, one, other)]
    owner = next((column for column in inside if not subject or subject <= column.subject()), None)
    if is_plain:
        owner = owner or next(iter(inside), None)
    elif owner is None or usual_order([one.name, owner.name, other.name]) or (subject and _EXTREME.search(one.heading)):
        return
    for column in (one, other):
        found.reasons[column] = f"a bound of '{owner.name}'" if owner else "a bound of an interval"
        if not is_plain and not (owner and owner.says("rank")):
            found.unsure[column] = found.reasons[column]


def _lies_between(middle: Figures, one: Figures, other: Figures) -> bool:
    values, first, second = shared(middle, one, other)
    low, high = (first, second) if first.sum() < second.sum() else (second, first)
    slack = max(middle.step, one.step) / 2
    return len(values) > 1 and ((low - slack <= values) & (values <= high + slack)).mean() >= 0.95


def _find_unnamed(columns: list[Figures], found: Findings) -> None:
    """Under any heading, the two columns after a third are its bounds if they lie equally far from it in every row."""
    for place in range(1, len(columns) - 1):
        one, other = columns[place : place + 2]
        before = found.others(columns[max(place - 3, 0) : place])
        for middle in before if one not in found.reasons else ():
            values, first, second = shared(middle, one, other)
            step, half = max(middle.step, one.step), np.abs(second - first) / 2
            if len(values) < 5 or (np.abs((first + second) / 2 - values) > 1.01 * step).any():
                continue
            errors = (column for column in columns[max(place - 3, 0) : place + 4] if _spans(column, one, other))
            error = next(errors, None)
            # The mean of two scores is halfway too, but either may be the higher one.
            is_interval = len(set(np.sign(second - first)) - {0}) == 1 and np.median(half) >= 3 * step
            widest = np.std(values) * (_NARROW_BESIDE_AN_INDEX if middle.says("index") else 1)
            is_narrow = np.ptp(half) > 2 * step and np.median(half) < widest
            if is_interval and (error or (is_narrow and not one.says("halves"))):
                found.reasons |= dict.fromkeys((one, other), f"a bound of '{middle.name}'")
                if error:
                    found.reasons[error] = f"the standard error of '{middle.name}'"
                    found.errors[middle] = error, "standard_error"
                else:
                    found.unsure |= dict.fromkeys((one, other), found.reasons[one])
                break


def _spans(error: Figures, one: Figures, other: Figures) -> bool:
    """Whether the bounds lie as many of these errors apart as those of a 90% or a 95% interval do."""
    errors, first, second = shared(error, one, other)
    half, slack = np.abs(second - first) / 2, error.step + one.step / 2
    return len(errors) > 4 and bool(np.ptp(errors)) and any(np.allclose(half, z * errors, 0.01, slack) for z in _Z)
