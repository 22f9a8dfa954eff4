"""What is certain for everyone, what for someone, and what all rule out."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.analysis.node import COVERAGE
from dor_core.arrays import Flags
from dor_core.findings.memory import remembered
from dor_core.findings.panel.spread import panel_of
from dor_core.findings.scope import results_on
from dor_core.smaa.indices import pairwise_winning

STANDINGS = EVERYONE, SOMEONE, DISPUTED, NOBODY = "for everyone", "for someone", "disputed", "for nobody"
PAIRED = 30
"""Each person's pairs take programs, so a long ranking is covered from the top down to here."""


@dataclass(frozen=True, eq=False)
class Certainty:
    """Read literally it is `proved`. Read as estimates no card proves anything, so 95% of a person's draws count."""

    proved: bool
    people: int
    sure: pd.DataFrame
    """How many people are certain that the row's unit is at least as good as the column's."""
    ahead: pd.DataFrame
    """The same, less those for whom the two are always level."""
    never_first: tuple[str, ...]
    """The units of `sure` whose first place everyone rules out."""

    @property
    def word(self) -> str:
        return "certain" if self.proved else "almost certain"

    @property
    def standing(self) -> pd.DataFrame:
        """For whom the order of each pair is certain. It is disputed if some are certain of one, some of the other."""
        sure, ahead = self.sure.to_numpy(), self.ahead.to_numpy()
        cases = [np.maximum(sure, sure.T) == self.people, np.minimum(ahead, ahead.T) > 0, sure + sure.T > 0]
        standing = np.select(cases, [EVERYONE, DISPUTED, SOMEONE], NOBODY)
        return pd.DataFrame(standing, self.sure.index, self.sure.columns)

    @property
    def pairs(self) -> pd.DataFrame:
        """Each pair once, with the unit that the group ranks `higher` first: its `standing`, and how many people are
        certain of that order (`agree`) and of its reverse (`oppose`)."""
        upper, lower = np.triu_indices(len(self.sure), 1)
        ahead, units = self.ahead.to_numpy(), self.sure.index
        table = {"higher": units[upper], "lower": units[lower], "standing": self.standing.to_numpy()[upper, lower]}
        return pd.DataFrame(table | {"agree": ahead[upper, lower], "oppose": ahead[lower, upper]})


@remembered
def certainty(analysis: Analysis, node: str | None = None) -> Certainty:
    panel, results = panel_of(analysis), results_on(analysis, node)
    units, proved = results.ranking.index[:PAIRED], analysis.study.inference == "literal"
    # In the table's order, so that a person's pairs are found again when the group's order changes.
    chosen = tuple(results.units[results.units.isin(units)])
    find = _proved if proved else _almost_certain
    own = progress.each(
        "Finding what each person is certain of",
        lambda name: find(panel.people[name], results.name, chosen),
        list(panel.people if proved else panel.shares.index),
    )
    at_least = np.array([pairs for pairs, _ in own.values()])
    ahead = at_least & ~at_least.transpose(0, 2, 1)
    sure, ahead = (pd.DataFrame(pairs.sum(axis=0), chosen, chosen).loc[units, units] for pairs in (at_least, ahead))
    never_first = pd.Series(np.all([ruled_out for _, ruled_out in own.values()], axis=0), chosen)
    return Certainty(proved, len(own), sure, ahead, tuple(units[never_first[units]]))


@remembered
def _proved(person: Analysis, node: str, units: tuple[str, ...]) -> tuple[Flags, Flags]:
    """The necessary relation, and the units that some other is always strictly ahead of."""
    part = person[node].among(units)
    return part.necessary.to_numpy(), ~part.possible.to_numpy().all(axis=1)


@remembered
def _almost_certain(person: Analysis, node: str, units: tuple[str, ...]) -> tuple[Flags, Flags]:
    """Which unit is seldom behind which, and which are seldom first."""
    ranks = person.draws.ranks(node)[:, person[node].units.get_indexer(units)]
    return pairwise_winning(ranks).T <= 1 - COVERAGE, (ranks == 1).mean(axis=0) <= 1 - COVERAGE
