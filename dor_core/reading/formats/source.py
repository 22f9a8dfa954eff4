"""Opening a path or an upload, by what it holds rather than by what it is called."""

import gzip
import io
import zlib
from pathlib import Path

from dor_core.errors import DorError
from dor_core.reading.formats.archive import tables_in, unpack
from dor_core.reading.formats.delimited import read_delimited
from dor_core.reading.formats.workbook import read_workbook
from dor_core.reading.grid import MAX_BYTES, Grid
from dor_core.reading.notes import Note
from dor_core.reading.options import ReadOptions
from dor_core.reading.vocabulary.words import pick
from dor_core.wording import quoted

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def load_grid(source: str | Path | bytes, options: ReadOptions) -> Grid:
    content = _content(source)
    tables = tables_in(content)
    if not tables:
        return _grid(content, options)
    # The files of an archive are offered as its sheets, unless the one that is read has sheets of its own.
    is_workbook = not tables[0].lower().endswith(("csv", "tsv", "txt"))
    name = tables[0] if is_workbook or options.sheet is None else pick(options.sheet, tables, "file in the archive")
    grid = _grid(
        _content(unpack(content, name)), options if is_workbook else options.model_copy(update={"sheet": None})
    )
    if not is_workbook:
        grid.sheets, grid.guesses["sheet"] = tables, name
    others = f", and not {quoted(other for other in tables if other != name)}" if len(tables) > 1 else ""
    grid.notes.insert(0, Note(f"From the archive, '{name}' was read{others}."))
    return grid


def _grid(content: bytes, options: ReadOptions) -> Grid:
    is_workbook = content.startswith(_WORKBOOKS)
    for option in ("encoding", "separator") if is_workbook else ():
        if getattr(options, option) is not None:
            raise DorError(f"This is a workbook, which has no {option} to choose. Leave out --{option}.")
    grid = read_workbook(content, options.sheet) if is_workbook else read_delimited(content, options)
    if not grid.rows:
        raise DorError(f"The {'sheet' if is_workbook else 'file'} is empty.")
    return grid


def _content(source: str | Path | bytes) -> bytes:
    if isinstance(source, bytes):
        content = source
    else:
        try:
            with Path(source).open("rb") as file:
                content = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise DorError(f"Cannot open '{str(source)[:200]}': {reason}.") from error
    if content.startswith(b"\x1f\x8b") and len(content) <= MAX_BYTES:
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise DorError("The compressed file is damaged. Download it again.") from error
    if len(content) > MAX_BYTES:
        raise DorError(
            f"The file is larger than the limit of {MAX_BYTES // 10**6} MB. "
            "Export only the periods and indicators that you need."
        )
    return content
