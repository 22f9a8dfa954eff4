import json

import pytest
from playwright.sync_api import expect

from dor_core import analyze, findings, load_example


@pytest.fixture(scope="module")
def italy():
    return analyze(load_example())


def areas(page):
    return page.locator(".st-key-chart_map .trace.choropleth").last.locator("path.choroplethlocation")


def click(page, area):
    """Plotly takes clicks on a layer above the shapes, and only where it has seen the pointer."""
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    centre = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*centre, steps=3)
    expect(page.locator(".hovertext")).to_be_visible()
    page.mouse.click(*centre)


def test_a_click_on_the_map_opens_that_profile(visitor, italy):
    page = visitor.open()
    expect(areas(page)).to_have_count(20)
    assert findings.summary(italy)[0].text in visitor.text()
    click(page, areas(page).last)  # ISTAT's order ends with Sardinia.
    expect(page.get_by_text(findings.standing(italy, "Sardinia"))).to_be_visible()
    expect(page.get_by_text(findings.exact_range(italy, "Sardinia"))).to_be_visible()
    assert "/profile" in page.url and "unit=Sardinia" in page.url
    visitor.go("Overview")
    expect(areas(page)).to_have_count(20)


def test_a_profile_follows_the_pillar_and_gives_its_numbers(visitor, italy):
    page = visitor.open("profile?unit=Tuscany")
    assert "Urban waste: 600 kg per person, 19th of 20" in visitor.text()
    visitor.choose("Ranking on", "Innovation")
    expect(page.get_by_text(findings.standing(italy, "Tuscany", "Innovation"))).to_be_visible()
    never_behind = visitor.settle().get_by_role("paragraph").filter(has_text="Never behind it:")
    for unit in italy["Innovation"].relation.query("Tuscany == 'never worse'").index:
        assert unit in never_behind.inner_text().replace("\u2060", "")
    with page.expect_download() as download:
        page.locator(".st-key-csv_indicators button").click()
    assert "European patents,63.97,per million people" in download.value.path().read_text(encoding="utf-8-sig")


def test_own_boundaries_are_drawn_and_the_rest_listed(visitor):
    features = [
        {
            "properties": {"nome": name},
            "geometry": {"type": "Polygon", "coordinates": [[[x, 40], [x + 1, 40], [x + 1, 41], [x, 41], [x, 40]]]},
        }
        for x, name in enumerate(["Lazio", "Molise"], 10)
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    page = visitor.open()
    page.get_by_text("Change the map").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "two.geojson", "mimeType": "text/json", "buffer": content}
    )
    expect(page.get_by_text("18 regions not on the map")).to_be_visible()
    expect(areas(page)).to_have_count(2)
    visitor.settle()
    click(page, areas(page).last)
    expect(page.get_by_text("Molise ranks")).to_be_visible()


def test_a_refusal_is_in_sight_however_far_down_the_user_acted(visit, italy):
    page = visit(italy.study, "indicators", viewport={"width": 1366, "height": 420}).page
    page.get_by_text("New pillar").click()
    page.get_by_label("Name of the pillar").fill("Innovation")
    page.get_by_role("button", name="Create the pillar").click()
    expect(page.get_by_text("That change was not made.")).to_be_in_viewport(ratio=1)
    expect(page.locator("h1")).not_to_be_in_viewport()
    expect(page.get_by_label("Name of the pillar")).to_have_value("Innovation")
