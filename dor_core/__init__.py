"""Deck-of-cards-based Ordinal Regression. docs/library.md lists what is public; the rest may change."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dor_core.analysis import Analysis, NodeAnalysis, analyze
    from dor_core.errors import DorError
    from dor_core.examples import load_example
    from dor_core.progress import on_progress
    from dor_core.study import Study

__version__ = "1.1.0"
__all__ = ["Analysis", "DorError", "NodeAnalysis", "Study", "analyze", "load_example", "on_progress"]

# Imported on first use, so that `dor --help` and `dor read` start at once.
_HOMES = {"DorError": "errors", "Study": "study", "load_example": "examples", "on_progress": "progress"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'dor_core' has no attribute '{name}'")
    return getattr(import_module(f"dor_core.{_HOMES.get(name, 'analysis')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
