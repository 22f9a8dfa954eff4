"""`dor run`: analyse a study."""

import argparse
import json
import sys

from dor_core.analysis import Analysis, analyze
from dor_core.analysis.export import to_result
from dor_core.analysis.export_years import with_years_and_groups
from dor_core.cli import years
from dor_core.cli.rankings import readable
from dor_core.cli.terminal import (
    add_period_argument,
    add_person_argument,
    add_reading_arguments,
    add_sampling_arguments,
    add_study_argument,
    as_read,
    open_study,
    progress_bar,
    tell,
)
from dor_core.errors import DorError
from dor_core.findings.panel.export import panel_result
from dor_core.formula.export import with_formula
from dor_core.notices import Notice
from dor_core.schema import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print the ranking on the whole and on each pillar, each rank with its likely range. A study's people, classes "
        "and fixed formula are shown too."
    )
    parser.epilog = "For example: dor run gapminder --since 1952 --by Continent"
    add_study_argument(parser)
    parser.add_argument("--json", action="store_true", help="print every result as JSON")
    parser.add_argument(
        "--unit", action="append", default=[], metavar="NAME", help="compare only these units; give it once for each"
    )
    parser.add_argument("--extreme-ranks", action="store_true", help="also prove each unit's best and worst rank")
    parser.add_argument("--seconds", type=float, default=10, metavar="T", help="time for each of those (default: 10)")
    add_reading_arguments(parser)
    add_person_argument(parser)
    add_period_argument(parser)
    years.add_arguments(parser)
    add_sampling_arguments(parser)


def run(args: argparse.Namespace) -> None:
    if not 0 < args.seconds < float("inf"):
        raise DorError("--seconds must be a number above zero.")
    seconds = args.seconds if args.extreme_ranks else None
    with progress_bar():
        study = as_read(open_study(args.study, args.person, args.period), args)
        analysis = analyze(study, samples=args.samples, seed=args.seed)
        text, notices = (_as_json if args.json else readable)(analysis, seconds, args.unit, args.since, args.by)
    print(text)
    for note in analysis.study.data.notes:
        print(f"Data: {printable(note)}", file=sys.stderr)
    tell(notices)


def _as_json(
    analysis: Analysis, seconds: float | None, units: list[str], since: str | None, by: str | None
) -> tuple[str, list[Notice]]:
    result = to_result(analysis, extreme_seconds=seconds, units=units) | panel_result(analysis)
    result = with_formula(result, analysis.study, analysis.prepared)
    result = with_years_and_groups(result, analysis, since, by)
    return json.dumps(result, ensure_ascii=False, allow_nan=False), [Notice(**each) for each in result["warnings"]]
