import pytest

from dor_core import DorError, limits
from dor_core.preparation import bring_back, drop, leave_out, prepare, renew, set_indicators, study_from_table
from dor_core.preparation.proposal import first_guess, with_answers, with_defaults, with_suspects_unused
from dor_core.preparation.renewal import beside
from dor_core.reading import Table, read_metadata, read_table, template_workbook
from dor_core.study.naming import with_names
from tests.preparation.small import judged, outline

METADATA = b"""iCode,iName,Direction,Unit,Denominator,Parent,Type
jobs,Jobs,1,posts,pop,Eco,Indicator
co2,Emissions,-1,t,,Env,Indicator
gone,Gone,1,,,Env,Indicator
Eco,Economy,1,,,Index,Aggregate
Env,Environment,1,,,Index,Aggregate
Index,Index,1,,,,Aggregate
"""


def new(units, columns, **more):
    return study_from_table(Table(units, columns, **more)).study


def test_the_template_gives_its_pillars_directions_and_units():
    study = study_from_table(read_table(template_workbook())).study
    assert [pillar.name for pillar in study.criteria.children] == ["Economy", "Environment"]
    waste = study.criteria.find("Waste")
    assert (waste.better, waste.unit, study.noun) == ("lower", "kg per person", ("region", "regions"))


def test_coinr_metadata_gives_the_tree_and_the_denominators():
    table = Table(["A", "B"], {"pop": [10, 40], "jobs": [5, 10], "co2": [3, 1]})
    revision = study_from_table(table, read_metadata(METADATA))
    assert outline(revision.study.criteria) == {"Index": [{"Economy": ["jobs"]}, {"Environment": ["co2"]}]}
    prepared = prepare(revision.study.replace(normalization="min_max"))
    assert (prepared.raw["jobs"].tolist(), prepared.values["co2"].tolist()) == ([0.5, 0.25], [0, 1])
    assert "gone" in revision.notes[0]
    with pytest.raises(DorError, match="divides 'jobs' by 'pop'"):
        study_from_table(Table(["A", "B"], {"jobs": [5, 10]}), read_metadata(METADATA))


def test_pillars_that_share_a_name_are_told_apart():
    pillars = {"Health": ("Health",), "a": ("X", "Other"), "b": ("Y", "Other")}
    study = new(["A", "B"], dict.fromkeys([*pillars, "Overall"], (1, 2)), pillars=pillars)
    assert outline(study.criteria) == {
        "Overall (pillar)": [
            {"Health (pillar)": ["Health"]},
            {"X": [{"Other (X)": ["a"]}]},
            {"Y": [{"Other (Y)": ["b"]}]},
            "Overall",
        ]
    }


def test_a_table_past_the_limits_of_a_tree_still_gives_a_study_and_says_how():
    names = [f"c{number}" for number in range(limits.INDICATORS + 3)]
    table = Table(["A", "B"], dict.fromkeys(names, (1, 2)), pillars={name: (f"p{name}",) for name in names})
    revision = study_from_table(table)
    assert (len(revision.study.criteria.children), len(revision.study.dropped)) == (limits.INDICATORS, 3)
    assert len(revision.notes) == 2


def test_names_suggest_directions_but_never_overrule_the_file():
    names = ["Unemployment rate", "Waste recycled", "Population", "Population with a degree", "Poverty"]
    study = new(["A", "B"], dict.fromkeys(names, (1, 2)), directions={"Poverty": "higher"})
    study = with_suspects_unused(study)
    tree = with_answers(study, first_guess(study)).criteria
    assert {leaf.name: leaf.better for leaf in tree.leaves} == {
        "Unemployment rate": "lower",
        "Waste recycled": "higher",
        "Population with a degree": "higher",
        "Poverty": "higher",
    }


def test_new_data_keeps_what_still_applies_and_names_the_rest():
    columns = {"W (2024)": [1, 2, 3, 4], "exports": [5, 6, 7, 8], "z": [2, 3, 4, 5], "extra": [1, 0, 1, 0]}
    revision = renew(judged(), new(["a", "Bee", "D", "E"], columns, codes=["aa", "bb", "dd", "ee"]))
    study = revision.study
    assert outline(study.criteria) == {"All": [{"P": ["W (2024)", "exports"]}, {"Q": ["z"]}, "extra"]}
    assert (study.criteria.find("z").log, study.criteria.find("exports").year) == (True, None)
    for settings in (study, *study.scenarios):
        assert [entry.units() for entry in settings.preferences] == [("a", "Bee", "D"), ()]
    said = " ".join(revision.notes)
    for words in ("Not in the new data, 1 unit: C", "B as Bee", "out of the ranking: y", "cannot stand without C"):
        assert words in said


