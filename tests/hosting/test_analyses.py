import gc
import threading
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from dor_core import Analysis, analyze, load_example
from dor_core.program.conflicts import ConflictError
from dor_ui.hosting import analyses
from dor_ui.hosting.analyses import AnalysisCache
from dor_ui.hosting.footprint import footprint

MB = 1_000_000


@pytest.fixture
def study():
    return load_example("italy_basic").replace(samples=300)


def watched(on_start):
    class Watched(Analysis):
        def __init__(self, study, prepared):
            on_start(study)
            super().__init__(study, prepared)

    return Watched


@pytest.fixture
def computed(monkeypatch):
    """The studies that reached the engine."""
    studies = []
    monkeypatch.setattr(analyses, "Analysis", watched(studies.append))
    return studies


def test_visitors_share_figures_but_not_words(study, computed):
    cache, scenario = AnalysisCache(100 * MB), {"name": "Secret plan", "criteria": study.criteria}
    hers = study.replace(title="Secret title", note="Secret note", scenarios=[scenario], baseline="Secret plan")
    his = study.replace(title="His")
    first, second = cache.get(hers), cache.get(his)
    assert len(computed) == 1
    assert "Secret" not in computed[0].to_json()
    assert (first.study, second.study) == (hers, his)
    assert first.overall.ranking is second.overall.ranking
    assert first.fit is second.fit
    assert cache.get(hers) is first
    assert second.overall.ranking.equals(analyze(his).overall.ranking)


@pytest.mark.parametrize("change", [{"seed": 9}, {"samples": 301}, {"tolerance": 0.1}, {"noun": ("town", "towns")}])
def test_what_decides_a_result_is_in_the_key(study, change):
    cache = AnalysisCache(100 * MB)
    cache.get(study)
    [(key, value)] = change.items()
    assert getattr(cache.get(study.replace(**change)).engine.study, key) == value


def test_other_data_is_another_analysis(study):
    cache, name = AnalysisCache(100 * MB), study.criteria.leaves[0].name
    data = study.data.replace(columns=study.data.columns | {name: study.data.columns[name][::-1]})
    assert not cache.get(study).overall.value.equals(cache.get(study.replace(data=data)).overall.value)


def test_a_moved_card_prepares_nothing_again(study):
    cache = AnalysisCache(100 * MB)
    assert cache.get(study).prepared is cache.get(study.replace(preferences=[], inference="fallible")).prepared


@pytest.mark.parametrize(
    "change",
    [
        {"inference": "fallible"},
        {"model": {"kind": "choquet"}},
        {"model": {"kind": "piecewise_linear"}},
        {"normalization": "min_max"},
        {"fill": {"method": "median"}},
        {"data_doubt": True},
    ],
)
def test_a_shared_table_gives_the_figures_and_warnings_of_a_fresh_one(study, change):
    name = study.criteria.leaves[0].name
    data = study.data.replace(columns=study.data.columns | {name: (None, *study.data.columns[name][1:])})
    before = study.replace(data=data, fill={"method": "mean"}, normalization="none", preferences=[])
    after, cache = before.replace(**change), AnalysisCache(100 * MB)
    assert cache.get(before).warnings
    cached, fresh = cache.get(after), analyze(after)
    assert cached.warnings == fresh.warnings
    assert cached.overall.ranking.equals(fresh.overall.ranking)


def test_a_conflict_is_found_once(case, computed):
    cache = AnalysisCache(100 * MB)
    with pytest.raises(ConflictError) as direct:
        analyze(case("smart_contradiction"))
    for _ in range(2):
        with pytest.raises(ConflictError) as cached:
            cache.get(case("smart_contradiction"))
        assert (str(cached.value), cached.value.conflict.message) == (str(direct.value), direct.value.conflict.message)
    assert len(computed) == 1


def test_a_study_that_is_being_analysed_holds_up_only_those_who_want_it(study, monkeypatch):
    cache, begun, may_end, calls = AnalysisCache(100 * MB), threading.Event(), threading.Event(), []

    def slow_for_seed_1(study):
        calls.append(study.seed)
        if study.seed == 1:
            begun.set()
            assert may_end.wait(120)

    monkeypatch.setattr(analyses, "Analysis", watched(slow_for_seed_1))
    with ThreadPoolExecutor(2) as pool:
        heavy = [pool.submit(cache.get, study.replace(seed=1)) for _ in range(2)]
        assert begun.wait(120)
        cache.get(study.replace(seed=2))
        cache.trim()
        assert not any(future.done() for future in heavy)
        may_end.set()
        assert heavy[0].result() is heavy[1].result()
    assert calls == [1, 2]


def visit(cache, study, draw=True):
    """Returns a weak reference to the shared results."""
    analysis = cache.get(study)
    if draw:
        assert len(analysis.overall.ranking)
    cache.trim()
    return weakref.ref(analysis.engine)


def alive(references):
    gc.collect()
    return [reference() is not None for reference in references]


def test_growth_after_entry_counts_and_the_least_recently_used_is_freed(study):
    studies = [study.replace(samples=20_000, seed=seed) for seed in range(3)]
    grown = analyze(studies[0])
    assert len(grown.overall.ranking)
    cache = AnalysisCache(int(2.9 * footprint(grown)))
    kept = [visit(cache, each, draw=False) for each in studies]
    assert alive(kept) == [True, True, True]
    for place in (1, 0, 2):
        visit(cache, studies[place])
    assert alive(kept) == [True, False, True]


def test_one_outsize_analysis_is_kept_and_pushes_no_other_out(study):
    cache = AnalysisCache(1 * MB)
    kept = [visit(cache, study), visit(cache, study.replace(samples=20_000))]
    visit(cache, study)
    assert alive(kept) == [True, True]
    kept.append(visit(cache, study.replace(samples=20_001)))
    assert alive(kept) == [True, False, True]


def test_the_footprint_is_near_what_python_measures():
    study = load_example().replace(samples=10_000)
    assert len(analyze(study.replace(samples=200)).overall.ranking)  # Imports are not the analysis's.
    gc.collect()
    tracemalloc.start()
    try:
        analysis = analyze(study)
        assert all(len(node.ranking) for node in analysis.values())
        gc.collect()
        measured = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert footprint(analysis) == pytest.approx(measured, rel=0.2)
