"""A what-if from question to answer, and the files that carry a result away."""

import re
from pathlib import Path

import openpyxl
from playwright.sync_api import expect

from dor_core import analyze
from dor_core.reports import html_brief, html_report
from tests.browser.harness import PHONE
from tests.reports.awkward import NAMES, awkward_study


def download(visitor, label, folder):
    with visitor.page.expect_download() as started:
        visitor.page.get_by_role("button", name=label).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def read_offline(visitor, path):
    """Open a saved document. Returns its page and whatever else it asked for."""
    page, requests = visitor.page, []
    page.goto("about:blank")
    page.on("request", lambda request: requests.append(request.url))
    page.set_content(Path(path).read_text(encoding="utf-8"))
    page.locator("body[data-drawn]").wait_for()
    expect(page.locator(".plot:not(:has(.main-svg))")).to_have_count(0)
    return page, [address for address in requests if not address.startswith("data:")]


def test_a_change_is_compared_with_the_baseline_and_survives_a_reload(visitor):
    page = visitor.open("what_if")
    visitor.choose("Leave out an indicator", "European patents")
    expect(page.get_by_text("European patents is left out.")).to_be_visible()
    expect(page.get_by_text(re.compile(r"\d+ of 20 regions change rank"))).to_be_visible()
    page.get_by_label("Keep the present settings under a name").fill("No patents")
    page.get_by_role("button", name="Keep", exact=True).click()
    expect(page.get_by_text("No patents")).to_be_visible()
    visitor.settle().get_by_label("Keep the present settings under a name").fill("No patents")
    keep = page.get_by_role("button", name="Keep", exact=True)
    keep.evaluate("button => button.scrollIntoView({block: 'end'})")
    keep.click()
    expect(page.get_by_text("That was not kept")).to_be_in_viewport()
    visitor.settle()
    visitor.open(page.url)
    page.get_by_role("button", name="Go back to the baseline").first.click()
    expect(page.get_by_text("The study is the same as its baseline")).to_be_visible()
    expect(page.get_by_text("No patents")).to_be_visible()


def test_trying_what_it_would_take_moves_the_region(visitor):
    page = visitor.open("what_if?ask=target&unit=Marche")
    expect(page.get_by_text("The shortest way for Marche to rank 6th or better")).to_be_visible()
    page.get_by_role("button", name="Try it").first.click()
    expect(page.get_by_text(re.compile(r"Marche would be likely to rank [2-6].*instead of 7th to 9th"))).to_be_visible()
    expect(page.get_by_text("It is 6th or better in 90% of the weightings that fit")).to_be_visible()
    visitor.settle()
    page.get_by_role("spinbutton").fill("50")
    page.get_by_role("spinbutton").press("Enter")
    expect(page.get_by_text(re.compile("at 50 .* is outside the range that was observed"))).to_be_visible()


def test_the_downloads_open_without_the_server(visitor, tmp_path):
    visitor.open("report?unit=Marche")
    report, brief, book = (download(visitor, f"Download the {x}", tmp_path) for x in ("report", "brief", "workbook"))
    assert openpyxl.load_workbook(book)["Ranking Overall"]["A3"].value == "Lombardy"
    page, requests = read_offline(visitor, report)
    expect(page.locator("table", has_text="Likely ranks").locator("tr")).to_have_count(21)
    expect(page.locator(".choroplethlocation")).to_have_count(20)
    assert requests == []
    page, _ = read_offline(visitor, brief)
    expect(page.locator("h1")).to_have_text("Marche")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="Letter"))) == 1


def test_awkward_names_stay_text_in_drawn_charts_on_a_phone(visitor, tmp_path):
    analysis, path = analyze(awkward_study()), tmp_path / "document.html"
    visitor.page.set_viewport_size(PHONE)
    for html in (html_brief(analysis, NAMES[0]), html_report(analysis)):
        path.write_text(html, encoding="utf-8")
        page, requests = read_offline(visitor, path)
        expect(page.locator(".ytick", has_text="<b>x</b>").first).to_be_attached()
        assert requests == []
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
