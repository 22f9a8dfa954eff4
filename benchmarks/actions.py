"""How many actions take a new user from an office's file to a downloaded report, replayed in Chromium.

An action is a click, a dropped file or a typed name. The count starts on the opening page. Scrolling is not counted.
"""

import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tests.browser.card_table import CardTable
from tests.browser.harness import Visitor, chromium, serve

MOST = 29
BES_DOMAINS = ("Salute", "Istruzione e formazione", "Lavoro e conciliazione", "Benessere economico")
SPI_PILLARS = ("Basic human needs", "Foundations of wellbeing", "Opportunity")


class User:
    """Does nothing on the page without counting it under the step at hand."""

    def __init__(self, visitor: Any) -> None:
        self.visitor, self.page = visitor, visitor.open()
        self.actions: Counter[str] = Counter()
        self.step = "data"
        self.decks: list[list[str]] = []

    def click(self, target: Any) -> None:
        self.actions[self.step] += 1
        target.click()
        self.visitor.settle()

    def press(self, name: str, role: str = "button") -> None:
        self.click(self.page.get_by_role(role, name=name).filter(visible=True).first)

    def type(self, label: str, text: str) -> None:
        self.press(label, "textbox")
        self.actions[self.step] += 1
        self.page.keyboard.type(text)

    def bring(self, path: Path) -> None:
        self.press("Use your own data")
        self.actions[self.step] += 1
        self.visitor.upload(path.name, path.read_bytes())

    def lay_the_hand(self) -> None:
        """The suggested cards, in the order in which they are dealt."""
        self.step = "cards"
        table = CardTable(self.visitor)
        table.settle()
        self.decks.append(hand := table.hand())
        for unit in hand:
            self.actions[self.step] += 1
            table.lay([unit])
        table.settle()

    def take_the_report(self) -> str:
        self.step = "report"
        self.press("Report", "link")
        with self.page.expect_download() as download:
            self.press("Download the report")
        return Path(download.value.path()).read_text(encoding="utf-8")


def bes(user: User) -> None:
    """Four of the twelve domains, with cards for the whole and for one domain."""
    user.press("Untick all")
    for domain in BES_DOMAINS:
        user.click(user.page.get_by_test_id("stCheckbox").get_by_text(domain))
    user.press("Rank the regions")
    user.step = "cards"
    user.press("Judgements", "link")
    user.lay_the_hand()
    user.press("Next level")
    user.lay_the_hand()


def hdi(user: User) -> None:
    """The four parts of the index, with cards for the whole."""
    user.press("Rank the countries")
    user.step = "cards"
    user.press("Judgements", "link")
    user.lay_the_hand()


def eu_spi(user: User) -> None:
    """Three named pillars, with cards for the whole and for one pillar."""
    user.press("Set up the indicators first")
    user.click(user.page.get_by_test_id("stButtonGroup").get_by_text("3", exact=True))
    for number, name in enumerate(SPI_PILLARS, 1):
        user.type(f"Name of pillar {number}", name)
    user.press("Create the 3 pillars")
    user.step = "cards"
    user.press("Judgements", "link")
    user.lay_the_hand()
    user.press("Next level")
    user.lay_the_hand()


JOURNEYS: dict[str, Callable[[User], None]] = {
    "istat_bes_regions.xlsx": bes,
    "undp_hdi_2022.xlsx": hdi,
    "EU_SPI_2016.csv": eu_spi,
}


def run(files: Path) -> None:
    faults = []
    with tempfile.TemporaryDirectory() as folder, serve(folder) as server, chromium() as browser:
        for name, journey in JOURNEYS.items():
            user = User(Visitor(browser, server.url))
            user.bring(files / name)
            journey(user)
            report = user.take_the_report()
            user.visitor.close()
            steps = ", ".join(f"{step} {count}" for step, count in user.actions.items())
            cards = " + ".join(str(len(deck)) for deck in user.decks)
            print(f"{name}: {user.actions.total()} actions ({steps}), with {cards} cards", flush=True)
            if user.actions.total() > MOST:
                faults.append(f"{name} takes more than {MOST} actions.")
            if report.count("cards, best first") != len(user.decks):
                faults.append(f"The report on {name} lacks the cards that were laid.")
    if faults:
        raise SystemExit(" ".join(faults))
