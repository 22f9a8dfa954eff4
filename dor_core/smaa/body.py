"""The compatible set as a full-dimensional body that a walk can move in."""

from dataclasses import dataclass

import numpy as np

from dor_core import limits, progress
from dor_core.arrays import Flags, Floats, Integers
from dor_core.models.base import SignedPairs
from dor_core.program.polytope import Polytope
from dor_core.solver import ZERO, SolverError

_CLOSE_ENOUGH = 0.05
"""To the analytic centre, in widths of the set. The centre only shapes the walk, and leaves no mark on the draws."""


@dataclass(frozen=True)
class Hull:
    """The smallest flat that holds the set: x = inside + directions·z.

    Weights that no condition tells apart are merged into their sum, and `group` gives each weight's place in x.
    """

    group: Integers
    walls: Floats
    """The inequalities that are not equalities in disguise."""
    bounded: Integers
    """For each wall, the variable whose sign it holds, or -1."""
    inside: Floats
    directions: Floats

    @property
    def sizes(self) -> Integers:
        return np.bincount(self.group)

    @property
    def nbytes(self) -> int:
        return self.walls.nbytes + self.directions.nbytes

    def two_signed(self, pairs: SignedPairs | None) -> Integers:
        """The pairs whose two weights are both free. Each has one direction that changes no parameter."""
        if pairs is None:
            return np.zeros(0, dtype=int)
        return np.flatnonzero(np.isin(pairs.plus, self.bounded) & np.isin(pairs.minus, self.bounded))


@dataclass(frozen=True)
class Body:
    """The z with slack = offsets + rows·z ≥ 0, and density Π slack^(power-1); then x = centre + directions·z.

    Under a Choquet model the last `len(ends)` rows are signed pairs. They are no walls, but where one is negative it
    is added to the two walls marked in its row of `ends`, which stand just before the pairs.
    """

    centre: Floats
    directions: Floats
    rows: Floats
    offsets: Floats
    power: Floats
    ends: Floats


def find_hull(polytope: Polytope, *, merge: bool) -> Hull:
    count = polytope.weight_count
    group: Integers = np.arange(count)
    first = group
    if merge:
        alike = polytope.interchangeable()
        heads = np.unique(alike, return_index=True)[1]
        # A sum's density is not flat, which slows the walk about fourfold; it pays once the dimension is halved.
        others = polytope.size - count
        if 2 * (len(heads) + others) < polytope.size + others / 2 or count > limits.DISTINCT_PARAMETERS:
            first, group = heads, alike
    remedy = "Use the piecewise linear model with few segments, or fewer reference cards."
    limits.check(len(first), limits.DISTINCT_PARAMETERS, "parameters that the judgements tell apart", remedy)
    kept = np.r_[first, np.arange(count, polytope.size)]
    merged = Polytope(
        _distinct(polytope.walls[:, kept]),
        _distinct(polytope.equalities[:, kept]),
        polytope.strict[:, kept],
        polytope.signed[kept],
        len(first),
    )
    bounded = np.r_[np.full(len(merged.walls), -1), np.flatnonzero(~merged.signed)]
    walls = np.vstack([merged.walls, np.eye(merged.size)[~merged.signed]])
    inside, has_room = _interior(merged, walls)

    free = np.ones(merged.size, dtype=bool)
    free[bounded[~has_room & (bounded >= 0)]] = False
    equalities = np.vstack([merged.total, merged.equalities, walls[~has_room & (bounded < 0)]])[:, free]
    basis = _null_space(equalities)
    directions = np.zeros((merged.size, basis.shape[1]))
    directions[free] = basis
    return Hull(group, walls[has_room], bounded[has_room], inside * free, directions)


