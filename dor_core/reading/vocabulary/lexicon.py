"""The word lists of words.toml."""

import re
import tomllib
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from dor_core.places.spelling import fold

_IS_PATTERN = re.compile(r"[?*+|(\[\\]")
_EAST_ASIAN = "\u1100"
"""From this letter on, scripts set no spaces between words."""


class Words:
    """One list. Its methods take folded text."""

    def __init__(self, entries: str) -> None:
        self._patterns = [entry.replace("_", " ") for entry in entries.split() if _IS_PATTERN.search(entry)]
        self._plain = {fold(entry) for entry in entries.split() if not _IS_PATTERN.search(entry)}
        self._first_words = {entry.partition(" ")[0] for entry in self._plain}
        self._longest = max((entry.count(" ") + 1 for entry in self._plain), default=0)
        self._unspaced = [entry for entry in self._plain if len(entry) > 1 and entry >= _EAST_ASIAN]

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile(rf"\b(?:{'|'.join(self._patterns) or '(?!)'})\b")

    def __contains__(self, text: str) -> bool:
        """Whether the whole text is an entry."""
        return text in self._plain or bool(self._patterns and self._pattern.fullmatch(text))

    def occur_in(self, text: str) -> bool:
        return self.taken_from(text) != text

    def taken_from(self, text: str) -> str:
        """What is left of the text without the entries in it."""
        rest = self._pattern.sub("", text) if self._patterns else text
        for entry in () if rest.isascii() else self._unspaced:
            rest = rest.replace(entry, " ")
        words, kept, start = rest.split(), [], 0
        if self._first_words.isdisjoint(words):
            return " ".join(words)
        while start < len(words):
            ends = range(min(start + self._longest, len(words)), start, -1)
            end = next((end for end in ends if " ".join(words[start:end]) in self._plain), None)
            kept += [] if end else [words[start]]
            start = end or start + 1
        return " ".join(kept)


@cache
def section(name: str) -> dict[str, Any]:
    return _everything()[name]


@cache
def words(name: str) -> Words:
    """By section and key, such as 'row.total'."""
    heading, key = name.split(".")
    return Words(section(heading)[key])


@cache
def _everything() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
