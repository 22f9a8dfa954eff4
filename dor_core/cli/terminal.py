"""What the subcommands share: arguments, the progress bar and the warnings."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from tqdm import tqdm

from dor_core.examples import EXAMPLES, load_example
from dor_core.progress import on_progress
from dor_core.study import Study
from dor_core.study.people import view_of


def add_study_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help=f"a study file, or an example: {', '.join(EXAMPLES)}")


def add_sampling_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--samples", type=int, metavar="N", help="how many draws to take (default: the study's)")
    parser.add_argument("--seed", type=int, metavar="S", help="the seed of the draws (default: the study's)")


def add_person_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--person", metavar="NAME", help="use this person's judgements alone, not the whole panel's")


def open_study(name: str, person: str | None = None) -> Study:
    study = load_example(name) if name in EXAMPLES and not Path(name).is_file() else Study.load(name)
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
        print(f"Warning: {message}", file=sys.stderr)
