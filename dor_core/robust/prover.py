"""What holds between two rows under every compatible function. Draws may refute a claim; only a program proves it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from dor_core.arrays import Flags, Floats, Integers
from dor_core.program.polytope import Polytope
from dor_core.solver import ZERO, LinearProgram
from dor_core.ties import TIE, scale_of

STATES = NEVER_WORSE, ALWAYS_EQUAL, DEPENDS, NEVER_BETTER = (
    "never worse",
    "always equal",
    "it depends",
    "never better",
)
_WITNESSES = 32


class Prover:
    """Questions on the union of some compatible sets. One thread at a time may ask them.

    `features` are a node's, rows by weights, and `active` the weights that the node depends on. A row is usually a
    unit. Each set is cut where the active weights sum to 1, so that a light pillar's comparisons stay sharp.
    """

    def __init__(self, sets: Sequence[Polytope], features: Floats, active: Flags, scale: float | None = None) -> None:
        self._sets, self._active, self._given = sets, active, features
        self._scale = scale or scale_of(features)
        self.features = features[:, active] / self._scale
        self.programs = 0
        """How many programs were solved so far."""
        self._witnesses = np.empty((len(features), 0))

    def among(self, rows: Integers | slice) -> "Prover":
        """A prover for some of the rows, with the same meaning of a tie."""
        return Prover(self._sets, self._given[rows], self._active, self._scale)

    def never_behind(self, a: int, b: int) -> bool:
        """The necessary relation: whether a is at least as good as b under every compatible function."""
        if (self._witnesses[a] - self._witnesses[b]).min(initial=0) < -TIE:
            return False
        least, values = self.least_lead(a, b)
        if values is not None and least < -TIE:
            self._witnesses = np.column_stack([self._witnesses[:, 1 - _WITNESSES :], values])
        return least >= -TIE

    def relation(self, a: int, b: int) -> str:
        """One of `STATES`, for a against b."""
        forth, back = self.never_behind(a, b), self.never_behind(b, a)
        if forth:
            return ALWAYS_EQUAL if back else NEVER_WORSE
        return NEVER_BETTER if back else DEPENDS

    def least_lead(self, a: int, b: int) -> tuple[float, Floats | None]:
        """A lower bound on a's lead over b that has the true sign, and all rows' values there if it took a program."""
        lead = self.features[a] - self.features[b]
        if (least := float(lead.min(initial=np.inf))) >= 0:
            return least, None
        if (values := self.lowest(lead)) is None:
            return 0.0, None
        return float(values[a] - values[b]), values

    def lowest(self, direction: Floats) -> Floats | None:
        """Every row's value under the function that minimises `direction`, a row over the active weights.

        None if the node has no weight under any function, which leaves all rows level.
        """
        found = self._minimise(direction)
        return None if found is None else self.features @ found[1][self._active]

    def matching(self, a: int, b: int) -> Floats | None:
        """Every row's value under a compatible function that gives the node weight and a at least b's value.

        None if there is none. A tie that needs a card value of zero does not count.
        """
        for program in self._with_margins:
            self.programs += 1
            row = program.add_rows(self._over_all_weights(self.features[a] - self.features[b]))
            solution = program.with_room(10 * ZERO)
            program.drop_rows_from(row)
            if solution is not None:
                return self.features @ solution[: len(self._active)][self._active]
        return None

    @cached_property
    def can_be_weightless(self) -> bool:
        """Whether some compatible function gives the node no weight, and so leaves all rows level."""
        return any(polytope.can_do_without(self._active) for polytope in self._sets)

    def weights_for(self, a: int, b: int) -> Floats:
        """A compatible function that puts a ahead of b, where b is not necessarily as good as a."""
        found = self._minimise(self.features[b] - self.features[a])
        assert found is not None
        polytope, edge = found
        member = polytope.member()
        assert member is not None
        # The optimum may give a card no value. Any step towards a member mends that, and a short one keeps the lead.
        lead = self._over_all_weights(self.features[a] - self.features[b])
        edge, inside = edge / edge.sum(), member[: len(edge)]
        step = 0.5 * (lead @ edge) / (lead @ edge - min(lead @ inside, 0))
        return (1 - step) * edge + step * inside

    def _minimise(self, direction: Floats) -> tuple[Polytope, Floats] | None:
        """The weights that minimise `direction`, and the set that they come from."""
        cost, least, found = self._over_all_weights(direction), np.inf, None
        for polytope, program in zip(self._sets, self._closures, strict=True):
            self.programs += 1
            if (solution := program.minimise(cost)) is None:
                continue
            weights = solution[: len(cost)]
            if (value := float(cost @ weights)) < least:
                least, found = value, (polytope, weights)
        return found

    def _over_all_weights(self, row: Floats) -> Floats:
        whole = np.zeros(len(self._active))
        whole[self._active] = row
        return whole

    @cached_property
    def _closures(self) -> list[LinearProgram]:
        programs = [polytope.closure(summing=self._active) for polytope in self._sets]
        for program in programs:
            program.expect_new_costs()
        return programs

    @cached_property
    def _with_margins(self) -> list[LinearProgram]:
        return [polytope.with_margin(summing=self._active) for polytope in self._sets]
