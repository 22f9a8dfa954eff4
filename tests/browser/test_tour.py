"""Every page, straight from its address on a fresh server. The harness fails on an exception or outside request."""

from playwright.sync_api import expect

from dor_core import load_example
from dor_ui.steps import STEPS
from tests.browser.card_table import CardTable
from tests.browser.harness import Visitor, serve


def test_every_page_opens_and_a_judgement_changes_the_result(browser, tmp_path):
    with serve(tmp_path) as server:
        visitor, questions = Visitor(browser, server.url, viewport={"width": 1366, "height": 1700}), set()
        for step in reversed(STEPS):
            page = visitor.open("" if step is STEPS[0] else step.name)
            in_menu = page.get_by_test_id("stSidebarNav").locator("[aria-current=page]")
            if step.concerns(load_example()):
                expect(in_menu).to_contain_text(step.title)
            else:
                expect(in_menu).to_have_count(0)
            expect(page.get_by_test_id("stAlertContentError")).to_have_count(0)
            questions.add(page.locator("h1").first.inner_text())
        assert len(questions) == len(STEPS)

        before = visitor.text()
        visitor.go("Judgements")
        table = CardTable(visitor)
        table.drag("Friuli-Venezia Giulia", table.gap(0))
        table.settle()
        assert table.order()[:2] == [["Friuli-Venezia Giulia"], ["Veneto"]]
        visitor.go("Overview")
        assert "Lombardy" in visitor.text()
        assert visitor.text() != before
        visitor.close()
        assert "Traceback" not in server.log.read_text()
