from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from dor_core import analyze


def own_solve():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 2)
    highs.addVar(0, 1)
    highs.run()
    return highs.getModelStatus()


@pytest.mark.parametrize("theirs_first", [True, False])
def test_the_callers_own_highs_may_use_other_threads(case, theirs_first):
    def notebook():
        statuses = [own_solve()] if theirs_first else []
        analyze(case("smart_weighted_sum")).overall.extreme_ranks()
        return {*statuses, own_solve()}

    with ThreadPoolExecutor(1) as fresh:
        assert fresh.submit(notebook).result() == {highspy.HighsModelStatus.kOptimal}
