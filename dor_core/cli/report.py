"""`dor report`: write a study's result to a file."""

import argparse
from collections.abc import Callable
from pathlib import Path

from dor_core.analysis import Analysis, analyze
from dor_core.audit.choices import choices
from dor_core.cli.terminal import (
    add_period_argument,
    add_sampling_arguments,
    add_study_argument,
    open_study,
    progress_bar,
    warn,
)
from dor_core.errors import DorError
from dor_core.findings.panel import published
from dor_core.reports import html_brief, html_report, slide_deck, weights_csv, workbook
from dor_core.study.files import write_whole
from dor_core.study.naming import shown_names, with_names


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_study_argument(parser)
    parser.add_argument(
        "--output",
        required=True,
        type=Path,
        metavar="FILE",
        help="a report (.html), slides (.pptx) or a workbook (.xlsx)",
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--brief", metavar="UNIT", help="write this unit's one-page brief instead, to an .html file")
    instead.add_argument("--weights", action="store_true", help="write the sampled weights instead, to a .csv file")
    parser.add_argument("--audit", action="store_true", help="also refit under other choices, for the audit's section")
    add_period_argument(parser)
    add_sampling_arguments(parser)


def run(args: argparse.Namespace) -> None:
    make = _maker(args)
    if args.output.is_dir() or not args.output.parent.is_dir():
        fault = "it is a folder" if args.output.is_dir() else f"there is no folder '{args.output.parent}'"
        raise DorError(f"Cannot write '{args.output}': {fault}. Choose another place.")
    with progress_bar():
        study = with_names(open_study(args.study, period=args.period))
        analysis = analyze(study, samples=args.samples, seed=args.seed)
        if args.audit:
            choices(published(analysis))
        write_whole(args.output, make(analysis))
    print(args.output)
    warn(notice.message for notice in analysis.warnings)


def _brief(analysis: Analysis, unit: str) -> bytes:
    """A unit that is a code can be asked for by its code or by its name."""
    data = analysis.study.data
    code = next((code for code, name in data.names.items() if name == unit), unit)
    return html_brief(analysis, shown_names(data).get(code, unit)).encode()


def _maker(args: argparse.Namespace) -> Callable[[Analysis], bytes]:
    makers: dict[str, Callable[[Analysis], bytes]]
    if args.weights:
        makers = {".csv": lambda analysis: weights_csv(analysis).encode("utf-8-sig")}
    elif args.brief is not None:
        makers = {".html": lambda analysis: _brief(analysis, args.brief)}
    else:
        makers = {".html": lambda analysis: html_report(analysis).encode(), ".xlsx": workbook, ".pptx": slide_deck}
    if (ending := args.output.suffix.lower()) not in makers:
        hint = " For a PDF, print the .html file from a browser." * (ending == ".pdf")
        raise DorError(f"Cannot write this as '{args.output.name}'. End the name with {' or '.join(makers)}.{hint}")
    return makers[ending]
