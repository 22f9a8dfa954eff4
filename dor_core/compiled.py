"""Inner loops that numba compiles. Loading them takes most of a second, and some seconds the first time on a machine,
so nothing imports them until there is work for them."""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from importlib import import_module
from threading import Lock, Thread
from types import ModuleType
from typing import Any, ClassVar, TypeVar

from dor_core import progress

Function = TypeVar("Function", bound=Callable[..., Any])

_WORTH_LOADING_SECONDS = 0.7


def kernel(*signatures: str) -> Callable[[Function], Function]:
    """Compile for these signatures at once; without any, on first call. Other threads run meanwhile.

    There is no fast math, so each operation rounds as NumPy's does. The cache notices changes to the function's own
    file only, so keep its helpers and constants there.
    """
    import numba

    def compile_(function: Function) -> Any:
        options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
        try:
            return numba.njit(list(signatures) or None, cache=True, **options)(function)
        except Exception:
            # No folder can be written, or the cache is damaged. A fault in the function itself is raised again here.
            return numba.njit(list(signatures) or None, **options)(function)

    return compile_


class Kernels:
    """A module of kernels, by its name."""

    every: ClassVar[list["Kernels"]] = []

    def __init__(self, module: str) -> None:
        self._name, self._lock = module, Lock()
        self._module: Future[ModuleType] = Future()
        self._is_asked_for, self._seconds_without = False, 0.0
        self.every.append(self)

    def get(self) -> ModuleType:
        """The module. It loads in a thread of its own, so that a caller who is stopped does not undo the work."""
        if self._module.done():
            return self._module.result()
        with self._lock:
            if not self._is_asked_for:
                self._is_asked_for = True
                Thread(target=self._load, name="dor-compile", daemon=True).start()
        began = time.monotonic()
        while not wait([self._module], timeout=0.1).done:
            waited = time.monotonic() - began
            progress.report("Preparing the sampler", waited / (waited + 3))
        return self._module.result()

    def call(self, stand_in: Callable[..., Any], *arguments: Any) -> Any:
        """Call the kernel of the same name as `stand_in`, which must give the same result to the last bit.

        The stand-in does the work until it has taken about as long as loading would, so small jobs never wait.
        """
        if self._module.done() or self._seconds_without > _WORTH_LOADING_SECONDS:
            return getattr(self.get(), stand_in.__name__)(*arguments)
        began = time.thread_time()
        result = stand_in(*arguments)
        self._seconds_without += time.thread_time() - began
        return result

    def _load(self) -> None:
        try:
            self._module.set_result(import_module(self._name))
        except Exception as error:
            self._module.set_exception(error)
