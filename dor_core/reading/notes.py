"""What a stage of the reader found, and why. Each stage returns its notes beside its result."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Doubt(Note):
    """A guess that may well be wrong and would change a ranking, so the user should look at it."""

    remedy: str = ""
    """The other reading, as the words on a button."""
    options: dict[str, Any] = field(default_factory=dict)
    """The fields of `ReadOptions` that give the other reading."""
