"""What all slides share: their measures, their colours, and text that stays text."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.dml.color import RGBColor
from pptx.util import Length, Pt

INK, FAINT, ACCENT, BAND, RULE, WHITE = map(
    RGBColor.from_string, ("1B2733", "55616D", "0B5C8E", "A2D6F3", "DDE3E9", "FFFFFF")
)
SMALLEST = 8
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ufffe\uffff]")
# As shares of the font's size: the width of an average letter, plain and bold, and the height of a line.
_LETTER, _BOLD_LETTER, _LINE = 0.55, 0.62, 1.25
_INSETS = 40
"""The points of a box's width that go to its margins and a bullet."""


class Box(NamedTuple):
    """In points, on a slide of 960 by 540."""

    left: float
    top: float
    width: float
    height: float

    @property
    def lengths(self) -> tuple[Length, ...]:
        return tuple(Pt(size) for size in self)

    @property
    def text_width(self) -> float:
        return self.width - _INSETS

    def place(self, shape: Any) -> None:
        shape.left, shape.top, shape.width, shape.height = self.lengths


def clean(text: object) -> str:
    return _NOT_IN_XML.sub(" ", str(text))


def height_of(paragraphs: Sequence[str], size: float, width: float, *, bold: bool = False) -> float:
    """An estimate, on the safe side. A file cannot measure text: the program that opens it chooses the font."""
    letters = max(int(width / size / (_BOLD_LETTER if bold else _LETTER)), 1)
    lines = sum(len(textwrap.wrap(text, letters)) or 1 for text in paragraphs)
    return size * (_LINE * lines + 0.5 * (len(paragraphs) - 1))


def write(frame: Any, paragraphs: Sequence[str], size: float, colour: RGBColor = INK, *, bold: bool = False) -> None:
    frame.word_wrap = True
    for place, text in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if place else frame.paragraphs[0]
        paragraph.space_before = Pt(size / 2 if place else 0)
        run = paragraph.add_run()
        run.text = clean(text)
        run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, colour


def paint(fill: Any, colour: RGBColor | None) -> None:
    if colour is None:
        fill.background()
    else:
        fill.solid()
        fill.fore_color.rgb = colour


def fitting(paragraphs: Sequence[str], box: Box, largest: int, *, bold: bool = False) -> int:
    """The largest size of font, in points, at which they stay in the box."""
    sizes, width = range(largest, SMALLEST, -1), box.text_width
    return next((size for size in sizes if height_of(paragraphs, size, width, bold=bold) <= box.height), SMALLEST)
