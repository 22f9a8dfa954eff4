import json

import numpy as np
import pandas as pd
import pytest
from scipy.stats import rankdata

from dor_core import DorError, analyze, on_progress
from dor_core.audit import audit_result
from dor_core.audit.choices import choices, finished_choices
from dor_core.audit.coherence import coherence
from dor_core.audit.directions import doubtful_directions
from dor_core.audit.fixes import fixes
from dor_core.audit.sources import sources_of_doubt
from dor_core.audit.verdict import fate
from dor_core.cli import main
from dor_core.formula import formula_index
from dor_core.preparation import drop, set_indicators
from dor_core.preparation.prepared import draft
from dor_core.reports.topics import audit as topic
from tests.simulate import study_of

GEOMETRIC = {"nodes": {"Overall": {"mean": "geometric"}}}


def table(units=60, indicators=6, seed=0, noise=0.6):
    random = np.random.default_rng(seed)
    values = 10 + random.normal(size=(units, 1)) + noise * random.normal(size=(units, indicators))
    return pd.DataFrame(values).add_prefix("x").add_prefix("u", axis=0)


def study(values, pillars=2, unused=None, **settings):
    made = study_of(values.astype(object).where(values.notna(), None), pillars)
    data = made.data.replace(columns=made.data.columns | (unused or {}))
    return made.replace(**{"data": data, "samples": 200, "normalization": "min_max", **settings})


def test_coherence_agrees_with_the_textbook_formulas():
    weights = {"nodes": {"Overall": {"weights": {"Pillar 1": 3, "Pillar 2": 1}}}}
    analysis = analyze(study(table(), formula=weights))
    found, scores = coherence(analysis), analysis.prepared.values.to_numpy()
    first, second = scores[:, :3], scores[:, 3:]
    whole = 0.75 * first.mean(axis=1) + 0.25 * second.mean(axis=1)
    without = 0.75 * first[:, 1:].mean(axis=1) + 0.25 * second.mean(axis=1)
    assert found.criteria.loc["x0"].drop(["correlation_from", "correlation_to"]).to_dict() == pytest.approx(
        {
            "correlation_with_parent": np.corrcoef(first[:, 0], first.mean(axis=1))[0, 1],
            "correlation_with_overall": np.corrcoef(first[:, 0], whole)[0, 1],
            "weight": 0.25,
            "influence": 0.25 * np.cov(first[:, 0], whole)[0, 1] / whole.var(ddof=1),
            "rank_change_without": np.abs(rankdata(whole) - rankdata(without)).mean(),
        }
    )
    covariance = np.cov(first.T)
    alpha = 1.5 * (1 - np.trace(covariance) / covariance.sum())
    share = np.linalg.svd((first - first.mean(axis=0)) / first.std(axis=0))[1][0] ** 2 / first.size
    assert found.pillars.loc["Pillar 1"].tolist() == pytest.approx([alpha, share, 1])


def test_a_barycenter_of_fixed_weights_is_audited_as_that_formula_is():
    plain = study(table())
    equal = {"method": "importance", "criterion": "Overall", "at_most": dict.fromkeys(table(), 1 / 6)}
    by_formula, by_barycenter = (
        coherence(analyze(plain.replace(**keys))) for keys in ({"formula": {}}, {"preferences": [equal]})
    )
    pd.testing.assert_frame_equal(by_formula.criteria, by_barycenter.criteria)
    pd.testing.assert_frame_equal(by_formula.pillars, by_barycenter.pillars)


def test_two_wrong_directions_are_both_found_and_no_right_one():
    values = table(indicators=5, noise=0.4)
    values[["x1", "x3"]] *= -1
    values.iloc[:4, 1] = np.nan
    assert set(doubtful_directions(draft(study(values, 0))).index) == {"x1", "x3"}


def test_unrelated_indicators_on_twenty_units_seldom_raise_an_alarm():
    alarms = [len(doubtful_directions(draft(study(table(20, 30, seed, noise=99), 5)))) for seed in range(20)]
    assert sum(map(bool, alarms)) <= 4


