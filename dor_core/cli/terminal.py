"""What the subcommands share: arguments, the progress bar and the warnings."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import get_args

from tqdm import tqdm

from dor_core.errors import DorError
from dor_core.examples import EXAMPLES, load_example
from dor_core.notices import Notice
from dor_core.progress import on_progress
from dor_core.schema import printable
from dor_core.study import Study, files, formats
from dor_core.study.people import view_of
from dor_core.study.settings import Inference


def add_study_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help=f"a study file, or an example: {', '.join(EXAMPLES)}")


def add_sampling_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--samples", type=int, metavar="N", help="how many draws to take (default: the study's)")
    parser.add_argument("--seed", type=int, metavar="S", help="the seed of the draws (default: the study's)")


def add_person_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--person", metavar="NAME", help="use this person's judgements alone, not the whole panel's")


def add_period_argument(parser: argparse.ArgumentParser) -> None:
    hint = "the year in view, or 'all' to keep every year of the study's data file"
    parser.add_argument("--period", metavar="P", help=hint)


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--inference",
        choices=get_args(Inference),
        help="take the judgements as exactly right (literal) or as estimates (fallible) (default: the study's)",
    )
    parser.add_argument(
        "--data-doubt",
        action=argparse.BooleanOptionalAction,
        help="let the likely ranks cover filled values and stated errors (default: the study's)",
    )


def as_read(study: Study, args: argparse.Namespace) -> Study:
    """The study with the flags of `add_reading_arguments` applied."""
    changes = {key: value for key in ("inference", "data_doubt") if (value := getattr(args, key)) is not None}
    return study.replace(**changes) if changes else study


def open_study(name: str, person: str | None = None, period: str | None = None) -> Study:
    keeps_all = period == "all"
    if name in EXAMPLES and not Path(name).is_file():
        study = load_example(name)
    else:
        study = Study.from_dict(files.load(Path(name), formats.NEWEST, keep_periods=keeps_all))
    if keeps_all and not study.data.periods:
        raise DorError("This study's data has one period only. Leave out --period, or use a file with several.")
    if period and not keeps_all:
        study = study.replace(period=period)
    return study if person is None else view_of(study, person)


@contextmanager
def progress_bar() -> Iterator[None]:
    """A bar on standard error, once work has lasted a second, and only on a terminal."""
    with tqdm(
        total=1, delay=1, leave=False, disable=None, miniters=0, bar_format="{desc} {bar} {percentage:3.0f}%"
    ) as bar:

        def show(task: str, share_done: float) -> None:
            bar.set_description_str(task, refresh=False)
            bar.update(share_done - bar.n)

        with on_progress(show):
            yield


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"Warning: {printable(message)}", file=sys.stderr)


def tell(notices: Sequence[Notice]) -> None:
    """Remarks as notes, and the rest as warnings."""
    for notice in notices:
        if notice.is_remark:
            print(f"Note: {printable(notice.message)}", file=sys.stderr)
    warn(notice.message for notice in notices if not notice.is_remark)
