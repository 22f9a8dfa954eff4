import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from benchmarks.hidden_cells import trial, with_equal_weights
from dor_core import DorError, Study, analyze
from dor_core.doubt import doubt_about, proviso
from dor_core.preparation import prepare, set_indicators


def made_up(units, indicators, seed=0, *, skewed=False):
    """Indicators that share one factor, and another in groups of four."""
    random = np.random.default_rng(seed)
    groups = random.normal(size=(units, indicators))[:, np.arange(indicators) // 4]
    table = 0.7 * random.normal(size=(units, 1)) + 0.5 * groups + 0.5 * random.normal(size=(units, indicators))
    return pd.DataFrame(np.exp(table) if skewed else table).add_prefix("x").add_prefix("u", axis=0)


def with_gaps(units=12, **settings):
    table = made_up(units, 4)
    table.iloc[0, 0] = table.iloc[0, 2] = table.iloc[3, 1] = np.nan
    leaves = [{"name": name} for name in table]
    tree = {"name": "All", "children": [{"name": "P", "children": leaves[:2]}, {"name": "Q", "children": leaves[2:]}]}
    return with_equal_weights(table).replace(criteria=tree, preferences=(), samples=300, data_doubt=True, **settings)


@pytest.mark.parametrize(
    ("units", "indicators", "skewed", "trials", "widest"),
    [(150, 12, False, 2, 22), (150, 12, True, 2, 24), (20, 100, False, 6, 3), (20, 8, True, 10, 6)],
)
def test_likely_ranks_hold_the_true_rank_of_units_with_hidden_cells(units, indicators, skewed, trials, widest):
    tables = (made_up(units, indicators, seed, skewed=skewed) for seed in range(trials))
    found = pd.concat(trial(table, seed, data_doubt=True, samples=500) for seed, table in enumerate(tables))
    assert found.held.mean() >= 0.9
    assert found.width.mean() <= widest


@pytest.mark.parametrize(("units", "indicators"), [(20, 100), (60, 20)])
def test_the_drawn_values_are_neither_too_sure_nor_too_wide(units, indicators):
    inside = []
    for seed in range(4):
        table = made_up(units, indicators, seed, skewed=True)
        hidden = np.random.default_rng(seed).random(table.shape) < 0.15
        prepared = prepare(with_equal_weights(table.mask(hidden), normalization="none"))
        drawn = doubt_about(prepared).tables(prepared.values.to_numpy(), np.arange(400))[:, hidden]
        low, high = np.quantile(drawn, [0.1, 0.9], axis=0)
        inside += [*((low <= table.to_numpy()[hidden]) & (table.to_numpy()[hidden] <= high))]
    assert np.mean(inside) == pytest.approx(0.8, abs=0.05)


@pytest.mark.parametrize("kind", ["weighted_sum", "piecewise_linear", "general_additive", "choquet"])
def test_each_draw_is_its_own_weights_on_its_own_table(kind):
    analysis = analyze(with_gaps(model={"kind": kind}))
    problem, draws = analysis.problem, analysis.draws
    tables = draws.doubt.tables(problem.values, np.arange(300))
    assert np.ptp(tables, axis=0).astype(bool).sum() == 3
    for node in analysis:
        features = np.array([problem.model.features(table, problem.members(node)) for table in tables])
        assert draws.values(node) == pytest.approx(np.einsum("duw,dw->du", features, draws.weights) / problem.unit)
    assert draws.of_unit("All", 0) == pytest.approx(draws.values("All")[:, 0])


def test_doubt_is_seeded_and_leaves_weights_and_proofs_alone():
    study = with_gaps()
    first, again, known = (analyze(each).overall for each in (study, study, study.replace(data_doubt=False)))
    assert first.sampled_ranks.equals(again.sampled_ranks)
    assert not first.sampled_ranks.equals(known.sampled_ranks)
    assert first.necessary.equals(known.necessary)
    assert analyze(study, seed=5).draws.scores() == pytest.approx(analyze(study).draws.scores())


def test_nothing_to_doubt_changes_nothing():
    study = with_equal_weights(made_up(10, 4)).replace(preferences=(), samples=200)
    doubting = analyze(study.replace(data_doubt=True))
    assert doubting.draws.doubt is None
    assert doubting.overall.sampled_ranks.equals(analyze(study).overall.sampled_ranks)


def two_units(error, **columns):
    data = {"alternatives": ["A", "B"], "columns": {"x": [52.0, 50.0], **columns}}
    tree = {"name": "All", "children": [{"name": "x", "error": error}]}
    return Study.from_dict({"data": data, "criteria": tree, "normalization": "none", "data_doubt": True})


@pytest.mark.parametrize(
    ("error", "errors", "spread"),
    [
        ({"column": "e"}, [3.0, 4.0], 5),
        ({"column": "e", "kind": "margin_95"}, [3 * 1.96, 4 * 1.96], 5),
        ({"column": "e"}, [3.0, None], 18**0.5),
        ({"percent": 2}, [0.0, 0.0], np.hypot(1.04, 1)),
    ],
)
def test_a_stated_error_gives_the_chance_that_the_normal_distribution_does(error, errors, spread):
    analysis = analyze(two_units(error, e=errors))
    assert analysis.overall.pairwise_winning.at["A", "B"] == pytest.approx(norm.cdf(2 / spread), abs=0.02)
    assert [notice.code for notice in analysis.draws.notices] == ["error_not_stated"] * (None in errors)


def test_a_stated_error_is_divided_as_its_value_is():
    study = set_indicators(two_units({"column": "e"}, e=[3.0, 4.0], d=[10.0, 10.0]), ["x"], denominator="d")
    assert analyze(study).overall.pairwise_winning.at["A", "B"] == pytest.approx(norm.cdf(0.4), abs=0.02)


def test_an_empty_column_of_errors_is_refused():
    with pytest.raises(DorError, match="'e' is empty"):
        _ = analyze(two_units({"column": "e"}, e=[None, None])).overall.ranking


def over_years(series, **settings):
    rows = {f"x{j}": pd.DataFrame(one).astype(object).where(~np.isnan(one), None) for j, one in enumerate(series)}
    periods = [str(2000 + year) for year in range(series.shape[2])]
    data = {
        "alternatives": [f"u{unit}" for unit in range(series.shape[1])],
        "columns": {name: table.iloc[:, -1].tolist() for name, table in rows.items()},
        "series": {name: table.to_numpy().tolist() for name, table in rows.items()},
        "periods": periods,
        "period": periods[-1],
    }
    tree = {"name": "All", "children": [{"name": name} for name in rows]}
    usual = {"normalization": "none", "fill": {"method": "median"}, "data_doubt": True}
    return Study.from_dict({"data": data, "criteria": tree, **usual, **settings})


@pytest.mark.parametrize("series_fill", [None, "interpolate"])
def test_a_gap_in_a_series_is_drawn_from_the_unit_s_other_years(series_fill):
    random = np.random.default_rng(0)
    true = 20 + 3 * made_up(60, 4).to_numpy().T[..., None] + random.normal(0.3, 0.2, (4, 60, 10)).cumsum(axis=2)
    hidden = random.random(true.shape) < 0.3
    hidden[0], hidden[1, :5] = False, True
    prepared = prepare(over_years(np.where(hidden, np.nan, true), series_fill=series_fill))
    doubt, periods = doubt_about(prepared), prepared.history.periods
    by_year = [doubt.tables(prepared.in_period(year).values.to_numpy(), np.arange(400), year) for year in periods]
    drawn = np.transpose(by_year, (1, 3, 2, 0))
    low, high = np.quantile(drawn, [0.05, 0.95], axis=0)
    assert ((low <= true) & (true <= high))[hidden].mean() == pytest.approx(0.9, abs=0.04)
    assert (high - low)[2:][hidden[2:]].mean() < 1
    # A series that is wholly missing has an unknown level, and still moves as series do.
    assert (high - low)[1, :5].min() > 4
    assert np.diff(drawn[:, 1, :5], axis=-1).std() == pytest.approx(0.2, abs=0.05)


def test_a_panel_shares_the_tables_among_its_people():
    people = [{"name": "A", "preferences": []}, {"name": "B", "preferences": []}]
    analysis = analyze(with_gaps(people=people))
    assert analysis.people["A"].draws.doubt is analysis.people["B"].draws.doubt is not None
    assert not analysis.overall.sampled_ranks.equals(
        analyze(with_gaps(people=people).replace(data_doubt=False)).overall.sampled_ranks
    )


def test_the_proviso_names_only_the_filled_values_behind_the_claim():
    prepared = prepare(with_gaps())
    assert proviso(prepared) == "This takes 3 filled values as known, for u0 and u3."
    assert proviso(prepared, "Q", ["u0", "u5"]) == "This takes 1 filled value as known, for u0."
    assert proviso(prepared, "Q", ["u3", "u5"]) == ""
    assert proviso(prepare(two_units({"percent": 5}))) == "This leaves the stated errors aside."


def test_read_literally_a_proof_also_rests_on_the_filled_values_of_judged_units():
    judged = with_gaps().replace(preferences=[{"criterion": "P", "method": "pairwise", "comparisons": [["u3", "u4"]]}])
    assert (
        proviso(prepare(judged), "Q", ["u5"]) == "This rests on judgements of u3, whose figures are partly filled in."
    )
    assert proviso(prepare(judged.replace(inference="fallible")), "Q", ["u5"]) == ""
