"""Keeping BLAS to one thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)
_blas_lock = Lock()
_blas_users: list[Any] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """More threads slow these small products, and change their rounding and with it the draws.

    The limit is the whole process's, so only the last user to leave lifts it.
    """
    with _in_control():
        _blas_users.append(_blas_users[0] if _blas_users else _controller().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _in_control():
            limit = _blas_users.pop()
            if not _blas_users:
                limit.restore_original_limits()


@contextmanager
def _in_control() -> Iterator[None]:
    """threadpoolctl 3.8 silently ignores every thread but the first to set a limit, for as long as that one lives."""
    with _blas_lock:
        _give_up_control()
        try:
            yield
        finally:
            _give_up_control()


def _give_up_control() -> None:
    for library in _controller().lib_controllers:
        if hasattr(library, "clear_controlling_thread"):
            library.clear_controlling_thread(force=True)
