"""A further year's table, and the gaps in a series."""

import pytest

from dor_core import DorError, analyze
from dor_core.elicitation import Cards
from dor_core.preparation import add_years, drop, leave_out, prepare, set_indicators, study_from_table
from dor_core.preparation.gaps import remedies
from dor_core.preparation.proposal import with_defaults
from dor_core.reading import ReadOptions, read_table
from dor_core.whatif.scenarios import pin_baseline
from tests.preparation.small import deck, judged

PANEL = "Town,Year,Jobs,Parks\nAlba,2018,1,\nAlba,2019,,4\nAlba,2021,7,5\nBra,2018,3,\nBra,2019,4,2\nBra,2021,5,1\n"


def read(text, name="towns.csv"):
    return study_from_table(read_table(text.encode(), ReadOptions(keep_periods=True), name=name)).study


def test_a_second_year_keeps_the_set_up_the_judgements_and_the_published_scores():
    study = pin_baseline(leave_out(judged(), ["C"]).study.replace(normalization="min_max"))
    new = read("Name,w,x,y,z\nd,9,2,3,3\nA,4,9,7,1\nB,3,6,8,2\nC,1,1,1,1\nE,2,2,2,2\n")
    revision = add_years(study, new, year="2020", new_year="2021")
    longer = revision.study
    assert (longer.data.periods, longer.period_in_view) == (("2020", "2021"), "2021")
    assert longer.data.all_units == ("A", "B", "D", "E", "C")
    assert [entry.period for entry in longer.preferences] == ["2020", None]
    assert longer.criteria.find("z") == study.criteria.find("z")
    assert prepare(longer).raw["w"].to_dict() == {"A": 4, "B": 3, "D": 9, "E": 2}
    assert prepare(longer).in_period("2020").values.equals(prepare(study).values)
    then, now = (analyze(each, samples=200).overall.value for each in (study, longer.replace(period="2020")))
    assert now.tolist() == pytest.approx(then.tolist())
    assert "Ranked from the new data on: E." in revision.notes


def test_the_year_comes_from_the_headings_or_the_file_name_or_is_asked_for():
    study = read("Town,Jobs (2020),Parks (2020)\nAlba,1,5\nBra,2,3\nCeva,4,4\n")
    text = "Town,Jobs,Parks\nAlba,2,5\nBra,3,3\nCeva,4,6\n"
    longer = add_years(study, read(text, "towns_2021.csv")).study
    assert longer.data.periods == ("2020", "2021")
    assert [leaf.title for leaf in longer.criteria.leaves] == ["Jobs", "Parks"]
    with pytest.raises(DorError, match="which year the new figures"):
        add_years(study, read(text))
    with pytest.raises(DorError, match="Both tables are for 2020"):
        add_years(study, read(text), new_year="2020")


def test_a_panel_takes_revisions_and_says_that_its_scales_move():
    study = set_indicators(read(PANEL), ["Parks"], better="lower").with_preference(
        Cards.from_dict(deck("Overall", ("Alba", 1), ("Bra", 1)))
    )
    revision = add_years(study, read("Town,Year,Jobs\nAlba,2021,8\nAlba,2022,20\nBra,2021,5\nBra,2022,6\n"))
    longer, said = revision.study, " ".join(revision.notes)
    assert longer.data.series["Jobs"] == ((1, None, 8, 20), (3, 4, 5, 6))
    assert longer.period_of(longer.preferences[0]) == "2021"
    for words in ("revises 1 earlier value", "Without new figures: Parks", "earlier scores move"):
        assert words in said
    closed = prepare(next(iter(remedies(longer).values())).apply(longer).study)
    assert (closed.raw["Parks"].tolist(), closed.filled["Parks"].tolist()) == ([5, 1], [True, True])


def test_the_dashboard_bridges_a_series_and_names_what_starts_late():
    study = with_defaults(read(PANEL))
    prepared = prepare(study)
    assert prepared.in_period("2019").raw.loc["Alba", "Jobs"] == 3
    assert prepared.in_period("2019").filled.loc["Alba", "Jobs"]
    assert prepared.history.blocking() == {"2018": ["Parks"]}
    assert prepare(drop(study, ["Parks"]).study).history.periods == ("2018", "2019", "2021")
