import json
import re
from pathlib import Path

import pytest

from dor_core import DorError, Study

CASES = Path(__file__).parents[1] / "cases"
FOUR = (CASES / "four_ratio.json").read_text("utf-8")


def changed(path, value):
    content = part = json.loads(FOUR)
    *parents, last = path
    for key in parents:
        part = part[key]
    part[last] = value
    return json.dumps(content)


@pytest.mark.parametrize("name", ["four_ahp", "four_macbeth", "four_interval", "smart_bwm", "regions_ragged_ties"])
def test_a_saved_study_loads_unchanged_and_stands_alone(case, name, tmp_path):
    study = case(name).replace(title='[\n 1, 2 ] "é"')
    study.save(tmp_path / "study.json")
    again = Study.from_json((tmp_path / "study.json").read_bytes())
    assert (again, again.digest, hash(again)) == (study, study.digest, hash(study))


LEVEL = ("preferences", 0, "levels", 1)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["tolerence"], 1, "Did you mean 'tolerance'"),
        (["format"], 3, "newer DOR"),
        (["normalization"], "minmax", "Did you mean 'min_max'"),
        (["model", "kind"], "choquette", "At model: 'choquette' is unknown. Did you mean 'choquet'"),
        (["model", "segments"], 3, "The key 'segments' is unknown"),
        (["tolerance"], -1, "At tolerance"),
        (["tolerance"], True, "At tolerance"),
        (["data", "columns", "g1", 2], "30", "At data.columns.g1[2]"),
        (["data", "columns", "g1", 2], float("nan"), "At data.columns.g1[2]"),
        (["data", "columns", "g1"], [1], "'g1' has 1 values for 4"),
        (["data", "alternatives", 1], "R1", "'R1' is listed twice"),
        (["data"], {"file": "regions.csv"}, "points to a data file"),
        (["criteria", "children", 0, "name"], "G1", "'G1' is not a column. Did you mean 'g1'"),
        (["criteria", "children", 0, "name"], "g2", "'g2' is in the tree twice"),
        (["preferences", 0, "criterion"], "g1", "At preferences[0]: 'g1' is not a group"),
        (["preferences", 0, "method"], "card", "Did you mean 'cards'"),
        ([*LEVEL, "alternatives"], ["r2"], "Did you mean 'R2'"),
        ([*LEVEL, "alternatives"], ["R1"], "'R1' is placed twice"),
        ([*LEVEL, "cards_below"], [5, 2], "levels[1].cards_below: The range runs from 5 down to 2"),
        ([*LEVEL, "cards_below"], 1.5, "whole number"),
        ([*LEVEL, "cards_below"], -1, "whole number"),
        ([*LEVEL, "cards_below"], None, "missing under R2"),
        (["inference"], "falible", "Did you mean 'fallible'"),
        (["samples"], 10**9, "At samples"),
    ],
)
def test_a_fault_is_named_with_its_place(path, value, message):
    with pytest.raises(DorError, match=re.escape(message)):
        Study.from_json(changed(path, value))


@pytest.mark.parametrize(
    "text", ["", "[1]", '{"title": "a", "title": "b"}', b"\xff\x00\x01", "[" * 100_000], ids=range(5)
)
def test_what_is_no_study_is_refused(text):
    with pytest.raises(DorError):
        Study.from_json(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_opens(encoding, case):
    assert Study.from_json(FOUR.encode(encoding)) == case("four_ratio")


def test_a_copy_never_keeps_the_digest_of_its_original(case):
    study = case("four_ratio")
    assert study.digest != study.model_copy(update={"tolerance": 1.0}).digest


@pytest.mark.parametrize("text", ['{"titl\\ud800": 1}', '{"a\\ud800": 1, "a\\ud800": 2}'])
def test_a_broken_character_in_a_key_is_written_out(text):
    with pytest.raises(DorError, match=r"\\ud800"):
        Study.from_json(text)


def test_half_a_character_is_refused_wherever_it_stands():
    with pytest.raises(DorError, match="broken character"):
        Study.from_json(changed(["data", "notes"], ["Source: \ud800"]))
