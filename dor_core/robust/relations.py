"""The necessary and the possible relation, with a small part of the paper's two programs for each pair.

Every optimum is a value function, and refutes all the pairs that it orders the other way. Dominance and transitivity
prove most others. Working up from the bottom of the ranking, closest pairs first, lets one proof carry a whole tail.
"""

import numpy as np

from dor_core import progress
from dor_core.arrays import Flags, Floats
from dor_core.robust.prover import Prover
from dor_core.ties import TIE


class Relations:
    """Both relations among all of a prover's rows."""

    def __init__(self, prover: Prover) -> None:
        self._prover, count = prover, len(prover.features)
        self._witnesses, self._known = np.empty((count, 64)), 0
        self.necessary: Flags = np.ones((count, count), dtype=bool)
        self._ahead = np.zeros((count, count), dtype=bool)
        if self._seed():
            self._order = np.argsort(self._witnesses[:, : self._known].mean(axis=1), kind="stable")
            self._prove_necessary()

    def possible(self) -> Flags:
        """a is possibly as good as b unless b is strictly ahead under every compatible function."""
        if self._prover.can_be_weightless:
            return np.ones_like(self.necessary)
        ahead, never_behind = self._ahead.copy(), self.necessary & ~self.necessary.T
        can_tie, downwards = np.zeros_like(ahead), self._order[::-1]
        for done, a in enumerate(self._order):
            progress.report("Proving what is possible", done / len(ahead))
            is_open = never_behind[a] & ~ahead[a] & ~can_tie[a]
            for b in downwards[is_open[downwards]]:
                if ahead[a, b] or can_tie[a, b]:
                    continue
                follows = ahead[self.necessary[a], b].any()
                if not follows and (values := self._prover.matching(b, a)) is not None:
                    can_tie |= values[:, None] <= values + TIE
                else:
                    ahead[a] |= self.necessary[b]
        return ~ahead.T

    def _seed(self) -> bool:
        """Gather a few far-apart functions. False if the node has no weight under any of them."""
        for direction in np.random.default_rng(0).normal(size=(3, self._prover.features.shape[1])):
            for sign in (1, -1):
                if (values := self._prover.lowest(sign * direction)) is None:
                    return False
                self._keep(values)
        return True

    def _keep(self, values: Floats) -> None:
        if self._known == self._witnesses.shape[1]:
            self._witnesses = np.hstack([self._witnesses, np.empty_like(self._witnesses)])
        self._witnesses[:, self._known] = values
        self._known += 1

    def _prove_necessary(self) -> None:
        necessary, ahead, downwards = self.necessary, self._ahead, self._order[::-1]
        necessary[:] = np.eye(len(necessary), dtype=bool)
        for done, a in enumerate(self._order):
            progress.report("Proving what is certain", done / len(necessary))
            witnesses = self._witnesses[:, : self._known]
            is_open = (witnesses[a] - witnesses).min(axis=1) >= -TIE
            for b in downwards[is_open[downwards]].tolist():
                if necessary[a, b] or not is_open[b]:
                    continue
                least, values = self._prover.least_lead(a, b)
                if values is not None:
                    self._keep(values)
                    is_open &= values[a] - values >= -TIE
                if least >= -TIE:
                    necessary[a] |= necessary[b]
                    ahead[a] |= necessary[b] if least > TIE else ahead[b]
