"""Two results side by side: who moves, and what becomes certain or uncertain."""

import numpy as np
import pandas as pd

from dor_core import limits
from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.doubt import proviso
from dor_core.errors import DorError
from dor_core.lazy import lazy
from dor_core.preparation.reordering import overtakes, scales_moved
from dor_core.wording import VERY_LIKELY, listed

_LEADERS = 200
_WORDS = {
    "reversed": (
        "Now never behind {}; before, never ahead.",
        "Now never ahead of {}; before, never behind.",
    ),
    "became certain": ("Now never behind {}.", "Now never ahead of {}."),
    "became uncertain": ("No longer sure to match or beat {}.", "May now come ahead of {}."),
    "became level": ("Now always level with {}.", "Now always level with {}."),
}


class Comparison:
    """`before` against `after` on one node, by default each one's root. It covers the units that both rank."""

    def __init__(self, before: Analysis, after: Analysis, node: str | None = None) -> None:
        self.before, self.after = before, after
        if node is None or node == after.overall.name:
            self._old, self._new = before.overall, after.overall
        else:
            self._old, self._new = before[node], after[node]
        self.node = self._new.name
        self._in_one = self._old.units.symmetric_difference(self._new.units)
        if len(self._old.units.intersection(self._new.units)) < 2:
            raise DorError(f"Only one of the two results ranks {listed(self._in_one)}, so there is nothing to compare.")
        self.moves = self._moves()

    def _moves(self) -> pd.DataFrame:
        """Best first: `rank`, `rank_from`, `rank_to` and `expected_rank`, each also with `_before`; the places
        `gained`; and whether the move is `clear`, which means that the two likely ranges do not overlap."""
        columns = ["rank", "rank_from", "rank_to", "expected_rank"]
        table = self._new.ranking[columns].join(self._old.ranking[columns].add_suffix("_before"), how="inner")
        table["gained"] = table.rank_before - table["rank"]
        table["clear"] = (table.rank_to < table.rank_from_before) | (table.rank_from > table.rank_to_before)
        return table

    @property
    def doubts(self) -> list[str]:
        """Warnings that only the earlier result has, and which a reader of the later one would not see."""
        own = (each for each in self.before.warnings if each not in self.after.warnings and not each.is_remark)
        found = [f"In the baseline: {each.message}" for each in own]
        if len(self._in_one):
            found.append(
                f"Only one of the two results ranks {listed(self._in_one)}. That alone moves the others up or down."
                + "".join(f" {sentence}" for sentence in self._reordered())
            )
        return found

    def _reordered(self) -> list[str]:
        """Where the shared units change their order, the part that the scales may have in it."""
        before, after = self.before.study, self.after.study
        is_reordered = overtakes(self.moves["rank_before"], self.moves["rank"])
        return scales_moved(before, after) if is_reordered and before.criteria == after.criteria else []

    @property
    def paired_units(self) -> list[str]:
        """The units that `pairs` covers: all, or the leaders where there are too many to compare pair by pair."""
        units = list(self.moves.index)
        return units if len(units) <= limits.PAIRWISE_UNITS else units[:_LEADERS]

    @lazy
    def pairs(self) -> pd.DataFrame:
        """Each pair whose proved relation differs: the `change`, and who is (or else was) surely `ahead` and `behind`.

        A pair "became level" if the two are now equal under every compatible function.
        """
        old, new = self._necessary
        old_sure, new_ahead, new_level = old | old.T, new & ~new.T, new & new.T
        was_ahead, was_level = old & ~old.T, np.triu(old & old.T, 1)
        cases = (
            new_ahead & was_ahead.T,
            new_ahead & ~was_ahead & ~was_ahead.T,
            (was_ahead | was_level) & ~(new | new.T),
            new_level & (was_ahead | np.triu(~old_sure)),
        )
        names = np.array(self.paired_units, dtype=object)
        rows = [
            (change, names[ahead], names[behind])
            for change, case in zip(_WORDS, cases, strict=True)
            for ahead, behind in np.argwhere(case)
        ]
        return pd.DataFrame(rows, columns=["change", "ahead", "behind"])

    def changes_for(self, unit: str) -> list[str]:
        """The rows of `pairs` that involve this unit, in words."""
        lines = []
        for change, (leading, trailing) in _WORDS.items():
            pairs = self.pairs[self.pairs.change == change]
            sides = pairs.behind[pairs.ahead == unit], pairs.ahead[pairs.behind == unit]
            lines += [
                words.format(listed(others))
                for words, others in zip((leading, trailing), sides, strict=True)
                if len(others)
            ]
        return lines

    @property
    def certain_pairs(self) -> tuple[int, int, int]:
        """How many pairs have a proved order before, how many after, and how many pairs there are."""
        old, new = (int(np.triu(relation | relation.T, 1).sum()) for relation in self._necessary)
        count = len(self.paired_units)
        return old, new, count * (count - 1) // 2

    @lazy
    def likely_pairs(self) -> tuple[int, int, int]:
        """How many pairs have a very likely order before, how many after, and how many have one each way."""
        units = self.paired_units
        old, new = (100 * node.pairwise_winning.loc[units, units].to_numpy() >= VERY_LIKELY for node in self._paired)
        return int(old.sum()), int(new.sum()), int((old & new.T).sum())

    @property
    def provisos(self) -> list[str]:
        """What the proofs of either side take as known."""
        now, then = (
            proviso(side.prepared, node.name, self.paired_units, side.study)
            for side, node in ((self.after, self._new), (self.before, self._old))
        )
        return [now] * bool(now) + [f"In the baseline: {then}"] * (then not in ("", now))

    @lazy
    def _necessary(self) -> list[np.ndarray]:
        units = self.paired_units
        return [node.necessary.loc[units, units].to_numpy() for node in self._paired]

    @lazy
    def _paired(self) -> list[NodeAnalysis]:
        units = self.paired_units
        # The whole node's tables are shared with the other views, so they are computed only once.
        return [node if len(node.units) == len(units) else node.among(units) for node in (self._old, self._new)]
