"""One spelling for the many ways of writing a name."""

import re
import unicodedata

_APART = re.compile(r"[\W_]+")


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


def fold(text: str) -> str:
    """Lower case without accents or punctuation, so that two spellings of one name compare equal."""
    return _APART.sub(" ", without_accents(text).casefold()).strip()
