"""From a file in the preview to a study, without a browser."""

import json

import pytest

from dor_core.preparation import prepare
from dor_core.study.naming import with_codes
from tests.apps import run
from tests.preparation.small import judged, outline
from tests.ui.test_data_pages import find, start, text

TOWNS = ["Alba", "Bra", "Ceva", "Dego", "Erli", "Front", "Gavi", "Ivrea", "Leini", "Meina"]
JOBS = [61, 55, 72, 48, 66, 59, 70, 52, 64, 57]
PARKS = [3.1, 4.4, 2.7, 3.9, 5.2, 2.2, 4.8, 3.5, 2.9, 4.1]


def csv(units=TOWNS, **columns):
    rows = [("Town", *columns), *zip(units, *columns.values(), strict=True)]
    return "\n".join(",".join(map(str, row)) for row in rows)


def preview(*tables, study=None):
    return start("data", study or judged(), files=[(f"t{number}.csv", table) for number, table in enumerate(tables)])


def click(app, label):
    return run(find(app, label).click())


def ranked(app):
    click(app, "Rank the")
    return app.session_state["on_screen"]


def in_pillars(year, shift=0):
    rows = [
        f"{town},{pillar},{name},{year},{value + shift}"
        for pillar, name, values in [("Work", "Jobs", JOBS), ("Green", "Parks", PARKS), ("Green", "Trees", JOBS[::-1])]
        for town, value in zip(TOWNS, values, strict=True)
    ]
    return "\n".join(["Town,Domain,Indicator,Year,Value", *rows])


def test_an_ambiguous_number_is_asked_about():
    app = preview("Town\tFirms\nAlba\t1.234\nBra\t2.500\nCeva\t3.100")
    assert "One question" in text(app.warning)
    assert not app.dataframe
    comma = app.session_state["_intake"].sources[0].error.answers.index(",")
    run([button for button in app.button if (button.key or "").startswith("answer")][comma].click())
    assert app.dataframe[0].value["Firms"].tolist() == [1234, 2500, 3100]


def test_the_preview_has_room_for_every_digit_and_calls_countries_countries():
    app = preview("uName,GDP\nAustria,390.7999911\nBelgium,4.5\nCroatia,51\n")
    assert "3 countries and 1 column" in text(app.header)
    assert json.loads(app.dataframe[0].proto.columns)["GDP"]["width"] > 7 * len("390.7999911")


@pytest.mark.parametrize("button", ["Rank the", "Set up the indicators first"])
def test_either_button_gives_a_study_that_ranks_without_a_warning(button):
    app = click(preview(csv(Jobs=["", *JOBS[1:]], Parks=PARKS, Trees=JOBS[::-1])), button)
    study = app.session_state["on_screen"]
    assert (study.inference, study.data_doubt) == ("fallible", True)
    assert [(notice.code, notice.is_remark) for notice in prepare(study).notices] == [("gaps_filled", True)]


def test_what_is_no_indicator_is_unticked_with_its_reason_and_a_rank_comes_back_as_lower_is_better():
    ranks = [sorted(JOBS, reverse=True).index(jobs) + 1 for jobs in JOBS]
    others = {"Rank": ranks, "Population": [900 + 7 * n * n for n in range(10)], "Floor": [1.5] * 10}
    app = preview(csv(Jobs=JOBS, Parks=PARKS, Acres=[round(2.471 * parks, 3) for parks in PARKS], **others))
    table = app.dataframe[1].value
    assert table.loc[~table["use"]].iloc[:, -1].to_dict() == {
        "Acres": "the same as 'Parks', on another scale",
        "Rank": "the rank of 'Jobs'",
        "Population": "a size or a position, going by its name",
        "Floor": "the same for every unit",
    }
    app.session_state["_intake"].tick(["Rank"], "use", True)
    leaves = ranked(run(app)).criteria.leaves
    assert {leaf.name: leaf.better for leaf in leaves} == {"Jobs": "higher", "Parks": "higher", "Rank": "lower"}


def test_a_doubtful_direction_is_a_question_before_the_first_ranking():
    rising = [[2 * place + (place * step) % 3 for place in range(10)] for step in (1, 2, 4)]
    app = preview(csv(Jobs=rising[0], Pay=rising[1], Schools=[n**2 for n in range(10)], Queue=rising[2][::-1]))
    assert "Is higher better on “Queue”?" in text(app.markdown)
    assert "question" not in text(click(app, "No, lower is").markdown)
    assert ranked(app).criteria.find("Queue").better == "lower"


