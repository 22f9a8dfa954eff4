"""A study as the store holds it: a small body for each version, and bulky parts that versions share."""

import hashlib
import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from itertools import compress
from operator import getitem
from typing import Any

from dor_core.study import Data, Study, formats
from dor_core.study.naming import with_codes

_BULKY_BYTES = 2_000
_LEFT_OUT = "left_out_rows"


@dataclass(frozen=True)
class Packed:
    body: bytes
    parts: dict[str, Callable[[], bytes]]
    """By digest. Each is made on demand, since the store nearly always has it already."""


def pack(study: Study) -> Packed:
    study = with_codes(study)
    content = study.model_dump(
        mode="json", exclude_none=True, exclude={"data": True, "scenarios": {"__all__": {"data"}}}
    )
    # A replica of an older release that is still running then asks for an upgrade.
    content["format"] = formats.NEWEST
    places: list[tuple[list[Any], str]] = []
    parts: dict[str, Callable[[], bytes]] = {}
    tables: list[tuple[list[Any], Data]] = [
        ([], study.data),
        *((["scenarios", at], kept.data) for at, kept in enumerate(study.scenarios) if kept.data),
    ]
    for path, data in tables:
        if data.left_out:
            reduce(getitem, path, content)[_LEFT_OUT] = [row.to_dict() for row in data.left_out]
    for path, holder in list(_members(content)):
        if len(text := _encode(holder[path[-1]])) > _BULKY_BYTES:
            digest = hashlib.sha256(text).hexdigest()
            places.append((path, digest))
            parts[digest] = partial(zlib.compress, text)
            holder[path[-1]] = None
    # Last, since a scenario's table goes back into the scenarios, which may be a part themselves.
    for path, data in tables:
        table = _whole(data)
        places.append(([*path, "data"], table.digest))
        parts[table.digest] = partial(_compressed, table)
    return Packed(zlib.compress(_encode({"study": content, "parts": places})), parts)


def unpack(body: bytes, parts: Mapping[str, bytes]) -> dict[str, Any] | None:
    """The content of a study file, or None if zlib's checksum or anything else shows damage."""
    try:
        packed = json.loads(zlib.decompress(body))
        content = packed["study"]
        for (*above, key), digest in packed["parts"]:
            holder = reduce(getitem, above, content)
            holder[key] = json.loads(zlib.decompress(parts[digest]))
        for holder in (content, *content.get("scenarios", ())):
            if _LEFT_OUT in holder:
                holder["data"] = _without(holder["data"], holder.pop(_LEFT_OUT))
        return dict(content)
    except (zlib.error, ValueError, LookupError, TypeError):
        return None


def _compressed(table: Data) -> bytes:
    return zlib.compress(_encode(table.to_dict()))


def _whole(data: Data) -> Data:
    """The table with its left-out rows back in, which is the part that an earlier version has stored already."""
    if not data.left_out:
        return data
    rows = sorted(data.left_out, key=lambda row: row.row)

    def merged(column: Sequence[Any], cells: Iterable[Any]) -> tuple[Any, ...]:
        whole = list(column)
        for row, cell in zip(rows, cells, strict=True):
            whole.insert(min(row.row, len(whole)), cell)
        return tuple(whole)

    by_unit: dict[str, Any] = {
        "alternatives": merged(data.alternatives, (row.name for row in rows)),
        "codes": data.codes and merged(data.codes, (row.code for row in rows)),
        "columns": {name: merged(old, (row.values.get(name) for row in rows)) for name, old in data.columns.items()},
        "groups": {name: merged(old, (row.groups.get(name) for row in rows)) for name, old in data.groups.items()},
    }
    if data.series:
        blank = (None,) * len(data.periods or ())
        by_unit["series"] = {
            name: merged(old, ((row.series or {}).get(name, blank) for row in rows))
            for name, old in data.series.items()
        }
    fields: dict[str, Any] = {**dict(data), **by_unit, "left_out": ()}
    return Data.model_construct(**fields)


def _without(table: dict[str, Any], left_out: list[dict[str, Any]]) -> dict[str, Any]:
    names = {row["name"] for row in left_out}
    ranked = [name not in names for name in table["alternatives"]]
    for key in {"alternatives", "codes"} & table.keys():
        table[key] = list(compress(table[key], ranked))
    for key in {"columns", "groups", "series"} & table.keys():
        table[key] = {name: list(compress(cells, ranked)) for name, cells in table[key].items()}
    return table | {"left_out": left_out}


def _members(content: dict[str, Any]) -> Iterator[tuple[list[str], dict[str, Any]]]:
    """One level into objects, so that a map's shapes are not stored again when a setting beside them changes."""
    for key, value in content.items():
        if isinstance(value, dict):
            yield from (([key, inner], value) for inner in value)
        else:
            yield [key], content


def _encode(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()
