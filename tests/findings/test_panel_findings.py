import numpy as np
import pytest

from dor_core import analyze, load_example
from dor_core.elicitation import Importance
from dor_core.figures import panel as figures
from dor_core.findings import panel
from dor_core.findings.panel import sentences
from dor_core.findings.panel.clustering import NO_CAMP, find_camps
from dor_core.findings.panel.tables import people_table
from dor_core.study import Person, people


def giving_x(study, *ranges, groups=None):
    """A person for each range of the weight of x. A is first above 0.5, and C is last between 0.4 and 0.6."""
    return study.replace(
        samples=1_000,
        people=[
            Person(
                name=f"P{place + 1}",
                group=groups and groups[place],
                preferences=[Importance(criterion="Overall", at_least={"x": low}, at_most={"x": high})],
            )
            for place, (low, high) in enumerate(ranges)
        ],
    )


@pytest.fixture
def two(case):
    return case("people_two_camps")


@pytest.fixture(scope="module")
def example():
    return analyze(load_example("italy_panel"), samples=1_200)


def test_opposed_people_without_doubt_are_all_disagreement_and_twins_none(two):
    assert panel.views(analyze(two)).disagreement == 1
    assert panel.views(analyze(giving_x(two, (0.0, 1.0), (0.0, 1.0)))).disagreement == 0


def test_disagreement_and_own_doubt_add_up_to_the_variance_of_the_groups_ranks(example):
    seen = panel.views(example)
    whole = example.overall.sampled_ranks.var(ddof=0)
    assert (seen.between + seen.within).sum() == pytest.approx(whole.sum(), rel=0.05)


def test_leaving_one_out_gives_what_leaving_them_out_does(two):
    study = people.edit_person(giving_x(two, (0.9, 1.0), (0.2, 0.3), (0.4, 0.5)), "P2", weight=1.5)
    table = panel.leaving_one_out(analyze(study))
    for name, leaders in table["leaders"].items():
        assert leaders == (analyze(people.edit_person(study, name, left_out=True)).overall.ranking.index[0],)
    assert table["changes_lead"].tolist() == [True, False, False]
    assert "Without P1, first place would go to B." in panel.summary(analyze(study))[0].text


@pytest.mark.parametrize("inference", ["literal", "fallible"])
def test_what_is_certain_for_whom(two, inference):
    study = two.replace(inference=inference)
    sure = panel.certainty(analyze(giving_x(study, (0.65, 1.0), (0.42, 0.48))))
    standing = {frozenset((row.higher, row.lower)): row.standing for row in sure.pairs.itertuples()}
    assert standing == {frozenset("AB"): "disputed", frozenset("AC"): "for everyone", frozenset("BC"): "disputed"}
    assert (sure.never_first, sure.proved) == (("C",), inference == "literal")
    ruled_out = sentences.on_certainty(analyze(giving_x(study, (0.65, 1.0), (0.42, 0.48))))[-1]
    assert ruled_out.endswith("and first place for C.")
    loose = panel.certainty(analyze(giving_x(study, (0.55, 1.0), (0.0, 1.0)))).standing
    assert (loose.at["A", "B"], loose.at["B", "C"]) == ("for someone", "for nobody")


def test_camps_are_found_where_they_are_planted_and_groups_are_tested_against_chance(two):
    ranges = [(0.8 + step / 100, 0.9 + step / 100) for step in range(5)] + [
        (0.1, 0.2 + step / 100) for step in range(4)
    ]
    analysis = analyze(giving_x(two, *ranges, groups="gggggmmmm"))
    assert panel.camps(analysis).members == {
        "Camp A": ("P1", "P2", "P3", "P4", "P5"),
        "Camp B": ("P6", "P7", "P8", "P9"),
    }
    named = panel.groups(analysis)
    assert (named.explained, named.ranks.loc["A"].tolist()) == (pytest.approx(1), [1, 3])
    assert named.by_chance == pytest.approx(1 / 126, abs=0.012)
    assert panel.groups(analyze(giving_x(two, *ranges, groups="gmgmgmgmg"))).by_chance > 0.5


def test_people_who_cluster_but_rank_alike_are_no_camps(two):
    assert panel.camps(analyze(giving_x(two, *[(0.7, 0.72)] * 3, *[(0.9, 0.92)] * 3))) is None


def test_one_cloud_is_seldom_cut_into_camps_and_a_stray_joins_none():
    random = np.random.default_rng(0)
    clouds = [random.normal(size=(size, 3)) * [3, 1, 0.3] for size in (5, 8, 12, 30) for _ in range(10)]
    assert sum(find_camps(cloud) is not None for cloud in clouds) <= 2
    labels = find_camps(np.vstack([random.normal(0, 0.3, (10, 2)), random.normal(5, 0.3, (10, 2)), [[-9, 9]]]))
    assert (len(set(labels[:10])), len(set(labels[10:20])), labels[-1]) == (1, 1, NO_CAMP)


def test_the_example_is_labelled_as_simulated_and_shows_its_two_leanings(example):
    assert "simulated" in example.study.title
    assert "simulated" in example.study.note
    assert panel.dividing_criteria(example).index[0] == "Circular economy"
    assert people_table(example)["Say"].sum() == pytest.approx(1)


@pytest.mark.parametrize("ranges", [[(0.7, 0.7)], [(0.7, 0.7)] * 2, [(0.0, 1.0), (0.9, 1.0)]])
def test_names_stay_text_in_every_chart_even_for_the_smallest_panels(two, ranges):
    study = people.edit_person(giving_x(two, *ranges, groups=["<b>g", "m"]), "P1", name="<i>P1")
    analysis = analyze(study)
    draw = (figures.ranks_by_person, figures.doubt_split, figures.importance_by_people, figures.certain_pairs)
    charts = [each(analysis) for each in draw]
    charts += [figures.bloc_ranks(analysis, named)] if (named := panel.groups(analysis)) else []
    for chart in charts:
        assert not any(text in str(chart.figure.to_dict()) for text in ("<i>P1", "<b>g"))
        assert "nan" not in chart.title
    assert panel.summary(analysis)


def test_every_finding_names_its_pillar_and_the_lead_comes_with_its_doubt(example):
    assert all("Innovation" in finding.text for finding in panel.summary(example, "Innovation"))
    lead = panel.summary(example)[0]
    share = example.overall.rank_acceptability.loc[lead.units[0]].iloc[0]
    assert f"It is first in {share:.0%} of the panel's weightings." in lead.text
