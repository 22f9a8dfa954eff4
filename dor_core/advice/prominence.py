"""The places that most people have a view of. A table seldom says how large its units are."""

import re
from functools import cache

from dor_core.places.gazetteer import place_coded, places_named
from dor_core.places.spelling import fold

_LARGE_COUNTRIES = """
    AF AR AU BD BR CA CD CH CN CO DE EG ES ET FR GB GR ID IN IR IT JP KE KR MA MX NG NL PE PH PK PL PT RU SA SE TH TR
    UA US VN ZA
"""
_REGIONS_OF_LARGE_CITIES = """
    AT13 BE10 BG41 CZ01 DE21 DE30 DE60 DK01 EL30 ES30 ES51 ES61 FI1B FR10 FR82 FRL0 HU10 HU11 IE02 IE06 ITC4 ITF3 ITG1
    ITI4 NL32 PL12 PL91 PT17 RO32 SE11 SK01 UKD3 UKI1 UKI3
"""
_NAME_AND_CODE = re.compile(r"(.+) \((.+)\)")


def is_prominent(unit: str) -> bool:
    """By its name in any language, by its ISO or NUTS code, or as 'Name (code)'."""
    name, code = both.groups() if (both := _NAME_AND_CODE.fullmatch(unit)) else (unit, unit)
    return not _prominent().isdisjoint([place_coded(code), *places_named(fold(unit)), *places_named(fold(name))])


@cache
def _prominent() -> frozenset[str]:
    return frozenset(filter(None, map(place_coded, (_LARGE_COUNTRIES + _REGIONS_OF_LARGE_CITIES).split())))
