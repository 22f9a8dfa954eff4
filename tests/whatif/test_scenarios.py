import pandas as pd
import pytest

from dor_core import DorError, Study, analyze, load_example
from dor_core.figures.whatif import rank_moves
from dor_core.whatif import Comparison, differences, drop_scenario, keep_scenario, pin_baseline, use_scenario
from tests.simulate import study_of

ITALY = load_example()


def edited(change):
    content = ITALY.to_dict()
    change(content)
    return Study.from_dict(content)


def test_the_baseline_and_the_scenarios_survive_the_file():
    changed = pin_baseline(ITALY).replace(normalization="min_max", fill={"method": "median"}, preferences=[])
    read = Study.from_json(keep_scenario(changed, "Open").to_json())
    assert (read.baseline, [scenario.name for scenario in read.scenarios]) == ("Baseline", ["Baseline", "Open"])
    assert use_scenario(read, "Baseline").replace(scenarios=[], baseline=None, note=ITALY.note).digest == ITALY.digest


def test_pinning_again_loses_no_earlier_baseline():
    once = pin_baseline(ITALY)
    assert pin_baseline(once).digest == once.digest
    twice = pin_baseline(once.replace(tolerance=0.1))
    assert (twice.baseline, len(twice.scenarios)) == ("Baseline 2", 2)
    assert drop_scenario(twice, "Baseline 2").baseline is None


def test_names_are_checked():
    with pytest.raises(DorError, match="'Baseline' already"):
        keep_scenario(pin_baseline(ITALY), " Baseline ")
    with pytest.raises(DorError, match="needs a name"):
        keep_scenario(ITALY, " ")
    with pytest.raises(DorError, match="not a scenario"):
        ITALY.replace(baseline="Missing")


def test_a_scenario_that_no_longer_suits_the_data_says_why():
    names = [name.replace("Molise", "Elsewhere") for name in ITALY.data.alternatives]
    study = keep_scenario(ITALY, "Baseline").replace(preferences=[], data=ITALY.data.replace(alternatives=names))
    with pytest.raises(DorError, match=r"'Baseline' no longer suits the data: 'Molise' is no longer in the table\. Br"):
        use_scenario(study, "Baseline")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda s: s.update(model={"kind": "choquet"}), "from “Weighted sum” to “Interacting"),
        (lambda s: s.update(normalization="min_max"), "to “Worst to best (min-max)”"),
        (lambda s: s.update(tolerance=0.05), "The tolerance changes from 0 to 0.05."),
        (lambda s: s.update(fill={"method": "mean"}), "Gaps are filled with the mean"),
        (lambda s: s["criteria"]["children"][0]["children"].pop(0), "Urban waste is left out."),
        (lambda s: s["criteria"]["children"][0]["children"][0].update(log=True), "outliers of Urban waste"),
        (lambda s: s["preferences"].pop(2), "On Innovation, the judgement “Cards” is taken back."),
        (
            lambda s: s["preferences"][0]["levels"][4].update(cards_below=3),
            "the gap from Molise to zero changes from 40 to 50 blank cards to 3 blank cards",
        ),
        (lambda s: s["preferences"][0]["levels"][0].update(alternatives=["Lazio"]), "the order is Lazio, Friuli"),
    ],
)
def test_each_change_gets_one_sentence(change, words):
    (sentence,) = differences(ITALY, edited(change))
    assert words in sentence


def test_who_moves_and_which_pairs_change():
    table = pd.DataFrame({"x": [1.0, 0.0, 0.6], "y": [0.0, 1.0, 0.6]}, list("ABC"))

    def with_x(**bounds):
        said = [{"criterion": "Overall", "method": "importance", **bounds}]
        return analyze(study_of(table, 0).replace(normalization="min_max", preferences=said), samples=400)

    mostly_x, more_x, mostly_y = with_x(at_least={"x": 0.7}), with_x(at_least={"x": 0.55}), with_x(at_most={"x": 0.3})
    turned = Comparison(mostly_x, mostly_y)
    assert turned.moves.gained.to_dict() == {"B": 2, "C": 0, "A": -2}
    assert turned.moves.clear.tolist() == [True, False, True]
    assert turned.pairs.change.tolist() == ["reversed"] * 3
    assert rank_moves(turned).title == "2 of 3 regions change rank. Furthest: B up 2 places; A down 2 places"
    loosened = Comparison(mostly_x, more_x)
    assert loosened.pairs.to_numpy().tolist() == [["became uncertain", "A", "C"]]
    assert loosened.certain_pairs == (3, 2, 3)
    assert loosened.changes_for("C") == ["May now come ahead of A."]
    assert Comparison(more_x, mostly_x).changes_for("C") == ["Now never ahead of A."]
    assert Comparison(more_x, more_x).pairs.empty
