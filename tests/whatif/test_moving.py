import numpy as np
import pandas as pd
import pytest

from dor_core import DorError, analyze, load_example
from dor_core.figures.targets import describe_answer, needed_changes, rounded_enough
from dor_core.figures.whatif import rank_response
from dor_core.whatif import Mover, moving
from tests.doubt.test_doubt import with_gaps
from tests.simulate import judged_study, study_of

MODELS = ["weighted_sum", "piecewise_linear", "choquet", "general_additive"]


@pytest.fixture(scope="module")
def italy():
    return analyze(load_example(), samples=1000)


def on_target(mover, name, value, rank):
    return (mover.ranks({name: value}) <= rank).mean()


@pytest.mark.parametrize("node", ["Overall", "Innovation"])
def test_without_a_move_the_ranks_are_the_studys(italy, node):
    for unit in ("Lombardy", "Marche", "Molise"):
        assert (Mover(italy, unit, node).ranks() == italy[node].sampled_ranks[unit]).all()


def test_moved_ranks_match_a_calculation_from_the_table(italy):
    leaves = italy.study.criteria.leaves
    table = italy.study.data.to_frame()[[leaf.name for leaf in leaves]]
    moved, values = table.copy(), {"waste_per_capita": 400.0, "epo_patents": 900.0}
    moved.loc["Marche", list(values)] = list(values.values())
    signs = [-1 if leaf.better == "lower" else 1 for leaf in leaves]
    scores = (0.5 + signs * (moved - table.mean()) / table.std(ddof=0) / 6).clip(0, 1) @ italy.samples.T
    mover = Mover(italy, "Marche")
    assert (mover.ranks(values) == scores.rank(ascending=False, method="min").loc["Marche"]).all()
    assert mover.outside(values) == ["epo_patents"]
    assert [mover.is_capped(name, value) for name, value in values.items()] == [False, True]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("normalization", ["six_sigma", "min_max", "percentile_rank"])
def test_each_answer_reaches_the_target_and_a_slightly_smaller_change_does_not(model, normalization):
    study = judged_study(9, 4, 2, model=model, references=2, blur=None)
    tree = study.criteria.to_dict()
    tree["children"][0]["children"][0]["better"] = "lower"
    analysis = analyze(
        study.replace(criteria=tree, normalization=normalization, preferences=study.preferences[2:]), samples=400
    )
    answered = refused = 0
    for node in ("Overall", "Pillar 1"):
        for place, rank, confidence in [(4, 3, 0.5), (8, 1, 1.0), (6, 5, 0.9)]:
            mover = Mover(analysis, analysis[node].ranking.index[place], node)
            for name, row in mover.what_it_takes(rank, confidence).iterrows():
                if np.isnan(row.needed):
                    refused += 1
                    assert on_target(mover, name, row.limit, rank) == row.share < confidence
                    continue
                answered += 1
                assert on_target(mover, name, row.needed, rank) == row.share >= confidence
                assert on_target(mover, name, float(rounded_enough(row.now, row.needed)), rank) >= confidence
                assert abs(float(rounded_enough(row.now, row.needed)) - row.needed) <= 0.01 * abs(row.change)
                assert on_target(mover, name, row.needed - 1e-5 * row.change, rank) < confidence
                assert (row.change < 0) == (name == "Indicator 1")
    assert answered and refused


def test_drawing_level_is_enough_because_ties_share_the_better_rank():
    table = pd.DataFrame({"x": [10.0, 7.0, 7.0, 2.0]}, list("abcd"))
    mover = Mover(analyze(study_of(table, 0).replace(normalization="min_max"), samples=10), "d")
    assert mover.what_it_takes(2, 1.0).needed["x"] == pytest.approx(7)
    assert set(mover.ranks({"x": 7})) == {2}
    assert mover.what_it_takes(4).change["x"] == 0


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([0.99999, 0.999951234, 0.99991], "up from 0.99991 to 0.9999513"),
        ([9e6, 1234567.4, 0.0], "up from 0 to 1,234,568"),
        ([3e-9, -1e-9 / 3, -2e-9], "up from -0.000000002 to -0.0000000003333"),
    ],
)
def test_answers_are_worded_with_the_figures_that_they_need(values, words):
    study = study_of(pd.DataFrame({"x": values}, list("abc")), 0).replace(normalization="min_max")
    mover = Mover(analyze(study, samples=10), "c")
    assert describe_answer(mover, mover.what_it_takes(2).iloc[0]) == words


