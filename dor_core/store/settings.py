"""The host's choices, which come from the environment."""

import math
import os

from platformdirs import user_data_path

from dor_core.errors import DorError

MEGABYTE = 1_000_000
_SWITCH = dict.fromkeys(("on", "true", "yes", "1"), True) | dict.fromkeys(("off", "false", "no", "0"), False)


def storage_is_on() -> bool:
    given = os.environ.get("DOR_STORAGE", "").strip() or "on"
    if given.lower() not in _SWITCH:
        raise DorError(f"DOR_STORAGE is '{given}'. Set it to on or off.")
    return _SWITCH[given.lower()]


def database_url() -> str:
    from sqlalchemy import URL

    default = URL.create("sqlite", database=str(user_data_path("dor", appauthor=False) / "studies.db"))
    return os.environ.get("DOR_DATABASE_URL", "").strip() or default.render_as_string()


def store_bytes() -> int:
    return size_setting("DOR_STORE_MB", 2_000)


def size_setting(name: str, default_megabytes: int) -> int:
    """In bytes, from a variable in megabytes."""
    given = os.environ.get(name, "").strip() or default_megabytes
    try:
        megabytes = float(given)
    except ValueError:
        megabytes = math.nan
    if not 0 <= megabytes < 1e12:
        raise DorError(f"{name} is '{given}'. Give a number of megabytes, such as {default_megabytes}.")
    return round(megabytes * MEGABYTE)
