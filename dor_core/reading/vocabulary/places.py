"""Whether labels are the names or the codes of places."""

import re
from collections import Counter
from collections.abc import Sequence

from dor_core.places.gazetteer import country_of, is_country, place_coded, places_named
from dor_core.places.spelling import fold
from dor_core.reading.vocabulary.lexicon import words

_NUTS = re.compile(r"[A-Z]{2}(?:[0-9A-Z]?|[0-9A-Z][0-9][0-9A-Z]?|[0-9][A-Z][0-9A-Z]?|[A-Z]{2}[0-9]?)")
_CODE = re.compile(r"[A-Z0-9_][A-Z0-9_.-]*")
CODED_NAME = re.compile(r"\[?([A-Z]{2}[A-Z0-9_]{0,8}(?=[:\]]| - )|[A-Z]{0,3}[0-9][A-Z0-9]{1,8})(?:[:\]] ?| - | )(\D.*)")
"""A code and a name in one cell: 'ITC4: Lombardia', '01 Andalucía'."""
_NUTS_COUNTRIES = frozenset(
    re.findall("..", "ALATBABEBGCHCYCZDEDKEEELESFIFRGRHRHUIEISITLILTLULVMEMKMTNLNOPLPTRORSSESISKTRUAUKXK")
)
_SAMPLED = 120


def has_nuts_country(code: str) -> bool:
    return code[:2] in _NUTS_COUNTRIES


def is_nuts(code: str) -> bool:
    """By its shape, since every revision of NUTS has other codes."""
    return has_nuts_country(code) and bool(_NUTS.fullmatch(code))


def is_bearing(folded: str) -> bool:
    """'North East' or 'Centre' is a region in many countries, and anything else besides."""
    return all(map(words("row.bearing").__contains__, folded.split()))


def share_of_places(labels: Sequence[str]) -> float:
    """The share of the labels that are known as places. Many spellings are not, so a quarter is already many."""
    sample = labels[:: len(labels) // _SAMPLED + 1]
    sure = world_codes = 0
    regions: Counter[str] = Counter()
    for label in sample:
        name = fold(coded[2] if (coded := CODED_NAME.fullmatch(label)) else label)
        places = [] if is_bearing(name) else places_named(name)
        if any(map(is_country, places)) or (is_nuts(label) and (len(label) == 2 or not label.isalpha())):
            sure += 1
        elif len(label) == 3 and label.isalpha() and label.isupper() and place_coded(label):
            world_codes += 1
        elif any(map(has_nuts_country, places)) or any(place.startswith("GB") for place in places):
            sure += 1
        else:
            regions.update({country_of(place) for place in places})
    # 'Male' is a region of the Maldives and 'TON' is Tonga, so one such label proves nothing.
    known = sure + sum(count for count in (world_codes, max(regions.values(), default=0)) if count > 1)
    return known / max(len(sample), 1)


def are_codes(labels: Sequence[str]) -> bool:
    """Codes are short or have digits in them; 'LOMBARDIA' is a name in capitals."""
    coded = sum(
        bool(_CODE.fullmatch(label)) and (len(label) < 5 or not label.replace("-", "").isalpha()) for label in labels
    )
    return coded > 0.8 * len(labels)
