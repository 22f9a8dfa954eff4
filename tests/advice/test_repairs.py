from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

from dor_core import analyze
from dor_core.advice import repairs
from dor_core.preparation import prepare
from dor_core.program.conflicts import ConflictError, find_conflict
from dor_core.program.problem import Problem
from dor_core.solver import irreducible
from tests.simulate import random_study


def careless_study(seed):
    """Orders drawn at random, by several methods, so that most cannot be met."""
    random = np.random.default_rng(seed)
    study = random_study(8, 4, 2, seed, ["weighted_sum", "piecewise_linear", "choquet"][seed % 3])

    def some(count):
        return random.permutation(study.data.alternatives)[:count].tolist()

    levels = [{"alternatives": [unit], "cards_below": [None, None]} for unit in some(4)]
    preferences = [
        {"criterion": "Overall", "method": "cards", "levels": levels},
        {"criterion": "Pillar 1", "method": "rating", "scores": dict(zip(some(3), [3, 2, 2], strict=True))},
        {"criterion": "Overall", "method": "pairwise", "comparisons": [some(2), some(2)]},
        {"criterion": "Overall", "method": "importance", "at_least": {"Pillar 2": 0.6}},
    ]
    if seed % 2:
        # Without outright dominance, conflicts take several judgements.
        frame = study.data.to_frame()
        columns = frame.sub(frame.mean(axis=1), axis=0).to_dict("list")
        study, preferences = study.replace(data=study.data.replace(columns=columns)), preferences[:1] + preferences[2:]
    return study.replace(preferences=preferences)


def can_hold(problem, claims):
    """Decided afresh, by SciPy."""
    rows = np.vstack([np.zeros(problem.size), *map(problem.rows, claims)])
    senses = np.array([">=", *(condition.sense for claim in claims for condition in claim.conditions)])
    rows = np.column_stack([rows, -1.0 * (senses == ">")])
    equal = np.vstack([np.r_[np.ones(problem.size), 0], rows[senses == "="]])
    result = linprog(-np.eye(problem.size + 1)[-1], -rows, np.zeros(len(rows)), equal, np.eye(len(equal))[0], (0, 1))
    return result.status == 0 and -result.fun > 1e-8


def conflict_of(study):
    problem = Problem(study, prepare(study))
    return problem, find_conflict(problem)


@pytest.mark.parametrize("seed", range(16))
def test_a_conflict_is_one_and_none_is_smaller(seed):
    study = careless_study(seed)
    problem, conflict = conflict_of(study)
    everything = [stated.claim for entry in study.preferences for stated in problem.stated(entry)]
    if conflict is None:
        assert can_hold(problem, everything)
        return
    members = [member.claim for member in conflict.members]
    assert not can_hold(problem, members)
    assert all(can_hold(problem, fewer) for fewer in combinations(everything, len(members) - 1))


def test_the_random_studies_include_conflicts_of_several_sizes():
    conflicts = [conflict_of(careless_study(seed))[1] for seed in range(16)]
    assert {len(conflict.members) for conflict in conflicts if conflict} >= {1, 2}


@pytest.mark.parametrize("seed", range(10))
def test_every_repair_solves(seed):
    study = careless_study(seed)
    offered = repairs(study)
    assert bool(offered) == bool(conflict_of(study)[1])
    for repair in offered:
        assert analyze(repair.study).conflict is None, repair.text


def test_dominance_is_put_in_plain_words(case):
    with pytest.raises(ConflictError, match="you put Aosta Valley above Veneto, but Veneto is better on all three"):
        analyze(case("smart_contradiction"))


def test_the_least_change_comes_first(case):
    first = repairs(case("smart_contradiction"))[0].study.preferences[0]
    assert first.units() == ("Lombardy", "Veneto", "Marche", "Aosta Valley")


def test_a_macbeth_conflict_is_repaired_by_the_nearest_answer(case):
    study = case("four_macbeth")
    answers = [("R1", "R2", 4), ("R2", "R3", 1), ("R1", "R3", 3)]
    offered = repairs(study.with_preference(study.preferences[0].replace(comparisons=answers)))
    assert offered[0].text == "Answer 'moderate difference' for R1 over R2"
    assert all(analyze(repair.study).conflict is None for repair in offered)


def test_a_conflict_among_many_takes_few_programs():
    asked = []

    def can_hold(members):
        asked.append(members)
        return not {3, 400, 779} <= set(members)

    assert irreducible(range(780), can_hold) == [3, 400, 779]
    assert len(asked) < 80
