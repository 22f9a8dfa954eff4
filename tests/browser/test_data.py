"""From an official's own spreadsheet to a ranking."""

import re

from playwright.sync_api import expect

# As Excel saves it in Italy: Windows-1252, semicolons, decimal commas, with a title, a total and a source.
SPREADSHEET = """Tavola 3 – Indicatori regionali;;;
;;;
Regione;Minuti al pronto soccorso;Raccolta differenziata;Imprese attive
Piemonte;41,5;61,20%;1.420
Liguria;55,0;47,10%;610
Lombardia;38,2;70,40%;3.905
Veneto;12,4;74,90%;4.210
Molise;62,3;n.d.;95
Sicilia;70,8;25,30%;802
ITALIA;46,7;55,80%;11.042
;;;
Fonte: valori inventati per una prova, più o meno plausibili;;;
""".replace("\n", "\r\n").encode("cp1252")


def add_pillar(visitor, name, members):
    page = visitor.page
    page.get_by_role("textbox", name="Name of the pillar").fill(name)
    for member in members:
        visitor.take_option("What goes in it", member)
    page.locator("h1").click()  # The open list covers the button.
    page.get_by_role("button", name="Create the pillar").click()
    expect(page.get_by_test_id("stMain")).to_contain_text(f"{name} ({len(members)})")
    visitor.settle()


def test_an_italian_spreadsheet_becomes_a_ranking(visitor):
    page = visitor.open("data")
    main = page.get_by_test_id("stMain")
    expect(main).to_contain_text("kept on this server")
    visitor.upload("t3.csv", SPREADSHEET)
    expect(main).to_contain_text("6 regions and 3 columns")
    expect(main).to_contain_text("ITALIA")
    expect(main).to_contain_text("Fill 1 gap")
    expect(page.get_by_role("button", name="Rank the regions")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Set up the indicators first").click()

    page.get_by_text("New pillar").click()
    add_pillar(visitor, "Servizi", ["Minuti al pronto soccorso", "Raccolta differenziata"])
    add_pillar(visitor, "Economia", ["Imprese attive"])

    page.get_by_role("tab", name="Gaps").click()
    visitor.settle()
    visitor.choose("Fill the gaps", "With the average (mean)")

    page.get_by_role("tab", name="Scores").click()
    expect(main).to_contain_text("(Veneto) to")
    page.get_by_role("radiogroup", name="Direction").get_by_text("Lower is better").click()
    expect(main).to_contain_text("(Sicilia) to")

    # Veneto is best on all three only once the shorter wait counts as better.
    page.get_by_role("link", name="see the ranking").click()
    expect(main).to_contain_text(re.compile("Veneto [a-z ]*first"))
    expect(main).to_contain_text("filled in, for Molise")
    visitor.settle()


def test_a_list_stays_open_when_typing_scrolls_the_page_to_it(visitor):
    page = visitor.open("indicators")
    page.get_by_text("New pillar").click()
    box = page.get_by_role("combobox", name="What goes in it")
    expect(box).to_be_visible()
    visitor.settle().set_viewport_size({"width": 1366, "height": int(box.bounding_box()["y"]) + 5})
    box.evaluate("box => box.focus({preventScroll: true})")
    page.keyboard.type("Urban", delay=100)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollTop") > 0
    expect(page.get_by_role("option", name="Urban waste")).to_be_visible()
    assert box.input_value() == "Urban"


def test_escaping_from_the_periods_and_going_on_at_once_keeps_the_file_whose_codes_are_found_by_name(visitor):
    codes = ["ITC4", "ITC1", "DE11", "FR10"]
    rows = [f"{code},{year},{(7 * row + year) % 11}" for row, code in enumerate(codes) for year in (2020, 2021)]
    page = visitor.open("data")
    visitor.upload("codes.csv", "\n".join(["geo,year,Jobs", *rows]).encode())
    page.get_by_role("combobox", name="Period").click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Set up the indicators first").click()
    page.get_by_role("tab", name="Gaps").click()
    expect(page.get_by_role("combobox", name="Year in view")).to_have_value("2021")
    for typed in ("Lombard", "ITC4"):
        page.get_by_role("combobox", name="left out").fill(typed)
        expect(page.get_by_role("option", name="Lombardia (ITC4)")).to_be_visible()
    visitor.settle()
