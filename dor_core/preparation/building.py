"""From a table that was read to a study."""

import re
from collections import Counter
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from dor_core import limits
from dor_core.errors import DorError
from dor_core.places import names_for
from dor_core.preparation.guesses import noun_for
from dor_core.preparation.indicators import divided_unit
from dor_core.preparation.revision import Revision
from dor_core.preparation.tree import nested
from dor_core.reading import Table
from dor_core.reading.options import ALL, LATEST
from dor_core.study import Data, Study
from dor_core.study.settings import Dropped
from dor_core.wording import counted, listed

READY_MADE = "a ready-made index"
_OWN_YEAR = re.compile(r" \(((?:19|20)[0-9]{2})\)$")


def study_from_table(table: Table, metadata: Mapping[str, Any] | None = None) -> Revision:
    """A study without judgements. Its tree is `metadata`, from `read_metadata`, or else the table's own pillars."""
    indices = {name: f"{READY_MADE} of {listed(parts, 3)}" for name, parts in table.indices.items()}
    found = {"not_indicators": table.not_indicators | indices, "names": names_for(table.alternatives)}
    data = Data.from_dict(table.to_data() | found)
    notes: list[str] = []
    if not data.columns:
        raise DorError("The table has no column of numbers to rank on. Check how it was read.")
    entries = [_from_column(table, name) for name in data.columns]
    spare: list[Dropped] = []
    if metadata:
        described = _from_metadata(metadata, (), table, notes)
        if not described:
            raise DorError("No indicator of the metadata table is a column of the data. Check the column 'iCode'.")
        named = {entry.indicator.name for entry in described}
        entries, spare = described, [entry for entry in entries if entry.indicator.name not in named]
        if absent := [name for name in _leaf_names(metadata) if name not in data.columns]:
            notes.append(f"In the metadata but not in the data, and so not used: {listed(absent)}.")
    elif any(name not in data.not_indicators for name in data.columns):
        spare = [entry for entry in entries if entry.indicator.name in data.not_indicators]
        entries = [entry for entry in entries if entry.indicator.name not in data.not_indicators]
    # An indicator that ended before the year in view would leave every unit without a score.
    ended = [entry for entry in entries if set(data.columns[entry.indicator.name]) == {None}] if data.periods else []
    if 0 < len(ended) < len(entries):
        entries, spare = [entry for entry in entries if entry not in ended], ended + spare
        titles = listed((entry.indicator.title for entry in ended), 2)
        notes.append(f"Unused, for having no value in {data.period}: {titles}.")
    if surplus := entries[limits.INDICATORS :]:
        entries, spare = entries[: limits.INDICATORS], surplus + spare
        notes.append(
            f"A study ranks on at most {limits.INDICATORS} indicators, so the last {counted(len(surplus), 'column')} "
            f"of the table, from '{surplus[0].indicator.title}', start out unused."
        )
    root = metadata["name"] if metadata else "Overall"
    root, entries = _with_distinct_pillars(root, _within_limits(entries, notes), data)
    title = " + ".join(PurePath(name).stem.replace("_", " ") for name in table.name.split(" + "))
    study = {
        "title": (title[:1].upper() + title[1:])[:1000],
        "noun": _noun(table, data),
        "data": data,
        "criteria": nested(root, entries),
        "dropped": spare,
    }
    return Revision(Study.from_dict(study), tuple(notes))


def _noun(table: Table, data: Data) -> tuple[str, str]:
    """Going by the heading of the units' column, or else by their codes: those of countries have no digit."""
    noun = noun_for(table.options.unit_column or "")
    if noun == noun_for("") and data.names:
        return noun_for("country" if all(code.isalpha() for code in data.names) else "region")
    return noun


def _from_column(table: Table, name: str, **keys: Any) -> Dropped:
    levels = table.options.ratings.get(name)
    legend = levels and ", ".join(f"{number} = {word}" for number, word in enumerate(levels, 1))[:1000]
    leaf = {
        "name": name,
        "better": table.directions.get(name),
        "unit": table.units.get(name) or legend,
        "year": _year(table, name),
        "levels": levels,
        "error": table.errors.get(name),
    }
    return Dropped.from_dict({"indicator": leaf | keys, "pillars": table.pillars.get(name, ())})


def _year(table: Table, name: str) -> str | None:
    """Where each column has a year of its own, the reader puts it after the name."""
    if (period := table.options.period) is None:
        return found[1] if (found := _OWN_YEAR.search(name)) else None
    return None if period in (LATEST, ALL) or table.series else period


def _leaf_names(node: Mapping[str, Any]) -> list[str]:
    return [name for child in node["children"] for name in _leaf_names(child)] if "children" in node else [node["name"]]


def _from_metadata(node: Mapping[str, Any], path: tuple[str, ...], table: Table, notes: list[str]) -> list[Dropped]:
    entries = []
    for child in node["children"]:
        name = child["name"]
        if "children" in child:
            entries += _from_metadata(child, (*path, name), table, notes)
        elif name in table.columns:
            keys = {"better": "higher"} | {key: value for key, value in child.items() if key != "name"}
            if (denominator := child.get("denominator")) and denominator not in table.columns:
                raise DorError(
                    f"The metadata divides '{name}' by '{denominator}', which is not a column of the data. "
                    "Add a file that has it, or clear that cell of the metadata."
                )
            keys["unit"] = divided_unit(child.get("unit") or table.units.get(name), denominator)
            entries.append(_from_column(table, name, **keys).replace(pillars=path))
    return entries


def _within_limits(entries: list[Dropped], notes: list[str]) -> list[Dropped]:
    deepest = depth = max(len(entry.pillars) for entry in entries)

    def pillars() -> set[tuple[str, ...]]:
        return {entry.pillars[: level + 1] for entry in entries for level in range(min(depth, len(entry.pillars)))}

    while depth > limits.DEPTH - 2 or len(pillars()) >= limits.NODES:
        depth -= 1
    if depth < deepest:
        notes.append(f"The file has more pillars than a study can hold, so {counted(depth, 'level')} of them are kept.")
    return [entry.replace(pillars=entry.pillars[:depth]) for entry in entries]


def _with_distinct_pillars(root: str, entries: list[Dropped], data: Data) -> tuple[str, list[Dropped]]:
    """Names in a tree are unique, but a file may have "Other" under two pillars, or a pillar named as its column."""
    paths = dict.fromkeys(entry.pillars[: level + 1] for entry in entries for level in range(len(entry.pillars)))
    times, taken, names = Counter(path[-1] for path in paths), set(data.columns), {}
    for path in ((), *paths):
        name = path[-1] if path else root
        if len(path) > 1 and times[name] > 1:
            name = f"{name} ({path[-2]})"
        while name in taken:
            name += " (pillar)"
        taken.add(name)
        names[path] = name
    return names[()], [
        entry.replace(pillars=[names[entry.pillars[: level + 1]] for level in range(len(entry.pillars))])
        for entry in entries
    ]
