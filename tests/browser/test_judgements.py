"""The judgements page, from a study with no judgements. The deck and its weights are the paper's basic example."""

from itertools import pairwise

import pandas as pd
import pytest
from playwright.sync_api import expect

from dor_core import analyze, load_example
from dor_core.elicitation import Ahp, Bwm, Cards, Macbeth, Rating
from tests.browser.card_table import CardTable, centre
from tests.browser.harness import ROOT, Visitor, serve
from tests.simulate import random_study

BLANK = load_example("italy_basic").replace(preferences=[])
NODE = BLANK.criteria.name
DECK = {"Veneto": 8, "Friuli-Venezia Giulia": 6, "Marche": 5, "Liguria": 5, "Molise": 36}
WEIGHTS = pd.Series({"smart_firms_share": 0.099, "smart_value_added": 0.410, "smart_responsible_firms": 0.492})
TALL = {"width": 1366, "height": 1700}


@pytest.fixture(scope="module")
def blank_server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("judgements")
    BLANK.save(folder / "study.json")
    with serve(folder, DOR_START_STUDY=str(folder / "study.json")) as process:
        yield process


@pytest.fixture
def sit_down(browser, blank_server):
    visitors = []

    def sit_down(**options):
        visitors.append(Visitor(browser, blank_server.url, **{"viewport": TALL, **options}))
        visitors[-1].open("judgements")
        return CardTable(visitors[-1])

    yield sit_down
    for visitor in visitors:
        visitor.close()


def scores_on_screen(visitor):
    with visitor.settle().expect_download() as download:
        visitor.page.get_by_role("button", name="Numbers (CSV)").click()
    return pd.read_csv(download.value.path(), index_col=0)["Score"]


def assert_papers_result(table):
    table.settle()
    data = pd.read_csv(ROOT / "data" / "italy.csv", index_col=0)[WEIGHTS.index]
    expected = (0.5 + (data - data.mean()) / data.std(ddof=0) / 6).clip(0, 1) @ WEIGHTS
    # Three weights, each printed to three decimals.
    assert scores_on_screen(table.visitor).to_dict() == pytest.approx(expected.to_dict(), abs=0.0015)


def stay_literal(table):
    """The remedies that are folded under the first one, which is the switch."""
    offers = table.page.locator(".st-key-offers")
    expect(offers.get_by_role("button").first).to_have_text("Read my judgements as estimates")
    offers.get_by_text("Or keep them literal").click()
    return offers


def test_the_papers_deck_by_dragging_and_its_false_certainty(sit_down):
    table = sit_down()
    table.deal(DECK)
    for unit, place in [("Marche", 0), ("Veneto", 0), ("Molise", 2), ("Liguria", 2), ("Friuli-Venezia Giulia", 1)]:
        table.drag(unit, table.gap(place))
    assert table.order() == [[unit] for unit in DECK]
    for upper, lower in pairwise(DECK):
        add = table.root.get_by_role("button", name=f"Add a blank card between {upper} and {lower}")
        add.click(click_count=DECK[upper])
    table.count("Molise", "zero").fill("36")
    table.page.keyboard.press("Enter")
    assert_papers_result(table)

    expect(table.gap(1).locator(".blank")).to_have_count(8)
    expect(table.root.get_by_text("Closest fit: ").first).to_be_visible()
    assert "Only one weighting fits" in table.visitor.text()
    stay_literal(table).get_by_role("button", name="as ranges").click()
    expect(table.page.locator(".st-key-beside")).to_contain_text("Your judgements fit exactly.")
    expect(table.gap(1).get_by_role("combobox")).to_have_value("between")


def test_the_papers_deck_by_keyboard(sit_down):
    table = sit_down(color_scheme="dark")
    table.deal(DECK)
    keys = table.page.keyboard
    for unit in ["Veneto", "Marche", "Liguria", "Molise", "Friuli-Venezia Giulia"]:
        table.card(unit).press("Enter")
    # From the foot of the table, past a gap and a tie for each card.
    keys.press("Enter")
    for _ in range(7):
        keys.press("ArrowUp")
    expect(table.root.get_by_role("button", name="Put below Veneto")).to_be_focused()
    keys.press("Enter")
    expect(table.card("Friuli-Venezia Giulia")).to_be_focused()
    expect(table.card("Friuli-Venezia Giulia")).to_have_accessible_name("Friuli-Venezia Giulia, place 2 of 5")
    keys.press("ArrowUp")
    for count in list(DECK.values())[:-1]:
        keys.type("+" * count)
        keys.press("ArrowDown")
    for _ in range(3):
        keys.press("Tab")
    keys.type("36\n")
    assert_papers_result(table)


