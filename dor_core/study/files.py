"""Study files as text: parsing, the data file that one may point to, and writing."""

import json
import re
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from dor_core import limits
from dor_core.errors import DorError, suggest
from dor_core.schema import describe_fault, first_repeat, printable


def parse(text: str | bytes, newest_format: int) -> dict[str, Any]:
    limits.check(len(text), limits.STUDY_BYTES, "bytes in this study", "Keep only the columns that you rank on.")
    try:
        content = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text, object_pairs_hook=_once)
    except json.JSONDecodeError as error:
        raise DorError(
            f"This is not a study file: the JSON breaks at line {error.lineno}, column {error.colno} ({error.msg}). "
            "Mend it there, or choose a study that DOR saved."
        ) from None
    except DorError:
        raise
    except (ValueError, RecursionError):
        raise DorError("This is not a study file: it cannot be read as JSON. Save it as UTF-8 JSON.") from None
    if not isinstance(content, dict):
        raise DorError("This is not a study file: it should be one JSON object, with 'data' and 'criteria'.")
    check_format(content, newest_format)
    # JSON may escape half of a character, which can then be neither stored nor shown.
    if half := re.search("[\ud800-\udfff]", whole := json.dumps(content, ensure_ascii=False)):
        near = printable(whole[max(0, half.start() - 40) : half.end()])
        raise DorError(f"The study has a broken character, at the end of {near}. Type that text again.")
    return content


def check_format(content: dict[str, Any], newest: int) -> None:
    if isinstance(version := content.get("format"), int) and version > newest:
        raise DorError(f"This study has format {version}, and this DOR reads up to {newest}. Upgrade to a newer DOR.")


def load(path: Path, newest_format: int, *, keep_periods: bool = False) -> dict[str, Any]:
    try:
        limits.check(path.stat().st_size, limits.STUDY_BYTES, "bytes in this study", "Is it the right file?")
        content = parse(path.read_bytes(), newest_format)
    except OSError as error:
        raise DorError(f"Cannot read '{path}': {error.strerror}. Check the path.") from None
    if isinstance(data := content.get("data"), dict) and "file" in data:
        data |= {"keep_periods": True} if keep_periods else {}
        content["data"] = _follow(data, path.parent, content.get("criteria"))
    return content


def dump(content: dict[str, Any]) -> str:
    # A column of numbers stays on one line, or a table would fill thousands.
    text = json.dumps(content, ensure_ascii=False, indent=2)
    return (
        re.sub(r"\[\n[\s\d.,eE+nul-]+\]", lambda numbers: "[" + " ".join(numbers[0][1:-1].split()) + "]", text) + "\n"
    )


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a failure leaves the old file as it was."""
    partial = path.parent / f".{path.name}.partial"
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        raise DorError(f"Cannot write '{path}': {error.strerror}. Choose another place.") from None
    finally:
        if partial.exists():
            partial.unlink()


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if (repeat := first_repeat(key for key, _ in pairs)) is not None:
        raise DorError(f"The key '{printable(repeat)}' is given twice in one object. Remove one.")
    return dict(pairs)


def _follow(data: dict[str, Any], folder: Path, criteria: object) -> dict[str, Any]:
    from dor_core.reading import ReadOptions
    from dor_core.reading.naming import read_as_named

    known = ["file", *ReadOptions.model_fields]
    for key in data:
        if key not in known:
            raise DorError(f"At data: the key '{key}' cannot stand beside 'file'. {suggest(key, known)}")
    if not isinstance(data["file"], str):
        raise DorError("At data.file: give the path as text.")
    try:
        options = ReadOptions.model_validate({key: value for key, value in data.items() if key != "file"})
    except ValidationError as error:
        raise DorError(describe_fault(error, "data")) from None
    return read_as_named(folder / data["file"], options, criteria).to_data()
