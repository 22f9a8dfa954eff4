"""A study in numbers: the features of each node, and each claim as rows over the weights."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from dor_core import limits
from dor_core.arrays import Flags, Floats
from dor_core.elicitation import Claim, Judgement, Scale, Scoring
from dor_core.errors import DorError
from dor_core.preparation import Prepared
from dor_core.study import Study
from dor_core.wording import listed

# Past this ratio of the largest value to an indicator's range, its differences drown in the solver's tolerance.
_WIDEST_SPREAD = 1e6


@dataclass(frozen=True)
class Stated:
    """A claim, with the judgement that makes it and its place among that judgement's claims."""

    claim: Claim
    source: Judgement
    index: int


class Problem:
    """Features are divided by `unit`, so that the solver's tolerances mean the same for any data.

    `units` and `values` are those of the year in view. The model spans all years, so one value function serves them.
    """

    def __init__(self, study: Study, prepared: Prepared) -> None:
        self.study, self.prepared = study, prepared
        values, all_values = prepared.values, prepared.all_values.to_numpy()
        self.units = pd.Index(values.index)
        self.indicators = pd.Index(values.columns)
        self.values: Floats = values.to_numpy()
        if (largest := np.abs(all_values).max()) and not 1 / limits.MAGNITUDE <= largest <= limits.MAGNITUDE:
            raise DorError(f"Values of about {largest:.0e} cannot be added up as they are. Choose a normalisation.")
        self._members: dict[str, Flags] = {}
        self.model = study.model.build(prepared.all_values)
        self.size = self.model.importance.shape[1]
        features = self.model.features(all_values, self.members(study.criteria.name))
        sizes, ranges = np.abs(features).max(axis=0), np.ptp(features, axis=0)
        self.unit = 1.0 if 0.5 <= sizes.max() <= 2 or not sizes.any() else float(sizes.max())
        self._references: dict[tuple[str, str, str | None], Floats] = {}
        # A range within rounding of nothing is a constant indicator's, and a pair's range says nothing of its ends.
        varies = (ranges > 1e-13 * sizes) & (self.model.importance.max(axis=0) == 1)
        if (drowned := varies & (ranges * _WIDEST_SPREAD < sizes.max())).any():
            small, large = self.indicators[self.model.importance[:, [drowned.argmax(), sizes.argmax()]].argmax(axis=0)]
            raise DorError(
                f"The differences in '{small}' are under a millionth of the values of '{large}', so they would be "
                "lost in the sum. Choose a normalisation, such as six sigma."
            )

    def members(self, node: str) -> Flags:
        if node not in self._members:
            names = {leaf.name for leaf in self.study.criteria.find(node).leaves}
            self._members[node] = np.array([name in names for name in self.indicators.tolist()])
        return self._members[node].copy()

    def active(self, node: str) -> Flags:
        return self.model.active(self.members(node))

    def scores(self, units: list[str] | None = None, period: str | None = None) -> Floats:
        """Normalised values: by default of all units, in the year in view."""
        table = self.prepared.in_period(period).values
        if units is None:
            return self.values if period is None else table.to_numpy()
        if absent := [unit for unit in units if unit not in table.index]:
            raise DorError(
                f"There is no score in {period or self.prepared.period} for {listed(absent)}, for lack of figures. "
                "Fill the gaps, or choose another unit or year."
            )
        return self.scores(period=period)[[table.index.get_loc(unit) for unit in units]]

    def features(self, node: str, units: list[str] | None = None, period: str | None = None) -> Floats:
        return self.model.features(self.scores(units, period), self.members(node)) / self.unit

    def as_judged(self, judgement: Judgement, units: list[str] | None = None) -> Floats:
        """Features on the judgement's node, in the year whose figures it was made on."""
        return self.features(judgement.criterion, units, self.study.period_of(judgement))

    def scale_of(self, entry: Scoring) -> Scale:
        """An unknown gap to zero is at least one card. It is dropped where the last unit can only be on zero."""
        scale = entry.to_scale()
        if scale.has_zero and scale.gaps[-1] == (1, np.inf) and self.as_judged(entry, [scale.levels[-1][0]]).max() <= 0:
            return replace(scale, gaps=scale.gaps[:-1])
        return scale

    def gap_by_indicator(self, node: str, first: Floats, second: Floats) -> Floats:
        """Indicators by weights, in the study's units, for two rows of scores: the mean of what the second gains by
        taking the first's value, and what the first loses by taking the second's.

        Where indicators interact at most in pairs this is the Shapley split of the gap, so the rows add up to it.
        """
        swap, members = np.eye(len(self.indicators), dtype=bool), self.members(node)

        def features(values: Floats) -> Floats:
            return self.model.features(np.atleast_2d(values), members)

        gained = features(np.where(swap, first, second)) - features(second)
        return (gained + (features(first) - features(np.where(swap, second, first)))) / 2

    def importance(self, criterion: str) -> Floats:
        """The row over the weights that gives a pillar's or an indicator's importance."""
        return self.model.importance[self.members(criterion)].sum(axis=0)

    def rows(self, claim: Claim) -> Floats:
        """One row over the weights for each of the claim's conditions."""
        rows = np.zeros((len(claim.conditions), self.size))
        period = claim.period or self.study.data.period
        for row, condition in zip(rows, claim.conditions, strict=True):
            for unit, factor in condition.values.items():
                if (key := (claim.criterion, unit, period)) not in self._references:
                    self._references[key] = self.features(claim.criterion, [unit], period)[0]
                row += factor * self._references[key]
            for criterion, factor in condition.shares.items():
                row += factor * self.importance(criterion)
        return rows

    def stated(self, judgement: Judgement) -> list[Stated]:
        node = self.study.criteria.find(judgement.criterion)
        claims = judgement.claims({part.name: part.title for part in node.walk()}, tuple(x.name for x in node.leaves))
        dated = [replace(claim, period=judgement.period) for claim in claims] if judgement.period else claims
        return [Stated(claim, judgement, index) for index, claim in enumerate(dated)]
