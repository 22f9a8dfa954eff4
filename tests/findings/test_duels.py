from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from dor_core import DorError, analyze, findings
from tests.simulate import study_of


def values_under(analysis, parameters, node):
    """From the published parameters and the textbook formulas, not from the engine's features."""
    table = analysis.prepared.values[[leaf.name for leaf in analysis.study.criteria.find(node).leaves]]
    kind = analysis.study.model.kind
    if kind in ("weighted_sum", "choquet"):
        pairs = combinations(table, 2) if kind == "choquet" else ()
        joint = sum(parameters[f"{a} & {b}"] * np.minimum(table[a], table[b]) for a, b in pairs)
        return table @ parameters[table.columns] + joint
    total = 0
    for name, column in table.items():
        rises = parameters[parameters.index.str.startswith(f"{name} #")]
        points = np.linspace(column.min(), column.max(), 4) if kind == "piecewise_linear" else np.unique(column)
        total = total + np.interp(column, points, np.r_[0, rises.cumsum()])
    return pd.Series(total, table.index)


def check_fits_the_cards(analysis, parameters):
    """Each deck must have a card value above zero that puts all its gaps within their ranges."""
    for deck in analysis.study.to_dict()["preferences"]:
        values = values_under(analysis, parameters, deck["criterion"])
        gaps = -np.diff([values[level["alternatives"][0]] for level in deck["levels"]], append=0)
        fewest, most = np.array([level["cards_below"] for level in deck["levels"]], dtype=float).T
        largest_card = (gaps / (fewest + 1)).min()
        assert largest_card > 1e-9
        assert np.nanmax(gaps / (most + 1)) <= largest_card + 1e-8


def test_contributions_add_up_to_the_gap(judged):
    for node in judged:
        values = values_under(judged, judged.barycenter, node)
        for first, second in combinations(values.index[:4], 2):
            duel = findings.duel(judged, first, second, node)
            assert duel.gap == pytest.approx(values[first] - values[second], abs=1e-10)
            assert duel.contributions["contribution"].sum() == pytest.approx(duel.gap, abs=1e-10)
            better = np.sign(duel.contributions["first"] - duel.contributions["second"])
            assert (duel.contributions["contribution"] * better >= -1e-12).all()


def test_each_shown_weighting_fits_and_gives_its_outcome(judged):
    kinds = set()
    for node, results in judged.items():
        for first, second in combinations(results.units, 2):
            depends = results.relation.at[first, second] == "it depends"
            if not depends and first != results.units[0]:
                continue
            duel = findings.duel(judged, first, second, node)
            assert duel.relation == results.relation.at[first, second]
            assert [outcome.winner for outcome in duel.outcomes] == [first, second] * depends
            for outcome, loser in zip(duel.outcomes, (second, first), strict=False):
                kinds.add(outcome.typical)
                assert outcome.importance.sum() == pytest.approx(1)
                assert outcome.importance.min() >= -1e-9
                check_fits_the_cards(judged, outcome.parameters)
                values = values_under(judged, outcome.parameters, node)
                assert values[outcome.winner] > values[loser]
                assert np.allclose(outcome.values, values[[first, second]])
    assert kinds == {True, False}


def test_verdicts():
    rows = {"A": [2, 2], "Twin": [2, 2], "Half": [2, 1], "Low": [0, 0], "Other": [0, 4]}
    study = study_of(pd.DataFrame(rows, index=["x", "y"]).T, 0).replace(normalization="none")
    analysis = analyze(study)
    assert "are level, under every" in findings.duel(analysis, "A", "Twin").verdict
    assert findings.duel(analysis, "A", "Twin").ties == 1
    assert findings.duel(analysis, "Low", "A").verdict.startswith("A is surely ahead of Low")
    assert findings.duel(analysis, "A", "Half").verdict.startswith("A is never behind Half")
    # 2w + (1 - w) > 4(1 - w) where w > 0.6.
    close = findings.duel(analysis, "Half", "Other")
    assert close.wins == pytest.approx(0.4, abs=0.03)
    assert f"Other is ahead in {close.losses:.0%}" in close.verdict


def test_refusals(italy):
    with pytest.raises(DorError, match="both sides"):
        findings.duel(italy, "Veneto", "Veneto")
    with pytest.raises(DorError, match="Did you mean 'Veneto'"):
        findings.duel(italy, "Lazio", "Venetto")
