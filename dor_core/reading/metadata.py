"""A COINr table of indicator metadata (iMeta) as a tree of criteria."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from dor_core.errors import DorError, suggest
from dor_core.reading.formats.source import load_grid
from dor_core.reading.grid import as_text
from dor_core.reading.options import ReadOptions
from dor_core.reading.vocabulary.words import direction
from dor_core.wording import quoted

_Entry = dict[str, str]
_DEEPEST = 50


def read_metadata(source: str | Path | bytes, *, sheet: str | None = None) -> dict[str, Any]:
    """The tree in a COINr iMeta table, as nested dicts.

    An inner node has `name` and `children`. A leaf has the `name` of its column and, where the table gives them,
    `"better": "lower"`, `label`, `unit` and `denominator`. Weights and targets are not read.
    """
    entries = _entries(source, sheet)
    children: dict[str, list[_Entry]] = defaultdict(list)
    for code, entry in entries.items():
        parent = entry.get("parent", "")
        if parent and parent not in entries:
            raise DorError(f"The parent '{parent}' of '{code}' is not in the table. {suggest(parent, entries)}")
        children[parent].append(entry)
    # A pillar goes by its full name, unless another node has that name too.
    times = Counter(entry.get("iname") for code, entry in entries.items() if code in children)
    placed = set()

    def node(entry: _Entry, reversed_above: bool, depth: int) -> dict[str, Any]:
        code, label = entry["icode"], entry.get("iname")
        if depth > _DEEPEST:
            raise DorError(f"'{code}' lies more than {_DEEPEST} levels deep. Check the column 'Parent'.")
        placed.add(code)
        # COINr can reverse a whole aggregate, which reverses each indicator under it.
        lower = reversed_above != _is_reversed(entry)
        if code in children:
            name = label if label and times[label] == 1 and label not in entries else code
            return {"name": name, "children": [node(child, lower, depth + 1) for child in children[code]]}
        if entry.get("type", "").casefold() == "aggregate":
            raise DorError(f"The aggregate '{code}' has no indicator under it. Give it one, or delete its row.")
        details = {"better": lower and "lower", "label": label, "unit": entry.get("unit")}
        details["denominator"] = entry.get("denominator")
        return {"name": code} | {key: value for key, value in details.items() if value}

    roots = [node(entry, False, 0) for entry in children.get("", [])]
    if circular := [code for code in entries if code not in placed]:
        raise DorError(f"The parents of {quoted(circular)} run in a circle. Check the column 'Parent'.")
    return roots[0] if len(roots) == 1 and "children" in roots[0] else {"name": "Index", "children": roots}


def _entries(source: str | Path | bytes, sheet: str | None) -> dict[str, _Entry]:
    grid = load_grid(source, ReadOptions(sheet=sheet))
    rows = [[as_text(cell) for cell in row] for row in grid.rows]
    start = next((n for n, row in enumerate(rows[:50]) if {"icode", "parent"} <= set(map(str.casefold, row))), None)
    if start is None:
        if sheet is None and (named := [name for name in grid.sheets if "meta" in name.casefold()]):
            return _entries(source, named[0])
        raise DorError("This is not a COINr metadata table: it needs the columns 'iCode' and 'Parent'.")
    header = [text.casefold() for text in rows[start]]
    entries: dict[str, _Entry] = {}
    for number, row in enumerate(rows[start + 1 :], start + 2):
        # R writes NA for an empty cell.
        entry = {key: text for key, text in zip(header, row, strict=False) if text not in ("", "NA")}
        if not entry or entry.get("type", "indicator").casefold() in ("group", "denominator", "other"):
            continue
        if "icode" not in entry or entry["icode"] in entries:
            raise DorError(f"Row {number} needs an 'iCode' that no other row has.")
        entries[entry["icode"]] = entry
    if not entries:
        raise DorError("The metadata table lists no indicator.")
    return entries


def _is_reversed(entry: _Entry) -> bool:
    text = entry.get("direction", "1")
    way = direction(text.replace(",", "."))
    if way is None:
        raise DorError(f"The direction of '{entry['icode']}' is '{text}'. Write 1 or -1.")
    return way == "lower"
