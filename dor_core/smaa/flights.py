"""The billiard's flights, compiled. Each takes chains by rows of slacks and their rates, and a time for each chain.

A flight overwrites them: the time left is zero unless it ran past the `most` bounces allowed. It returns the work done,
in slack updates.

The next wall is the one with the largest rate over slack. Positive floats sort as their bits do, so writing the wall's
number over the lowest bits lets one vectorised maximum find it. Two walls that differ only in those bits are met in
either order, and the slack that is overshot by so little is put back on its wall.
"""

import numpy as np

from dor_core.arrays import Flags, Floats, Integers
from dor_core.compiled import kernel

_TINY, _ZERO = np.float32(1e-30), np.float32(0)
_STILL = np.float32(1e-37)
"""The least speed towards a wall. Far below the least slack, so that a wall just left is not met again."""
_STATE = "f4[:, ::1], f4[:, ::1], f4[::1], i8, i4"


@kernel()
def _key(nearness: float, wall: int, mask: int) -> np.int32:
    return np.int32((np.float32(nearness).view(np.int32) & ~mask) | wall)


@kernel(f"i8({_STATE}, f4[:, ::1])")
def fly(slacks: Floats, rates: Floats, times: Floats, most: int, mask: int, kicks: Floats) -> int:
    """Bounce where a slack reaches zero."""
    count, bounces = slacks.shape[1], 0
    for chain in range(len(slacks)):
        slack, rate, time = slacks[chain].copy(), rates[chain].copy(), times[chain]
        wall, flown, speed = np.int32(0), _ZERO, _ZERO
        for _ in range(most):
            nearest = np.int32(0)
            for row in range(count):
                left, now = max(slack[row] + rate[row] * flown, _TINY), rate[row] - kicks[wall, row] * speed
                slack[row], rate[row] = left, now
                nearest = max(nearest, _key(-now / left, row, mask))
            if not time > 0:
                break
            wall = nearest & mask
            flown = min(slack[wall] / max(-rate[wall], _STILL), time)
            time -= flown
            speed = rate[wall] if time > 0 else _ZERO
            bounces += 1
        times[chain] = time
        for row in range(count):
            slacks[chain, row], rates[chain, row] = slack[row], rate[row]
    return bounces * count


@kernel(f"i8({_STATE}, f4[:, ::1], u4[:, ::1], u4[:, ::1], b1[:, ::1])")
def fly_signed(
    slacks: Floats,
    rates: Floats,
    times: Floats,
    most: int,
    mask: int,
    gram: Floats,
    ends: Integers,
    touching: Integers,
    negatives: Flags,
) -> int:
    """The last rows are signed pairs. One that reaches zero passes through, and bends the two walls in `ends`.

    Those walls stand just before the pairs. `touching` lists the rows of each one's pairs, padded with the count of
    rows. `negatives` marks the rows that are negative pairs, and follows the flight.
    """
    count, passes = slacks.shape[1], 0
    first_pair = count - len(ends)
    first_owner = first_pair - len(touching)
    kick, below = np.empty(count, dtype=np.float32), np.zeros(count + 1, dtype=np.float32)
    negative, bent_by = below.copy(), np.empty(touching.shape[1] + 1, dtype=np.uint32)
    for chain in range(len(slacks)):
        slack, rate, time = slacks[chain].copy(), rates[chain].copy(), times[chain]
        for row in range(count):
            negative[row] = negatives[chain, row]
        for _ in range(most):
            nearest = np.int32(0)
            for row in range(count):
                nearest = max(nearest, _key(-rate[row] / slack[row], row, mask))
            wall = nearest & mask
            speed = rate[wall]
            flown = min(slack[wall] / max(-speed, _STILL), time)
            time -= flown
            for row in range(count):
                slack[row] = max(slack[row] + rate[row] * flown, _TINY)
            passes += 1
            if not time > 0:
                break
            if wall >= first_pair:
                rate[wall], negative[wall] = -speed, 1 - negative[wall]
                rate[ends[wall - first_pair, 0]] += speed
                rate[ends[wall - first_pair, 1]] += speed
                continue

            # The wall's normal is its own row plus those of its negative pairs.
            bends = 0
            for place in range(touching.shape[1] if wall >= first_owner else 0):
                bent_by[bends] = touching[wall - first_owner, place]
                bends += negative[bent_by[bends]] > 0
            for row in range(count):
                kick[row] = gram[wall, row]
            for bend in range(bends):
                pair = bent_by[bend]
                for row in range(count):
                    kick[row] += gram[pair, row]
            for row in range(count):
                below[row] = kick[row] * negative[row]
                kick[row] -= below[row] + below[row]
            for owner in range(len(touching)):
                total = _ZERO
                for place in range(touching.shape[1]):
                    total += below[touching[owner, place]]
                kick[first_owner + owner] += total
            strength = (speed + speed) / kick[wall]
            for row in range(count):
                rate[row] -= kick[row] * strength
            passes += 5 + bends // 2
        times[chain] = time
        for row in range(count):
            slacks[chain, row], negatives[chain, row] = slack[row], negative[row] > 0
    return passes * count
