"""Ranges as PowerPoint's own chart: stacked bars, with their numbers in the chart's sheet."""

import re
from typing import Any

import numpy as np
from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_TICK_LABEL_POSITION, XL_TICK_MARK
from pptx.util import Pt

from dor_core.figures.style import rank_step
from dor_core.reports.sections import Ranges
from dor_core.reports.slides import look
from dor_core.reports.slides.look import Box

_MARK = 1 / 150
"""The least width of a bar's mark, as a share of the axis."""
_PARTS = {"Before the bar": None, "Bar, up to the mark": look.BAND, "Mark": look.ACCENT, "Bar, after it": look.BAND}
_READ_AS_MORE_THAN_TEXT = re.compile(r"^(?=[={<]|\w+:)")


def add_ranges(slide: Any, block: Ranges, box: Box) -> None:
    chart = slide.shapes.add_chart(XL_CHART_TYPE.BAR_STACKED, *box.lengths, _stacked(block)).chart
    chart.has_legend = chart.has_title = False
    chart.font.size, chart.font.color.rgb = Pt(10 if len(block.rows) > 14 else 13), look.INK
    chart.plots[0].gap_width = 60
    for series, colour in zip(chart.series, _PARTS.values(), strict=True):
        look.paint(series.format.fill, colour)
    down, across = chart.category_axis, chart.value_axis
    down.reverse_order = True
    down.major_tick_mark = across.major_tick_mark = XL_TICK_MARK.NONE
    across.minimum_scale, across.maximum_scale = 0, block.last_rank and block.last_rank + 1
    # There is no rank 0, so that tick stays blank.
    across.tick_labels.number_format = "0;;" if block.last_rank else "0%"
    across.tick_labels.number_format_is_linked = False
    across.tick_label_position = XL_TICK_LABEL_POSITION.HIGH
    across.major_unit = block.last_rank and rank_step(block.last_rank)
    across.major_gridlines.format.line.color.rgb = look.RULE
    look.write(across.axis_title.text_frame, [block.axis], 12, look.FAINT)


def _stacked(block: Ranges) -> CategoryChartData:
    low, mark, high = block.rows.to_numpy(dtype=float).T
    half = max(0.3, block.last_rank * _MARK / 2) if block.last_rank else high.max() * _MARK / 2
    edges = np.array([0 * low, np.minimum(low, mark) - half, mark - half, mark + half, np.maximum(high, mark) + half])
    data = CategoryChartData(number_format="0.0" if block.last_rank else "0.0%")
    # The chart's sheet would take some names for a formula, a link or markup, unless something unseen comes first.
    data.categories = [_READ_AS_MORE_THAN_TEXT.sub("\u200b", look.clean(name)) for name in block.rows.index]
    for name, widths in zip(_PARTS, np.diff(edges.clip(min=0), axis=0), strict=True):
        data.add_series(name, widths.round(6).tolist())
    return data
