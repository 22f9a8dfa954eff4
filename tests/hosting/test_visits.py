"""The shell and the Share page in every state of the store, without a browser."""

import json

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.util import patch_config_options

from dor_core import DorError, load_example
from dor_core.home import HOME
from dor_core.store import BrokenLink, Store, settings
from dor_ui import steps
from dor_ui.hosting import host, startup
from dor_ui.sharing import address, links
from tests.apps import run
from tests.store.inspection import random_study

ALL_STEPS = steps.STEPS


@pytest.fixture(autouse=True)
def store(monkeypatch, tmp_path):
    monkeypatch.setenv("DOR_DATABASE_URL", f"sqlite:///{tmp_path}/studies.db")
    with Store() as store:
        yield store


@pytest.fixture(autouse=True)
def _open_on_the_share_page(monkeypatch):
    """It draws no chart, so it is quick."""
    monkeypatch.setattr(steps, "STEPS", (steps.Step("share", "Share", "share", "Share"), *steps.STEPS[:1]))


def visit(**query):
    app = AppTest.from_file(str(HOME / "dor_ui" / "shell.py"), default_timeout=120)
    app.query_params.update(query)
    return run(app)


def retitle(app, title):
    return run(app.text_input(key="share_title").input(title))


def press(app, label):
    return run(next(button for button in app.button if button.label == label).click())


def version(app):
    found = app.query_params.get("study")
    return found[0] if isinstance(found, list) else found


def said(messages):
    return " ".join(message.value for message in messages).replace("\\", "")


def test_each_edit_is_a_version_and_undo_stores_nothing(store):
    app = visit()
    first = version(retitle(app, "First"))
    second = version(retitle(app, "Second"))
    stored = store.usage()
    assert [store.load(each).title for each in (first, second)] == ["First", "Second"]
    assert version(press(app, "Undo")) == first
    assert version(press(app, "Redo")) == second
    assert store.usage() == stored


def test_a_quick_second_click_with_the_old_address_does_not_go_back(store):
    app = visit()
    first = version(retitle(app, "First"))
    second = version(retitle(app, "Second"))
    app.query_params["study"] = first
    assert version(run(app)) == second


@pytest.mark.parametrize("start", ["example", "the host's study"])
def test_deleting_a_study_spares_others_who_began_at_the_same_link(store, monkeypatch, start):
    common = store.save(load_example() if start == "example" else random_study(1))
    if start != "example":
        monkeypatch.setenv("DOR_START_STUDY", common)
    hers, his = visit(study=common), visit(study=common)
    draft = version(retitle(hers, "Her draft"))
    answer = version(retitle(visit(study=version(retitle(hers, "Her final"))), "A colleague's answer"))
    kept = version(retitle(his, "His"))
    assert store.delete(draft) == 3
    with pytest.raises(BrokenLink):
        store.load(answer)
    assert store.load(kept) == store.load(common).replace(title="His")


def test_an_opened_file_is_another_study_however_like_the_last(store):
    app = visit()
    first = version(upload(app, random_study(1).to_json()))
    second = version(upload(app, random_study(1).replace(title="The same table").to_json()))
    edited = version(retitle(app, "Edited"))
    press(press(app, "Undo"), "Undo")
    retitle(app, "An edit of the first")
    assert store.delete(first) == 2
    assert store.load(edited).title == "Edited"
    assert store.delete(second) == 2