def test_new_data_without_a_denominator_or_a_group_says_so():
    study = set_indicators(judged(), ["w"], denominator="y").replace(fill={"method": "group_mean", "group": "side"})
    revision = renew(study, new(list("ABCD"), {"w": [1, 2, 3, 4]}))
    assert (revision.study.fill, revision.study.criteria.find("w").denominator) == (study.fill, None)
    assert "no longer divided" in " ".join(revision.notes)
    assert "The groups by side are kept" in " ".join(revision.notes)
    strangers = renew(study, new(list("PQRS"), {"w": [1, 2, 3, 4]}))
    assert strangers.study.fill is None and "fill no gap" in " ".join(strangers.notes)
    with pytest.raises(DorError, match="none of this study's indicators"):
        renew(study, new(list("ABCD"), {"other": [1, 2, 3, 4]}))


def test_further_columns_join_a_study_and_its_units_stay_out():
    study = leave_out(judged(), ["C"]).study
    joined = beside(study, Table(["D", "C", "B", "A"], {"extra": [4, 3, 2, 1]}))
    larger = renew(study, study_from_table(joined).study).study
    assert prepare(larger).raw["extra"].to_dict() == {"A": 1, "B": 2, "D": 4}
    assert (larger.preferences, larger.criteria.find("P")) == (study.preferences, study.criteria.find("P"))


def test_what_was_dropped_stays_out_through_tables_that_lack_it_or_add_to_its_pillar():
    pillars = {"w": ("P",), "x": ("P",), "y": ("Q",), "z": ("Q",), "late": ("Q",)}

    def table(*names):
        return new(list("ABCD"), dict.fromkeys(names, (1, 2, 3, 4)), pillars=pillars)

    study = drop(judged(), ["Q", "x"]).study
    study = renew(renew(study, table("w", "y")).study, table(*pillars)).study
    assert outline(study.criteria) == {"All": [{"P": ["w"]}]}
    assert bring_back(study, ["z"]).study.criteria.find("z").log


def test_ranks_errors_and_indices_start_unused_and_can_be_taken_back():
    columns = dict.fromkeys(["a", "b", "se", "index"], (1, 2))
    errors = {"a": {"column": "se", "kind": "margin_95"}}
    study = new(["A", "B"], columns, not_indicators={"se": "a margin"}, indices={"index": ("a", "b")}, errors=errors)
    guesses = first_guess(study)
    assert guesses["why"].tolist() == ["", "", "a margin", "a ready-made index of a and b"]
    assert outline(study.criteria) == {"Overall": ["a", "b"]}
    assert study.criteria.find("a").error.to_dict() == errors["a"]
    assert outline(with_answers(study, guesses.assign(use=True)).criteria) == {"Overall": list(columns)}


def test_a_stated_error_follows_its_column_or_is_said_to_go():
    study = set_indicators(judged(), ["w"], error={"column": "y"})
    study = set_indicators(study, ["x"], error={"percent": 5})
    renamed = renew(study, new(list("ABCD"), dict.fromkeys(["w", "x", "Y 2024"], (1, 2, 3, 4)))).study.criteria
    assert (renamed.find("w").error.column, renamed.find("x").error.percent) == ("Y 2024", 5)
    without = renew(study, new(list("ABCD"), {"w": [1, 2, 3, 4]}))
    assert without.study.criteria.find("w").error is None
    assert "w has no stated error now" in " ".join(without.notes)


def test_a_study_begun_in_the_dashboard_raises_no_warning_on_gaps_or_far_out_values():
    columns = {"patents": [*[1, 2] * 19, 900, 1100], "jobs": [None, *range(39)], "Population": range(1, 41)}
    study = new([f"U{row}" for row in range(40)], columns, groups={"side": ["n", "s"] * 20})
    study = with_defaults(with_answers(study, first_guess(study))).replace(fill={"method": "median"})
    assert (study.inference, study.data_doubt, study.group_weight) == ("fallible", True, "Population")
    assert [(notice.code, notice.is_remark) for notice in prepare(study).notices] == [("gaps_filled", True)]


def test_a_table_of_codes_keeps_them_and_gets_their_names():
    study = new(["ITC4", "ITF3", "FR10"], {"x": [1, 2, 3]})
    assert study.data.alternatives == ("ITC4", "ITF3", "FR10")
    assert with_names(study).data.alternatives[0] == "Lombardia (ITC4)"
