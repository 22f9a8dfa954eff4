"""From bytes to text."""

import codecs
import re
from itertools import islice
from typing import NamedTuple

from dor_core.errors import DorError
from dor_core.places.gazetteer import places_named
from dor_core.places.spelling import fold
from dor_core.reading.notes import Note
from dor_core.reading.options import AmbiguityError
from dor_core.reading.vocabulary.lexicon import section

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "big5")
_ENOUGH_LETTERS = 40
_ACCENTED_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,20}")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


class Decoded(NamedTuple):
    text: str
    encoding: str
    notes: list[Note]


def decode(content: bytes, encoding: str | None) -> Decoded:
    stated = encoding or _marked(content)
    chosen, notes = (stated, []) if stated else _unmarked(content)
    try:
        text = content.decode(chosen)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise DorError(
            f"Line {line} is not valid {chosen}. Name the file's encoding with --encoding, or save it as UTF-8."
        ) from error
    except (LookupError, ValueError) as error:
        raise DorError(f"'{chosen}' is not an encoding. Usual ones are utf-8, cp1252 and utf-16.") from error
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.startswith("%PDF") or _BINARY.search(text, 0, 4096):
        raise _not_a_table()
    return Decoded(text, chosen, notes)


def _not_a_table() -> DorError:
    return DorError("This is neither a text table nor a workbook. Save the table as CSV, TSV, xlsx, xls or ods.")


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < len(head) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _unmarked(content: bytes) -> tuple[str, list[Note]]:
    if content.startswith(codecs.BOM_UTF8) or _decodes(content, "utf-8"):
        return "utf-8", []
    if content.startswith(b"%PDF") or b"\x00" in content[:4096]:
        raise _not_a_table()
    first = re.search(rb"[\x80-\xff]", content)
    start = max(first.start() - 20, 0) if first else 0
    words = list(dict.fromkeys(_ACCENTED_WORD.findall(content, start, start + 200_000)))[:500]
    if sum(_decodes(word, "utf-8") for word in words) > len(words) / 2:
        return "utf-8", []  # A damaged or mixed file: the error then names the line.
    runs = [word for word in words if re.search(rb"[\x80-\xff]{4}", word) and len(set(word)) > 2]
    other = _other_script(content, runs[0]) if len(runs) > len(words) / 5 else None
    best = other or _latin(content, words)
    sample = max(words[:10], key=len).decode(best, "ignore")
    note = Note(f"The file is not UTF-8 and was read as {best}. If '{sample}' looks wrong, choose another encoding.")
    return best, [note]


def _other_script(content: bytes, word: bytes) -> str | None:
    from charset_normalizer import from_bytes  # Few files need it.

    usable = [name for name in _OTHER_SCRIPTS if _decodes(content, name)]
    if not usable:
        return None
    worded = b"\n".join(islice((line for line in content.splitlines() if not line.isascii()), 500))
    is_enough = len(re.findall(rb"[\x80-\xff]", worded)) >= _ENOUGH_LETTERS
    if is_enough and (best := from_bytes(worded, cp_isolation=usable).best()):
        return best.encoding
    samples = {name: word.decode(name, "replace") for name in usable}
    raise AmbiguityError("The file does not say which alphabet it uses. Which is right?", "encoding", samples)


def _latin(content: bytes, words: list[bytes]) -> str:
    """charset-normalizer goes by the letters of running text. On short tables of Western place names it chose wrongly
    in over a third of trials, and this in none."""

    def misfit(encoding: str) -> tuple[int, int, bool]:
        texts = [word.decode(encoding) for word in words]
        letters = {letter for letter in "".join(texts).lower() if letter.isalpha() and not letter.isascii()}
        is_one_language = any(letters <= set(alphabet) for alphabet in section("alphabet")[encoding].split())
        # Hungarian ő in the Western page is õ, which Portuguese has only before an e.
        is_one_language &= encoding != "cp1252" or not re.search("õ(?!e)", " ".join(texts))
        known = sum(bool(places_named(fold(text))) for text in texts)
        return sum(map(_oddities, texts)), -known, not is_one_language

    return min((name for name in section("alphabet") if _decodes(content, name)), key=misfit)


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _oddities(word: str) -> int:
    """A wrong code page puts symbols and capitals inside words."""
    odd = 0
    for before, letter, after in zip(" " + word, word, word[1:] + " ", strict=False):
        if letter.isascii() or letter in "’–—\xa0°":
            continue
        if letter.isalpha() and letter not in "ƒˆˇ":
            odd += letter.isupper() and before.islower()
        else:
            odd += (after.isalpha() and (before.isalpha() or letter not in "€£“‘«§")) or letter in "ƒˆˇ‚„†‡•¤"
    return odd
