import re

import numpy as np
import pandas as pd
import pytest

from dor_core import analyze, findings, load_example
from dor_core.findings import sentences
from dor_core.wording import amount, ordinal, percent
from tests.simulate import study_of


def summary_of(rows, **changes):
    analysis = analyze(study_of(pd.DataFrame(rows, index=["x", "y"]).T, 0).replace(samples=1000, **changes))
    return {finding.kind: finding for finding in findings.summary(analysis)}


def check_against_the_tables(analysis, node):
    results = analysis[node]
    necessary, table, ranks = results.necessary, results.ranking, results.sampled_ranks
    for finding in findings.summary(analysis, node):
        units, others = list(finding.units), table.index.difference(finding.units)
        if finding.kind == "sure_top":
            assert necessary.loc[units, others].all(axis=None)
            assert units == list(table.index[: len(units)])
        elif finding.kind == "sure_bottom":
            assert necessary.loc[others, units].all(axis=None)
        elif finding.kind == "sure_floor":
            top = int(re.search(r"top (\d+)", finding.text)[1])
            assert top == 1 + (~necessary.loc[units[0]]).sum()
            assert results.extreme_ranks(units)["worst_rank"].item() <= top
        elif finding.kind == "first":
            shares = results.rank_acceptability[1]
            assert list(shares[units]) == sorted(shares[shares > 0], reverse=True)[:3]
            assert all(percent(share) in finding.text for share in shares[units] if share < 1)
        elif finding.kind == "last":
            share = (ranks[units[0]] == ranks.max(axis=1)).mean()
            assert ("every" if share == 1 else percent(share)) in finding.text
        elif finding.kind == "contested":
            width, row = table["rank_to"] - table["rank_from"], table.loc[units[0]]
            assert width[units[0]] == width.max()
            assert f"{ordinal(int(row['rank_from']))} to {ordinal(int(row['rank_to']))}" in finding.text
            if claim := re.search(r"place is (\d+)\w\w, which (\d+)", finding.text):
                moving = table[width > 0]
                takers = [((moving["rank_from"] <= p) & (p <= moving["rank_to"])).sum() for p in range(len(table) + 1)]
                assert takers[int(claim[1])] == int(claim[2]) == max(takers)
        else:
            assert finding.kind == "settled"
            assert (table["rank_from"] == table["rank_to"]).all()


def test_sentences_agree_with_the_tables_for_every_model(judged):
    for node in judged:
        check_against_the_tables(judged, node)


def test_italy(italy):
    for node in italy:
        check_against_the_tables(italy, node)
    said = {finding.kind: finding.units for finding in findings.summary(italy)}
    assert said["first"][:2] == ("Lombardy", "Veneto")
    assert said["sure_bottom"] == ("Sicily",)


def test_first_in_every_draw_is_not_called_sure():
    # B passes A only where x has more than 99.999% of the weight.
    said = summary_of({"A": [0.99999, 1], "B": [1, 0], "C": [0, 0]}, normalization="none")
    assert "sure_top" not in said
    assert said["first"].text == "A is almost certainly first: it comes first in every weighting that was sampled."
    assert said["sure_bottom"].units == ("C",)


def test_a_sure_group_leaves_its_own_order_open():
    said = summary_of({"A": [9, 8], "B": [8, 9], "C": [1, 2], "D": [2, 1]})
    assert set(said["sure_top"].units) == {"A", "B"}
    assert "are surely the top 2" in said["sure_top"].text
    assert set(said["sure_bottom"].units) == {"C", "D"}


def test_ties_share_their_place():
    said = summary_of({"A": [9, 9], "B": [9, 9], "C": [5, 5], "D": [1, 1], "E": [1, 1]})
    assert said["sure_top"].text.startswith("A and B share first place")
    assert said["sure_bottom"].text.startswith("D and E share last place")
    assert "contested" not in said


def test_a_shared_first_place_is_explained():
    assert "counts for each" in summary_of({"A": [9, 0], "B": [9, 0], "C": [0, 9]})["first"].text


def test_the_most_frequent_last_is_told_from_the_last_in_the_ranking():
    said = summary_of({"A": [9, 9], "B": [8, 8], "C": [0, 7], "D": [7, 0], "E": [3.4, 3.4]})["last"]
    assert said.units != ("E",)
    assert said.text.endswith("Under the average weighting, E is last.")


def test_all_level():
    assert list(summary_of({"A": [1, 2], "B": [1, 2]})) == ["level"]


def test_a_single_function_leaves_nothing_contested():
    analysis = analyze(load_example("italy_basic"))
    assert analysis.convergence.dimension == 0
    top, bottom, rest = findings.summary(analysis)
    values = analysis.overall.value
    assert (top.units, bottom.units, rest.kind) == ((values.idxmax(),), (values.idxmin(),), "settled")
    assert "only one weighting" in rest.text


def test_what_is_too_costly_to_prove_is_not_claimed(monkeypatch):
    monkeypatch.setattr(sentences, "_PROGRAMS", 1)
    kinds = [finding.kind for finding in findings.summary(analyze(load_example(), samples=500))]
    assert kinds == ["first", "last", "contested"]


def test_rivals_match_the_full_relation(judged):
    for node, results in judged.items():
        for unit in results.units[::3]:
            table = findings.rivals(judged, unit, node)
            assert list(table["relation"]) == list(results.relation.loc[unit, table.index])
            assert np.allclose(table["ahead"], results.pairwise_winning.loc[unit, table.index])


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        ([ordinal(n) for n in (1, 2, 3, 11, 13, 21, 112)], ["1st", "2nd", "3rd", "11th", "13th", "21st", "112th"]),
        ([percent(x) for x in (0, 0.004, 0.5, 0.996, 1)], ["0%", "less than 1%", "50%", "more than 99%", "100%"]),
        ([amount(999.97), amount(12.5, "%"), amount(2637, "firms")], ["1,000", "12.5%", "2,637 firms"]),
        ([amount(0.0000188734), amount(-0.00002)], ["0.00001887", "-0.00002"]),
    ],
)
def test_words(said, expected):
    assert said == expected
