"""The addresses of the cells in an xls file, which is a stream of records inside a compound file (MS-CFB, MS-XLS)."""

import struct
from collections.abc import Iterator, Sequence

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM = 4096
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
    size = 4096 if content[30:31] == b"\x0c" else 512
    directory, _, _, small_table, _, more, _, *listed = struct.unpack_from("<116I", content, 48)
    sectors = content[size:]
    for _ in range(len(sectors) // size):
        if more > _LAST_SECTOR:
            break
        *further, more = struct.unpack_from(f"<{size // 4}I", sectors, more * size)
        listed += further
        if len(listed) * size > len(content):
            break
    listed = [sector for sector in listed if sector <= _LAST_SECTOR][: len(sectors) // size]
    table = _numbers(b"".join(sectors[sector * size : (sector + 1) * size] for sector in listed))

    def read(start: int) -> bytes:
        return b"".join(_chain(sectors, size, table, start))

    entries = read(directory)
    for offset in range(0, len(entries), 128):
        if entries[offset : offset + 64].decode("utf-16-le", "replace").split("\0")[0].lower() in ("workbook", "book"):
            start, length = struct.unpack_from("<2I", entries, offset + 116)
            if length >= _SMALL_STREAM:
                return read(start)[:length]
            small_sectors = read(struct.unpack_from("<I", entries, 116)[0])
            return b"".join(_chain(small_sectors, 64, _numbers(read(small_table)), start))[:length]
    return b""


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(sectors: bytes, size: int, table: Sequence[int], sector: int) -> Iterator[bytes]:
    # The count ends a chain that a damaged file leads in a circle.
    for _ in range(len(sectors) // size + 1):
        if sector >= len(table):
            return
        yield sectors[sector * size : (sector + 1) * size]
        sector = table[sector]
