"""From a table that was read to a study."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

import pandas as pd

from dor_core import limits
from dor_core.errors import DorError
from dor_core.preparation.guesses import noun_for, sounds_like_no_indicator, sounds_lower
from dor_core.preparation.indicators import divided_unit, set_indicators
from dor_core.preparation.revision import Revision
from dor_core.preparation.tree import drop
from dor_core.reading import Table
from dor_core.reading.options import LATEST
from dor_core.study import Criterion, Data, Study
from dor_core.study.settings import Dropped
from dor_core.wording import counted, listed


def study_from_table(table: Table, metadata: Mapping[str, Any] | None = None) -> Revision:
    """A study without judgements. Its tree is `metadata`, from `read_metadata`, or else the table's own pillars."""
    data = Data.from_dict(table.to_data())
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
    # An indicator that ended before the year in view would leave every unit without a score.
    ended = [entry for entry in entries if set(data.columns[entry.indicator.name]) == {None}] if data.periods else []
    if 0 < len(ended) < len(entries):
        entries, spare = [entry for entry in entries if entry not in ended], ended + spare
        notes.append(f"Unused, for having no value in {data.period}: {listed(e.indicator.title for e in ended)}.")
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
        "noun": noun_for(table.options.unit_column or ""),
        "data": data,
        "criteria": {"name": root, "children": _nested(entries, 0)},
        "dropped": spare,
    }
    return Revision(Study.from_dict(study), tuple(notes))


def _from_column(table: Table, name: str, **keys: Any) -> Dropped:
    period = table.options.period
    leaf = {"name": name, "better": table.directions.get(name), "unit": table.units.get(name)}
    leaf["year"] = None if period == LATEST or table.series else period
    return Dropped.from_dict({"indicator": leaf | keys, "pillars": table.pillars.get(name, ())})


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


def _nested(entries: Sequence[Dropped], level: int) -> list[Criterion | dict[str, Any]]:
    under: dict[str, list[Dropped]] = {}
    for entry in entries:
        under.setdefault((*entry.pillars, entry.indicator.name)[level], []).append(entry)
    return [
        {"name": name, "children": _nested(members, level + 1)}
        if len(members[0].pillars) > level
        else members[0].indicator
        for name, members in under.items()
    ]


def first_guess(leaves: Sequence[Criterion], *, by_name: bool = True) -> pd.DataFrame:
    """For each indicator, whether to `use` it and whether `lower` is better. What the file states beats its name."""
    unstated = [by_name and not leaf.better for leaf in leaves]
    pairs = list(zip(leaves, unstated, strict=True))
    use = [not (guess and sounds_like_no_indicator(leaf.title)) for leaf, guess in pairs]
    lower = [sounds_lower(leaf.title) if guess else leaf.better == "lower" for leaf, guess in pairs]
    return pd.DataFrame({"use": use if any(use) else True, "lower": lower}, [leaf.name for leaf in leaves])


def with_answers(study: Study, answers: pd.DataFrame) -> Study:
    """A new study, set up by a table such as `first_guess` gives."""
    study = set_indicators(study, set(answers.index[answers["lower"]]), better="lower")
    study = set_indicators(study, set(answers.index[~answers["lower"]]), better="higher")
    return drop(study, list(answers.index[~answers["use"]])).study
