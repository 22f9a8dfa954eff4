"""`dor share`: store a study and print the end of its link."""

import argparse

from dor_core.cli.store import id_in, require_existing
from dor_core.cli.terminal import add_study_argument, open_study
from dor_core.errors import DorError
from dor_core.store import Store, settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_study_argument(parser)
    parser.add_argument("--title", metavar="TEXT", help="in place of the study's title")
    parser.add_argument("--note", metavar="TEXT", help="in place of the study's note to its readers")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--present", action="store_true", help="print a link that hides the editing pages, unlocked")
    kind.add_argument("--view", action="store_true", help="print a link to the results, with no way to the study")
    parser.add_argument("--update", metavar="LINK", help="show this study under a view link that exists already")


def run(args: argparse.Namespace) -> None:
    if not settings.storage_is_on():
        raise DorError("Storage is switched off, so there are no links. Unset DOR_STORAGE, or send the study file.")
    if args.present and args.update:
        raise DorError("Only a view link can be updated. Leave out --present.")
    texts = {key: text for key in ("title", "note") if (text := getattr(args, key)) is not None}
    study = open_study(args.study).replace(**texts)
    with Store() as store:
        if args.update is not None:
            require_existing(store)
            view = store.views.find(id_in(args.update, "view"))
            store.views.update(view.id, store.save(study, parent=view.version))
            print(f"?view={view.id}")
        elif args.view:
            print(f"?view={store.views.publish(store.save(study))}")
        else:
            print(f"?study={store.save(study)}{'&present=1' if args.present else ''}")