def test_a_contradiction_is_named_and_repaired(sit_down):
    table = sit_down()
    table.deal(["Aosta Valley", "Veneto"])
    table.drag("Aosta Valley", table.gap(0))
    table.drag("Veneto", table.gap(1))
    table.settle()
    assert "Aosta Valley above Veneto, but Veneto is better on all three indicators" in table.visitor.text()
    expect(table.root.locator(".conflicting")).to_have_count(2)

    stay_literal(table).get_by_role("button", name="Swap Aosta Valley and Veneto").click()
    expect(table.root.locator(".conflicting")).to_have_count(0)
    assert table.order() == [["Veneto"], ["Aosta Valley"]]
    assert len(scores_on_screen(table.visitor)) == 20


def test_moves_made_before_any_answer_all_arrive_and_undo_one_by_one(sit_down):
    table = sit_down()
    hand = table.root.locator(".hand .name").all_inner_texts()
    # In one script, so that the server cannot answer in between.
    table.root.evaluate("root => [1, 2, 3].forEach(() => root.querySelector('.hand .name').click())")
    table.settle()
    assert table.order() == [[unit] for unit in hand[:3]]
    for key, left in [("Control+z", 2), ("Control+z", 1), ("Control+y", 2)]:
        table.page.keyboard.press(key)
        table.settle()
        assert table.order() == [[unit] for unit in hand[:left]]
    table.page.get_by_test_id("stSidebar").get_by_role("button", name="Undo").click()
    expect(table.root.locator(".level")).to_have_count(1)


def test_a_click_counts_though_the_server_answers_while_the_button_is_down(sit_down):
    table = sit_down()
    first, second = table.hand()[:2]
    # The first answer redraws the table, since a deck on it may have dividers.
    table.root.evaluate(
        """root => {
            root.querySelector('.hand .name').click();
            window.pressed = root.querySelector('.hand .name');
            pressed.dispatchEvent(new PointerEvent('pointerdown', {bubbles: true, isPrimary: true}));
        }"""
    )
    expect(table.page.get_by_text("+ Deck")).to_be_visible()
    table.visitor.settle()
    assert table.page.evaluate("pressed.isConnected")
    table.page.evaluate("dispatchEvent(new PointerEvent('pointerup')); pressed.click()")
    table.settle()
    assert table.order() == [[first], [second]]


def test_ties_ranges_and_no_zero_reach_the_study(sit_down):
    table = sit_down()
    table.deal(["Lombardy", "Veneto", "Lazio", "Marche", "Molise"])
    for place, unit in enumerate(["Lombardy", "Veneto", "Marche", "Molise"]):
        table.drag(unit, table.gap(place))
    table.drag("Lazio", table.card("Veneto"))
    for place, kind, counts in [(1, "at least", ["2"]), (2, "between", ["1", "4"]), (3, "at most", ["9"])]:
        table.gap(place).get_by_role("combobox").select_option(label=kind)
        for field, count in zip(table.gap(place).get_by_role("spinbutton").all(), counts, strict=True):
            field.fill(count)
    # The last count is still being typed. Marche's card then becomes a blank one, between the two gaps.
    table.root.get_by_role("button", name="Take Marche back").click()
    expect(table.gap(2).get_by_role("img")).to_have_accessible_name("2 to 14 blank cards")
    table.root.get_by_role("button", name="Do without zero").click()
    table.settle()
    levels = [
        {"alternatives": ["Lombardy"], "cards_below": [2, None]},
        {"alternatives": ["Veneto", "Lazio"], "cards_below": [2, 14]},
        {"alternatives": ["Molise"]},
    ]
    assert_ranks_as(table.visitor, Cards(criterion=NODE, levels=levels, scale="interval"))


def test_a_finger_drags_holds_and_taps(sit_down):
    table = sit_down(viewport={"width": 390, "height": 1700}, has_touch=True, is_mobile=True)
    first, second, third = table.root.locator(".hand .name").all_inner_texts()[:3]
    table.swipe(centre(table.card(first)), centre(table.gap(0)))
    expect(table.root.locator(".level")).to_have_count(1)
    table.settle()
    figures = table.root.locator(".hand .profile").first
    table.swipe(centre(figures), centre(table.root.locator(".level")), held=table.root.locator(".ghost"))
    table.settle()
    assert table.order() == [[first, second]]

    table.lay([third], touch=True)
    table.settle()
    table.card(third).tap()
    table.root.get_by_role("button", name="Put first").tap()
    table.settle()
    assert table.order() == [[third], [first, second]]
    assert table.root.evaluate("root => root.scrollWidth <= root.clientWidth")


