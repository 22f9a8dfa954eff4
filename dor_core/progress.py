"""How long work tells its caller where it stands. A listener that raises stops the work."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Listener = Callable[[str, float], None]
Item = TypeVar("Item")
Result = TypeVar("Result")

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def on_progress(listener: Listener) -> Iterator[None]:
    """Within the block, long work calls `listener(task, share_done)`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(task: str, share_done: float) -> None:
    if listener := _listener.get():
        listener(task, min(share_done, 1.0))


def each(task: str, work: Callable[[Item], Result], items: Collection[Item]) -> dict[Item, Result]:
    """`work` on each item, as one task. What the work reports itself only gives the listener its turn."""
    outer, results = _listener.get(), dict[Item, Result]()

    def listen(*_: object) -> None:
        if outer:
            outer(task, len(results) / len(items))

    with on_progress(listen):
        for item in items:
            listen()
            results[item] = work(item)
    return results
