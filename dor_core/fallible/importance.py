"""How much each indicator counts, before any card: each parent splits its weight by a flat Dirichlet draw.

Importance statements cut that distribution down to where they hold.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from dor_core.arrays import Floats
from dor_core.fallible.splits import Pullback, Splits, lean
from dor_core.program.polytope import Polytope
from dor_core.smaa.body import find_hull, round_body
from dor_core.study import Criterion

Statement = Mapping[str, float]
"""Factors by criterion. The sum of factor times importance is never below zero."""
Children = Mapping[str, Sequence[str]]

_NOTHING = 1e-13
"""The share of a part that must have none, so that the split inside it keeps its meaning."""


@dataclass(frozen=True)
class _Bound:
    """Parents whose splits the statements tie together. Their outermost `parts` have shares centre + directions·z."""

    parts: list[str]
    centre: Floats
    directions: Floats
    walls: Floats
    offsets: Floats
    inner: Floats
    """Rows that sum the parts under each parent but the top."""
    inner_power: Floats
    """A flat split of a weight w among k children has density w^(1-k)."""


class ImportancePrior:
    """Coordinates: first those of the free parents, then those of the bound ones, which keep offsets + walls·z ≥ 0."""

    def __init__(self, tree: Criterion, indicators: Sequence[str], statements: Iterable[Statement]) -> None:
        children = _children(tree, set(indicators))
        bound, bound_parents = _bind(tree.name, children, list(statements))
        free = [parent for parent, below in children.items() if parent not in bound_parents and len(below) > 1]
        self._splits = Splits([len(children[parent]) for parent in free], [1.0] * len(free))
        self._free = self._splits.size
        parts = [child for parent in free for child in children[parent]] + [p for each in bound for p in each.parts]
        self._paths = lean(_holding(children, parts, indicators).T)
        self._back = self._paths.T

        def joined(key: str) -> Floats:
            return np.concatenate([np.empty(0), *(getattr(each, key) for each in bound)])[:, None]

        def stacked(key: str) -> Floats:
            return block_diag(np.empty((0, 0)), *(getattr(each, key) for each in bound))

        self._centre, self._directions = joined("centre") + _NOTHING, stacked("directions")
        self._inner, self._inner_power = stacked("inner"), joined("inner_power")
        self.size = self._free + self._directions.shape[1]
        self.walls, self.offsets = np.pad(stacked("walls"), [(0, 0), (self._free, 0)]), joined("offsets")
        self.typical = np.exp(self._paths @ np.log(np.r_[self._splits.mean, self._centre[:, 0]]))
        """The mean importances, where no statement binds them."""
        self.dimension = self.size - len(free)

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        """Exact draws of the free coordinates. The bound ones only start near their centre."""
        near = random.normal(size=(self.size - self._free, count))
        return np.vstack([self._splits.draw(count, random), 0.9 * near / np.linalg.norm(near, axis=0)])

    def __call__(self, at: Floats) -> tuple[Floats, Floats, Pullback]:
        """The importances and the log density. The pullback adds the density's own gradient."""
        shares, density, to_free = self._splits(at[: self._free])
        if not len(self._centre):
            importance = np.exp(self._paths @ np.log(shares))
            return importance, density, lambda by: to_free(self._back @ (by * importance))
        bound = np.maximum(self._centre + self._directions @ at[self._free :], _NOTHING)
        inner = self._inner @ bound
        importance = np.exp(self._paths @ np.log(np.vstack([shares, bound])))

        def pullback(by_importance: Floats) -> Floats:
            by_free, by_bound = np.split(self._back @ (by_importance * importance), [self._free])
            by_share = by_bound / bound + self._inner.T @ (self._inner_power / inner)
            return np.vstack([to_free(by_free), self._directions.T @ by_share])

        return importance, density + (self._inner_power * np.log(inner)).sum(axis=0), pullback


def _children(tree: Criterion, indicators: set[str]) -> Children:
    """The tree without the branches that hold none of these indicators, parents first."""
    kept = {node.name for node in tree.walk() if any(leaf.name in indicators for leaf in node.leaves)}
    parents = (node for node in tree.inner_nodes if node.name in kept)
    return {node.name: [child.name for child in node.children or () if child.name in kept] for node in parents}


def _holding(children: Children, nodes: Sequence[str], parts: Sequence[str]) -> Floats:
    """Nodes by parts: 1 where the part is the node or lies under it."""

    def under(node: str) -> set[str]:
        return {node}.union(*map(under, children.get(node, ())))

    return np.array([np.isin(parts, list(under(node))) for node in nodes], dtype=float).reshape(-1, len(parts))


def _bind(root: str, children: Children, statements: list[Statement]) -> tuple[list[_Bound], set[str]]:
    """A statement binds the parents on the way from its criteria up to the one that holds them all."""
    lines = {root: [root]}
    for parent, below in children.items():
        lines |= {child: [*lines[parent], child] for child in below}
    groups: list[tuple[set[str], list[Statement]]] = []
    for given in statements:
        statement = {name: factor for name, factor in given.items() if name in lines and factor}
        if min(statement.values(), default=0) >= 0:
            continue
        above = [set(lines[name][:-1]) for name in statement]
        # A part that must have no weight binds its parent's split.
        common = set.intersection(*(set(lines[name]) for name in statement)) if len(statement) > 1 else above[0]
        parents = set.union(*above) - common | {max(common, key=lambda name: len(lines[name]))}
        touching = [group for group in groups if group[0] & parents]
        merged = parents.union(*(own for own, _ in touching)), [statement, *(s for _, own in touching for s in own)]
        groups = [*(group for group in groups if not group[0] & parents), merged]
    bound = [_bound(children, [name for name in children if name in parents], said) for parents, said in groups]
    return bound, set().union(*(parents for parents, _ in groups))


def _bound(children: Children, parents: list[str], statements: list[Statement]) -> _Bound:
    inner = parents[1:]
    parts = [child for parent in parents for child in children[parent] if child not in parents]
    rows = np.array([[*said.values()] @ _holding(children, list(said), parts) for said in statements])
    nothing = np.empty((0, len(parts)))
    polytope = Polytope(rows, nothing, nothing, np.zeros(len(parts), dtype=bool), len(parts))
    hull = find_hull(polytope, merge=False)
    if hull.directions.shape[1]:
        body = round_body(hull, None)
        shape = body.centre, body.directions, body.rows, body.offsets
    else:
        shape = hull.inside, hull.directions, np.empty((0, 0)), np.empty(0)
    powers = np.array([1.0 - len(children[parent]) for parent in inner])
    return _Bound(parts, *shape, _holding(children, inner, parts), powers)