def round_body(hull: Hull, pairs: SignedPairs | None) -> Body:
    """Centre the set and make it about as wide in every direction, by the ellipsoid at its analytic centre."""
    # The sum of n flat weights has density s^(n-1).
    power = np.r_[hull.sizes, np.ones(len(hull.inside) + 1 - len(hull.sizes))][hull.bounded]
    signed = hull.two_signed(pairs)
    if pairs is not None:
        power[np.isin(hull.bounded, np.r_[pairs.plus[signed], pairs.minus[signed]])] = 0.5
    centre, directions = _analytic_centre(hull, power)
    if pairs is None or not signed.size:
        rows, offsets = hull.walls @ directions, hull.walls @ centre
        moving = np.linalg.norm(rows, axis=1) > 1e-9 * offsets
        rows = rows[moving] / offsets[moving, None]
        return Body(centre, directions, rows, np.ones(len(rows)), power[moving], np.zeros((0, 0)))

    # Fold each pair into one signed variable, so that the helper leaves no mark on the distribution.
    plus, minus, ends = pairs.plus[signed], pairs.minus[signed], pairs.ends[signed]
    owners = np.flatnonzero(ends.any(axis=0))
    points = np.column_stack([centre, directions])
    points[plus] -= points[minus]
    points[owners] += ends[:, owners].T @ points[minus]
    points[minus] = 0
    centre, directions = points[:, 0], _spanning(points[:, 1:], hull.directions.shape[1] - len(signed))
    plain = hull.walls[~np.isin(hull.bounded, np.r_[owners, plus, minus])]
    walls = np.vstack([plain, np.eye(len(centre))[np.r_[owners, plus]]])
    return Body(centre, directions, walls @ directions, walls @ centre, np.ones(len(walls)), ends[:, owners])


def _spanning(directions: Floats, rank: int) -> Floats:
    """The same ellipsoid by only `rank` directions."""
    moving = directions.any(axis=1)
    square = np.transpose(np.linalg.qr(directions[moving].T, mode="r"))
    axes, lengths, _ = np.linalg.svd(square, full_matrices=False)
    fewer = np.zeros((len(directions), rank))
    fewer[moving] = (axes * lengths)[:, :rank]
    return fewer


def _distinct(rows: Floats) -> Floats:
    rows = rows[np.abs(rows).max(axis=1, initial=0) > 1e-12]
    return np.unique(rows / np.abs(rows).max(axis=1, keepdims=True, initial=0), axis=0)


def _interior(polytope: Polytope, walls: Floats) -> tuple[Floats, Flags]:
    """A point off every wall that any point is off, and which walls those are."""
    program = polytope.closure()
    first = program.size
    program.add_columns(np.zeros(len(walls)), 0.1 / len(walls))
    program.add_rows(np.hstack([walls, -np.eye(len(walls))]))
    points, has_room = [], np.zeros(len(walls), dtype=bool)
    while not has_room.all():
        point = program.optimum(np.r_[np.zeros(first), -1.0 * ~has_room])[:first]
        points.append(point)
        if not (found := (walls @ point > ZERO) & ~has_room).any():
            break
        has_room |= found
    return np.mean(points, axis=0), has_room


def _null_space(rows: Floats) -> Floats:
    _, sizes, axes = np.linalg.svd(rows, full_matrices=True)
    return axes[np.count_nonzero(sizes > 1e-9 * sizes.max()) :].T


def _analytic_centre(hull: Hull, power: Floats) -> tuple[Floats, Floats]:
    """Newton's method on Σ power·log(slack), and the directions in which the set is round there."""
    centre, directions = hull.inside, hull.directions
    rows, roots = hull.walls @ directions, np.sqrt(power)
    for step in range(200):
        progress.report("Mapping the weightings that fit", step / (step + 8))
        slack = hull.walls @ centre
        weighted = rows * (roots / slack)[:, None]
        hessian, gradient = weighted.T @ weighted, roots @ weighted
        hessian[np.diag_indices_from(hessian)] *= 1 + 1e-13
        newton = np.linalg.solve(hessian, gradient)
        pull, move = abs(gradient @ newton) ** 0.5, directions @ newton
        # A thin set leaves few good digits in a step, until the coordinates are made round.
        is_blurred = np.abs(newton) @ np.sqrt(np.diag(hessian)) > 1e4 * pull
        if pull < _CLOSE_ENOUGH or is_blurred:
            factor = np.linalg.cholesky(hessian)
            directions = np.linalg.solve(factor, directions.T).T
            if pull < _CLOSE_ENOUGH and np.diag(factor).min() > 0:
                return centre, directions
            rows = hull.walls @ directions
        change = hull.walls @ move / slack
        lengths = np.r_[1, np.geomspace(1e-3, 1e3, 60)]
        lengths = lengths[1 + lengths * change.min() > 0.02]
        gains = np.log1p(np.outer(lengths, change)) @ power
        centre = centre + move * lengths[gains.argmax()]
    raise SolverError("the compatible set is too thin to sample")
