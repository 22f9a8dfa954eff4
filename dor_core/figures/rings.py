"""What the maps of change and of classes share: whether there is one, and the ring that marks a doubt."""

from collections.abc import Iterable, Sequence

import numpy as np
import plotly.graph_objects as go

from dor_core.maps import geometry, locate
from dor_core.maps.atlas import Area
from dor_core.study import Study


def can_be_mapped(study: Study, units: Iterable[str]) -> bool:
    placement = locate(study)
    return placement is not None and any(unit in placement.areas for unit in units)


def mark_on_map(figure: go.Figure, study: Study, units: Sequence[str], name: str = "") -> None:
    """A black ring round a white dot on each unit, which shows on any shade. With a `name` it is in the legend."""
    if not units or (placement := locate(study)) is None:
        return
    points = np.array([point_inside(placement.atlas.areas[placement.areas[unit]]) for unit in units])
    figure.add_scattergeo(
        lon=points[:, 0].tolist(),
        lat=points[:, 1].tolist(),
        mode="markers",
        marker={"color": "white", "size": 6, "line": {"color": "black", "width": 1.5}},
        hoverinfo="skip",
        name=name,
        showlegend=bool(name),
    )


def point_inside(area: Area) -> tuple[float, float]:
    """The middle of the widest stretch of land at the mainland's middle latitude, or near it.

    The middle of its box would put Liguria in the sea, and Croatia in Bosnia.
    """
    largest = max(area.polygons, key=lambda rings: abs(geometry.area(rings[0])))
    edges = np.concatenate([np.hstack([ring, np.roll(ring, -1, axis=0)]) for ring in map(geometry.unwrapped, largest)])
    stretches = []
    for latitude in np.interp([0.5, 0.35, 0.65], [0, 1], [edges[:, 1].min(), edges[:, 1].max()]):
        x, y, next_x, next_y = edges[(edges[:, 1] > latitude) != (edges[:, 3] > latitude)].T
        crossings = np.sort(x + (latitude - y) / (next_y - y) * (next_x - x))
        stretches += [(east - west, (west + east) / 2, latitude) for west, east in crossings.reshape(-1, 2)]
    _, longitude, latitude = max(stretches, default=(0.0, *edges[0, :2]))
    return float(longitude), float(latitude)
