"""An organiser and three invited people, each with a browser of their own."""

import re
from contextlib import ExitStack, closing

from playwright.sync_api import expect

from dor_core import load_example
from tests.browser.card_table import CardTable
from tests.browser.harness import PHONE, Visitor
from tests.browser.test_sharing import download


def answer(person, link, name, turn, *, touch=False):
    """Lay the cards from A to Z, beginning at the one in place `turn`. Returns that order."""
    page, table = person.open(link), CardTable(person)
    expect(table.root).to_be_visible()
    assert "Tuscany" not in person.text()
    hand = table.hand()
    table.lay(order := [*hand[turn:], *hand[:turn]], touch)
    page.get_by_label("Your name").fill(name)
    send(person, touch)
    return order


def send(person, touch=False):
    button = person.page.get_by_role("button", name="Send", exact=True)
    button.tap() if touch else button.click()
    expect(person.page.get_by_text("Your answer has arrived")).to_be_visible()


def test_three_people_answer_one_by_touch_and_the_organiser_reads_the_result(visitor, browser, server):
    page = visitor.open("panel")
    page.get_by_role("button", name="Create the invitation").click()
    link = page.get_by_label("The open link", exact=True).input_value()
    with ExitStack() as stack:
        ada, ben, cleo = (
            stack.enter_context(closing(Visitor(browser, server.url, **options)))
            for options in ({}, {}, {"viewport": PHONE, "has_touch": True, "is_mobile": True})
        )
        sent = {"Ada": answer(ada, link, "Ada", 0), "Ben": answer(ben, link, "Ben", 1)}
        sent["Cleo"] = answer(cleo, link, "Cleo", 2, touch=True)
        assert cleo.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        expect(cleo.page.get_by_test_id("stSidebar")).to_have_count(0)
        cleo.page.get_by_text("See how my cards rank").tap()
        expect(cleo.page.get_by_text("Tuscany")).to_be_visible()

        # The same link brings Ben's own answer back, and changing it makes no second one.
        ben.open(link).get_by_role("button", name="Change my answer").click()
        ben.page.get_by_label("A comment").fill("The south is underrated.")
        send(ben)

        page.get_by_role("button", name="Add 3 new answers to the study").click()
        expect(page.get_by_role("button", name="See the result")).to_be_visible()
        page.get_by_role("button", name="Close the round").click()
        page.get_by_role("button", name="Start round 2").click()
        expect(page.get_by_text("Round 2 is open")).to_be_visible()
        expect(ben.open(link).get_by_text("How the group ordered them")).to_be_visible()
        assert CardTable(ben).order() == [[unit] for unit in sent["Ben"]]
        expect(ben.page.get_by_label("A comment")).to_have_value("The south is underrated.")

    page.get_by_role("button", name="See the result").click()
    expect(page.get_by_text("This is the result of 4 people")).to_be_visible()
    expect(page.get_by_text(re.compile("The group puts .+ first"))).to_be_visible()
    expect(page.get_by_text(re.compile(r"Disagreement makes \d+%")).first).to_be_visible()
    visitor.settle()
    visitor.go("Share")
    people = download(visitor).people
    assert {person.name: list(person.preferences[0].units()) for person in people} == sent
    assert [person.comment for person in people] == [None, "The south is underrated.", None]


def test_the_organiser_types_down_the_table_of_people_without_losing_the_cursor(visit):
    study = load_example("italy_panel")
    visitor = visit(study, "panel")
    page = visitor.page
    page.get_by_role("tab", name="Names, groups").click()
    visitor.settle().locator(".dvn-scroller").click(position={"x": 40, "y": 50})
    for name in ("Ada", "Ben", "Cleo"):
        before = page.url
        visitor.settle().keyboard.press("Enter")
        page.locator(".gdg-input").fill(name)
        visitor.settle().keyboard.press("Enter")
        expect(page).not_to_have_url(before)
    visitor.settle().get_by_role("button", name="Undo").click()
    visitor.settle()
    visitor.go("Share")
    assert [person.name for person in download(visitor).people[:3]] == ["Ada", "Ben", study.people[2].name]
