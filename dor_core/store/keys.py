"""Keys: the random texts that links and owners hold."""

import hashlib
import re
import secrets

from dor_core.store.errors import BrokenLink

ID = re.compile(r"[0-9a-f]{32}")


def new_key() -> str:
    return secrets.token_hex(16)


def check(key: str) -> None:
    if not ID.fullmatch(key):
        raise BrokenLink("This link is incomplete or has been altered. Copy the whole of it, or ask for it again.")


def fingerprint(key: str) -> str:
    """Recognises a key, and cannot be used in its place."""
    return hashlib.sha256(key.encode()).hexdigest()
