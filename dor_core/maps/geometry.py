"""The little geometry that drawing needs, on GeoJSON coordinates."""

from collections.abc import Sequence

import numpy as np

from dor_core.arrays import Floats

Ring = Sequence[Sequence[float]]
Polygons = Sequence[Sequence[Ring]]

_CORE = 0.7
"""The share of a map's areas, around its middle, that are never moved."""
_APART, _STRETCH, _INSET = 0.06, 0.3, 0.25
"""As shares of the map's size: an area this far apart that would stretch it this much becomes an inset this large."""


def unwrapped(ring: Ring) -> Floats:
    """The ring's points, with longitudes that run on past 180° where it crosses that line."""
    points = np.array(ring, dtype=float)
    points[:, 0] = np.unwrap(points[:, 0], period=360)
    return points


def area(ring: Ring) -> float:
    """In square degrees, and positive if the ring runs clockwise."""
    points = unwrapped(ring)
    x, y = (points - points[0]).T
    return float(x[1:] @ y[:-1] - x[:-1] @ y[1:]) / 2


def wound(polygons: Polygons) -> Polygons:
    """Closed rings, the outer ones clockwise and the holes not. Plotly fills the rest of the globe otherwise."""

    def turn(ring: Ring, outer: bool) -> Ring:
        closed = [*ring, ring[0]] if tuple(ring[0]) != tuple(ring[-1]) else list(ring)
        return closed if (area(closed) > 0) == outer else closed[::-1]

    return [[turn(ring, place == 0) for place, ring in enumerate(polygon)] for polygon in polygons]


def snapped(polygons: Polygons, step: float) -> Polygons:
    """On a grid of `step` degrees. Neighbours keep their common border, and what is smaller than a cell goes."""

    def snap(ring: Ring) -> Ring:
        points = np.clip(np.round(np.asarray(ring) / step) * step, (-180, -90), (180, 90)).round(7)
        return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]].tolist()

    def has_body(ring: Ring) -> bool:
        return len(ring) >= 4 and abs(area(ring)) > step**2 / 4

    rings = ([snap(ring) for ring in polygon] for polygon in polygons)
    kept = [[outer, *filter(has_body, holes)] for outer, *holes in rings if has_body(outer)]
    if kept:
        return kept
    # No unit may vanish for being small.
    west, south, east, north = mainland_box(polygons)
    west, south = max(min(west, east - step / 1e4), -180), max(min(south, north - step / 1e4), -90)
    return [[[[west, south], [west, north], [east, north], [east, south], [west, south]]]]


def mainland_box(polygons: Polygons) -> tuple[float, float, float, float]:
    """West, south, east and north of the largest polygon, so that far islands do not decide the view."""
    points = unwrapped(max((polygon[0] for polygon in polygons), key=lambda ring: abs(area(ring))))
    (west, south), (east, north) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    turn = 360 * round((west + east) / 720)
    return west - turn, south, east - turn, north


def with_insets(outlines: list[Polygons]) -> tuple[list[Polygons], bool]:
    """With distant areas, such as Alaska or Réunion, in a row under the others; and whether there were any."""
    boxes = np.array([mainland_box(polygons) for polygons in outlines])
    centres = (boxes[:, :2] + boxes[:, 2:]) / 2
    nearest_first = np.argsort(np.hypot(*(centres - np.median(centres, axis=0)).T))
    core, outer = np.split(nearest_first, [int(np.ceil(_CORE * len(boxes)))])
    low, high = boxes[core, :2].min(axis=0), boxes[core, 2:].max(axis=0)
    distant = []
    for place in outer:
        size, gap = (high - low).max(), max(*(low - boxes[place, 2:]), *(boxes[place, :2] - high))
        wider = np.minimum(low, boxes[place, :2]), np.maximum(high, boxes[place, 2:])
        if gap > _APART * size and (wider[1] - wider[0] - (high - low)).max() > _STRETCH * size:
            distant.append(place)
        else:
            low, high = wider
    moved, size = list(outlines), (high - low).max()
    slot = min(_INSET * (high - low)[1], (high - low)[0] / max(len(distant), 1))
    corner = np.array([low[0], low[1] - size / 50])
    for place in sorted(distant, key=lambda place: centres[place, 0]):
        scale = min(1, 0.9 * slot / (boxes[place, 2:] - boxes[place, :2]).max())
        moved[place] = _moved(outlines[place], centres[place], corner + np.array([slot, -slot]) / 2, scale, slot)
        corner[0] += slot
    return moved, bool(distant)


def _moved(polygons: Polygons, centre: Floats, target: Floats, scale: float, reach: float) -> Polygons:
    """Islands that would lie out of reach of the target are left out."""

    def move(ring: Ring) -> Floats:
        return (np.asarray(ring) - centre) * scale + target

    near = [polygon for polygon in polygons if np.abs(move(polygon[0]) - target).max() <= reach]
    return [[move(ring).round(5).tolist() for ring in polygon] for polygon in near] or polygons
