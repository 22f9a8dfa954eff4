"""A ready-made index beside its own parts, which a ranking on both would count twice."""

import re

import numpy as np

from dor_core.reading.meaning.figures import Figures, Vector

_OUTLINE = re.compile(r"[a-z]{0,6}[0-9]{1,2}(?:\.[0-9]{1,2})*(?![0-9a-z])")
_ACRONYM = re.compile(r"[A-Z]{2,4}I(?![A-Za-z])")
"""As indices are often called: EPI, SPI, RCI."""
_MOST_PARTS = 30
_MOST_COLUMNS = 300
_EXPLAINED, _EXPLAINED_UNNAMED = 0.93, 0.99
"""The share of an index's variance that its parts must explain, after allowing for their number."""


def find_indices(columns: list[Figures], ranked: set[Figures]) -> dict[Figures, list[Figures]]:
    """`columns` are the indicators, and `ranked` those whose rank the table gives too."""
    if not 2 < len(columns) <= _MOST_COLUMNS or len(columns[0].values) < 5:
        return {}
    found = {}
    matrix = np.array([column.values[:300] for column in columns])
    for place, column in enumerate(columns):
        is_at_an_end = place in (0, len(columns) - 1)
        is_named = column.says("index") or column in ranked
        if not (is_at_an_end or is_named or column.says("sum")):
            continue
        after, before = range(place + 1, len(columns)), range(place - 1, -1, -1)
        for side in (list(after[:_MOST_PARTS]), list(before[:_MOST_PARTS])):
            count = _adds_up(column, matrix[place], matrix[side], max((columns[i].step for i in side), default=0))
            if not count and is_named and (is_at_an_end or column in ranked):
                count = _explains(matrix[place], matrix[side], _EXPLAINED)
            elif not count and is_at_an_end and _ACRONYM.match(column.name):
                count = _explains(matrix[place], matrix[side], _EXPLAINED_UNNAMED)
            if count > (1 if is_named or column.says("sum") else 2):
                found[column] = [columns[other] for other in sorted(side[:count])]
                break
    # Each of a set of scores can be worked out from their index and the rest.
    first = next(iter(sorted(found, key=lambda column: column not in ranked)), None)
    return {index: parts for index, parts in found.items() if index is first or first not in parts} | _outlined(columns)


def _outlined(columns: list[Figures]) -> dict[Figures, list[Figures]]:
    """The headings may be an outline: '1 Health' over '1.1 Beds', or 'SDG3' over 'sdg3_traffic'."""
    keys = {column: found[0] for column in columns if (found := _OUTLINE.match(column.name.casefold()))}

    def is_under(part: Figures, index: Figures) -> bool:
        is_bare = index.name.casefold() == keys[index]
        return part is not index and (
            keys[part].startswith(f"{keys[index]}.") or (is_bare and keys[part] == keys[index])
        )

    wholes = {index: parts for index in keys if (parts := [part for part in keys if is_under(part, index)])}
    return wholes if sum(len(parts) > 1 for parts in wholes.values()) > 1 else {}


def _adds_up(column: Figures, index: Vector, parts: Vector, step: float) -> int:
    """How many of the nearest parts have the index as their mean or, if it is named as one, their sum; else 0."""
    given = ~np.isnan(index)
    if given.sum() < 5 or len(parts) < 2 or np.nanstd(index) < 3 * max(step, column.step):
        return 0
    sums, counts = np.nancumsum(parts[:, given], axis=0), np.cumsum(~np.isnan(parts[:, given]), axis=0)
    slack = max(step, column.step)
    fits = np.abs(sums / np.maximum(counts, 1) - index[given]) <= slack
    if column.says("index") or column.says("sum"):
        fits |= np.abs(sums - index[given]) <= slack * np.sqrt(counts)
    runs = np.flatnonzero(fits[1:].mean(axis=1) >= 0.9)
    return int(runs[0]) + 2 if len(runs) else 0


def _explains(index: Vector, parts: Vector, enough: float) -> int:
    """How many of the nearest parts explain the index best, if well enough; else 0. Ranks are tried too, since an index
    may take logarithms or a geometric mean."""
    given = ~np.isnan(index)
    index, parts = index[given], parts[: (given.sum() - 2) // 3, given]
    if len(parts) < 2 or not np.ptp(index) or np.isnan(parts).all(axis=1).any():
        return 0
    parts = np.where(np.isnan(parts), np.nanmean(parts, axis=1, keepdims=True), parts)
    both = np.vstack([index, parts])
    left = np.minimum(_unexplained(both), _unexplained(np.argsort(np.argsort(both)).astype(float)))
    # A further column counts as a part only if it still explains a fair share of what is left.
    count = int(np.flatnonzero(left <= 1.25 * left.min() + 1e-4)[0]) + 1
    # One column that tells nearly all is the same indicator again, and not a part.
    return count if left[count - 1] <= min(1 - enough, left[0] / 2) else 0


def _unexplained(both: Vector) -> Vector:
    """The adjusted share of the first row's variance that is left by the next row, by the next two, and so on."""
    centred = both - both.mean(axis=1, keepdims=True)
    index, rows = centred[0], both.shape[1]
    explained = np.cumsum((index @ np.linalg.qr(centred[1:].T).Q) ** 2) / (index @ index)
    return np.maximum(1 - explained, 0) * (rows - 1) / (rows - 1 - np.arange(1, len(both)))
