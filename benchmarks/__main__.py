"""Run benchmarks by name. A part that has a peer measures it in the same run."""

import argparse
import inspect
import os
import platform
import sys
import time
from importlib import import_module
from pathlib import Path

PARTS = {
    "cold_start": "cold_start.run",
    "card_move": "card_move.run",
    "models": "scale.against_first_release",
    "scale": "scale.sizes",
    "relations": "relations.run",
    "hopsy": "peers.against_hopsy",
    "uta": "peers.against_uta",
    "fallible": "fallible.run",
    "corners": "corners.run",
    "load": "load.run",
    "people": "people.run",
    "years": "years.run",
    "audit": "audit.run",
    "judges": "judges.run",
    "questions": "questions.run",
    "hidden_cells": "hidden_cells.run",
    "coinr_asem": "coinr_asem.run",
    "reading": "reading.run",
    "actions": "actions.run",
    "accessibility": "accessibility.run",
}
# A part asks for a file by the name of a parameter. `files` is the folder of the offices' files.
REAL_FILES = {
    "eu": "EU_SPI_2016.csv",
    "asem": "audit_asem.json",
    "hdi": "hdi_panel_1990_2022.csv",
    "axe": "axe.min.js",
    "files": "ASEM_iData.csv",
}


def find_files(folder: Path) -> dict[str, Path]:
    found = {key: path for key, name in REAL_FILES.items() if (path := min(folder.rglob(name), default=None))}
    return {key: path.parent if key == "files" else path for key, path in found.items()}


def run_part(name: str, given: dict[str, Path | str]) -> None:
    module, function = PARTS[name].split(".")
    part = getattr(import_module(f"benchmarks.{module}"), function)
    parameters = inspect.signature(part).parameters
    for key, parameter in parameters.items():
        if key in REAL_FILES and key not in given:
            if parameter.default is parameter.empty:
                raise SystemExit(f"This part needs {REAL_FILES[key]}. Give --files a folder that holds it.")
            print(f"Without {REAL_FILES[key]}.")
    if "only" in given and "only" not in parameters:
        raise SystemExit("This part has no rows for --only to choose from.")
    part(**{key: value for key, value in given.items() if key in parameters})


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="+", choices=PARTS, metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--files", type=Path, metavar="FOLDER", help="holds the real files, at any depth")
    parser.add_argument("--only", metavar="TEXT", help="in corners and judges, only the rows whose name holds this")
    args = parser.parse_args()
    if args.files and not args.files.is_dir():
        parser.error(f"{args.files} is not a folder")
    given: dict[str, Path | str] = {**find_files(args.files)} if args.files else {}
    if args.only:
        given["only"] = args.only

    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    failed = False
    for name in args.parts:
        print(f"\n== {name}", flush=True)
        began = time.monotonic()
        try:
            run_part(name, given)
        except SystemExit as stop:
            if stop.code:
                failed = True
                print(f"FAILED. {stop.code}")
        print(f"({name} took {time.monotonic() - began:.0f} s)", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
