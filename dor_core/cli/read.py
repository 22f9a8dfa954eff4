"""Show how a data file is understood."""

import argparse
import json
import os
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dor_core.errors import DorError
from dor_core.places import names_for

if TYPE_CHECKING:
    from dor_core.reading import ReadOptions, Table

_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_RATINGS = 10, 5, 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="a CSV, TSV, xlsx, xls or ods file, zipped or not")
    parser.add_argument("--json", action="store_true", help="print the table as a study's inline data")
    parser.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    parser.add_argument("--period", metavar="P", help="such as 2022; 'all'; or 'latest' for each unit's latest value")
    parser.add_argument("--keep-periods", action="store_true", help="keep the other periods beside that one")
    parser.add_argument("--where", action="append", metavar="COLUMN=VALUE", help="keep only such rows; may be repeated")
    parser.add_argument(
        "--rating",
        dest="ratings",
        action="append",
        metavar="COLUMN=WORST<…<BEST",
        help="read a column of words as an indicator; may be repeated",
    )

    guesses = parser.add_argument_group("correcting a guess")
    guesses.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    guesses.add_argument("--separator", metavar="CHARACTER", help="such as ';' or 'tab'")
    guesses.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, '.' or ','")
    guesses.add_argument("--header-rows", metavar="ROWS", help="such as 3, 5-7 or 5,7, or 'none'")
    guesses.add_argument("--last-row", type=int, metavar="ROW", help="the last row of the table")
    guesses.add_argument("--layout", choices=["wide", "long", "units_as_columns"])
    guesses.add_argument("--duplicates", choices=["first", "last", "missing"], help="what conflicting rows give")
    for role, holds in (
        ("unit", "the units' names"),
        ("code", "the units' codes; '' for none"),
        ("period", "the periods; '' for none"),
        ("value", "the values of a long table"),
    ):
        guesses.add_argument(f"--{role}-column", metavar="COLUMN", help=f"the column of {holds}")
    for flag, option, metavar, effect in (
        ("--missing", "missing", "MARKER", "a further marker of a missing value, such as --missing=-999"),
        ("--text-column", "text_columns", "COLUMN", "read these numbers as labels"),
        ("--number-column", "number_columns", "COLUMN", "read this column as an indicator"),
        ("--include", "include", "NAME", "keep a row that would be set aside"),
        ("--exclude", "exclude", "NAME", "set a row aside"),
    ):
        guesses.add_argument(flag, dest=option, action="append", metavar=metavar, help=f"{effect}; may be repeated")


def run(args: argparse.Namespace) -> None:
    from dor_core.reading import read_table

    with _without_native_noise():
        table = read_table(args.file, _options(args))
    data = table.to_data() | {"not_indicators": table.not_indicators}
    text = json.dumps(data, allow_nan=False) if args.json else _preview(table)
    # A console's code page may lack a letter of some region's name.
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))


@contextmanager
def _without_native_noise() -> Iterator[None]:
    """On some damaged workbooks, calamine's Rust code prints a backtrace before the error that we report."""
    kept = os.dup(2)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


def _options(args: argparse.Namespace) -> "ReadOptions":
    from pydantic import ValidationError

    from dor_core.reading import ReadOptions

    given: dict[str, Any] = {name: getattr(args, name) for name in ReadOptions.model_fields}
    given["where"] = _conditions(args.where or [])
    given["ratings"] = dict(map(_rating, args.ratings or []))
    if args.separator in ("tab", r"\t"):
        given["separator"] = "\t"
    if args.header_rows is not None:
        given["header_rows"] = _row_numbers(args.header_rows)
    try:
        return ReadOptions(**{name: value for name, value in given.items() if value is not None})
    except ValidationError as error:
        fault = error.errors()[0]
        raise DorError(f"--{str(fault['loc'][0]).replace('_', '-')}: {fault['msg']}.") from error


def _conditions(conditions: list[str]) -> dict[str, tuple[str, ...]]:
    where: dict[str, tuple[str, ...]] = {}
    for condition in conditions:
        column, equals, value = condition.partition("=")
        if not equals:
            raise DorError(f"--where '{condition}' needs the form COLUMN=VALUE, such as --where sex=Total.")
        where[column.strip()] = (*where.get(column.strip(), ()), value.strip())
    return where


def _rating(text: str) -> tuple[str, list[str]]:
    column, _, order = text.rpartition("=")
    if not column or "<" not in order:
        raise DorError(f"--rating '{text}' needs the form COLUMN=WORST<BEST, such as --rating 'Risk=high<medium<low'.")
    return column.strip(), [word.strip() for word in order.split("<")]


def _row_numbers(text: str) -> list[int]:
    numbers: list[int] = []
    for part in [] if text == "none" else text.split(","):
        first, _, last = part.strip().partition("-")
        last = last or first
        if not (first.isdecimal() and last.isdecimal() and 0 <= int(last) - int(first) < 100):
            raise DorError(f"--header-rows '{text}' should look like 3, 5-7 or 5,7, or be 'none'.")
        numbers += range(int(first), int(last) + 1)
    return numbers


def _preview(table: "Table") -> str:
    indicators = {name: values for name, values in table.columns.items() if name not in table.not_indicators}
    names, places = list(indicators)[:_SHOWN_COLUMNS], names_for(table.alternatives)
    rows = [[table.options.unit_column or "", *names]]
    for place, unit in enumerate(table.alternatives[:_SHOWN_ROWS]):
        values = (table.columns[name][place] for name in names)
        rows.append(
            [f"{unit} {places.get(unit, '')}".strip(), *("" if value is None else f"{value:.10g}" for value in values)]
        )
    rows = [[cell if len(cell) <= 24 else cell[:23] + "…" for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    grid = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
    gaps = sum(values.count(None) for values in indicators.values())
    size = f"Units: {len(table.alternatives):,}. Indicators: {len(indicators):,}. Missing values: {gaps:,}."
    guesses = table.options.model_dump(exclude_defaults=True)
    read_with = ", ".join(f"{name} {json.dumps(value, ensure_ascii=False)}" for name, value in guesses.items())
    doubts = {doubt.text: doubt for doubt in table.doubts}
    notes = [f"- {note}" for note in table.notes if note not in doubts]
    for name in [name for name in table.choices.ratings if name not in table.columns][:_SHOWN_RATINGS]:
        flag = _flags({"rating": f"{name}={'<'.join(table.choices.ratings[name])}"})
        notes.append(f"- '{name}' is in words. To rank on it, give them from worst to best: {flag}")
    notes += [
        f"? {doubt.text}" + (f" {doubt.remedy}: {_flags(doubt.options)}" if doubt.options else "")
        for doubt in doubts.values()
    ]
    return "\n".join([size, "", *grid, "", *notes, "", f"Read with: {read_with}"])


def _flags(options: dict[str, Any]) -> str:
    return " ".join(
        f"--{option.replace('_columns', '_column').replace('_', '-')} {shlex.quote(value)}"
        for option, values in options.items()
        for value in ([values] if isinstance(values, str) else values)
    )