def test_a_study_begun_while_the_store_is_full_does_not_join_the_last_one(store):
    app = visit()
    first = version(upload(app, random_study(1).to_json()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DOR_STORE_MB", "0")
        upload(app, random_study(2).to_json())
    edited = version(retitle(app, "Saved at last"))
    assert store.delete(first) == 1
    assert store.load(edited).title == "Saved at last"


def test_an_open_tab_learns_of_a_deletion_and_stores_nothing_unasked(store):
    app = retitle(visit(), "Mine")
    assert "Saved" in said(app.sidebar.caption)
    store.delete(version(app))
    before = store.usage()
    for _ in range(2):
        assert "deleted from the server" in said(run(app).warning)
        assert "Saved" not in said(app.sidebar.caption)
    assert store.usage() == before
    assert store.load(version(press(app, "Save it again"))).title == "Mine"
    assert not app.warning


def test_clicks_work_if_streamlit_renames_its_internals(store, monkeypatch):
    monkeypatch.setattr("streamlit.runtime.scriptrunner.get_script_run_ctx", object)
    assert store.load(version(retitle(visit(), "First"))).title == "First"
    monkeypatch.delattr("streamlit.runtime.scriptrunner.get_script_run_ctx")
    assert not address.came_by_history()


@pytest.fixture
def secrets(monkeypatch, tmp_path):
    monkeypatch.setenv("DOR_STORAGE", "on")
    monkeypatch.setattr(st, "secrets", type(st.secrets)())
    with patch_config_options({"secrets.files": [str(tmp_path / "secrets.toml")], "server.fileWatcherType": "none"}):
        yield tmp_path / "secrets.toml"


def test_false_in_the_secrets_switches_storage_off(secrets):
    secrets.write_text("DOR_STORAGE = false")
    host.read_secrets()
    assert not settings.storage_is_on()


@pytest.mark.parametrize("text", ["DOR_STORAGE = off", "[dor]\nDOR_STORAGE = 'off'"])
def test_a_secret_that_streamlit_would_pass_over_is_refused(secrets, text):
    secrets.write_text(text)
    with pytest.raises(DorError, match="secrets"):
        host.read_secrets()


@pytest.mark.parametrize(
    ("link", "message"), [("0" * 32, "No study is stored"), ("0" * 9, "incomplete"), ("", "incomplete")]
)
def test_a_broken_link_shows_no_study_in_its_place(link, message):
    app = visit(study=link)
    assert message in said(app.error)
    assert not app.text_input
    assert press(app, "Open DOR without this link").text_input(key="share_title").value == load_example().title


def test_a_link_opens_once_the_store_is_back(store, tmp_path):
    link, file = store.save(load_example().replace(title="Kept")), tmp_path / "studies.db"
    content = file.read_bytes()
    file.write_bytes(b"not a database" * 100)
    app = visit(study=link)
    assert "cannot be reached" in said(app.error)
    assert str(tmp_path) not in said(app.error)
    file.write_bytes(content)
    assert press(app, "Try again").text_input(key="share_title").value == "Kept"


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [("DOR_STORE_MB", "0", "is full"), ("DOR_DATABASE_URL", f"sqlite:///{__file__}/studies.db", "cannot be reached")],
)
def test_work_goes_on_while_it_cannot_be_saved_and_is_saved_later(store, name, value, reason):
    app = visit()
    saved = version(retitle(app, "Saved"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(name, value)
        retitle(app, "Not yet saved")
        assert "not being saved" in said(app.warning)
        assert reason in said(app.warning)
        assert "There is no link" in said(app.info)
        assert len(app.get("download_button")) == 2
        assert version(app) == saved
    assert store.load(version(press(app, "Try saving again"))).title == "Not yet saved"
    assert not app.warning


def test_an_untouched_example_on_a_full_store_has_no_link_and_the_page_comes_to_rest(monkeypatch):
    monkeypatch.setenv("DOR_STORE_MB", "0")
    assert "There is no link" in said(visit().info)


def test_with_storage_off_nothing_is_written_or_read(monkeypatch, tmp_path):
    monkeypatch.setenv("DOR_STORAGE", "off")
    app = retitle(visit(), "Private")
    assert app.session_state["_study"].title == "Private"
    assert version(app) is None
    assert "no links to give" in said(app.info)
    assert "keeps no studies" in said(visit(study="0" * 32).error)
    assert list(tmp_path.iterdir()) == []


def test_a_presentation_of_a_study_with_no_result_links_to_no_absent_page(store, case, monkeypatch):
    monkeypatch.setattr(steps, "STEPS", ALL_STEPS)
    link = store.save(case("smart_contradiction"))
    assert visit(study=link).get("page_link")
    presentation = visit(study=link, present="1")
    assert presentation.error
    assert not presentation.get("page_link")
    assert not presentation.sidebar.button


def upload(app, content):
    return run(app.file_uploader(key="study_upload").upload("study.json", content.encode(), "application/json"))


def test_an_uploaded_study_gets_a_link(store):
    assert store.load(version(upload(visit(), random_study(1).to_json()))) == random_study(1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"data": {"file": str(HOME / "tests" / "cases" / "regions.csv")}}, "points to a data file"),
        ({"samples": 10**9}, "At samples"),
    ],
)
def test_a_refused_upload_loses_nothing(change, message):
    app = retitle(visit(), "Mine")
    before = version(app)
    upload(app, json.dumps(load_example().to_dict() | change))
    assert message in said(app.error)
    assert (version(app), app.session_state["_study"].title) == (before, "Mine")


def test_the_host_chooses_the_opening_study(store, monkeypatch, tmp_path):
    random_study(1).save(tmp_path / "ours.json")
    for setting, expected in [
        (str(tmp_path / "ours.json"), random_study(1)),
        (store.save(random_study(2)), random_study(2)),
        ("italy_basic", load_example("italy_basic")),
    ]:
        monkeypatch.setenv("DOR_START_STUDY", setting)
        assert visit().session_state["_study"] == expected


@pytest.mark.parametrize("name", ["DOR_START_STUDY", "DOR_STORAGE", "DOR_CACHE_MB"])
def test_a_bad_setting_is_explained_to_the_host_only(monkeypatch, caplog, name):
    monkeypatch.setenv(name, "missing")
    startup.warm_up()
    assert name in caplog.text
    message = said(visit().error)
    assert "Tell whoever runs it" in message
    assert "missing" not in message


def test_the_opening_study_is_analysed_before_anyone_asks(monkeypatch, tmp_path):
    random_study(3, units=5).save(tmp_path / "ours.json")
    monkeypatch.setenv("DOR_START_STUDY", str(tmp_path / "ours.json"))
    startup.warm_up()
    assert "ranking" in vars(host.analyses().get(random_study(3, units=5)).overall)


@pytest.mark.parametrize("path", ["/dor", "/dor/", "/dor/share", "/dor/ranking"])
def test_links_keep_the_sub_path_and_drop_a_password(path):
    assert links.root_of(f"https://me:secret@127.0.0.1:8443{path}") == "https://127.0.0.1:8443/dor"


def test_a_title_cannot_break_out_of_the_frame():
    assert 'title="&quot;&gt;&lt;b&gt;"' in links.frame("/?a=1&b=2", '"><b>')
