"""The ranking on a map."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.errors import DorError
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.ranks import rank_hover, rank_numbers
from dor_core.findings.scope import on, results_on
from dor_core.maps import Placement, locate
from dor_core.study import Study
from dor_core.wording import listed

COLOUR_BAR = {"orientation": "h", "thickness": 10, "len": 0.7, "y": 0, "yanchor": "top", "outlinewidth": 0}
_WORLD = 360


def rank_map(analysis: Analysis, node: str | None = None) -> Chart:
    """Each area carries its unit's name as `customdata`. `maps.locate(study)` tells whether there is a map at all."""
    table = results_on(analysis, node).ranking
    hover = pd.Series(rank_hover(table, [style.label(unit) for unit in table.index]), table.index)
    ends = {"tickvals": [1, len(table)], "ticktext": ["Rank 1", f"Rank {len(table):,}"]}
    colours = {"colorscale": style.BY_RANK, "cmin": 1, "cmax": len(table), "colorbar": ends | COLOUR_BAR}
    figure, drawn, note = shaded_map(analysis.study, table["rank"], hover, colours)
    ranks = table["rank"][drawn].sort_values(kind="stable")
    best = ranks.index[ranks <= ranks.iloc[min(2, (len(ranks) - 1) // 2)]]
    title = f"{listed(best, 4)} {'leads' if len(best) == 1 else 'lead'}{on(analysis, node)}"
    title += " among those on the map" * (len(drawn) < len(table))
    note = f"The stronger the colour, the better the rank under the average weighting. {note}".strip()
    return Chart(title, figure, rank_numbers(analysis, table), note)


def shaded_map(
    study: Study, shades: pd.Series, hover: pd.Series, coloraxis: dict[str, Any]
) -> tuple[go.Figure, list[str], str]:
    """The units of `shades` on the study's map, those of them that it holds, and a note on the rest and the source."""
    placement = locate(study)
    # In the atlas's order, which puts a part on top of its whole.
    units = sorted(placement.areas.keys() & set(shades.index), key=placement.areas.__getitem__) if placement else []
    if placement is None or not units:
        raise DorError(f"No map holds these {study.noun[1]}. Choose one, or add your own boundaries as GeoJSON.")
    shades, hover = shades[units], hover[units]
    places, areas = [placement.areas[unit] for unit in units], placement.atlas.areas
    boxes = np.array([areas[place].box for place in places])
    rest = sorted({place for place, area in enumerate(areas) if not area.is_part} - set(places))
    geo, size = _view(placement, places)
    edge = {"color": "rgba(120,130,140,0.8)", "width": 0.5}
    ground = go.Choropleth(
        **_shapes(placement, rest),
        z=[0] * len(rest),
        colorscale=[(0, style.FAINT), (1, style.FAINT)],
        showscale=False,
        marker_line_width=0,
        hoverinfo="skip",
    )
    shaded = go.Choropleth(
        **_shapes(placement, places),
        z=shades.tolist(),
        coloraxis="coloraxis",
        marker_line=edge,
        customdata=units,
        hovertext=hover.tolist(),
        hoverinfo="text",
    )
    # What is too small to see or to click gets a dot.
    small = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) < size / 250
    dots = go.Scattergeo(
        lon=boxes[small][:, [0, 2]].mean(axis=1).tolist(),
        lat=boxes[small][:, [1, 3]].mean(axis=1).tolist(),
        mode="markers",
        marker={"color": shades[small].tolist(), "coloraxis": "coloraxis", "size": 6, "line": edge},
        customdata=shades.index[small].tolist(),
        hovertext=hover[small].tolist(),
        hoverinfo="text",
        showlegend=False,
    )
    traces = [trace for trace, drawn in ((ground, rest), (shaded, True), (dots, small.any())) if drawn]
    figure = style.canvas(traces, 420 if size == _WORLD else 530, geo=geo, coloraxis=coloraxis)
    notes = ["Grey areas are not ranked here."] * bool(rest)
    notes += [f"Not on the map: {listed(placement.unmatched)}."] * bool(placement.unmatched)
    return figure, units, " ".join([*notes, placement.atlas.credit]).strip()


def spans_the_world(placement: Placement) -> bool:
    """Such a map wants the whole width of a page."""
    return _view(placement, list(placement.areas.values()))[1] == _WORLD


def _shapes(placement: Placement, places: list[int]) -> dict[str, Any]:
    areas = placement.atlas.areas
    features = [{"type": "Feature", "id": str(place), "geometry": areas[place].geometry} for place in places]
    return {"geojson": {"type": "FeatureCollection", "features": features}, "locations": list(map(str, places))}


def _view(placement: Placement, places: list[int]) -> tuple[dict[str, Any], float]:
    """The frame around these areas, or around the country that they are regions of, and its longer side in degrees."""
    areas, is_one_country = placement.atlas.areas, placement.kind not in ("countries", "own")
    boxes = np.array([area.box for area in (areas if is_one_country else [areas[place] for place in places])])
    (west, south), (east, north) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    size = float(max(east - west, north - south))
    geo = {"visible": False, "bgcolor": style.CLEAR}
    if size > 150 and not is_one_country:
        return geo | {"projection": {"type": "equal earth"}, "lataxis": {"range": [-57, 84]}}, _WORLD
    pad = size / 30
    frame = {
        "lonaxis": {"range": [west - pad, east + pad]},
        "lataxis": {"range": [max(south - pad, -85), min(north + pad, 85)]},
    }
    return geo | frame | {"projection": {"type": "mercator"}}, size
