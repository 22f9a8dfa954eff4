"""The `dor` command. Each subcommand is a module with `add_arguments(parser)` and `run(args)`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from dor_core import __version__
from dor_core.errors import DorError

COMMANDS = {
    "serve": "start the dashboard",
    "run": "analyse a study",
    "audit": "check what else could move the ranking",
    "read": "show how a data file is understood",
    "report": "write a report, a one-page brief or a workbook",
    "share": "store a study and print the end of its link",
    "store": "look after the stored studies",
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(prog="dor", description="Rank on many indicators without inventing weights.")
    parser.add_argument("--version", action="version", version=f"dor {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, job in COMMANDS.items():
        # An abbreviation that works today would break when a later flag shares its start.
        command = commands.add_parser(name, help=job, description=f"{job.capitalize()}.", allow_abbrev=False)
        if name in arguments[:1]:
            import_module(f"dor_core.cli.{name}").add_arguments(command)
    args = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        status = import_module(f"dor_core.cli.{args.command}").run(args)
        sys.stdout.flush()
    except DorError as error:
        print(f"dor: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does; Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status or 0
