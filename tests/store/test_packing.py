from dor_core.store.packing import pack
from dor_core.whatif import pin_baseline
from tests.store.inspection import random_study


def test_leaving_units_out_stores_no_second_table(store):
    study = random_study(1, units=5000)
    names = study.data.alternatives
    gapped = {**study.data.columns, "c": [None if row % 2 else 1.0 for row in range(5000)]}
    study = study.replace(data=study.data.replace(columns=gapped, codes=names, groups={"area": names[::-1]}))
    store.save(study)
    first = store.usage().bytes
    for out in (names[:1], names[-1:], [names[7], names[8], names[4000]]):
        fewer = study.replace(data=study.data.leaving_out(out))
        assert store.load(store.save(fewer)).digest == fewer.digest
    assert store.usage().bytes - first < 3000 < first / 30


def test_left_out_rows_that_do_not_fit_the_table_come_back_as_they_were(store):
    study = random_study(1, units=3)
    rows = [{"name": "far", "row": 99, "code": "F", "values": {"gone": 1.0}}, {"name": "near", "row": 0}]
    odd = study.replace(data=study.data.replace(left_out=rows))
    assert store.load(store.save(odd)).digest == odd.digest
    assert pack(odd).parts.keys() != pack(study).parts.keys()


def test_a_baseline_shares_the_table_that_it_was_pinned_on(store):
    study = pin_baseline(random_study(1, units=5000))
    store.save(study)
    first = store.usage().bytes
    fewer = study.replace(data=study.data.leaving_out(["unit 1"]))
    fewest = pin_baseline(fewer).replace(data=study.data.leaving_out(["unit 1", "unit 2"]))
    assert all(scenario.data for scenario in fewest.scenarios)
    for version in (fewer, fewest):
        assert store.load(store.save(version)).digest == version.digest
    assert store.usage().bytes - first < 3000
