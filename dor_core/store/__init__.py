"""Versions of studies in a database, each under an id that cannot be guessed."""

from typing import TYPE_CHECKING, Any

from dor_core.store.errors import BrokenLink, StoreFull, StoreUnavailable

if TYPE_CHECKING:
    from dor_core.store.store import Store

__all__ = ["BrokenLink", "Store", "StoreFull", "StoreUnavailable"]


def __getattr__(name: str) -> Any:
    """SQLAlchemy is slow to import, and the dashboard's first page does without it."""
    if name != "Store":
        raise AttributeError(f"module 'dor_core.store' has no attribute '{name}'")
    from dor_core.store.store import Store

    return Store