def test_each_planted_fault_gets_a_fix_that_clears_it():
    values, population = table(indicators=8), np.random.default_rng(1).uniform(1, 30, 60)
    values["x0"] *= -1
    values["x1"] *= population
    values["x5"] = 2 * values["x4"]
    values.loc["u0", "x6"] = 60
    values.loc["u1", ["x2", "x3", "x7"]] = np.nan
    faulty = study(values, unused={"Population": population.tolist()}, formula={}, fill={"method": "median"})
    found = {fix.code: fix for fix in fixes(analyze(faulty))}
    assert {code: fix.concerns for code, fix in found.items()} == {
        "opposed": ("x0",),
        "size": ("x1",),
        "data_taken_as_known": (),
        "mostly_filled": ("u1",),
        "outliers": ("x6",),
        "doubled": ("x4", "x5"),
    }
    for code, fix in found.items():
        assert code not in {left.code for left in fixes(analyze(fix.apply(faulty).study))}
    assert fixes(analyze(study(table()))) == ()


def test_an_indicator_is_silent_only_among_units_enough_to_show_it():
    def silent(units):
        values, noise = table(units, 12), np.random.default_rng(3).normal(size=units)
        rest = values.iloc[:, 1:].mean(axis=1)
        values["x0"] = noise - np.polyfit(rest, noise, 1)[0] * rest
        return coherence(analyze(study(values, 0, formula={}))).silent

    assert (silent(600), silent(12)) == (("x0",), ())


def test_each_variant_gives_the_ranks_of_that_study():
    official = study(table(), formula={"nodes": {"Overall": {"mean": "geometric"}}, "floor": 0.01})
    tried = choices(analyze(official))
    for label, other in {
        "Scores by percentile rank": official.replace(normalization="percentile_rank"),
        "The arithmetic mean at the top": official.replace(formula={}),
        "Without x2": drop(official, ["x2"]).study,
        "Without Pillar 2": drop(official, ["Pillar 2"]).study,
    }.items():
        assert tried.ranks[label].to_dict() == formula_index(other).ranks["Overall"].to_dict()
    first = tried.units.index[0]
    assert set(tried.claims[0].broken_by) == set(tried.ranks.columns[tried.ranks.loc[first] > 1])
    assert (tried.units["rank_to"] == np.maximum(tried.ranks.max(axis=1), tried.units["rank"])).all()
    assert tried.noise == 0


A_OVER_B = study(
    pd.DataFrame({"x": [1.0, 0.0, 0.6], "y": [0.0, 1.0, 0.6]}, list("ABC")),
    0,
    preferences=[{"criterion": "Overall", "method": "pairwise", "comparisons": [["A", "B"]]}],
)


def test_a_variant_that_cannot_run_is_counted_and_named():
    result = audit_result(analyze(A_OVER_B))
    assert "B is better" in result["choices"]["failed"]["Without x"]
    assert "1 variant could not run: Without x." in result["verdict"]
    assert "Without y" in result["choices"]["variants"]


def test_the_report_refits_nothing_and_an_interrupted_audit_goes_on():
    analysis, shares = analyze(A_OVER_B), []
    assert "not refitted" in next(iter(topic.TOPIC.report(analysis))).blocks[-1].text
    assert finished_choices(analysis) is None

    def stop_halfway(task, share):
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError), on_progress(stop_halfway):
        choices(analysis)
    with on_progress(lambda task, share: shares.append(share)):
        choices(analysis)
    early = [share for share in shares if share < 0.5]
    assert len(early) == len(set(early)), "A variant that is fitted again reports more than once."
    assert "Audit, choices" in [sheet.name for sheet in topic.TOPIC.sheets(analysis)]


