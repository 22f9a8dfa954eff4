"""The addresses of the cells in an xls file, which is a stream of records inside a compound file (MS-CFB, MS-XLS)."""

import io
import struct

import olefile

_BEGIN_SHEET, _PASSWORD, _SEVERAL_NUMBERS = 0x809, 0x2F, 0xBD
_CELL_RECORDS = {0x6, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _SEVERAL_NUMBERS}


def xls_extent(content: bytes) -> tuple[int, int]:
    """How many positions the sheets span together, and how many cells they fill."""
    stream = _workbook_stream(content)
    spanned = cells = rows = columns = offset = 0
    while offset + 8 <= len(stream):
        record, length, row, column = struct.unpack_from("<4H", stream, offset)
        if record == _PASSWORD:
            return 0, 0
        if record == _BEGIN_SHEET:
            spanned, rows, columns = spanned + rows * columns, 0, 0
        elif record in _CELL_RECORDS:
            width = length // 6 - 1 if record == _SEVERAL_NUMBERS else 1
            rows, columns, cells = max(rows, row + 1), max(columns, column + width), cells + width
        offset += 4 + length
    return spanned + rows * columns, cells


def _workbook_stream(content: bytes) -> bytes:
    with olefile.OleFileIO(io.BytesIO(content)) as compound:
        name = next(filter(compound.exists, ("Workbook", "Book")), None)
        return compound.openstream(name).read() if name else b""
