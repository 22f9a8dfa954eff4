"""A fixed formula, as an official index has one: a mean with given weights on each node of the tree."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field

from dor_core.errors import DorError, suggest
from dor_core.schema import Frozen, Name, Number
from dor_core.study.criteria import Criterion
from dor_core.study.data import Data

MOST_DECIMALS = 9


class Mean(Frozen):
    """How one node combines its children. Only the proportions of the weights count."""

    mean: Literal["arithmetic", "geometric"] = "arithmetic"
    weights: dict[Name, Annotated[Number, Field(ge=0)]] = {}

    def weight_of(self, child: str) -> float:
        return self.weights.get(child, 1.0)


class Formula(Frozen):
    nodes: dict[Name, Mean] = {}
    gaps: Literal["fill", "skip"] = "fill"
    """With "skip", a filled cell is left out and its weight goes to its siblings."""
    decimals: Annotated[int, Field(strict=True, ge=0, le=MOST_DECIMALS)] | None = None
    """The overall value is rounded, half up, before it is ranked or classed."""
    floor: Annotated[Number, Field(gt=0)] | None = None
    """Under a geometric mean, a lower score counts as this. Without it, one zero makes the mean zero."""
    published_index: Name | None = None
    published_rank: Name | None = None
    """Columns of the data that hold the official figures, to check against."""

    def on(self, node: str) -> Mean:
        return self.nodes.get(node) or Mean()

    def with_node(self, node: str, **keys: object) -> Self:
        """The same formula with the `mean` or the `weights` of one node changed."""
        return self.replace(nodes=self.nodes | {node: self.on(node).replace(**keys)})

    def check(self, tree: Criterion, data: Data) -> None:
        inner = {node.name: node for node in tree.inner_nodes}
        for name, rule in self.nodes.items():
            if name not in inner:
                raise DorError(f"At formula.nodes: '{name}' is not a group of indicators. {suggest(name, inner)}")
            children = [child.name for child in inner[name].children or ()]
            at = f"At formula.nodes.{name}.weights:"
            for child in rule.weights:
                if child not in children:
                    raise DorError(f"{at} '{child}' is not directly under '{name}'. {suggest(child, children)}")
            if not any(rule.weight_of(child) for child in children):
                raise DorError(f"{at} every weight is zero. Give at least one of them a weight.")
        for key, column in (("published_index", self.published_index), ("published_rank", self.published_rank)):
            if column and column not in data.columns:
                raise DorError(f"At formula.{key}: '{column}' is not a column. {suggest(column, data.columns)}")

    def carried_to(self, tree: Criterion, data: Data, renamed: Mapping[str, str]) -> tuple[Self, list[str]]:
        """What still applies, with a sentence for each change. `renamed` maps pillars and columns to new names."""
        inner, nodes, notes = {node.name: node for node in tree.inner_nodes}, {}, []
        for old_name, rule in self.nodes.items():
            if (node := inner.get(renamed.get(old_name, old_name))) is None:
                notes += [f"The formula no longer has a mean for {old_name}: that pillar is gone."] * (rule != Mean())
                continue
            given = {renamed.get(child, child): weight for child, weight in rule.weights.items()}
            weights, changes = _weights_for(node, given)
            nodes[node.name] = rule.replace(weights=weights)
            notes += changes
        published: dict[str, str | None] = {}
        for key in ("published_index", "published_rank"):
            column = published[key] = renamed.get(getattr(self, key), getattr(self, key))
            if column and column not in data.columns:
                published[key] = None
                notes.append(f"'{column}' is not in the new data, so the formula is no longer checked against it.")
        return self.replace(nodes=nodes, **published), notes


def _weights_for(node: Criterion, given: Mapping[str, float]) -> tuple[dict[str, float], list[str]]:
    if not given:
        return {}, []
    children = node.children or ()
    kept = {child.name: given[child.name] for child in children if child.name in given}
    if not any(kept.values()):
        return {}, [f"The formula's weights under {node.title} no longer apply, so they are equal now."]
    notes = [
        f"The formula gave {name} the weight {weight:g} under {node.title}. That is now shared among the rest."
        for name, weight in given.items()
        if name not in kept
    ]
    average = sum(kept.values()) / len(kept)
    notes += [
        f"In the formula, {child.title} has the average weight of the others under {node.title}. Check it."
        for child in children
        if child.name not in kept
    ]
    return {child.name: kept.get(child.name, average) for child in children}, notes
