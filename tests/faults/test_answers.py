"""Graded answers are quoted truly, and scored without regard to names."""

import numpy as np
import pytest

from dor_core import DorError, analyze
from dor_core.elicitation.bwm import Bwm
from dor_core.elicitation.macbeth import Macbeth


def test_a_refusal_does_not_put_words_in_the_users_mouth(awkward):
    with pytest.raises(DorError) as refusal:
        analyze(awkward("ahp_misquoted"))
    message = str(refusal.value)
    assert "you put B above A" not in message
    assert "together put B above A, though one of them is “A is 2 times as good as B”" in message
    assert "look again at “B is 7 times as good as C” and “A is 2 times as good as C”" in message


def test_only_a_pair_that_was_answered_is_quoted_as_said():
    answers = {"best_to_others": {"B": 2, "C": 3, "D": 6}, "others_to_worst": {"B": 3, "C": 2}}
    said = {claim.pair: claim.text for claim in Bwm(criterion="All", best="A", worst="D", **answers).claims({}, ())}
    assert said["A", "B"] == "put A above B"
    assert said["B", "C"].startswith("gave answers that together put B above C (look again at")


def test_macbeth_gives_the_same_result_under_other_names(awkward):
    first, second = (analyze(awkward(name)) for name in ("macbeth_names", "macbeth_renamed"))
    assert first.fit.error == pytest.approx(second.fit.error, abs=1e-9)
    assert first.overall.value.to_numpy() == pytest.approx(second.overall.value.to_numpy(), abs=1e-9)
    assert first.overall.ranking["rank"].tolist() == second.overall.ranking["rank"].tolist()


@pytest.mark.parametrize("seed", range(30))
def test_macbeth_scores_depend_on_neither_names_nor_order_and_keep_every_answer(seed):
    random = np.random.default_rng(seed)
    worth = np.sort(random.random(7))[::-1]
    pairs = {(int(random.integers(b)), b) for b in range(1, 7) for _ in range(2)}
    answers = [(a, b, int(np.ceil(6 * (worth[a] - worth[b])))) for a, b in sorted(pairs)]

    def scores(names, rows):
        comparisons = [(names[a], names[b], grade) for a, b, grade in rows]
        found = Macbeth(criterion="All", comparisons=comparisons).to_scale().scores
        return [found[name] for name in names]

    plain = scores("ABCDEFG", answers)
    assert scores("QZAMBYC", answers[::-1]) == pytest.approx(plain, abs=1e-6)
    gaps = [(grade, plain[a] - plain[b]) for a, b, grade in answers]
    assert all(gap > other_gap for grade, gap in gaps for other, other_gap in [*gaps, (0, 0)] if grade > other)
