import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE_TYPE

from dor_core import analyze, findings, load_example
from dor_core.reports import slide_deck
from tests.reports.awkward import NAMES, awkward_study
from tests.simulate import study_of


def shapes_of(analysis):
    deck = Presentation(io.BytesIO(slide_deck(analysis)))
    return deck, [shape for slide in deck.slides for shape in slide.shapes]


def areas_of(shapes):
    (drawn,) = (shape for shape in shapes if shape.name == "Map")
    return {area.name: area for area in drawn.shapes if area.shape_type == MSO_SHAPE_TYPE.FREEFORM}


@pytest.fixture(scope="module")
def italy():
    analysis = analyze(load_example(), samples=500)
    return analysis, *shapes_of(analysis)


def test_the_deck_is_short_and_all_of_it_can_be_edited(italy):
    analysis, deck, shapes = italy
    assert len(deck.slides) <= 8
    assert MSO_SHAPE_TYPE.PICTURE not in {shape.shape_type for shape in shapes}
    text = "\n".join(shape.text_frame.text for shape in shapes if shape.has_text_frame)
    assert all(finding.text in text for finding in findings.headlines(analysis))
    assert text.count("Source: Italian regions") == len(deck.slides) - 1
    assert set(analysis.overall.units) <= set(areas_of(shapes))
    for shape in shapes:
        assert 0 <= shape.left <= deck.slide_width - shape.width
        assert 0 <= shape.top <= deck.slide_height - shape.height


def test_the_bars_span_the_likely_ranks_and_mark_the_rank(italy):
    analysis, _, shapes = italy
    chart, table = next(shape.chart for shape in shapes if shape.has_chart), analysis.overall.ranking
    start, before_mark, after_mark, end = np.cumsum([series.values for series in chart.series], axis=0)
    assert list(chart.plots[0].categories) == [f"{rank}. {unit}" for unit, rank in table["rank"].items()]
    assert (before_mark + after_mark) / 2 == pytest.approx(table["rank"].to_numpy())
    assert start.round().tolist() == table["rank_from"].tolist()
    assert end.round().tolist() == table["rank_to"].tolist()


def test_a_country_on_the_date_line_is_not_drawn_across_the_world():
    countries = ["Russia", "Fiji", "Brazil", "Canada"]
    table = pd.DataFrame({"x": [1, 2, 3, 4], "y": [2, 1, 4, 3]}, countries, dtype=float)
    russia = areas_of(shapes_of(analyze(study_of(table, 0), samples=200))[1])["Russia"]
    steps = russia.element.xpath(".//a:lnTo/a:pt | .//a:moveTo/a:pt")
    is_line = np.array([point.getparent().tag.endswith("lnTo") for point in steps])
    across = np.abs(np.diff([int(point.get("x")) for point in steps]))
    assert across[is_line[1:]].max() < russia.width / 4


def test_names_stay_text_in_the_slides_and_their_sheets():
    _, shapes = shapes_of(analyze(awkward_study()))
    charts = [shape.chart for shape in shapes if shape.has_chart]
    assert {name.partition(" ")[2] for name in charts[0].plots[0].categories} == set(NAMES)
    for chart in charts:
        sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
        assert not [cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f" or cell.hyperlink]