def test_the_servers_answer_leaves_a_count_that_is_being_typed_alone(sit_down):
    table = sit_down()
    first, second = table.hand()[:2]
    # All at once, so that the answer to these moves comes while the old count is selected.
    table.root.evaluate(
        """(root, keys) => {
            const find = key => root.querySelector(`[data-key="${key}"]`);
            keys.forEach(key => find(key).click());
            find("fewest 0").focus();
            find("fewest 0").select();
        }""",
        [f"card {first}", f"card {second}", "Add 0", "Add 0"],
    )
    table.settle()
    table.page.keyboard.type("2")
    assert table.count(first, second).input_value() == "2"


def start_form(sit_down, method):
    """A form on the five suggested regions, of which the test judges three, in an order that the figures allow."""
    table = sit_down()
    hand = table.hand()
    units = [unit for unit in analyze(BLANK).overall.ranking.index if unit in hand]
    table.visitor.choose("How would you like to judge?", f"Method: {method.title}")
    return table.visitor, units[::2]


def assert_ranks_as(visitor, judgement):
    expected = analyze(BLANK.with_preference(judgement)).overall.barycenter_value
    assert scores_on_screen(visitor).to_dict() == pytest.approx(expected.to_dict(), abs=1e-4)


def compare(visitor, better, worse, how_much):
    question = visitor.page.get_by_role("radiogroup", name=" or ".join(sorted([better, worse])))
    question.get_by_role("radio", name=better).click()
    visitor.choose(f"is {better} better than {worse}", how_much)


def test_direct_rating(sit_down):
    visitor, units = start_form(sit_down, Rating)
    scores = dict(zip(units, [90.0, 55.0, 30.0], strict=True))
    for unit, score in scores.items():
        visitor.page.get_by_role("spinbutton", name=unit).fill(f"{score:g}")
        visitor.page.keyboard.press("Enter")
    assert_ranks_as(visitor, Rating(criterion=NODE, scores=scores))


def test_ahp(sit_down):
    visitor, (a, b, c) = start_form(sit_down, Ahp)
    comparisons = [(a, b, 2.0), (b, c, 2.0), (a, c, 4.0)]
    for better, worse, strength in comparisons:
        compare(visitor, better, worse, f"{strength:g} times as good")
    assert "consistency ratio 0.00" in visitor.text()
    assert_ranks_as(visitor, Ahp(criterion=NODE, comparisons=comparisons))


def test_macbeth(sit_down):
    visitor, (a, b, c) = start_form(sit_down, Macbeth)
    compare(visitor, a, b, "Strong difference")
    compare(visitor, b, c, "Weak difference")
    compare(visitor, a, c, "Extreme difference")
    assert_ranks_as(visitor, Macbeth(criterion=NODE, comparisons=[(a, b, 4), (b, c, 2), (a, c, 6)]))


def test_best_and_worst(sit_down):
    visitor, (a, b, c) = start_form(sit_down, Bwm)
    visitor.choose("Which is the best?", a)
    visitor.choose("Which is the worst?", c)
    for better, worse, strength in [(a, c, 4), (a, b, 2), (b, c, 2)]:
        visitor.choose(f"How good is {better} next to {worse}?", f"{strength} times as good")
    assert "consistency ratio 0.00" in visitor.text()
    assert_ranks_as(visitor, Bwm(criterion=NODE, best=a, worst=c, best_to_others={b: 2, c: 4}, others_to_worst={b: 2}))


def test_five_cards_on_twelve_pillars_fit_a_laptop_and_a_blunder_is_marked(visit):
    study = random_study(40, 24, 12).replace(inference="fallible", samples=500)
    table = CardTable(visit(study, "judgements"))
    page, hand = table.page, table.hand()
    ranking = page.locator(".ranks")
    for part in (table.root.locator(".hand"), ranking):
        expect(part).to_be_in_viewport(ratio=1)
    *others, worst = [unit for unit in analyze(study).overall.ranking.index if unit in hand]
    table.lay([worst, *others])
    table.settle()
    expect(table.root.locator(".doubted")).to_have_attribute("data-unit", worst)
    expect(page.get_by_test_id("stAlertContentWarning")).to_have_count(0)
    for part in (table.root.locator(".felt"), table.root.locator(".hand"), ranking):
        expect(part).to_be_in_viewport(ratio=1)


def test_after_a_pillar_is_judged_the_results_open_on_the_whole(visit):
    visitor = visit(load_example().replace(samples=500), "judgements")
    visitor.page.get_by_role("button", name="Next level").click()
    expect(visitor.page.locator(".ranks caption")).to_contain_text("Ranking on Circular economy")
    for page in (visitor.go("Overview"), visitor.open(visitor.page.url)):
        expect(page.get_by_role("combobox", name="Ranking on")).to_have_value("Overall")
