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
        elif not store.exists():
            raise DorError(f"No study is stored at {store}: there is no store there. Check DOR_DATABASE_URL.")
        elif args.action == "delete":
            print(f"Deleted {_versions(store.delete(_id_in(args.link), onward=args.onward))}.")
        elif args.output:
            store.load(_id_in(args.link)).save(args.output)
        else:
            print(store.load(_id_in(args.link)).to_json(), end="")


def _status(store: Store) -> None:
    exists = store.exists()
    usage = store.usage() if exists else Usage(0, 0, 0)
    print(f"Store: {store}\nStudies: {usage.studies:,}\nVersions: {usage.versions:,}")
    print(f"Size: {usage.bytes / MEGABYTE:,.2f} MB of {store.max_bytes / MEGABYTE:,.2f} MB")
    if not exists:
        print("There is no store at this address yet. If you expected one, check DOR_DATABASE_URL.")


def _versions(count: int) -> str:
    return f"{count:,} version{'' if count == 1 else 's'}"


def _id_in(link: str) -> str:
    found = re.search(r"(?:^|[?&])study=([^&#]*)", link)
    return (found[1] if found else link).strip()
