"""What the maps of change and of classes share: whether there is one, and the ring that marks a doubt."""

from collections.abc import Iterable, Sequence

import numpy as np
import plotly.graph_objects as go

from dor_core.maps import locate
from dor_core.study import Study


def can_be_mapped(study: Study, units: Iterable[str]) -> bool:
    placement = locate(study)
    return placement is not None and any(unit in placement.areas for unit in units)


def mark_on_map(figure: go.Figure, study: Study, units: Sequence[str], name: str = "") -> None:
    """A black ring round a white dot on each unit, which shows on any shade. With a `name` it is in the legend."""
    if not units or (placement := locate(study)) is None:
        return
    boxes = np.array([placement.atlas.areas[placement.areas[unit]].box for unit in units])
    figure.add_scattergeo(
        lon=boxes[:, [0, 2]].mean(axis=1).tolist(),
        lat=boxes[:, [1, 3]].mean(axis=1).tolist(),
        mode="markers",
        marker={"color": "white", "size": 6, "line": {"color": "black", "width": 1.5}},
        hoverinfo="skip",
        name=name,
        showlegend=bool(name),
    )
