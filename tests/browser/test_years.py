"""From a long table of years to a trend and a class map."""

from playwright.sync_api import expect

from tests.years.panels import panel_of

# Invented figures. Molise enters late, and only Sicilia falls back.
FIGURES = {
    "Piemonte": [(60, 40), (63, 44), (66, 50)],
    "Lombardia": [(70, 55), (72, 60), (75, 66)],
    "Veneto": [(62, 60), (68, 66), (74, 70)],
    "Lazio": [(66, 30), (67, 36), (70, 42)],
    "Molise": [None, (52, 30), (55, 33)],
    "Sicilia": [(50, 28), (49, 26), (47, 25)],
}
ROWS = [
    f"{region},{year},{pair[0]},{pair[1]}"
    for region, years in FIGURES.items()
    for year, pair in zip((2018, 2020, 2022), years, strict=True)
    if pair
]
TABLE = "\n".join(["Region,Year,Employment rate,Recycling rate", *ROWS]).encode()


def test_a_long_table_becomes_a_trend_and_a_class_map(visitor):
    page = visitor.open("data")
    main, menu = page.get_by_test_id("stMain"), page.get_by_test_id("stSidebarNav")
    visitor.upload("long.csv", TABLE)
    page.get_by_role("button", name="Rank the regions").click()
    page.get_by_role("link", name="See who is improving").click()
    expect(main).to_contain_text("From 2018 to 2022, 4 of 5 regions improved under every weighting")
    expect(main).to_contain_text("Sicilia surely fell back")
    expect(main).to_contain_text("so without Molise")

    visitor.settle().get_by_role("tab", name="One region over time").click()
    visitor.choose("Region", "Lazio")
    expect(main).to_contain_text("The score of Lazio went from")
    expect(page.locator(".js-plotly-plot").first.locator(".point")).to_have_count(3)

    expect(menu.get_by_role("link", name="Classes")).to_have_count(0)
    page.get_by_role("link", name="which class is each one in?").click()
    page.get_by_role("textbox", name="Class 3, the weakest").fill("Supported")
    page.get_by_role("button", name="Set the classes").click()
    expect(main).to_contain_text("“Supported” holds 2 regions: Molise and Sicilia")
    expect(page.locator(".js-plotly-plot").filter(has=page.locator(".geo")).locator(".legend")).to_contain_text(
        "Supported"
    )
    expect(menu.get_by_role("link", name="Classes")).to_be_visible()

    visitor.settle()
    visitor.choose("Year in view", "2018")
    expect(main).to_contain_text("“Supported” holds 2 regions: Lazio and Sicilia")
    assert "year=2018" in page.url
    assert "“High” holds 2 regions in 2018" in visitor.open(page.url).get_by_test_id("stMain").inner_text()


def test_ones_own_groups_are_made_one_after_another(visit):
    visitor = visit(panel_of({"x": [[1, 2, 3], [2, 4, 9], [3, 3, 1], [5, 5, 5]]}, samples=100))
    page, main = visitor.page, visitor.page.get_by_test_id("stMain")
    name, make = page.get_by_label("Its name"), page.get_by_role("button", name="Make the group")

    def add(member):
        page.get_by_role("combobox", name="Its members").click()
        visitor.take_option("Its members", member)
        page.keyboard.press("Escape")
        make.click()

    page.get_by_text("Scores of groups of").click()
    name.fill("West")
    make.click()
    expect(page.get_by_text("A group needs a name, at least one member")).to_be_in_viewport()
    visitor.settle()
    add("D")
    expect(main).to_contain_text("By Area, “West” leads in 2020")
    expect(name).to_have_value("")

    visitor.settle()
    name.fill("East")
    add("B")
    expect(main).to_contain_text("By Area, “East” leads in 2020")
    expect(page.locator(".ytick", has_text="2. West")).to_be_attached()
