import re
import stat

import pytest

from dor_core import Study
from dor_core.cli import main
from dor_core.home import HOME
from dor_core.store import Store


@pytest.fixture
def dor(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("DOR_DATABASE_URL", f"sqlite:///{tmp_path}/studies.db")

    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_share_get_and_delete(dor, url, monkeypatch, tmp_path, italy):
    monkeypatch.setenv("DOR_DATABASE_URL", url)
    italy.save(tmp_path / "study.json")
    link = dor("share", tmp_path / "study.json")
    assert re.fullmatch(r"\?study=[0-9a-f]{32}\n", link)
    assert Study.from_json(dor("store", "get", link)) == italy
    assert "Studies: 1\nVersions: 1" in dor("store", "status")
    assert dor("store", "delete", f"/dor/ranking?node=A&{link[1:-1]}&unit=B") == "Deleted 1 version.\n"
    assert "No study is stored" in dor("store", "get", link, status=1)


def test_a_presentation_with_a_title_and_a_note(dor, tmp_path, italy):
    link = dor("share", "italy", "--title", "For the council", "--note", "", "--present")
    assert link.endswith("&present=1\n")
    dor("store", "get", link, "--output", tmp_path / "back.json")
    assert Study.load(tmp_path / "back.json") == italy.replace(title="For the council", note="")


def test_a_backup_opens_the_same_links_and_overwrites_nothing(dor, tmp_path, italy):
    version = dor("share", "italy").strip().removeprefix("?study=")
    dor("store", "backup", tmp_path / "copy.db")
    assert "exists" in dor("store", "backup", tmp_path / "copy.db", status=1)
    dor("store", "delete", version)
    with Store(f"sqlite:///{tmp_path}/copy.db") as copy:
        assert copy.load(version) == italy


def test_with_no_set_up_the_store_is_a_private_file_in_the_data_folder(dor, monkeypatch, tmp_path):
    monkeypatch.delenv("DOR_DATABASE_URL")
    monkeypatch.setenv("HOME", str(tmp_path / "a home?"))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    dor("share", "italy")
    [file] = (tmp_path / "a home?").rglob("studies.db")
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("DOR_STORAGE", "off", "switched off"),
        ("DOR_STORAGE", "of", "on or off"),
        ("DOR_STORE_MB", "0.001", "full"),
        ("DOR_STORE_MB", "2GB", "number of megabytes"),
        ("DOR_STORE_MB", "nan", "number of megabytes"),
    ],
)
def test_the_hosts_settings(dor, monkeypatch, name, value, message):
    monkeypatch.setenv(name, value)
    assert message in dor("share", "italy", status=1)


def test_a_wrong_address_is_not_backed_up_and_no_command_creates_a_store_there(dor, tmp_path):
    assert "no studies at" in dor("store", "backup", tmp_path / "copy.db", status=1)
    assert "no store at this address" in dor("store", "status")
    for action in ("get", "delete"):
        assert "no store there" in dor("store", action, "0" * 32, status=1)
    assert "no store there" in dor("share", HOME / "data" / "italy.json", "--update", "0" * 32, status=1)
    assert list(tmp_path.iterdir()) == []


def test_an_empty_store_is_not_backed_up(dor, tmp_path):
    dor("store", "delete", dor("share", "italy"))
    assert "no studies at" in dor("store", "backup", tmp_path / "copy.db", status=1)


def test_only_a_whole_backup_is_restored(dor, tmp_path, italy):
    link = dor("share", "italy")
    assert "Copied 1 version from" in dor("store", "backup", tmp_path / "copy.db")
    dor("store", "delete", link)
    later = dor("share", "italy_basic")
    content = (tmp_path / "copy.db").read_bytes()
    (tmp_path / "cut.db").write_bytes(content[:-5000])
    for name in ("cut.db", "absent.db"):
        dor("store", "restore", tmp_path / name, status=1)
        dor("store", "get", later)
    assert "The old store is now" in dor("store", "restore", tmp_path / "copy.db")
    assert Study.from_json(dor("store", "get", link)) == italy


def test_a_view_link_gives_no_study_stays_the_same_and_can_be_withdrawn(dor, tmp_path, italy):
    def shown():
        with Store() as store:
            return store.views.load(store.views.find(view))

    panel = italy.replace(people=[{"name": "Anna", "comment": "Between us"}])
    panel.save(tmp_path / "panel.json")
    link = dor("share", tmp_path / "panel.json", "--view")
    [view] = re.fullmatch(r"\?view=([0-9a-f]{32})\n", link).groups()
    assert not re.search("Anna|Between us", shown().to_json())
    for action in ("get", "delete"):
        assert "not a study link" in dor("store", action, link, status=1)
        assert "No study is stored" in dor("store", action, view, status=1)

    panel.replace(show_names=True).save(tmp_path / "panel.json")
    assert dor("share", tmp_path / "panel.json", "--update", link) == link
    assert shown().people[0].name == "Anna"
    dor("store", "withdraw", link)
    assert "withdrawn" in dor("share", "italy", "--update", link, status=1)
    assert "deleted 1 version" in dor("store", "withdraw", dor("share", "italy", "--view"), "--delete-study")
    assert "Studies: 1\nVersions: 2" in dor("store", "status")
