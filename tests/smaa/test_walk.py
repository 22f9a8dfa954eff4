"""The walk on bodies made by hand, and its compiled flights against their stand-in."""

import numpy as np
import pytest
from scipy import stats

from dor_core import analyze, compiled, on_progress
from dor_core.compiled import Kernels
from dor_core.smaa import billiard, sampler
from dor_core.smaa.body import Body
from dor_core.smaa.sampler import run_chains
from tests.simulate import judged_study


def simplex(powers):
    """The Dirichlet distribution of `powers`, whose slacks are its shares over their means."""
    powers = np.array(powers, dtype=float)
    centre, across = powers / powers.sum(), np.linalg.svd(np.sqrt(powers)[None])[2][1:].T
    rows = across / np.sqrt(powers)[:, None]
    return Body(centre, rows * centre[:, None], rows, np.ones(len(rows)), powers, np.zeros((0, 0)))


def assert_dirichlet(body, points):
    shares = body.centre + points.reshape(-1, points.shape[2]) @ body.directions.T
    for share, power in zip(shares.T, body.power, strict=True):
        assert stats.kstest(share, stats.beta(power, body.power.sum() - power).cdf).pvalue > 1e-4


@pytest.mark.parametrize("powers", [[1] * 12, [2] * 12, [1, 1, 2, 2, 3, 5, 40, 300]])
def test_chains_follow_a_dirichlet(powers):
    body = simplex(powers)
    assert_dirichlet(body, run_chains(body, 30_000, np.random.default_rng(0))[::2])


def test_a_long_run_is_thinned_as_it_goes(monkeypatch):
    body, lengths, measure = simplex([1] * 40), [], sampler._correlation_time
    monkeypatch.setattr(sampler, "_HELD_NUMBERS", 0)
    monkeypatch.setattr(sampler, "_correlation_time", lambda *a: lengths.append(len(a[1])) or measure(*a))
    points = run_chains(body, 4_000, np.random.default_rng(0))
    assert len(points) < max(lengths) <= 2 * len(points)
    assert_dirichlet(body, points[::2])


def test_long_chains_stop_when_they_are_worth_enough(monkeypatch):
    steps, step = [], billiard.Billiard.step
    monkeypatch.setattr(sampler, "_CACHED_SLACKS", 0)
    monkeypatch.setattr(billiard.Billiard, "step", lambda walk: steps.append(1) or step(walk))
    kept = len(run_chains(simplex([1] * 4), 12_000, np.random.default_rng(0)))
    assert 250 == kept < len(steps) < 3 * kept


def test_a_wall_that_flights_ignore_still_holds(monkeypatch):
    monkeypatch.setattr(billiard, "_MOST_ESCAPES", 1)
    body = simplex([1] * 3)
    walk = billiard.walk_in(body, 4_000, np.random.default_rng(0))
    corner = np.linalg.lstsq(body.rows, [2, -1, -1])[0]
    walk.reshape(np.eye(2), visited=np.array([corner, 0 * corner]))
    assert walk._met.tolist() == [False, True, True]
    assert_dirichlet(body, np.array([walk.step() for _ in range(150)][-1:]))


def test_ignored_walls_that_stop_most_flights_come_back():
    # A cube with its corners cut off by many walls, none of which a few points come near.
    random = np.random.default_rng(0)
    rows = np.vstack([np.eye(40), -np.eye(40), random.choice([-1, 1], (3_000, 40)) / 12]) / 2
    body = Body(np.zeros(40), np.eye(40), rows, np.ones(len(rows)), np.ones(len(rows)), np.zeros((0, 0)))
    walk = billiard.walk_in(body, 100, random)
    for _ in range(5):
        walk.step()
    walk.reshape(np.eye(40), visited=0.99 * np.vstack([np.eye(40), -np.eye(40)]) * 2)
    assert walk._met.sum() == 80
    before, after = walk.step(), walk.step()
    assert (before != after).any(axis=1).mean() > 0.9


@pytest.mark.parametrize("model", ["weighted_sum", "general_additive"])
def test_a_seed_gives_the_same_draws_before_and_after_compiling(monkeypatch, model):
    study = judged_study(12, 3, 0, model=model, references=2).replace(samples=200)
    monkeypatch.setattr(Kernels, "every", [])
    monkeypatch.setattr(billiard, "FLIGHTS", flights := Kernels("dor_core.smaa.flights"))
    monkeypatch.setattr(compiled, "_WORTH_LOADING_SECONDS", np.inf)
    before, stood_in = analyze(study).samples, flights._seconds_without
    flights.get()
    assert analyze(study).samples.equals(before)
    assert flights._seconds_without == stood_in > 0


def test_a_kernel_compiles_where_nothing_can_be_cached():
    scope = {}
    exec("def double(number): return 2 * number", scope)  # With no file, numba has nowhere to put its cache.
    assert compiled.kernel("i8(i8)")(scope["double"])(21) == 42


def test_a_caller_can_stop_waiting_and_the_next_one_gains(tmp_path, monkeypatch):
    (tmp_path / "gate.py").write_text("import threading\nopened = threading.Event()")
    (tmp_path / "slow_kernels.py").write_text("import gate\ngate.opened.wait()\nanswer = 42")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(Kernels, "every", [])
    kernels = Kernels("slow_kernels")

    def stop(*_):
        raise InterruptedError

    with on_progress(stop), pytest.raises(InterruptedError):
        kernels.get()
    __import__("gate").opened.set()
    assert kernels.get().answer == 42
