"""What goes to a meeting: pictures, paper and a phone."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from dor_core import analyze, figures, findings, load_example
from dor_core.reports import html_report
from tests.browser.harness import PHONE
from tests.simulate import random_study

# The pairs of neighbouring labels that overlap, down the side of each chart.
OVERPRINTED = """() => [...document.querySelectorAll('.plot')].flatMap(plot => {
    const ticks = [...plot.querySelectorAll('.ytick text')];
    const labels = ticks.map(text => [text.textContent, text.getBoundingClientRect()]);
    labels.sort(([, a], [, b]) => a.top - b.top);
    return labels.slice(1).filter(([, box], above) => box.top < labels[above][1].bottom - 1).map(([name]) => name);
})"""


@pytest.fixture(scope="module")
def italy():
    return analyze(load_example())


def saved(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value.path().read_bytes()


def words_of(svg):
    return " ".join(" ".join(ElementTree.fromstring(svg).itertext()).split())


def test_a_dark_page_gives_pictures_on_white_with_their_title_and_source(visit, italy):
    page = visit(italy.study, color_scheme="dark").page
    expect(page.locator(".st-key-chart_map .choroplethlocation").first).to_be_visible()
    for key, chart in (("ranking", figures.ranking(italy)), ("map", figures.rank_map(italy))):
        buttons = page.locator(f".st-key-pictures_{key}")
        words = words_of(saved(page, buttons.get_by_role("button", name="as SVG")))
        assert words.startswith(chart.title) and "Source: Italian regions, figures of" in words
        pixels = np.array(Image.open(io.BytesIO(saved(page, buttons.get_by_role("button", name="as PNG")))), int)
        red, _, blue, _ = pixels.reshape(-1, 4).T
        assert (pixels[0, 0] == 255).all() and (blue - red > 30).mean() > 0.01


def test_a_phones_first_screen_has_the_findings_and_the_top_of_the_ranking(visit, italy):
    page = visit(italy.study, viewport=PHONE, is_mobile=True, has_touch=True).page
    for finding in findings.headlines(italy):
        expect(page.get_by_text(finding.text)).to_be_in_viewport(ratio=1)
    expect(page.locator(".st-key-chart_ranking .ytick").nth(9)).to_be_in_viewport()


def printed(visitor, analysis, path):
    path.write_text(html_report(analysis), encoding="utf-8")
    visitor.context.unroute_all()
    visitor.page.goto(path.as_uri())
    visitor.page.locator("body[data-drawn]").wait_for()
    visitor.page.emulate_media(media="print")
    visitor.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    return visitor.page


def test_the_reports_first_page_stands_alone(visitor, italy, tmp_path):
    page = printed(visitor, italy, tmp_path / "report.html")
    first = page.locator(".one-page")
    for words in ("figures of 2012 to 2018", *(finding.text for finding in findings.headlines(italy))):
        expect(first).to_contain_text(words)
    expect(first.locator(".ytick")).to_have_count(20)
    expect(first.locator(".trace.choropleth").last.locator("path")).to_have_count(20)
    a4_inside_margins = (297 - 2 * 14) / 25.4 * 96
    assert first.bounding_box()["height"] < a4_inside_margins
    page.emulate_media(media="screen")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert words_of(saved(page, first.get_by_role("button", name="SVG").first)).startswith("Lombardy ranks first")


def test_long_names_do_not_overprint_on_paper(visitor, tmp_path):
    study = random_study(60, 24, 3).replace(inference="fallible", samples=200)
    content = study.to_dict()
    content["data"]["alternatives"] = [f"Provincia autonoma e città metropolitana numero {n}" for n in range(60)]
    for pillar in content["criteria"]["children"]:
        for leaf in pillar["children"]:
            leaf["label"] = f"Competenza alfabetica non adeguata (studenti della scuola secondaria): {leaf['name']}"
    page = printed(visitor, analyze(study.from_dict(content)), tmp_path / "report.html")
    labels = page.locator(".ytick text").all_text_contents()
    assert len(labels) > 100 and not [label for label in labels if "…" in label]
    assert page.evaluate(OVERPRINTED) == []
