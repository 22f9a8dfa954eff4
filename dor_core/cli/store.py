"""`dor store`: the host's commands. None of them lists studies."""

import argparse
import re

from dor_core.errors import DorError
from dor_core.store import Store
from dor_core.store.settings import MEGABYTE
from dor_core.store.store import Usage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)

    def add(name: str, job: str) -> argparse.ArgumentParser:
        return actions.add_parser(name, help=job, description=f"{job[0].upper()}{job[1:]}.", allow_abbrev=False)

    add("status", "say where the store is and how full")
    get, delete = add("get", "write the study file behind a link"), add("delete", "delete a study and all its versions")
    for action in (get, delete):
        action.add_argument("link", metavar="LINK", help="a link, or just its id")
    get.add_argument("--output", metavar="FILE", help="default: standard output")
    delete.add_argument("--onward", action="store_true", help="delete only this version and those made from it")
    withdraw = add("withdraw", "stop a view link from working")
    withdraw.add_argument("link", metavar="LINK", help="a view link, or just its id")
    withdraw.add_argument("--delete-study", action="store_true", help="delete the study behind it too")
    add("backup", "copy a SQLite store while it is in use").add_argument("file", metavar="FILE", help="a new file")
    add("restore", "put a backup in place of a SQLite store").add_argument("file", metavar="FILE", help="the backup")


def run(args: argparse.Namespace) -> None:
    with Store() as store:
        if args.action == "status":
            _status(store)
        elif args.action == "backup":
            print(f"Copied {_versions(store.back_up(args.file))} from {store} to {args.file}.")
        elif args.action == "restore":
            replaced = store.restore(args.file)
            print(f"Restored {store} from {args.file}." + (f" The old store is now {replaced}." if replaced else ""))
        else:
            require_existing(store)
            {"get": _get, "delete": _delete, "withdraw": _withdraw}[args.action](store, args)


def require_existing(store: Store) -> None:
    """Before a link is looked up, since that would create a store at a mistyped address."""
    if not store.exists():
        raise DorError(f"No study is stored at {store}: there is no store there. Check DOR_DATABASE_URL.")


def _get(store: Store, args: argparse.Namespace) -> None:
    study = store.load(id_in(args.link, "study"))
    if args.output:
        study.save(args.output)
    else:
        print(study.to_json(), end="")


def _delete(store: Store, args: argparse.Namespace) -> None:
    print(f"Deleted {_versions(store.delete(id_in(args.link, 'study'), onward=args.onward))}.")


def _status(store: Store) -> None:
    exists = store.exists()
    usage = store.usage() if exists else Usage(0, 0, 0)
    print(f"Store: {store}\nStudies: {usage.studies:,}\nVersions: {usage.versions:,}")
    print(f"Size: {usage.bytes / MEGABYTE:,.2f} MB of {store.max_bytes / MEGABYTE:,.2f} MB")
    if not exists:
        print("There is no store at this address yet. If you expected one, check DOR_DATABASE_URL.")


def _withdraw(store: Store, args: argparse.Namespace) -> None:
    view = store.views.find(id_in(args.link, "view"))
    if args.delete_study:
        print(f"Withdrawn, and deleted {_versions(store.delete(view.version))}.")
    else:
        store.views.withdraw(view.id)
        print("Withdrawn.")


def _versions(count: int) -> str:
    return f"{count:,} version{'' if count == 1 else 's'}"


def id_in(link: str, kind: str) -> str:
    """The id of a `study` link or a `view` link. Neither stands in for the other."""
    ids = dict(re.findall(r"(?:^|[?&])(study|view|invite)=([^&#]*)", link))
    if ids and kind not in ids:
        raise DorError(f"This is not a {kind} link, and it gives no way to one. Give a link with '?{kind}=' in it.")
    return ids.get(kind, link).strip()
