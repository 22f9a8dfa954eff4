"""The ranking on a map."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.errors import DorError
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.ranks import rank_hover, rank_numbers
from dor_core.findings.scope import on, results_on
from dor_core.maps import Placement, locate
from dor_core.wording import listed

_WORLD = 360


def rank_map(analysis: Analysis, node: str | None = None) -> Chart:
    """Each area carries its unit's name as `customdata`. `maps.locate(study)` tells whether there is a map at all."""
    placement, table, plural = locate(analysis.study), results_on(analysis, node).ranking, analysis.study.noun[1]
    if placement is None or not placement.areas:
        raise DorError(f"No map holds these {plural}. Choose one, or add your own boundaries as GeoJSON.")
    # In the atlas's order, which puts a part on top of its whole.
    rows = table.loc[sorted(placement.areas, key=placement.areas.__getitem__)]
    places, areas = [placement.areas[unit] for unit in rows.index], placement.atlas.areas
    hover = np.array(rank_hover(rows, [style.label(unit) for unit in rows.index]), dtype=object)
    boxes = np.array([areas[place].box for place in places])
    rest = sorted({place for place, area in enumerate(areas) if not area.is_part} - set(places))
    view = boxes if placement.kind in ("countries", "own") else np.array([area.box for area in areas])
    geo, size = _view(view)
    edge = {"color": "rgba(120,130,140,0.8)", "width": 0.5}
    ground = go.Choropleth(
        **_shapes(placement, rest),
        z=[0] * len(rest),
        colorscale=[(0, style.FAINT), (1, style.FAINT)],
        showscale=False,
        marker_line_width=0,
        hoverinfo="skip",
    )
    ranked = go.Choropleth(
        **_shapes(placement, places),
        z=rows["rank"].tolist(),
        coloraxis="coloraxis",
        marker_line=edge,
        customdata=rows.index.tolist(),
        hovertext=hover.tolist(),
        hoverinfo="text",
    )
    # What is too small to see or to click gets a dot.
    small = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) < size / 250
    dots = go.Scattergeo(
        lon=boxes[small][:, [0, 2]].mean(axis=1).tolist(),
        lat=boxes[small][:, [1, 3]].mean(axis=1).tolist(),
        mode="markers",
        marker={"color": rows["rank"][small].tolist(), "coloraxis": "coloraxis", "size": 6, "line": edge},
        customdata=rows.index[small].tolist(),
        hovertext=hover[small].tolist(),
        hoverinfo="text",
    )
    ends = {"tickvals": [1, len(table)], "ticktext": ["Rank 1", f"Rank {len(table):,}"]}
    bar = ends | {"orientation": "h", "thickness": 10, "len": 0.7, "y": 0, "yanchor": "top", "outlinewidth": 0}
    figure = style.canvas(
        [trace for trace, drawn in ((ground, rest), (ranked, True), (dots, small.any())) if drawn],
        420 if size == _WORLD else 530,
        geo=geo,
        coloraxis={"colorscale": style.BY_RANK, "cmin": 1, "cmax": len(table), "colorbar": bar},
    )
    darkest = rows.sort_values("rank", kind="stable")
    best = darkest.index[darkest["rank"] <= darkest["rank"].iloc[min(2, (len(darkest) - 1) // 2)]]
    title = f"{listed(best, 4)} {'leads' if len(best) == 1 else 'lead'}{on(analysis, node)}"
    note = "Darker is better, under the average weighting." + " Grey areas are not ranked here." * bool(rest)
    if placement.unmatched:
        title += " among those on the map"
        note += f" Not on the map: {listed(placement.unmatched)}."
    return Chart(title, figure, rank_numbers(analysis, table), f"{note} {placement.atlas.credit}".strip())


def spans_the_world(placement: Placement) -> bool:
    """Such a map wants the whole width of a page."""
    return _view(np.array([placement.atlas.areas[place].box for place in placement.areas.values()]))[1] == _WORLD


def _shapes(placement: Placement, places: list[int]) -> dict[str, Any]:
    areas = placement.atlas.areas
    features = [{"type": "Feature", "id": str(place), "geometry": areas[place].geometry} for place in places]
    return {"geojson": {"type": "FeatureCollection", "features": features}, "locations": list(map(str, places))}


def _view(boxes: np.ndarray) -> tuple[dict[str, Any], float]:
    """The frame around these boxes, and its longer side in degrees."""
    (west, south), (east, north) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    size = float(max(east - west, north - south))
    geo = {"visible": False, "bgcolor": style.CLEAR}
    if size > 150:
        return geo | {"projection": {"type": "equal earth"}, "lataxis": {"range": [-57, 84]}}, _WORLD
    pad = size / 30
    frame = {
        "lonaxis": {"range": [west - pad, east + pad]},
        "lataxis": {"range": [max(south - pad, -85), min(north + pad, 85)]},
    }
    return geo | frame | {"projection": {"type": "mercator"}}, size
