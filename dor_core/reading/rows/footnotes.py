"""Footnote marks at the end of the units' names."""

import re
from collections import Counter

from dor_core.places.gazetteer import places_named
from dor_core.places.spelling import fold

_SURE = re.compile(
    r"""(?<=\S\S)(?:\ ?(?:\((?:[a-z](?:,\ ?[a-z])*|\d{1,2}(?:,\ ?\d{1,2})*|\*+|[¹²³⁰-⁹]+)\)|\[(?:note\ )?\w{1,2}\]
        |[*†‡]+\)?|[¹²³⁰-⁹ᵃ-ᶻ⁽⁾]+(?:,[¹²³⁰-⁹ᵃ-ᶻ]+)*)|\ (?:\d{1,2}|[a-z])[)/],?){1,4}$""",
    re.VERBOSE,
)
_BARE = re.compile(r"(.*[^\W\d]{2}[.)]?)(?: ?(\d{1,2}(?:[, ] ?\d{1,2})*)(\)?)| ([a-z](?:, ?[a-z])*))")
_MOST_NAMES = 20_000


def without_marks(labels: list[str], footnotes: set[str]) -> list[str]:
    names = [
        _SURE.sub("", label) if (label and not label[-1].isalnum()) or not label.isascii() else label
        for label in labels
    ]
    if len(names) > _MOST_NAMES:
        return names
    marked = {name: found for name in names if (found := _BARE.fullmatch(name)) and not name.isupper()}
    stems = Counter(marked[name][1] if name in marked else name for name in set(names))
    # Beside 'Paris 1' and 'Paris 2', 'Praha 10' is a district too.
    are_few = len(marked) < len(names) / 2 or (len(marked) < len(names) and max(stems.values()) == 1)
    return [
        marked[name][1]
        if name in marked and stems[marked[name][1]] == 1 and _is_mark(marked[name], footnotes, are_few)
        else name
        for name in names
    ]


def _is_mark(found: re.Match[str], footnotes: set[str], are_few: bool) -> bool:
    """A bare number may belong to the name, as in 'District 9'. It is a mark if a note below has that number, or if the
    name is that of a place without it."""
    name, numbers, bracket, _ = found.groups()
    if bracket and "(" in name and not name.endswith(")"):
        return False
    if numbers and (bracket or (are_few and footnotes >= set(re.findall(r"\d+", numbers)))):
        return True
    return are_few and bool(places_named(fold(name))) and not places_named(fold(found[0]))
