"""What any release wrote must open in this one. tests/released/write.py writes it."""

import json
import shutil
from pathlib import Path

import numpy as np
import psycopg
import pytest

from dor_core import Study, __version__, analyze
from dor_core.preparation import prepare
from dor_core.store import Store
from tests.released.write import DATA, SETTINGS, deck, write
from tests.store.inspection import assert_consistent

RELEASED = Path(__file__).parents[1] / "released"
_NAMES = sorted(folder.name for folder in RELEASED.glob("[0-9]*"))


@pytest.fixture(scope="module", params=[*_NAMES, pytest.param("next", marks=pytest.mark.postgres)])
def release(request, tmp_path_factory):
    """A release's folder. The next one's is written here, which fails if the script lacks a key of the study file."""
    if request.param != "next":
        return RELEASED / request.param
    write(folder := tmp_path_factory.mktemp("released") / "next", request.getfixturevalue("cluster"))
    return folder


def expected(release, key):
    return json.loads((release / "expected.json").read_text())[key]


def within(old, new):
    """A later release may add keys, but neither drop nor change one."""
    if isinstance(old, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


def test_this_release_is_among_them():
    assert (RELEASED / __version__ / "expected.json").exists()


def test_study_files_mean_what_they_meant(release):
    studies = {name: Study.load(release / f"{name}.json") for name in expected(release, "sqlite")}
    for name, study in studies.items():
        assert within(json.loads((release / f"{name}.json").read_bytes()), json.loads(study.to_json()))
    for name, error in expected(release, "fit_error").items():
        assert analyze(studies[name]).fit.error == pytest.approx(error, abs=1e-7)
    for name, scores in expected(release, "scores").items() if release.name != "1.0.0" else ():
        np.testing.assert_allclose(prepare(studies[name]).values[list(scores)].T, list(scores.values()), atol=1e-9)


@pytest.mark.parametrize(
    "change",
    [
        {"inference": "fallible"},
        {"preferences": [deck("Aosta", "Bari"), deck("Bari", "Forlì")]},
        {"map": {"kind": "regions", "country": "IT"}},
        {"data": DATA | {"cautions": ["Two years."]}},
        {"dropped": [{"indicator": {"name": "hotels", "best": [1, 2]}}]},
        {"scenarios": [{"name": "Before", **SETTINGS, "data_doubt": True}]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_file_has_a_newer_format_only_if_the_first_release_could_not_read_it(change):
    old = Study.load(RELEASED / "1.0.0" / "choquet.json")
    new = old.replace(**change)
    assert [json.loads(study.to_json())["format"] for study in (old, new)] == [1, 2]
    assert Study.from_json(new.to_json()) == new


def install(release, url):
    """Put the release's database at `url`. Returns its links, by the name of their study."""
    if url.startswith("sqlite"):
        file = Path(url.removeprefix("sqlite:///"))
        file.parent.mkdir()
        shutil.copyfile(release / "sqlite.db", file)
        return expected(release, "sqlite")
    with psycopg.connect(url) as connection:
        connection.execute((release / "postgres.sql").read_bytes())
    return expected(release, "postgres")


def check_keys(store, held, release):
    """Each key opens what it opened. The last step deletes the study, as its owner."""
    assert store.views.load(store.views.find(held["view"])) == Study.load(release / "people.json")
    nameless = store.views.load(store.views.find(held["nameless_view"]))
    assert [person.name for person in nameless.people] == ["Person 1", "Person 2", "Person 3"]
    for form in (store.forms.open(held["open"], held["own"]), store.forms.open(held["personal"])):
        assert within(held["answer"], form.answer.to_dict())
        assert (form.round, form.answered_round, len(form.questionnaire.questions[0].group_view)) == (2, 1, 3)
    assert [seat.name for seat in store.invitations.of(held["version"], held["owner"]).seats] == ["Ugo", "Zoë"]
    assert store.delete(held["version"], owner=held["owner"]) == 2


def test_links_still_open_and_the_store_still_works(release, url):
    links = install(release, url)
    with Store(url) as store:
        for name, version in links.items():
            assert store.load(version) == Study.load(release / f"{name}.json")
        edited = store.save(store.load(version).replace(seed=1), parent=version)
        assert_consistent(url)
        assert store.delete(edited) == len(links) + 1
        if release.name != "1.0.0":
            kind = "sqlite" if url.startswith("sqlite") else "postgres"
            check_keys(store, expected(release, f"{kind}_keys"), release)
        assert store.usage() == (0, 0, 0)
