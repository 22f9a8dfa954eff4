from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

from dor_core import DorError, analyze
from dor_core.advice import repairs
from dor_core.figures.rings import point_inside
from dor_core.findings.classes import borderline, class_summary, movers, possible_span, unit_class
from dor_core.maps.atlas import Area
from dor_core.preparation import leave_out, rename
from dor_core.program.conflicts import ConflictError
from dor_core.reports import html_report
from dor_core.smaa.classing import draw_thresholds
from dor_core.whatif import Mover
from tests.literal import Literal
from tests.preparation.small import deck, judged, study_of
from tests.simulate import judged_study, true_values
from tests.years.panels import panel_of

MODELS = ["weighted_sum", "piecewise_linear", "general_additive", "choquet"]
NAMES = ["High", "Middle", "Low"]
COLUMNS = {"x": [10, 8, 1, 3, 0], "y": [10, 2, 7, 3, 0]}


def classed(study, node=None, names=NAMES, **rule):
    return study.replace(classes=[{"criterion": node or study.criteria.name, "names": names, **rule}])


def small(**rule):
    return classed(study_of(COLUMNS, normalization="min_max", samples=4000), **rule)


def random_case(model, seed, units=7):
    """Few draws, so that the programs and not the witnesses have to find the rare classes."""
    study = judged_study(units, 4, 2, seed, model, references=2, blur=None).replace(samples=8)
    return study, ["Overall", "Pillar 1"][seed % 2]


