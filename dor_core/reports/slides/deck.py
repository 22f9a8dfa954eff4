"""Sections laid out as slides. Titles and sentences go in placeholders, so that the outline view has them."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import pandas as pd
from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from dor_core.figures.chart import Chart
from dor_core.reports.sections import Bullets, Note, Ranges, Section, Table
from dor_core.reports.slides import look
from dor_core.reports.slides.areas import add_map
from dor_core.reports.slides.look import Box
from dor_core.reports.slides.ranges import add_ranges

_WIDTH, _HEIGHT = 960, 540
_TITLE, _BODY, _FOOT = Box(40, 18, 880, 68), Box(40, 92, 880, 392), Box(40, 486, 880, 46)
_COVER_TITLE, _COVER_TEXT = Box(70, 130, 820, 130), Box(70, 275, 820, 190)
_BESIDE_MAP, _MAP = _BODY._replace(width=430), _BODY._replace(left=480, width=440)
# Of the layouts in python-pptx's own template.
_COVER, _WITH_TEXT, _TITLE_ONLY = 0, 1, 5


class Deck:
    def __init__(self, title: str, source: str) -> None:
        self._title, self._source = title, source
        self._file: Any = Presentation()
        self._widen()
        about = self._file.core_properties
        about.title, about.author, about.last_modified_by, about.comments = look.clean(title)[:255], "", "DOR", ""
        about.created = about.modified = datetime.now(UTC)

    def add_cover(self, lines: Sequence[str]) -> None:
        slide = self._slide(_COVER)
        _fill(slide.shapes.title, [self._title], _COVER_TITLE, 40, look.ACCENT, bold=True)
        _fill(slide.placeholders[1], list(filter(None, lines)), _COVER_TEXT, 20, look.FAINT)

    def add(self, section: Section) -> None:
        lines = [line for block in section.blocks for line in _sentences(block)]
        notes = [block.text for block in section.blocks if isinstance(block, Note)]
        exhibit = next((block for block in section.blocks if isinstance(block, Table | Ranges | Chart)), None)
        text_box, exhibit_box = _shared(lines, exhibit)
        slide = self._slide(_WITH_TEXT if lines else _TITLE_ONLY)
        _fill(slide.shapes.title, [section.title], _TITLE, 26, look.ACCENT, bold=True)
        if lines:
            _fill(slide.placeholders[1], lines, text_box, 22, look.INK)
        if isinstance(exhibit, Table):
            _add_table(slide, exhibit, exhibit_box)
        elif isinstance(exhibit, Ranges):
            add_ranges(slide, exhibit, exhibit_box)
        elif exhibit:
            add_map(slide, exhibit, exhibit_box)
        _fill(slide.shapes.add_textbox(*_FOOT.lengths), [" ".join([*notes, self._source])], _FOOT, 11, look.FAINT)

    def content(self) -> bytes:
        output = io.BytesIO()
        self._file.save(output)
        return output.getvalue()

    def _slide(self, layout: int) -> Any:
        return self._file.slides.add_slide(self._file.slide_layouts[layout])

    def _widen(self) -> None:
        """The template is 4:3. Its layouts are stretched too, for the slides that a user adds."""
        stretch = Pt(_WIDTH) / self._file.slide_width
        self._file.slide_width, self._file.slide_height = Pt(_WIDTH), Pt(_HEIGHT)
        # All are read first, since a layout's placeholder may take its place from the master's.
        shapes = [shape for part in (self._file.slide_master, *self._file.slide_layouts) for shape in part.placeholders]
        boxes = [Box(stretch * old.left.pt, old.top.pt, stretch * old.width.pt, old.height.pt) for old in shapes]
        for shape, box in zip(shapes, boxes, strict=True):
            box.place(shape)


def _sentences(block: object) -> Sequence[str]:
    if isinstance(block, Bullets):
        return block.lines
    return [block] if isinstance(block, str) else []


def _shared(lines: Sequence[str], exhibit: object) -> tuple[Box, Box]:
    """The body, split between the sentences and the exhibit: a map stands beside them, and anything else below."""
    if not lines or exhibit is None:
        return _BODY, _BODY
    if isinstance(exhibit, Chart):
        return _BESIDE_MAP, _MAP
    taken = min(look.height_of(lines, 16, _BODY.text_width), _BODY.height / 2.5)
    below = _BODY._replace(top=_BODY.top + taken + 14, height=_BODY.height - taken - 14)
    return _BODY._replace(height=taken), below


def _fill(shape: Any, lines: Sequence[str], box: Box, largest: int, colour: Any, *, bold: bool = False) -> None:
    box.place(shape)
    look.write(shape.text_frame, lines, look.fitting(lines, box, largest, bold=bold), colour, bold=bold)
    for paragraph in shape.text_frame.paragraphs:
        paragraph.alignment = PP_ALIGN.LEFT


def _add_table(slide: Any, block: Table, box: Box) -> None:
    rows = block.texts()
    longest = pd.DataFrame(rows).map(len).max().clip(8, 50)
    widths = (box.width * longest / longest.sum()).tolist()

    def heights(size: int) -> list[float]:
        def height(text: str, width: float) -> float:
            return look.height_of([text], size, max(width - 15, size)) + 8

        return [max(map(height, row, widths)) for row in rows]

    size = next((size for size in range(16, look.SMALLEST, -1) if sum(heights(size)) <= box.height), look.SMALLEST)
    table = slide.shapes.add_table(len(rows), len(widths), *box.lengths).table
    table.horz_banding = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    for place, (row, texts, height) in enumerate(zip(table.rows, rows, heights(size), strict=True)):
        row.height, is_head = Pt(height), place == 0
        for cell, text, is_number in zip(row.cells, texts, block.are_numbers(), strict=True):
            look.write(cell.text_frame, [text], size, look.WHITE if is_head else look.INK, bold=is_head)
            cell.text_frame.paragraphs[0].alignment = PP_ALIGN.RIGHT if is_number else PP_ALIGN.LEFT
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            if is_head:
                look.paint(cell.fill, look.ACCENT)
