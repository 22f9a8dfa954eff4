"""Ranks, and changes of rank."""

import math
from itertools import permutations

import numpy as np

from dor_core.reading.meaning.figures import Figures, Findings, Vector, by_nearness, shared
from dor_core.reading.vocabulary.lexicon import words

_REACH = 60
_ODDS = 50
_MOST_PAIRED = 12
_SIMILAR_RANKS = 0.7


def find_ranks(columns: list[Figures], found: Findings) -> None:
    named = [column for column in columns if column.says("rank")]
    scores = [column for column in columns if column not in named]
    ranks = []
    for column in columns:
        is_named = column in named
        if len(column.known) < 2 or not (is_named or (_counts_from_one(column) and not column.says("quantile"))):
            continue
        base = _base(column, scores, is_named)
        if is_named and column.says("change") and column.is_whole and column.known.min() < 1:
            found.reasons[column] = "a change of rank"
        elif base and (is_named or _is_no_accident(column, base, len(columns))):
            found.reasons[column] = f"the rank of '{base.name}'"
            found.ranked.add(base)
            if not (is_named or column.says("weak_rank")):
                found.unsure[column] = found.reasons[column]
        elif _could_be_ranks(column) and (is_named or column.is_called("weak_rank")):
            found.reasons[column] = "a rank"
        elif is_named and _could_be_a_change(column):
            found.reasons[column] = "a change of rank"
        elif is_named and column.is_whole and column.known.min() == 1 and _ends_in_rank(column):
            found.reasons[column] = found.unsure[column] = "a rank within a group"
        elif is_named and "percentile" in column.heading:
            found.reasons[column] = "a percentile rank"
        if column in found.reasons and column.is_whole and column.known.min() > 0:
            ranks.append(column)
    for column in found.others(scores):
        if ranks and column.is_whole and column.says("change") and not column.subject("change", "weak_rank"):
            if column.says("weak_rank") or any(abs(rank.place - column.place) == 1 for rank in ranks):
                found.reasons[column] = "a change of rank"
        elif _could_be_quantiles(column) and (base := _base(column, scores, is_named=True)):
            found.reasons[column] = f"a class by the rank of '{base.name}'"
    _find_earlier(found.others(scores), ranks, found)
    for column in found.others(columns) if len(ranks) > 1 else ():
        pairs = permutations(by_nearness(column, ranks, _REACH)[:_MOST_PAIRED], 2)
        if column.is_whole and any(_is_difference(column, *pair) for pair in pairs):
            found.reasons[column] = "a change of rank"


def _find_earlier(columns: list[Figures], ranks: list[Figures], found: Findings) -> None:
    """Under a heading such as 'Last year' or '+/-', a table gives the earlier ranks or the way from them."""
    for column in (column for column in columns if ranks and column.is_whole):
        for rank in by_nearness(column, ranks, 2):
            own, places = shared(column, rank)
            if len(own) < 5 or not np.ptp(own) or not np.ptp(places):
                continue
            if _counts_from_one(column) and np.corrcoef(own, places)[0, 1] > _SIMILAR_RANKS:
                found.reasons[column] = found.unsure[column] = "a rank of another year"
            elif own.min() < 0 and any(_are_all_places(places + sign * own, places) for sign in (1, -1)):
                found.reasons[column] = found.unsure[column] = "a change of rank"


def _are_all_places(earlier: Vector, places: Vector) -> bool:
    is_in_range = earlier.min() >= 1 and earlier.max() <= 1.25 * places.max()
    return bool(is_in_range and len(np.unique(earlier)) >= 0.95 * len(np.unique(places)))


def _base(rank: Figures, scores: list[Figures], is_named: bool) -> Figures | None:
    """The column that is ranked. Of several in the same order, it is the one whose heading is most like the rank's."""
    ordered = (score for score in by_nearness(rank, scores, _REACH) if _orders(rank, score, is_named))
    return max(ordered, key=lambda score: len({*score.heading.split()} & {*rank.heading.split()}), default=None)


def _could_be_quantiles(column: Figures) -> bool:
    """'Income of the top decile' is none, and nor is '90th percentile'."""
    is_called_so = column.says("quantile") and not any(map(str.isdigit, column.heading))
    return (
        is_called_so
        and column.is_whole
        and len(column.known) > 4
        and 0 <= column.known.min() < column.known.max() <= 100
    )


def _counts_from_one(column: Figures) -> bool:
    """Whether the values are the places 1 to n, with ties and with a few places left out."""
    places = np.sort(column.known)
    if column.step < 0.1 or not 1 <= places[0] <= 2 or (2 * places % 1).any():
        return False
    return column.distinct > len(places) / 2 and places[-1] <= 1.25 * len(places)


def _could_be_ranks(column: Figures) -> bool:
    """The table may hold only some of the ranked units. But a count of top-ranked universities has zeros and ties."""
    places = column.known
    return not (2 * places % 1).any() and places.min() >= 1 and column.distinct > len(places) / 2


def _ends_in_rank(column: Figures) -> bool:
    return len(parts := column.heading.split()) < 4 and parts[-1] in words("column.rank")


def _could_be_a_change(column: Figures) -> bool:
    return column.is_whole and (column.says("change") or column.known.min() < 0)


def _orders(rank: Figures, score: Figures, is_named: bool) -> bool:
    """Whether the score never turns back along the ranks. A publisher may rank before it rounds, or after."""
    places, scores = shared(rank, score)
    if len(places) < max(0.8 * len(rank.known), 3 if is_named else 5) or score.distinct < len(places) / 5:
        return False
    return bool(np.ptp(scores)) and any(_never_falls(places, sign * scores) for sign in (-1, 1))


def _never_falls(places: Vector, scores: Vector) -> bool:
    return bool((np.diff(scores[np.lexsort((scores, places))]) >= 0).all())


def _is_no_accident(rank: Figures, score: Figures, columns: int) -> bool:
    """Two columns that rise in even steps are no rank and score, and few rows fall into one order by chance."""
    places, scores = shared(rank, score)
    is_even = abs(np.corrcoef(places, scores)[0, 1]) > 1 - 1e-9
    orders = math.factorial(min(len(np.unique(places)), len(np.unique(scores)), 12))
    return rank.says("weak_rank") or (not is_even and orders >= _ODDS * min(columns - 1, _REACH))


def _is_difference(change: Figures, one: Figures, other: Figures) -> bool:
    changes, first, second = shared(change, one, other)
    return len(changes) > 3 and bool(changes.any()) and (changes == first - second).mean() > 0.9