def test_each_source_of_doubt_varies_alone():
    values = pd.DataFrame({"x": [1.0, 0.0, 0.5, 0.45], "y": [0.0, 1.0, 0.5, 0.45]}, list("ABCD"))
    people = [
        {"name": name, "preferences": [{"method": "importance", "criterion": "Overall", "at_least": {name: 0.9}}]}
        for name in values
    ]
    panel = study(values, 0, people=people)
    sources = sources_of_doubt(analyze(panel), "A")
    assert sources.loc["disagreement"].tolist() == [1, 4]
    assert list(sources.index) == ["judgements", "disagreement", "method"]
    alone = panel.for_person("x")
    assert sources_of_doubt(analyze(alone), "C").loc["judgements"].tolist() == [2, 2]
    erring = sources_of_doubt(analyze(set_indicators(alone, ["x"], error={"percent": 10})), "C")
    assert erring.loc[["judgements", "data"]].to_numpy().tolist() == [[2, 2], [2, 3]]
    with pytest.raises(DorError, match="not among"):
        sources_of_doubt(analyze(alone), "E")


@pytest.mark.parametrize(
    "awkward",
    [
        study(table(2, 1), 0),
        study(table(6, 4).assign(x0=1.0, x1=1.0), formula={}),
        study(table(5, 2) * 0, 0, formula={}),
        study(table(6, 2).mask(np.arange(12).reshape(6, 2) < 3), 0, formula={"gaps": "skip"}, fill={"method": "mean"}),
        study(table(6, 2), 0, formula={"nodes": {"Overall": {"weights": {"x0": 0}}}}),
        study(table(8, 3), 0, model={"kind": "choquet"}, inference="fallible"),
        study(table(6, 4).assign(x0=[-1.0, 2, 3, 4, 5, 6]), normalization="none", formula=GEOMETRIC),
    ],
    ids=["smallest", "constant pillar", "all level", "a unit without values", "a zero weight", "choquet", "below zero"],
)
def test_the_command_and_the_report_take_awkward_studies(awkward, tmp_path, capsys):
    awkward.save(path := tmp_path / "study.json")
    assert main(["audit", str(path), "--json", "--unit", "u1"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert list(result["criteria"]) == [node.name for node in awkward.criteria.walk()]
    assert main(["audit", str(path), "--quick"]) == 0
    assert result["verdict"][-1] in capsys.readouterr().out
    analysis = analyze(awkward)
    assert len([*topic.TOPIC.report(analysis)]) == 2
    assert len([*topic.TOPIC.sheets(analysis)]) >= 2


def test_a_fix_that_would_leave_no_result_is_not_offered():
    values = table(indicators=3, noise=0.2)
    values["x0"] *= -1
    worst, best = values["x1"].idxmin(), values["x1"].idxmax()
    plain = study(values, 0)
    judged = plain.replace(preferences=[{"criterion": "Overall", "method": "pairwise", "comparisons": [[worst, best]]}])
    assert "opposed" in {fix.code for fix in fixes(analyze(plain))}
    assert "opposed" not in {fix.code for fix in fixes(analyze(judged))}
    assert list(coherence(analyze(judged)).opposed.index) == ["x0"]


def test_a_variant_that_loses_a_person_is_named_and_not_averaged_over_the_rest():
    people = [{"name": "Ada", "preferences": A_OVER_B.preferences}, {"name": "Bo", "preferences": []}]
    failed = choices(analyze(A_OVER_B.replace(preferences=(), people=people))).failed
    assert list(failed) == ["Without x"]
    assert "no result for Ada" in failed["Without x"]


def test_the_methods_give_a_verdict_before_the_omissions_are_tried():
    analysis = analyze(study(table(), formula={}))
    early = choices(analysis, omissions=False)
    assert finished_choices(analysis) is None
    whole = choices(analysis)
    assert early.units["method_to"].equals(whole.units["method_to"])
    first = whole.units.index[0]
    methods, omissions = (
        (whole.ranks.loc[first, labels] == 1)
        for labels in (early.variants.index, whole.ranks.filter(like="Without").columns)
    )
    counts = [f"all {len(held)}" if held.all() else f"{held.sum()} of {len(held)}" for held in (methods, omissions)]
    assert fate(whole.claims[0], whole) == (
        "holds under {} other methods, and in {} runs without one indicator or pillar".format(*counts)
    )