def test_a_rating_counts_in_the_order_given_whatever_its_name_suggests():
    app = preview(csv(Jobs=JOBS, Crime=["low", "high", "medium", "low", "high"] * 2))
    assert "“Crime” is a rating: low, medium, high" in text(app.markdown)
    scores = prepare(ranked(click(app, "“low” is best"))).values["Crime"]
    assert scores[:3].tolist() == [1, 0, 0.5]


def test_many_ratings_on_one_scale_are_one_question_and_share_their_steps():
    lights = ["red", "yellow", "green", "green", "red"] * 2
    app = preview(csv(Jobs=JOBS, Safe=["yellow", "green"] * 5, **{f"Goal {x}": lights for x in "ABCD"}))
    assert "1 question worth" in text(app.markdown)
    study = ranked(click(app, "“green” is best"))
    assert study.data.columns["Safe"][:2] == (2, 3)
    assert len(study.criteria.leaves) == 6


def test_words_of_no_known_scale_are_put_in_order_by_clicking_them():
    app = preview(csv(Jobs=JOBS, Rail=["halt", "hub", "branch", "halt", "hub"] * 2))
    fold = f"guesses_{app.session_state['_intake'].sources[0].id}"

    def in_the_fold(widget):
        app.session_state[fold] = True
        return run(widget)

    in_the_fold(app)
    in_the_fold(find(app, "Rank on a column of words").set_value("Rail"))
    in_the_fold(app.button_group[0].set_value(["branch", "halt", "hub"]))
    in_the_fold(find(app, "Use this order").click())
    assert ranked(app).data.columns["Rail"][:3] == (2, 3, 1)


def test_files_join_and_the_period_can_be_chosen():
    jobs = "Town,Year,Jobs\nAlba,2020,1\nAlba,2021,2\nBra,2020,3\nBra,2021,4"
    app = preview(jobs, "Town,Parks\nBra,7\nAlba,8\nCeva,9")
    run(find(app, "Period").set_value("2020"))
    assert app.dataframe[0].value.loc["Bra"].tolist() == [3, 7]
    assert "Ceva" in text(app.markdown)


def test_the_unmatched_are_paired_by_suggestion_or_by_hand():
    app = preview(csv(Jobs=JOBS), csv(["Comune di Alba", "Brà (CN) 2", *TOWNS[2:]], Parks=PARKS))
    assert "Is “Comune di Alba” the same as “Alba”?" in text(app.markdown)
    click(app, "Yes, pair them")
    find(app, "In t1").set_value("Brà (CN) 2")
    run(find(app, "is the same as").set_value("Bra"))
    study = ranked(click(app, "Pair them"))
    assert (study.data.alternatives, study.data.columns["Parks"]) == (tuple(TOWNS), tuple(PARKS))
    assert not study.data.cautions


def test_a_join_that_mixes_years_and_loses_a_unit_says_so_beside_the_result():
    app = preview(csv(Year=[2019] * 10, Jobs=JOBS), csv(TOWNS[1:], Year=[2022] * 9, Parks=PARKS[1:]))
    said = " ".join(notice.message for notice in prepare(ranked(app)).notices)
    assert "mix years: 2019 in t0.csv and 2022 in t1.csv" in said
    assert "Alba" in said


def test_new_figures_for_the_same_indicators_replace_the_old_and_say_what_that_costs():
    app = preview("Name,w,x,y,z\nA,1,2,3,4\nB,2,3,4,6\nD,5,1,2,2")
    assert find(app, "What is this data for").value.startswith("Replace")
    assert "cannot stand without C" in text(app.info)


def test_a_pillar_ticked_out_stays_out_of_replaced_figures_and_of_next_year():
    app = preview(in_pillars(2022))
    run(app.checkbox(key="pillar_tick_Work").uncheck())
    first, green = ranked(app), {"Overall": [{"Green": ["Parks", "Trees"]}]}
    assert outline(first.criteria) == green

    replaced = ranked(preview(in_pillars(2022, shift=1), study=first))
    assert (outline(replaced.criteria), replaced.data.columns["Parks"][0]) == (green, 4.1)

    longer = ranked(preview(in_pillars(2023, shift=1), study=first))
    assert (outline(longer.criteria), longer.data.periods) == (green, ("2022", "2023"))
    assert prepare(longer).in_period("2022").values.equals(prepare(first).values)

    app = start("data", longer)
    run(app.checkbox(key="pillar_tick_Work").check())
    assert app.session_state["on_screen"].criteria.paths()["Jobs"] == ("Work",)


def test_codes_show_under_their_names_and_stay_the_units():
    study = ranked(preview(csv(["ITC4", "DE11", "NL42", "FR10"], Jobs=JOBS[:4])))
    assert study.data.alternatives[::2] == ("Lombardia (ITC4)", "Limburg (NL42)")
    assert with_codes(study).data.alternatives[0] == "ITC4"
