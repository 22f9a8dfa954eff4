"""`dor audit`: what else could move the ranking."""

import argparse
import json

from dor_core.analysis import Analysis, analyze
from dor_core.audit import audit_result
from dor_core.audit.choices import Choices, choices
from dor_core.audit.fixes import fixes
from dor_core.audit.sources import source_titles, sources_of_doubt
from dor_core.audit.verdict import fate, notices, on_choices, on_coherence, verdict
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
from dor_core.schema import printable
from dor_core.wording import span

_WIDEST = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Check how the indicators hang together, then refit under other normalisations, gap fills, outlier treatments "
        "and models, and without each indicator and pillar. It examines the study's formula if it has one, and "
        "otherwise the ranking from the judgements. It changes nothing in the study."
    )
    parser.epilog = "For example: dor audit italy --unit Marche"
    add_study_argument(parser)
    parser.add_argument("--json", action="store_true", help="print every figure as JSON")
    parser.add_argument(
        "--unit", action="append", default=[], metavar="NAME", help="add its sources of doubt; give it once for each"
    )
    parser.add_argument("--quick", action="store_true", help="leave out the refits under other choices")
    add_reading_arguments(parser)
    add_person_argument(parser)
    add_period_argument(parser)
    add_sampling_arguments(parser)


def run(args: argparse.Namespace) -> None:
    if args.quick and args.unit:
        raise DorError("A unit's sources of doubt need the refits. Leave out --quick or --unit.")
    with progress_bar():
        study = as_read(open_study(args.study, args.person, args.period), args)
        analysis = analyze(study, samples=args.samples, seed=args.seed)
        analysis.overall.among(args.unit)  # A mistyped name should not wait for the refits.
        result = audit_result(analysis, units=args.unit, refit=not args.quick) if args.json else None
        first = [] if result else _first_findings(analysis)
    if result:
        print(json.dumps(result, ensure_ascii=False, allow_nan=False))
    _print(first)
    if not (result or args.quick):
        with progress_bar():
            tried = choices(analysis)
            rest = [*_on_choices(analysis, tried), *(_on_unit(analysis, unit) for unit in args.unit)]
        _print(rest)
    tell(notices(analysis))


def _print(parts: list[tuple[str, list[str]]]) -> None:
    for heading, lines in parts:
        if lines:
            print(printable(heading), *(f"  {printable(line)}" for line in lines), "", sep="\n", flush=True)


def _first_findings(analysis: Analysis) -> list[tuple[str, list[str]]]:
    return [
        ("First findings", verdict(analysis, None)),
        ("Worth fixing", [f"{fix.text} Remedy: {fix.action}." for fix in fixes(analysis)]),
        ("How the indicators hang together", on_coherence(analysis)),
    ]


def _on_choices(analysis: Analysis, tried: Choices) -> list[tuple[str, list[str]]]:
    largest = [f"{row.mean_change:5.1f}  {row.label}" for row in tried.by_choice.itertuples()]
    units = tried.units
    widths = (units["method_to"] - units["method_from"]).loc[lambda width: width > 0].nlargest(_WIDEST)
    widest = [f"{row.Index}: {span(row.method_from, row.method_to)}" for row in units.loc[widths.index].itertuples()]
    return [
        ("Under other choices", on_choices(analysis, tried)),
        ("More headline claims", [f"“{claim.text}” {fate(claim, tried)}." for claim in tried.claims[1:]]),
        ("Mean change of rank, for the largest variant of each choice", largest),
        ("Widest ranges of rank over the methods", widest),
        ("Could not run", [f"{label}: {reason}" for label, reason in tried.failed.items()]),
    ]


def _on_unit(analysis: Analysis, unit: str) -> tuple[str, list[str]]:
    ranges = sources_of_doubt(analysis, unit).rename(index=source_titles(analysis.study)).itertuples()
    return f"Sources of doubt for {unit}", [f"{source}: {span(first, last)}" for source, first, last in ranges]
