"""Subtotals of rates, which are no sums, among places that the gazetteer does not know."""

from itertools import pairwise

from dor_core.places.spelling import KINDS_OF_AREA, fold
from dor_core.reading.rows.sums import Matrix, could_be_total
from dor_core.reading.rows.verdicts import Verdicts

_FEWEST_PARTS = 2
_LONGEST_ACRONYM = 4
_SUMS_UP = "each seems to sum up the rows next to it"


def heads_of_blocks(labels: list[str], strangers: list[int], values: Matrix) -> Verdicts:
    """A few rows stand out, by capitals or by a word such as 'Region', and each heads or closes a block of others.

    `strangers` are the rows that the gazetteer does not know. That alone is a weak sign, so they stay.
    """
    kinds = [KINDS_OF_AREA.intersection(fold(label).split()) for label in labels]
    at_an_end = kinds[0] | kinds[-1] if kinds else set()
    marked = [[row for row, own in enumerate(kinds) if kind in own] for kind in sorted(at_an_end)]
    marked.append([row for row, label in enumerate(labels) if label.isupper() and len(label) > _LONGEST_ACRONYM])
    if heads := next((heads for heads in marked if _sum_up_blocks(heads, values)), None):
        aside = dict.fromkeys(heads, "it stands out from the rows next to it, and could be their total")
        return Verdicts(aside, dict.fromkeys(heads, _SUMS_UP))
    if _sum_up_blocks(strangers, values) and labels != sorted(labels, key=fold):
        return Verdicts(doubtful=dict.fromkeys(strangers, _SUMS_UP))
    return Verdicts()


def _sum_up_blocks(heads: list[int], values: Matrix) -> bool:
    return len(heads) > 1 and any(
        all(_fits(values[head], values[block]) for head, block in zip(heads, blocks, strict=True))
        for blocks in _blocks(heads, len(values))
    )


def _blocks(heads: list[int], rows: int) -> list[list[slice]]:
    """The rows below each head, and those above each, if that leaves no row out."""
    below = [slice(head + 1, end) for head, end in pairwise([*heads, rows])]
    above = [slice(start + 1, head) for start, head in pairwise([-1, *heads])]
    return [blocks for blocks, is_whole in ((below, heads[0] == 0), (above, heads[-1] == rows - 1)) if is_whole]


def _fits(whole: Matrix, parts: Matrix) -> bool:
    return len(parts) >= _FEWEST_PARTS and could_be_total(whole, parts)
