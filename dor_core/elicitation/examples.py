"""Units put in classes as examples: an order of groups, with no order inside a group."""

from itertools import pairwise, product
from typing import Literal, Self

from dor_core.elicitation.base import Claim, Condition, Statements, Titles
from dor_core.schema import Name
from dor_core.wording import listed


class Examples(Statements):
    """A study keeps these under `classes`. Thresholds exist exactly when each group lies above the next, so the
    claims need not name them."""

    method: Literal["examples"] = "examples"
    groups: dict[Name, tuple[Name, ...]]
    """The examples of each class that has any, best class first."""

    title = "Examples of classes"

    def __hash__(self) -> int:
        return hash((self.criterion, self.order()))

    def order(self) -> tuple[tuple[str, ...], ...]:
        return tuple(self.groups.values())

    def units(self) -> tuple[str, ...]:
        return tuple(unit for group in self.groups.values() for unit in group)

    def without(self, unit: str) -> Self | None:
        rest = {name: [other for other in group if other != unit] for name, group in self.groups.items()}
        groups = {name: group for name, group in rest.items() if group}
        return self.replace(groups=groups) if groups else None

    def without_claim(self, index: int) -> Self | None:
        pair = self.claims({}, ())[index].pair
        assert pair is not None
        return self.without(pair[1])

    def claims(self, titles: Titles, indicators: tuple[str, ...]) -> list[Claim]:
        return [
            Claim(
                self.criterion,
                f"classed {better} ({upper}) above {worse} ({lower})",
                (Condition(">", {better: 1, worse: -1}),),
                (better, worse),
            )
            for upper, lower in pairwise(self.groups)
            for better, worse in product(self.groups[upper], self.groups[lower])
        ]

    def describe(self, titles: Titles) -> list[str]:
        return [f"{name}: {listed(group, len(group))}" for name, group in self.groups.items()]
