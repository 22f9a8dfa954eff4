"""An official index reproduced from its own file, and an audit whose button mends what it found."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from dor_core.preparation import set_indicators
from tests.simulate import study_of

# The formula's table is a canvas: these are the middles of its columns as shares of its width, and a row's pixels.
COLUMNS, ROW = {"low": 0.68, "high": 0.84, "log": 0.958}, 35


def official_file():
    """Invented figures, with an index that is built as the Human Development Index is."""
    random = np.random.default_rng(0)
    level = random.uniform(0.2, 0.8, (30, 1)) + random.uniform(-0.15, 0.15, (30, 2))
    table = pd.DataFrame({"Life": 20 + 65 * level[:, 0], "Income": 100 * 750 ** level[:, 1]})
    table["Development index"] = np.sqrt(level.prod(axis=1)).round(2)
    table["Rank"] = table["Development index"].rank(ascending=False, method="min").astype(int)
    return table.add_prefix("Town ", axis=0).rename_axis("Town").to_csv().encode()


def click_cell(visitor, row, column):
    grid = visitor.page.get_by_test_id("stDataFrame").first
    grid.click(position={"x": COLUMNS[column] * grid.bounding_box()["width"], "y": ROW * (row + 1.5)})
    visitor.settle()


def type_goalposts(visitor, row, low, high):
    for column, value in (("low", low), ("high", high)):
        click_cell(visitor, row, column)
        visitor.page.keyboard.press("Enter")
        visitor.page.locator("#portal input").fill(str(value))
        visitor.page.keyboard.press("Enter")
        visitor.settle()


def test_an_official_index_is_reproduced_from_its_file(visitor):
    page = visitor.open("data")
    main = page.get_by_test_id("stMain")
    visitor.upload("index.csv", official_file())
    page.get_by_role("button", name="Rank the").click()
    expect(main).to_contain_text("Where does each")
    visitor.go("Audit")
    page.get_by_role("link", name="Audit an official formula").click()
    page.get_by_role("button", name="Enter a formula").click()
    expect(main).to_contain_text("The formula differs from 'Development index'")

    visitor.settle()
    type_goalposts(visitor, 0, 20, 85)
    type_goalposts(visitor, 1, 100, 75000)
    click_cell(visitor, 1, "log")
    expect(main).to_contain_text("if you take the geometric mean at the top and round to 2 decimals")
    page.get_by_role("button", name="Make it match").click()
    expect(main).to_contain_text("reproduces 'Development index' for all 30")

    visitor.settle()
    visitor.open(page.url)
    page.get_by_role("link", name="Audit this formula").click()
    expect(main).to_contain_text("The formula's ranking")
    expect(main).to_contain_text("reproduces 'Rank' for all 30")


def test_the_audit_finds_a_wrong_direction_and_its_button_mends_it(visit):
    random = np.random.default_rng(0)
    table = pd.DataFrame(10 + random.normal(size=(30, 1)) + 0.6 * random.normal(size=(30, 4)), columns=list("wxyz"))
    study = study_of(table.add_prefix("Town ", axis=0), 0).replace(samples=200)
    visitor = visit(set_indicators(study, ["z"], better="lower"), "audit")
    page, main = visitor.page, visitor.page.get_by_test_id("stMain")
    expect(main).to_contain_text("1 pulls against its pillar")
    expect(button := page.get_by_role("button", name="Make higher better")).to_be_in_viewport()
    button.click()
    expect(main).to_contain_text("Higher is now better on z")
    expect(main).to_contain_text("show no indicator that pulls against its pillar")

    visitor.settle().get_by_role("tab", name="Which choices matter?").click()
    expect(main).to_contain_text("depends most on the method")
    visitor.settle().get_by_role("tab", name="One region's doubts").click()
    expect(main).to_contain_text("the most doubt comes from")
