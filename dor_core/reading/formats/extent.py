"""How far a workbook unpacks and its sheets reach, found before calamine allocates a cell for every position."""

import re
import zipfile
from xml.etree import ElementTree
from xml.parsers import expat

from dor_core.errors import DorError
from dor_core.reading.formats.xls import xls_extent
from dor_core.reading.grid import MAX_UNPACKED_BYTES, check_cells, check_size
from dor_core.wording import quoted

_ALWAYS_READ = 3_000_000
# A cell that closes itself holds only a style, and takes no room.
_ADDRESS = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>""")
_NO_ADDRESS = re.compile(rb"<(?:\w+:)?c(?:>|\s(?![^<>]*\br\s*=)[^<>]*>)")


def check_archive(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    if "xl/workbook.xml" not in names and "content.xml" not in names:
        raise DorError(f"This archive has no table: it holds {quoted(names, 4)}. Save the table as xlsx or CSV.")
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise DorError(
            f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
            "Save the sheet that you need as CSV."
        )
    if "content.xml" in names:
        # calamine loads every sheet of an ods at once.
        parser, extent = expat.ParserCreate(), _OpenDocumentExtent()
        parser.StartElementHandler = extent.enter
        with archive.open("content.xml") as content:
            parser.ParseFile(content)
        _check_sparseness(extent.spanned, extent.cells, "The workbook")


def check_xls(content: bytes) -> None:
    spanned, cells = xls_extent(content)
    check_cells(spanned, "The workbook")
    _check_sparseness(spanned, cells, "The workbook")


def check_sheet(archive: zipfile.ZipFile, sheet: str) -> None:
    if "xl/workbook.xml" not in archive.namelist():
        return
    rows = columns = cells = 0
    with archive.open(_member(archive, sheet)) as content:
        tail = b""
        while chunk := content.read(1 << 22):
            if _NO_ADDRESS.search(chunk):
                rows, columns, cells = _counted_extent(archive, sheet)
                break
            if addresses := _ADDRESS.findall(tail + chunk):
                letters, numbers = map(set, zip(*addresses, strict=True))
                cells += len(addresses)
                rows = max(rows, *map(int, numbers))
                columns = max(columns, *map(_column_number, letters))
                check_size(rows, columns, f"The sheet '{sheet}'")
            tail = chunk[-1000:]
    check_size(rows, columns, f"The sheet '{sheet}'")
    _check_sparseness(rows * columns, cells, f"The sheet '{sheet}'")


def _check_sparseness(spanned: int, cells: int, what: str) -> None:
    """Keeps the memory in step with the file: a few cells far apart would take as much as a full sheet."""
    if spanned > max(_ALWAYS_READ, 50 * cells):
        raise DorError(
            f"{what} spans more than {_ALWAYS_READ:,} cells, nearly all empty. "
            "Delete any stray cell far from the table."
        )


def _counted_extent(archive: zipfile.ZipFile, sheet: str) -> tuple[int, int, int]:
    """The slow way, for a sheet that leaves addresses out: such a cell follows the one before it."""
    row = column = rows = columns = cells = 0

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns, cells
        name = tag.rpartition(":")[2]
        address = re.fullmatch(r"([A-Za-z]*)([0-9]{1,12})", attributes.get("r", ""))
        if name in ("row", "c"):
            row = int(address[2]) if address else row + (name == "row")
            column = _column_number(address[1].encode()) if address else (column + 1) * (name == "c")
        elif name in ("v", "is"):
            rows, columns, cells = max(rows, row), max(columns, column), cells + 1

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    with archive.open(_member(archive, sheet)) as content:
        parser.ParseFile(content)
    return rows, columns, cells


def _member(archive: zipfile.ZipFile, sheet: str) -> str:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for entry in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        if entry.get("name") == sheet:
            target = targets[next((value for key, value in entry.items() if key.endswith("}id")), "")]
            return "xl/" + target.lstrip("/").removeprefix("xl/")
    raise KeyError(sheet)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = number * 26 + letter - ord("A") + 1
    return number


class _OpenDocumentExtent:
    """An ods gives no addresses: a row or a cell says how often it repeats."""

    def __init__(self) -> None:
        self.sheet = ""
        self.row = self.column = self.height = self.width = self.earlier = self.cells = 0

    @property
    def spanned(self) -> int:
        return self.earlier + self.height * self.width

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.earlier = self.spanned
            self.sheet = attributes.get("table:name", "")
            self.row = self.height = self.width = 0
        elif tag == "table:table-row":
            self.row += _repeats(attributes, "rows")
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += _repeats(attributes, "columns")
            self.cells += 1
            grows = self.row > self.height or self.column > self.width
            if grows and any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self.height, self.width = self.row, max(self.width, self.column)
                check_size(self.height, self.width, f"The sheet '{self.sheet}'")
                check_cells(self.spanned, "The workbook")


def _repeats(attributes: dict[str, str], what: str) -> int:
    text = attributes.get(f"table:number-{what}-repeated", "1")
    return int(text[:15]) if text.isdecimal() else 1
