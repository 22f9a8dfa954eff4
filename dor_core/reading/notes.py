"""What a stage of the reader found, and why. Each stage returns its notes beside its result."""

from dataclasses import dataclass, field
from typing import Any

from dor_core.reading.options import ReadOptions


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Doubt(Note):
    """A guess that may well be wrong and would change a ranking, so the user should look at it."""

    remedy: str = ""
    """The other reading, as the words on a button."""
    options: dict[str, Any] = field(default_factory=dict)
    """The fields of `ReadOptions` that give the other reading. Empty if no option does."""

    def answer(self, given: ReadOptions) -> ReadOptions:
        """The options that the user gave, with those of the other reading added."""
        lists = ("include", "exclude", "missing", "text_columns", "number_columns")
        added = {key: (*getattr(given, key), *value) if key in lists else value for key, value in self.options.items()}
        return given.model_copy(update=added)


@dataclass(frozen=True)
class Caution(Doubt):
    """What a reader of the results must know too, such as that the figures are forecasts."""
