"""What headings mean in the languages of the statistical offices."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Literal, get_args

from dor_core.errors import DorError, suggest
from dor_core.places.spelling import fold
from dor_core.reading.vocabulary.lexicon import words

Topic = Literal["remark", "scale", "pillar", "direction", "period", "place", "measure", "breakdown", "indicator"]

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")


@lru_cache(maxsize=4096)
def words_of(heading: str) -> str:
    """Folded, and with 'TimePeriod' as two words."""
    return fold(_CAMEL.sub(" ", heading))


@lru_cache(maxsize=4096)
def topic(heading: str) -> Topic | None:
    """What a column of labels holds, going by its heading."""
    return next((name for name in get_args(Topic) if words(f"topic.{name}").occur_in(words_of(heading))), None)


def is_heading(text: str) -> bool:
    """Whether the whole text is a word such as 'Region' or 'GEO (Labels)', which no unit is called."""
    bare = re.sub(r" (?:names?|labels?|codes?|of measure|di misura)$|^sub ", "", words_of(text))
    return bare in ("name", "code", "weight") or any(
        bare in words(f"topic.{name}") for name in get_args(Topic) if name not in ("remark", "breakdown")
    )


def names_codes(heading: str) -> bool:
    """In a long heading, such as 'Compliance with the building code', only a kind of area makes it a code."""
    text = words_of(heading)
    is_telling = len(text.split()) <= 4 or (topic(heading) == "place" and text.split()[-1] in words("heading.code"))
    return is_telling and words("heading.code").occur_in(text)


def names_values(heading: str) -> bool:
    return words_of(heading) in words("heading.value")


def names_a_margin(heading: str) -> bool:
    """Whether a column beside the values says how uncertain they are."""
    return words("heading.margin").occur_in(words_of(heading))


def means_total(label: str) -> bool:
    return fold(label) in words("label.all")


def direction(text: str) -> str | None:
    """'higher' or 'lower', from the usual ways of writing which is better."""
    for way, signs, stems in (
        ("higher", ("+", "1", "+1", "1.0", "↑"), "high|more|max|up|pos|benefit"),
        ("lower", ("-", "−", "–", "-1", "−1", "-1.0", "↓"), "low|less|min|down|neg|cost"),
    ):
        if text in signs or re.match(stems, text.casefold()):
            return way
    return None


def pick(wanted: str, known: Collection[str], what: str) -> str:
    """The one of `known` that the user means, whatever the case and accents."""
    if wanted in known:
        return wanted
    alike = [name for name in known if fold(name) == fold(wanted)]
    if len(alike) == 1:
        return alike[0]
    raise DorError(f"There is no {what} '{wanted}'. {suggest(wanted, list(known)[:5000])}")


def distinct_names(names: Iterable[str]) -> list[str]:
    """The names, with a number after each one that repeats an earlier one."""
    wanted = list(names)
    taken, counts, result = set(wanted), dict.fromkeys(wanted, 0), []
    for name in wanted:
        counts[name] += 1
        if counts[name] > 1:
            while f"{name} ({counts[name]})" in taken:
                counts[name] += 1
            name = f"{name} ({counts[name]})"
            taken.add(name)
        result.append(name)
    return result