def is_feasible(literal, strict, weak, thresholds=0):
    """The paper's program with further rows, over its variables and then the thresholds."""

    def wide(rows):
        return np.array([np.r_[row, np.zeros(literal.size + thresholds - len(row))] for row in rows])

    epsilon = wide([literal.epsilon])[0]
    above = wide([*literal.above, *(row - epsilon for row in wide(strict)), *weak, -literal.deviation])
    floors = np.r_[np.zeros(len(above) - 1), -literal.budget]
    equal = wide([np.ones(literal.count), *literal.equal])
    bounds = literal.bounds + [(None, None)] * thresholds
    result = linprog(-epsilon, -above, -floors, equal, np.eye(1, len(equal))[0], bounds)
    return result.status == 0 and -result.fun > 1e-7


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("model", MODELS)
def test_possible_classes_by_example_match_the_program_with_unknown_thresholds(model, seed):
    study, node = random_case(model, seed, units=9)
    order = true_values(study, seed)[node].sort_values(ascending=False).index
    names = ["First", "Second", "Third", "Fourth"]
    examples = {order[1]: 0, order[3]: 1 + seed // 2, order[4]: 1 + seed // 2, order[7]: 3}
    literal = Literal(study)
    value = dict(zip(study.data.alternatives, literal.features(node), strict=True))
    threshold = np.eye(literal.size + 3)[literal.size :]

    def possible(unit, place):
        strict, weak = [threshold[0] - threshold[1], threshold[1] - threshold[2]], []
        for name, where in [*examples.items(), (unit, place)]:
            own = np.r_[value[name], np.zeros(literal.size + 3 - literal.count)]
            strict += [threshold[where - 1] - own] if where else []
            weak += [own - threshold[where]] if where < 3 else []
        return is_feasible(literal, strict, weak, thresholds=3)

    given = {unit: names[place] for unit, place in examples.items()}
    found = analyze(classed(study, node, names, examples=given))[node].classes.possible
    assert found.to_numpy().tolist() == [[possible(unit, place) for place in range(4)] for unit in found.index]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("model", MODELS)
def test_possible_classes_by_cutoff_match_the_program(model, seed):
    study, node = random_case(model, seed)
    literal, cutoffs = Literal(study), [0.62, 0.41]
    features = literal.features(node)
    # The node's weight is its value for a unit that scores 1 everywhere.
    weight = features.any(axis=0) * 1.0

    def possible(own, place):
        strict = [cutoffs[place - 1] * weight - own] if place else []
        return is_feasible(literal, [weight, *strict], [own - cutoffs[place] * weight] if place < 2 else [])

    found = analyze(classed(study, node, cutoffs=cutoffs))[node].classes.possible
    assert found.to_numpy().tolist() == [[possible(own, place) for place in range(3)] for own in features]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("model", MODELS)
def test_possible_classes_by_size_match_a_program_for_each_set_of_rivals_ahead(model, seed):
    study, node = random_case(model, seed, units=5)
    literal = Literal(study)
    features = literal.features(node)

    def possible(unit, counts):
        leads = np.delete(features, unit, axis=0) - features[unit]
        for ahead in (list(some) for count in counts for some in combinations(range(4), count)):
            if is_feasible(literal, [features.any(axis=0) * 1.0, *leads[ahead]], -np.delete(leads, ahead, axis=0)):
                return True
        return False

    classes = analyze(classed(study, node, sizes=[1, 2, 2]))[node].classes
    wanted = [[possible(unit, counts) for counts in ([0], [1, 2], [3, 4])] for unit in range(5)]
    assert (classes.possible.to_numpy().tolist(), len(classes.undecided)) == (wanted, 0)


def test_chances_by_cutoff_are_shares_of_the_simplex():
    # B scores 0.2 + 0.6 w, where w is uniform.
    classes = analyze(small(cutoffs=[0.65, 0.3])).overall.classes
    assert classes.acceptability().loc["B"].tolist() == pytest.approx([0.25, 7 / 12, 1 / 6], abs=0.025)
    assert classes.assigned().tolist() == ["High", "Middle", "Middle", "Middle", "Low"]
    assert set(borderline(classes).index) == {"B", "C"}


def test_a_unit_on_a_cutoff_is_in_the_class_above():
    classes = analyze(small(cutoffs=[1, 0.3])).overall.classes
    assert classes.possible.loc[["A", "D"]].to_numpy().tolist() == [[True, False, False], [False, True, False]]
    assert classes.acceptability().loc["D"].tolist() == [0, 1, 0]


def test_sizes_fill_each_class_and_one_may_take_the_rest():
    classes = analyze(small(sizes=[1, None, 2])).overall.classes
    assert classes.acceptability().sum().tolist() == pytest.approx([1, 2, 2])
    assert classes.assigned().tolist() == ["High", "Middle", "Middle", "Low", "Low"]


def test_thresholds_are_uniform_between_the_examples_and_in_order():
    values, ends = np.tile([0.8, 0.2], (20_000, 1)), np.tile([0.0, 1.0], (20_000, 1))
    thresholds = draw_thresholds(values, np.array([0, 2]), 4, ends, np.random.default_rng(0))
    assert thresholds.mean(axis=0) == pytest.approx([0.6, 0.4, 0.1], abs=0.005)
    assert (np.diff(thresholds) < 0).all()


def test_a_slip_lets_a_threshold_pass_an_example():
    values, ends = np.tile([0.55, 0.45], (5_000, 1)), np.tile([0.0, 1.0], (5_000, 1))
    thresholds = draw_thresholds(values, np.array([0, 1]), 2, ends, np.random.default_rng(0), np.full(5_000, 0.1))
    assert thresholds.mean() == pytest.approx(0.5, abs=0.005)
    assert 0.2 < (thresholds > 0.55).mean() < 0.35


def test_examples_are_judgements_that_narrow_the_weights():
    analysis = analyze(small(examples={"C": "High", "B": "Low"}))
    assert analysis.overall.necessary.loc["C", "B"]
    assert analysis.overall.classes.acceptability().loc["C"].tolist() == [1, 0, 0]


def test_examples_that_contradict_the_data_are_named_and_repaired():
    study = small(examples={"D": "High", "A": "Low", "E": "Low"})
    with pytest.raises(ConflictError, match=r"you classed D \(High\) above A \(Low\), but A is better on both"):
        analyze(study)
    repair = next(repair for repair in repairs(study) if repair.text == "Take A out of the examples")
    assert repair.study.classes[0].examples == {"D": "High", "E": "Low"}


def test_dividers_in_a_deck_class_as_its_cards_would_as_examples():
    study = study_of(COLUMNS, preferences=[deck("All", *((unit, [None, None]) for unit in "ABD"))], samples=500)
    by_dividers = analyze(classed(study, dividers=["A", "B"])).overall.classes
    by_examples = analyze(classed(study, examples={"A": "High", "B": "Middle", "D": "Low"})).overall.classes
    assert by_dividers.possible.equals(by_examples.possible)
    np.testing.assert_allclose(by_dividers.acceptability(), by_examples.acceptability(), atol=0.1)
    with pytest.raises(DorError, match="Lay the dividers again"):
        analyze(classed(study.replace(preferences=[]), dividers=["A", "B"])).overall.classes.assigned()


def test_a_panel_can_have_two_classes_and_none_between():
    def person(name, column):
        return {"name": name, "preferences": [{"criterion": "All", "method": "importance", "at_least": {column: 0.9}}]}

    classes = analyze(small(cutoffs=[0.6, 0.4]).replace(people=[person("P", "x"), person("Q", "y")])).overall.classes
    assert classes.possible.loc["B"].tolist() == [True, False, True]
    assert classes.acceptability().loc["B"].tolist() == pytest.approx([0.5, 0, 0.5], abs=0.01)


@pytest.mark.parametrize(
    "rule", [{"cutoffs": [0.6, 0.4]}, {"sizes": [1, 1, 3]}, {"examples": {"A": "High", "B": "Middle", "E": "Low"}}]
)
def test_what_it_takes_gives_the_class_with_that_confidence(rule):
    analysis = analyze(small(**rule))
    mover = Mover(analysis, "C")
    needed = mover.what_it_takes_for_class("Middle", 0.9).needed["x"]
    own = analysis.draws.weights @ [needed / 10, 0.7]
    if "sizes" in rule:
        share = (mover.ranks({"x": needed}) <= 2).mean()
    else:
        share = (own >= analysis.overall.classes.thresholds[:, 1] - 1e-9).mean()
    assert share == pytest.approx(0.9, abs=0.002)


def test_who_changed_class():
    study = panel_of({"x": [[1, 5, 9], [9, 9, 5], [5, 5, 5]]}, normalization="none")
    moved = movers(analyze(classed(study, cutoffs=[8, 4])).overall.classes, "2000")
    assert moved.to_numpy().tolist() == [["High", "Middle", False, 1], ["Low", "High", True, 1]]


def test_classes_follow_a_renamed_pillar_and_a_unit_that_is_left_out():
    study = rename(classed(judged(), "P", sizes=[1, 2, 1]), "P", "People").study
    revision = leave_out(study, ["D"])
    assert revision.study.classes_on("People").sizes == (1, None, 1)
    assert any("largest class now takes all the rest" in note for note in revision.notes)


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ({}, "exactly one of"),
        ({"sizes": [1, 1, 1]}, "add up to 3, and there are 5 units"),
        ({"sizes": [None, None, 1]}, "Only one class can take all the rest"),
        ({"cutoffs": [0.3, 0.6]}, "must fall"),
        ({"cutoffs": [0.3]}, "3 classes need 2 'cutoffs'"),
        ({"examples": {"A": "Hihg"}}, "Did you mean 'High'"),
        ({"examples": {"Z": "High"}}, r"At classes\[0\]: 'Z' is not among the alternatives"),
    ],
)
def test_a_faulty_rule_is_refused_with_its_remedy(rule, message):
    with pytest.raises(DorError, match=message):
        small(**rule)


