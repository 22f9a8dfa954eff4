"""What is said of judgements that are read as estimates."""

import numpy as np
import pytest

from dor_core import analyze, load_example
from dor_core.advice import answer, coherence, next_questions, remedies, repairs
from dor_core.elicitation import Ahp, Bwm, Cards, Importance, Intensity, Macbeth, Pairwise, Rating
from dor_core.reports.topics.judgements import TOPIC
from dor_core.study.classes import Classes
from tests.simulate import random_study, true_values

BLANK = load_example("italy_basic").replace(preferences=[], inference="fallible", samples=400)
NODE = BLANK.criteria.name
BEST, WORST = "Veneto", "Aosta Valley"


def deck(units, node=NODE, gaps=None):
    gaps = gaps or [[None, None]] * len(units)
    levels = [{"alternatives": [unit], "cards_below": gap} for unit, gap in zip(units, gaps, strict=True)]
    return Cards(criterion=node, levels=levels, scale="interval")


def said_of(*judgements, study=BLANK):
    return coherence(analyze(study.replace(preferences=judgements)))


@pytest.mark.parametrize(
    "judgement",
    [
        deck([WORST, BEST]),
        Cards(criterion=NODE, levels=[{"alternatives": [WORST, BEST]}], scale="interval"),
        Rating(criterion=NODE, scores={WORST: 80, BEST: 30}),
        Ahp(criterion=NODE, comparisons=[(WORST, BEST, 3)]),
        Bwm(criterion=NODE, best=WORST, worst=BEST, best_to_others={BEST: 4}, others_to_worst={WORST: 4}),
        Macbeth(criterion=NODE, comparisons=[(WORST, BEST, 3)]),
        Macbeth(criterion=NODE, comparisons=[(WORST, BEST, 5), (BEST, "Marche", 4), (WORST, "Marche", 1)]),
        Pairwise(criterion=NODE, comparisons=[(WORST, BEST)]),
    ],
    ids=lambda judgement: judgement.method,
)
def test_every_way_to_judge_gets_its_reason(judgement):
    doubt = said_of(judgement).doubts[0]
    assert doubt.unit == WORST
    assert doubt.message.endswith("but Aosta Valley is below Veneto on all three indicators.")


def test_examples_and_leads_get_theirs_too():
    classes = Classes(criterion=NODE, names=["High", "Low"], examples={WORST: "High", BEST: "Low"})
    assert "classed Aosta Valley (High) above" in said_of(study=BLANK.replace(classes=[classes])).doubts[0].message
    lead = Intensity(criterion=NODE, comparisons=[("Lombardy", BEST, "Lombardy", WORST)])
    assert "first of those leads the smaller" in said_of(lead).doubts[0].message


def test_one_blunder_marks_one_card():
    found = said_of(deck([WORST, "Lombardy", BEST, "Marche", "Liguria"]))
    assert [doubt.unit for doubt in found.doubts] == [WORST]
    assert found.slip > said_of(deck(["Lombardy", BEST, "Marche", "Liguria", WORST])).slip


def test_a_right_order_with_a_wild_gap_is_told_so():
    found = said_of(deck(["Lombardy", BEST, "Molise", WORST], gaps=[20, 0, 0, None]))
    assert [doubt.unit for doubt in found.doubts] in (["Lombardy"], [BEST])
    assert "blank card" in found.doubts[0].message


def test_nothing_is_said_too_early_or_of_a_literal_study():
    assert said_of() is None
    assert said_of(deck([BEST, WORST])).grade == ""
    assert coherence(analyze(load_example("italy_basic"))) is None


def test_true_orders_are_left_alone_and_blunders_are_found_with_true_reasons():
    alarms = found = 0
    for seed in range(10):
        study = random_study(20, 6, 0, seed).replace(inference="fallible", samples=400)
        order = list(true_values(study, seed)["Overall"].sort_values(ascending=False).index[[1, 5, 10, 14, 18]])
        alarms += bool(said_of(deck(order, "Overall"), study=study).doubts)
        for doubt in said_of(deck([order[-1], *order[:-1]], "Overall"), study=study).doubts[:1]:
            found += doubt.unit == order[-1]
            lower, upper = doubt.message.split(", but ")[1].split(" on ")[0].split(" is below ")
            behind = int(np.less(*study.data.to_frame().loc[[lower, upper]].to_numpy()).sum())
            assert {6: "all six", 1: "outweighs"}.get(behind, f"{behind} of the 6") in doubt.message
    assert alarms == 0
    assert found >= 9


def test_an_upper_level_is_explained_by_its_pillars():
    italy = load_example().replace(inference="fallible", samples=400)
    message = said_of(deck(["Sicily", "Lombardy"], "Overall"), study=italy).doubts[0].message
    assert message.startswith(
        "On Overall, you put Sicily above Lombardy, but Sicily is below Lombardy on all three pill"
    )


def test_the_report_says_it_too():
    (section,) = TOPIC.report(analyze(BLANK.with_preference(deck([WORST, BEST, "Marche"]))))
    assert "hang together" in section.blocks[0]
    assert "Aosta Valley is below Veneto" in section.blocks[1].lines[0]


def test_only_importance_statements_are_ever_repaired():
    blunder = deck([WORST, BEST])
    assert remedies(analyze(BLANK.with_preference(blunder))) == repairs(BLANK.with_preference(blunder)) == []
    greedy = Importance(criterion=NODE, at_least={"smart_firms_share": 0.7, "smart_value_added": 0.7})
    offered = repairs(BLANK.replace(preferences=[blunder, greedy]))
    assert len(offered) == 2
    for repair in offered:
        assert blunder in repair.study.preferences
        assert analyze(repair.study).study.inference == "fallible"


def test_no_question_is_asked_twice_though_its_answer_stays_in_doubt():
    study, asked = BLANK, set()
    for _ in range(4):
        question = next_questions(analyze(study), NODE, 1)[0]
        asked.add(frozenset((question.first, question.second)))
        study = answer(study, NODE, question.second, question.first)
    assert len(asked) == 4


def test_one_person_of_a_panel_is_asked_and_answers_for_themselves():
    people = [{"name": name, "preferences": [deck([BEST, "Marche"])]} for name in ("Ada", "Bruno")]
    panel = BLANK.replace(people=people)
    question = next_questions(analyze(panel).people["Bruno"], NODE)[0]
    after = answer(panel, NODE, question.first, question.second, person="Bruno")
    assert after.find_person("Bruno").preferences[-1].comparisons == ((question.first, question.second),)
    assert (after.find_person("Ada"), after.preferences) == (panel.people[0], ())