def test_no_answer_asks_for_negative_waste_or_over_100_percent():
    analysis = analyze(load_example().replace(normalization="min_max", preferences=[]), samples=400)
    answers = Mover(analysis, "Molise").what_it_takes(1, 0.5)
    assert answers.limit[["waste_per_capita", "separate_collection"]].tolist() == [0, 100]
    assert answers.needed[["waste_per_capita", "separate_collection"]].isna().all()
    assert answers.outside["epo_patents"]


def test_a_large_study_is_worked_in_blocks_to_the_same_end(italy, monkeypatch):
    whole = Mover(italy, "Marche")
    expected = whole.ranks({"epo_patents": 100}), whole.what_it_takes(6)
    monkeypatch.setattr(moving, "_KEPT_CELLS", 0)
    monkeypatch.setattr("dor_core.analysis.draws._BLOCK_CELLS", 700)
    blocked = Mover(italy, "Marche")
    assert (blocked.ranks({"epo_patents": 100}) == expected[0]).all()
    pd.testing.assert_frame_equal(blocked.what_it_takes(6), expected[1])


def test_titles_say_what_the_numbers_show(italy):
    mover = Mover(italy, "Veneto")
    assert italy.overall.ranking.loc["Veneto", ["rank_from", "rank_to"]].tolist() == [1, 3]
    assert rank_response(mover, {}).title == "Veneto is likely to rank 1st to 3rd"
    assert (
        rank_response(mover, {}).table["As it is"].tolist() == italy.overall.rank_acceptability.loc["Veneto"].tolist()
    )
    assert "already ranks 3rd or better" in needed_changes(mover, 3, 0.9).title
    assert needed_changes(Mover(italy, "Molise"), 1, 0.9).title.startswith("No single indicator")


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda mover: mover.ranks({"waste_per_capita": 1}), "not an indicator under 'Innovation'"),
        (lambda mover: mover.ranks({"epo_patents": float("nan")}), "European patents cannot be nan"),
        (lambda mover: mover.what_it_takes(21), "from 1 to 20"),
        (lambda mover: mover.what_it_takes(3, 90), "not a share"),
        (lambda mover: Mover(mover.analysis, "Marhce"), "Did you mean 'Marche'"),
    ],
)
def test_bad_questions_are_refused(italy, ask, message):
    with pytest.raises(DorError, match=message):
        ask(Mover(italy, "Marche", "Innovation"))


@pytest.mark.parametrize("kind", ["weighted_sum", "piecewise_linear", "general_additive", "choquet"])
def test_a_value_that_is_set_for_a_drawn_gap_counts_as_known(kind):
    analysis = analyze(with_gaps(model={"kind": kind}, inference="fallible"))
    problem, draws, mover = analysis.problem, analysis.draws, Mover(analysis, "u3")
    assert analysis.prepared.normalize("x1", [mover.indicators.now["x1"]]) == pytest.approx(draws.scores()[3, 1])
    rank = max(1, analysis.overall.barycenter_rank["u3"] - 1)
    needed = mover.what_it_takes(rank, 0.6).needed.fillna(mover.indicators.highest)["x1"]
    tables = draws.doubt.tables(problem.values, np.arange(len(draws.weights)))
    tables[:, 3, 1] = analysis.prepared.normalize("x1", [needed])[0]
    features = np.array([problem.model.features(table, problem.members("All")) for table in tables])
    values = np.einsum("duw,dw->du", features, draws.weights)
    ranks = 1 + (values > values[:, [3]] + 1e-7).sum(axis=1)
    assert (mover.ranks({"x1": needed}) == ranks).mean() > 0.99
    answer = mover.what_it_takes(rank, 0.6).loc["x1"]
    assert answer.change != 0
    assert np.isnan(answer.needed) or (ranks <= rank).mean() == pytest.approx(answer.share, abs=0.01)
