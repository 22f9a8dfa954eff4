"""A set of areas, and the names and codes by which each is known."""

import json
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np

from dor_core.home import HOME
from dor_core.maps.geometry import Polygons, mainland_box, wound
from dor_core.places.gazetteer import name_of, place_coded, places_like, places_named
from dor_core.places.spelling import fold, loosely

BUILT_IN = {"italian_regions": "Italian regions", "italian_provinces": "Italian provinces", "countries": "Countries"}
INSETS = " Distant areas are drawn nearer, and not to scale."

_FOLDER = HOME / "data" / "maps"


@dataclass(frozen=True, eq=False)
class Area:
    names: tuple[str, ...]
    codes: tuple[str, ...]
    polygons: Polygons
    places: tuple[str, ...] = ()
    """What it is in the gazetteer, which has its other names and codes."""
    is_part: bool = False
    """Of another area, so it is drawn only for a unit."""

    @cached_property
    def geometry(self) -> dict[str, object]:
        return {"type": "MultiPolygon", "coordinates": wound(self.polygons)}

    @cached_property
    def box(self) -> tuple[float, float, float, float]:
        return mainland_box(self.polygons)


def own_area(name: str, polygons: Polygons) -> Area:
    """`name` may be a code. A short one is too often something else to be looked up."""
    place = place_coded(name) if len(name) > 2 and not name.isdecimal() else None
    return Area((name,), (name,), polygons, (place,) if place else ())


class Atlas:
    """A name or a code that two areas share finds neither."""

    def __init__(self, areas: Iterable[Area], credit: str = "") -> None:
        self.areas, self.credit = tuple(areas), credit
        self._exact = self._index(lambda area: map(str.casefold, area.names))
        self._folded = self._index(lambda area: map(fold, area.names))
        self._loose = self._index(lambda area: (loosely(fold(name)) for name in area.names))
        self._codes = self._index(lambda area: map(_code, area.codes))
        self._places = self._index(lambda area: area.places)

    def by_name(self, name: str) -> int | None:
        """The closest spelling decides."""
        folded = fold(name)
        for found in (
            _among(self._exact, [name.casefold()]),
            _among(self._folded, [folded]),
            _among(self._places, places_named(folded)),
            _among(self._loose, [loosely(folded)]) or _among(self._places, places_like(name)),
        ):
            if found:
                return found.pop() if len(found) == 1 else None
        return None

    def by_code(self, code: str | None) -> int | None:
        plain = _code(code or "")
        if plain in self._codes:
            return self._codes[plain]
        return self._places.get(place_coded(plain.zfill(3) if plain.isdecimal() else plain) or "")

    def _index(self, keys: Callable[[Area], Iterable[str]]) -> dict[str, int | None]:
        found: dict[str, int | None] = {}
        for place, area in enumerate(self.areas):
            for key in filter(None, keys(area)):
                found[key] = place if found.get(key, place) == place else None
        return found


def _among(index: dict[str, int | None], keys: list[str]) -> set[int | None]:
    return {index[key] for key in keys if key in index}


def _code(code: str) -> str:
    """Spreadsheets drop a code's leading zeros."""
    text = code.strip().upper()
    return text.lstrip("0") or "0" if text.isdecimal() else text


@cache
def built_in(kind: str) -> Atlas:
    return _unpacked((_FOLDER / f"{kind}.json").read_bytes())


@cache
def countries_with_regions() -> dict[str, str]:
    """Their names by two-letter code, in the order of the names."""
    return {country: name_of(country) for country in sorted(further_spellings(), key=lambda c: fold(name_of(c)))}


@cache
def further_spellings() -> dict[str, frozenset[str]]:
    """By country, the names on its maps that the gazetteer lacks, spelled `loosely`."""
    with zipfile.ZipFile(_FOLDER / "regions.zip") as archive:
        return {country: frozenset(names) for country, names in json.loads(archive.read("spellings.json")).items()}


@lru_cache(maxsize=16)
def regions_of(country: str) -> tuple[Atlas, ...]:
    """One atlas for each level, the largest areas first."""
    with zipfile.ZipFile(_FOLDER / "regions.zip") as archive:
        levels = [_unpacked(archive.read(member)) for member in archive.namelist() if member[:2] == country]
    return tuple(Atlas(_with_twins(level, levels), level.credit) for level in levels)


def _with_twins(level: Atlas, levels: list[Atlas]) -> Iterator[Area]:
    """ISO's Catalunya is NUTS's Cataluña, and only ISO's level has the islands. So each takes the other's names."""
    elsewhere = [area for other in levels if other is not level for area in other.areas]
    for area in level.areas:
        twins = [other for other in elsewhere if other.polygons == area.polygons]
        yield replace(area, places=(*area.places, *(place for twin in twins for place in twin.places)))


def _unpacked(text: bytes) -> Atlas:
    """A ring is stored as the moves from point to point, in whole steps of a grid."""
    content = json.loads(text)

    def ring(moves: list[int]) -> list[list[float]]:
        return (np.cumsum(np.reshape(moves, (-1, 2)), axis=0) * content["step"]).round(6).tolist()

    areas = (
        Area(
            tuple(area["names"]),
            tuple(area["codes"]),
            [list(map(ring, polygon)) for polygon in area["polygons"]],
            tuple(area["places"]),
            area.get("is_part", False),
        )
        for area in content["areas"]
    )
    return Atlas(areas, content["credit"])
