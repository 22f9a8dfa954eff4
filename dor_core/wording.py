"""The one home for English phrases: lists, counts, ranks, shares and the words that grade a claim."""

import re
from collections.abc import Iterable
from decimal import Decimal

ALMOST_CERTAIN, VERY_LIKELY, PROBABLE = 99, 90, 67
"""The percentages of the draws from which a claim earns each word. Only a proof earns "surely"."""


def listed(names: Iterable[str], most: int = 6) -> str:
    """'a, b and c', cut short with a count past `most` names. Names with a comma or an 'and' stay apart."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} others"]
    between = "; " if any(", " in item for item in items) else ", "
    has_own_and = len(items) > 2 and any(" and " in item for item in items)
    return (f"{between}and " if has_own_and else " and ").join(filter(None, [between.join(items[:-1]), *items[-1:]]))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(names: Iterable[str], most: int = 6) -> str:
    """The first few names in quotes, and a count of the rest."""
    names = list(names)
    shown = ", ".join(f"'{name if len(name) <= 70 else name[:69] + '…'}'" for name in names[:most])
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")


def ordinal(rank: int) -> str:
    ending = "th" if 10 < rank % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    return f"{rank:,}{ending}"


def span(first: int, last: int) -> str:
    return ordinal(first) if first == last else f"{ordinal(first)} to {ordinal(last)}"


def short_span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def percent(share: float) -> str:
    """A share of the draws. Rounding never turns a rare outcome into none, or a usual one into all."""
    if 0 < share < 0.01:
        return "less than 1%"
    return "more than 99%" if 0.99 < share < 1 else f"{share:.0%}"


def amount(value: float, unit: str | None = None) -> str:
    """A value in real units, to about four figures."""
    number = f"{value:,.0f}" if abs(value) >= 999.9 else f"{value + 0.0:.4g}"
    if 1e-9 <= abs(value) < 1e-4:
        number = f"{Decimal(number):f}"  # Few readers know 1.9e-05.
    return f"{number}{'' if unit.startswith('%') else ' '}{unit}" if unit else number


def graded(share: float) -> str:
    """The adverb for a claim that holds in this share of the draws, as in "Lazio is very likely ahead".

    It goes by the rounded percentage, so that the word and the figure beside it never disagree.
    """
    grades = ((ALMOST_CERTAIN, "almost certainly"), (VERY_LIKELY, "very likely"), (PROBABLE, "probably"))
    points = round(100 * share)
    for least, word in grades:
        if points >= least:
            return word
        if 100 - points >= least:
            return f"{word} not"
    return "possibly"


def is_probable(share: float) -> bool:
    """Whether a claim holds often enough to be made. Where neither side of a contest does, it is too close to call."""
    return round(100 * share) >= PROBABLE


def single_stops(text: str) -> str:
    """A sentence that ends with a name such as 'Korea, Rep.' needs no second full stop."""
    return re.sub(r"(?<=\w)\.\.(?= |$)", ".", text)


def capital(text: str) -> str:
    """For the start of a sentence. Unlike `str.capitalize`, it leaves the names in it alone."""
    return text[:1].upper() + text[1:]
