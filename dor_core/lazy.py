"""A property that is computed once, when first asked for."""

from collections.abc import Callable
from threading import Lock, RLock
from typing import Any, Generic, TypeVar, cast
from weakref import WeakKeyDictionary

from dor_core import progress

T = TypeVar("T")
_UNKNOWN = object()
_BULKY_BYTES = 600_000_000


class lazy(Generic[T]):
    """Python 3.11's `cached_property` has one lock for all instances, so one slow study would hold up every other."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        known = vars(instance)
        lock = known.setdefault(f"_lock_{self._name}", RLock())
        while not lock.acquire(timeout=0.2):
            progress.report("Waiting for the same work, begun elsewhere", 0)
        try:
            if (value := known.get(self._name, _UNKNOWN)) is _UNKNOWN:
                value = known[self._name] = self._compute(instance)
            return cast(T, value)
        finally:
            lock.release()


class bulky(lazy[T]):
    """For a value with `nbytes` that is the same each time. Past a bound over all instances, the oldest is dropped."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        super().__init__(compute)
        self._sizes: WeakKeyDictionary[Any, int] = WeakKeyDictionary()
        self._lock = Lock()

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        value = super().__get__(instance, owner)
        if instance is not None:
            with self._lock:
                self._sizes[instance] = cast(Any, value).nbytes
                excess = sum(self._sizes.values()) - _BULKY_BYTES
                for oldest in list(self._sizes) if excess > 0 else ():
                    if excess > 0 and oldest is not instance:
                        excess -= self._sizes.pop(oldest)
                        vars(oldest).pop(self._name, None)
        return value