def test_a_tie_across_a_line_is_named_and_goes_to_the_better_class():
    study = classed(study_of({"x": [9, 5, 5, 1]}, samples=50), names=["Rest", "Supported"], sizes=[None, 2])
    analysis = analyze(study)
    said = {found.kind: found.text for found in class_summary(analysis, analysis.overall.classes)}
    assert analysis.overall.classes.assigned().tolist() == ["Rest"] * 3 + ["Supported"]
    assert said["tied"].startswith("B and C tie where a class ends")


@pytest.mark.parametrize("seed", range(3))
def test_the_seed_does_not_part_mirror_images_into_two_classes(seed):
    study = study_of({"x": [9, 2, 0], "y": [2, 9, 0], "z": [0, 0, 9]}, normalization="min_max", samples=500, seed=seed)
    said = {"criterion": "All", "method": "importance", "at_most": {"z": 0.2}}
    classes = analyze(classed(study.replace(preferences=[said]), sizes=[1, 1, 1])).overall.classes
    assert classes.assigned().tolist() == ["High", "High", "Low"]
    assert set(borderline(classes).index) == {"A", "B"}


def test_twins_pass_a_unit_together_and_so_carry_it_over_a_class():
    study = study_of({"x": [9, 9, 0], "y": [0, 0, 9]}, samples=50)
    possible = analyze(classed(study, sizes=[1, 1, 1])).overall.classes.possible
    assert possible.to_numpy().tolist() == [[True, True, False], [True, True, False], [True, False, True]]


def test_an_outlier_does_not_blur_a_threshold_between_close_examples():
    values, ends = np.tile([0.0103, 0.0101], (2_000, 1)), np.tile([0.0, 1.0], (2_000, 1))
    thresholds = draw_thresholds(values, np.array([0, 1]), 2, ends, np.random.default_rng(0), np.full(2_000, 1e-5))
    assert np.quantile(thresholds, [0.1, 0.9]) == pytest.approx([0.01012, 0.01028], abs=1e-5)


def test_a_year_too_small_for_the_sizes_gets_a_message_and_the_report_stands():
    study = panel_of({"x": [[1, 1], [2, 2], [None, 3], [None, 4]]}, ("2000", "2020"))
    report = html_report(analyze(classed(study, sizes=[2, None, 1])))
    assert "Too few units are ranked in 2000 to fill classes of these sizes" in report


def test_the_formulas_class_stands_beside_ours():
    analysis = analyze(small(cutoffs=[0.65, 0.3]).replace(formula={"nodes": {"All": {"weights": {"x": 9, "y": 1}}}}))
    classes = analysis.overall.classes
    assert class_summary(analysis, classes)[-1].units == ("B", "C")
    assert unit_class(analysis, classes, "B").endswith("The official formula puts it in “High”.")


def test_a_class_that_only_doubt_about_the_data_opens_is_marked_so():
    study = study_of({"x": [10, 8, None, 3, 0, 1]}, normalization="min_max", fill={"method": "mean"}, data_doubt=True)
    classes = analyze(classed(study, names=["High", "Low"], cutoffs=[0.5])).overall.classes
    assert 0.05 < classes.acceptability().High["C"] < 0.95
    assert possible_span(classes)[["A", "C"]].tolist() == ["High", "Low (with other figures: High)"]


def test_the_mark_of_a_crescent_lies_on_its_land():
    crescent = [[0, 0], [6, 0], [6, 1], [2, 1], [2, 5], [6, 5], [6, 6], [0, 6], [0, 0]]
    longitude, latitude = point_inside(Area(("C",), (), [[crescent]]))
    assert (longitude, 1 < latitude < 5) == (1, True)
