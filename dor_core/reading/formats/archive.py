"""The table inside a zip archive, as the World Bank and FAO deliver theirs."""

import io
import re
import zipfile
import zlib

from dor_core.errors import DorError
from dor_core.reading.grid import MAX_BYTES
from dor_core.wording import quoted

_TABLE = re.compile(r"(?!__MACOSX/).*\.(?:csv|tsv|txt|xlsx?|ods)", re.IGNORECASE)
_COMPANION = re.compile(r"meta_?data|read_?me|licen[cs]e|footnote|notes", re.IGNORECASE)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def tables_in(content: bytes) -> list[str]:
    """The tables of an archive, the likeliest first. A workbook is a zip archive too, and has none."""
    if not content.startswith(b"PK\x03\x04"):
        return []
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except _DAMAGE:
        return []
    if any(member.filename in ("[Content_Types].xml", "xl/workbook.xml", "content.xml") for member in members):
        return []
    members.sort(key=lambda member: (bool(_COMPANION.search(member.filename)), -member.file_size))
    return [member.filename for member in members if _TABLE.fullmatch(member.filename)]


def unpack(content: bytes, name: str) -> bytes:
    """At most one byte more than the limit on a file."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)).open(name) as member:
            return member.read(MAX_BYTES + 1)
    except _DAMAGE as error:
        raise DorError(
            f"{quoted([name])} cannot be unpacked: the archive is damaged or has a password. Unpack it yourself."
        ) from error
