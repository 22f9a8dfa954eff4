"""The draws depend on BLAS's rounding, and that on its number of threads."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from threadpoolctl import ThreadpoolController

from dor_core.smaa import threads
from dor_core.smaa.threads import one_blas_thread


@pytest.fixture
def counts():
    """Gives the libraries' numbers of threads, which start at two even on one core."""
    threads._controller.cache_clear()
    blas = ThreadpoolController().select(user_api="blas")
    with ThreadPoolExecutor(1) as brief:
        limit = brief.submit(blas.limit, limits=2).result()
    yield lambda: {library["num_threads"] for library in blas.info()}
    with limit:
        pass


def test_the_limit_holds_while_a_thread_that_set_it_before_lives_on(counts):
    with ThreadPoolExecutor(1) as warm_up:
        assert warm_up.submit(one_blas_thread()(counts)).result() == {1}
        assert counts() == {2}
        with one_blas_thread():
            assert counts() == {1}
    assert counts() == {2}


def test_the_last_to_leave_lifts_the_limit_though_another_thread_set_it(counts):
    with ThreadPoolExecutor(1) as other, ExitStack() as theirs:
        other.submit(theirs.enter_context, one_blas_thread()).result()
        with one_blas_thread():
            other.submit(theirs.close).result()
            assert counts() == {1}
        assert counts() == {2}
