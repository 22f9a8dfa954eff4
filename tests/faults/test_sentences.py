"""No sentence says more, or less, than is so."""

import pandas as pd
import pytest

from dor_core import analyze, figures, findings, load_example
from dor_core.findings.profile import exact_range, standing
from dor_core.reports import html_brief, record
from tests import simulate
from tests.preparation.small import study_of
from tests.reports.page import Page

OF_A_NODE = (
    *("ranking", "rank_map", "rank_spread", "rank_acceptability", "pairwise_winning", "relation", "necessary"),
    *("possible", "hasse_diagram", "expected_rank", "importance"),
)
OF_A_UNIT = (figures.rank_distribution, figures.profile_pillars, figures.profile_indicators)


def said(analysis, node=None):
    return {finding.kind: finding.text for finding in findings.summary(analysis, node)}


@pytest.mark.parametrize("inference", ["literal", "fallible"])
@pytest.mark.parametrize("model", ["weighted_sum", "piecewise_linear", "general_additive", "choquet"])
def test_mirror_images_share_their_rank_under_any_seed(awkward, model, inference):
    study = awkward("wrong_seed_breaks_tie").replace(model={"kind": model}, inference=inference)
    for seed in range(3):
        analysis = analyze(study, samples=500, seed=seed)
        assert analysis.overall.barycenter_rank.to_dict() == {"A": 1, "B": 1, "C": 3, "D": 3}
    assert said(analysis)["first"].endswith("Under the average weighting, A and B are joint first.")


def test_mirror_images_share_their_rank_under_mirrored_judgements_only():
    columns = {"x": [9, 1, 8, 2, 4], "y": [1, 9, 2, 8, 4]}
    both = [["C", "E"], ["D", "E"]]
    for comparisons, is_level in ((both, True), (both[:1], False)):
        study = study_of(columns, preferences=[{"criterion": "All", "method": "pairwise", "comparisons": comparisons}])
        for seed in range(3):
            ranks = analyze(study, samples=500, seed=seed).overall.barycenter_rank
            assert (ranks["A"] == ranks["B"]) == is_level


def test_without_judgements_the_average_weighting_is_exact():
    analysis = analyze(study_of({"x": [5, 4, 0], "y": [3, 4, 0], "z": [1, 1, 0]}, normalization="none"))
    assert analysis.barycenter.tolist() == pytest.approx([1 / 3] * 3, abs=1e-12)
    assert analysis.overall.barycenter_rank.tolist() == [1, 1, 3]


@pytest.mark.parametrize(("second", "is_close"), [(5.001, True), (4, False)])
def test_a_lead_within_the_sampling_error_is_not_called_a_lead(second, is_close):
    bounded = {"criterion": "All", "method": "importance", "at_least": {"x": 0.1, "y": 0.1}}
    study = study_of({"x": [9, second, 0], "y": [1, 5, 0]}, normalization="none", preferences=[bounded])
    analysis = analyze(study, samples=500)
    assert ("too close to tell which is first" in said(analysis)["first"]) == is_close
    assert ("too close to B" in standing(analysis, "A")) == is_close


def test_twins_are_named_together(awkward):
    text = said(analyze(awkward("twins_last")))
    for place in ("first", "last"):
        assert "A and B" in text[place] and "C and D" in text[place]


def test_a_unit_that_is_first_at_best_has_nobody_surely_ahead_of_it(awkward):
    analysis = analyze(awkward("surely_ahead"), samples=300)
    brief = Page(html_brief(analysis, "B")).text
    assert "1st at best" in brief and "Never behind it: A." in brief
    assert "surely ahead" not in brief.lower()


def test_pillars_on_which_a_unit_does_equally_well_are_named_together():
    table = pd.DataFrame({"a": [3, 2, 1], "b": [3, 1, 2], "c": [1, 2, 3]}, ["A", "B", "C"], dtype=float)
    study = simulate.study_of(table, 3)
    first, second, third = (pillar.title for pillar in study.criteria.children)
    title = figures.profile_pillars(analyze(study, samples=200), "A").title
    assert title == f"A does best on {first} and {second} (1st) and worst on {third} (3rd)"


def test_every_sentence_on_a_pillar_names_it():
    analysis = analyze(load_example(), samples=500)
    for pillar in analysis.study.criteria.children:
        lines = [*said(analysis, pillar.name).values(), exact_range(analysis, "Lazio", pillar.name)]
        lines += [standing(analysis, "Lazio", pillar.name)]
        lines += [findings.duel(analysis, "Lazio", rival, pillar.name).verdict for rival in ("Marche", "Calabria")]
        assert all(f" on {pillar.title}" in line for line in lines)
        charts = [getattr(figures, name)(analysis, pillar.name) for name in OF_A_NODE]
        charts += [draw(analysis, "Lazio", pillar.name) for draw in OF_A_UNIT]
        charts += [figures.gap(analysis, "Lazio", "Marche", pillar.name)]
        assert [chart.title for chart in charts if pillar.title not in chart.title] == []


def test_the_method_tells_of_the_judgements_that_were_given_and_of_what_is_sampled(awkward):
    unjudged, stated, carded = (
        " ".join(record.method(awkward(name))) for name in ("twins_last", "same_as_statement", "same_as_ratio_deck")
    )
    assert "no judgement has been given" in unjudged and "judgements were given" not in unjudged
    assert "uniform sample of those weightings" in stated and "card" not in stated.replace("Deck-of-cards", "")
    assert "uniform sample of those weightings" not in carded and "together with the worth of a card" in carded
