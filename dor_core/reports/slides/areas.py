"""A map as PowerPoint's own shapes: one for each area, under its unit's name."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from plotly.colors import hex_to_rgb
from pptx.dml.color import RGBColor
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import PP_ALIGN
from pptx.oxml.ns import qn
from pptx.shapes.freeform import FreeformBuilder
from pptx.util import Length, Pt

from dor_core.arrays import Floats
from dor_core.figures.chart import Chart
from dor_core.reports.slides import look
from dor_core.reports.slides.look import Box

_LEGEND_HEIGHT, _LEGEND_STEPS, _DOT = 22, 6, 4


def add_map(slide: Any, chart: Chart, box: Box) -> None:
    """From the figure of `rank_map`, with its colours and its frame."""
    layout, shapes = chart.figure.layout, slide.shapes
    frame = _Frame(layout.geo, box._replace(height=box.height - _LEGEND_HEIGHT))
    colours, before = layout.coloraxis, len(shapes)
    for trace in chart.figure.data:
        if trace.type == "scattergeo":
            centres = frame.project(np.column_stack([trace.lon, trace.lat]))
            for unit, rank, (x, y) in zip(trace.customdata, trace.marker.color, centres, strict=True):
                dot = shapes.add_shape(MSO_SHAPE.OVAL, *Box(x - _DOT / 2, y - _DOT / 2, _DOT, _DOT).lengths)
                _dress(dot, unit, _shade(colours, rank))
            continue
        for place, feature in enumerate(trace.geojson["features"]):
            if rings := list(frame.outlines(feature["geometry"]["coordinates"])):
                name = trace.customdata[place] if trace.customdata else "Not ranked"
                _dress(_area(shapes, rings), name, _shade(colours, trace.z[place]) if trace.customdata else look.RULE)
    _add_legend(shapes, colours, box)
    shapes.add_group_shape(list(shapes)[before:]).name = "Map"


class _Frame:
    """From degrees to points, so that the figure's frame fills the box. A degree of longitude is true at its middle."""

    def __init__(self, geo: Any, box: Box) -> None:
        (west, east), (south, north) = geo.lonaxis.range or (-180, 180), geo.lataxis.range
        self._low, self._high = np.array([west, south]), np.array([east, north])
        squeeze = np.cos(np.radians((south + north) / 2))
        scale = min(box.width / ((east - west) * squeeze), box.height / (north - south))
        self._scale = np.array([scale * squeeze, -scale])
        self._centre = np.array([box.left + box.width / 2, box.top + box.height / 2])

    def project(self, degrees: Floats) -> Floats:
        return self._centre + self._scale * (degrees.clip(self._low, self._high) - (self._low + self._high) / 2)

    def outlines(self, polygons: Any) -> Iterator[Floats]:
        """Their rings, without what lies outside the frame and without detail that cannot be seen."""
        for ring in (ring for polygon in polygons for ring in polygon):
            degrees = np.array(ring, dtype=float)
            # A ring that crosses the date line is made whole, and drawn on each side of the frame that it reaches.
            degrees[:, 0] = np.unwrap(degrees[:, 0], period=360)
            for turn in (-360, 0, 360):
                points = (4 * self.project(degrees + np.array([turn, 0]))).round() / 4
                points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
                if len(points) > 2 and np.ptp(points, axis=0).all():
                    yield points


class _Outline(FreeformBuilder):
    """python-pptx looks for the shape's corner again at every point, which takes seconds for a world map."""

    @cached_property
    def shape_offset_x(self) -> Length:
        return super().shape_offset_x

    @cached_property
    def shape_offset_y(self) -> Length:
        return super().shape_offset_y


def _area(shapes: Any, rings: list[Floats]) -> Any:
    first, *others = [(ring * Pt(1)).tolist() for ring in rings]
    (x, y), *rest = first
    outline = _Outline.new(shapes, x, y, x_scale=1, y_scale=1).add_line_segments(rest)
    for ring in others:
        outline.move_to(*ring[0]).add_line_segments(ring[1:])
    return outline.convert_to_shape()


def _add_legend(shapes: Any, colours: Any, box: Box) -> None:
    """The patches take the middle half of the box, and a label each quarter beside them."""
    quarter, top = box.width / 4, box.top + box.height - _LEGEND_HEIGHT
    step = 2 * quarter / _LEGEND_STEPS
    for place, rank in enumerate(np.linspace(colours.cmin, colours.cmax, _LEGEND_STEPS)):
        patch = Box(box.left + quarter + place * step, top + 6, step, 10)
        _dress(shapes.add_shape(MSO_SHAPE.RECTANGLE, *patch.lengths), "Legend", _shade(colours, rank))
    ends = ((box.left, PP_ALIGN.RIGHT), (box.left + 3 * quarter, PP_ALIGN.LEFT))
    for text, (left, side) in zip(colours.colorbar.ticktext, ends, strict=True):
        frame = shapes.add_textbox(*Box(left, top, quarter, _LEGEND_HEIGHT).lengths).text_frame
        look.write(frame, [text], 11, look.FAINT)
        frame.paragraphs[0].alignment = side


def _shade(colours: Any, rank: float) -> RGBColor:
    places, stops = zip(*colours.colorscale, strict=True)
    along, channels = (rank - colours.cmin) / (colours.cmax - colours.cmin), np.array(list(map(hex_to_rgb, stops))).T
    return RGBColor(*(round(np.interp(along, places, channel)) for channel in channels))


def _dress(shape: Any, name: str, colour: RGBColor) -> None:
    shape.name = look.clean(name)
    # The theme's style casts a shadow, and LibreOffice heeds no override of it.
    shape.element.remove(shape.element.find(qn("p:style")))
    shape.line.width, shape.line.color.rgb = Pt(0.25), look.FAINT
    look.paint(shape.fill, colour)
