"""Which map a study is drawn on."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from dor_core.errors import DorError
from dor_core.maps.atlas import BUILT_IN, Atlas, built_in, further_spellings, own_area, regions_of
from dor_core.maps.geojson import own_map
from dor_core.maps.installed import boundaries_in, installed_maps
from dor_core.maps.matching import Codes, Placement, match
from dor_core.places.gazetteer import country_of, is_country, place_coded, places_like
from dor_core.places.spelling import fold, loosely
from dor_core.reading.vocabulary.places import is_bearing
from dor_core.study import Study
from dor_core.study.map import Map

_SAMPLED = 300


def locate(study: Study) -> Placement | None:
    """The units on the study's map or, if it names none, on the map that clearly holds most of them."""
    return _locate(study.data.alternatives, study.data.codes, study.map, tuple(installed_maps().values()))


def with_installed(study: Study, name: str) -> Study:
    """The study keeps the outlines, so that it opens with its map on any other host."""
    if not (path := installed_maps().get(name)):
        raise DorError(f"The map '{name}' is no longer installed. Choose another.")
    return study.replace(map=own_map(boundaries_in(path), study.data.alternatives, study.data.codes))


@lru_cache(maxsize=8)
def _locate(units: tuple[str, ...], codes: Codes, chosen: Map | None, installed: tuple[Path, ...]) -> Placement | None:
    if chosen:
        return _on(chosen, units, codes, is_chosen=True)
    shipped = _clear_winner([found for one in _shipped(units, codes) if (found := _on(one, units, codes))])
    if shipped and not shipped.unmatched and shipped.kind != "regions":
        return shipped
    # A host's boundaries are likely to be newer than the shipped regions, so they win a tie.
    candidates = [*(_on(one, units, codes) for one in _fitting(installed, units, codes)), shipped]
    held = [one for one in candidates if one and len(one.areas) > len(one.unmatched)]
    return max(held, key=lambda one: len(one.areas), default=None)


def _on(one: Map, units: tuple[str, ...], codes: Codes, *, is_chosen: bool = False) -> Placement | None:
    placements = (match(units, codes, one.kind, atlas, chosen=is_chosen) for atlas in _atlases(one))
    return max(placements, key=lambda placement: len(placement.areas), default=None)


def _atlases(one: Map) -> tuple[Atlas, ...]:
    if one.shapes:
        return (Atlas((own_area(shape.name, shape.polygons) for shape in one.shapes), one.credit),)
    if one.country:
        return (built_in("italian_regions"),) if one.country == "IT" else regions_of(one.country)
    return (built_in(one.kind),) if one.kind in BUILT_IN else ()


def _clear_winner(placements: list[Placement]) -> Placement | None:
    counts = sorted((len(one.areas) for one in placements), reverse=True)
    is_clear = counts and counts[0] not in counts[1:]
    return max(placements, key=lambda one: len(one.areas)) if is_clear else None


def _shipped(units: tuple[str, ...], codes: Codes) -> Iterator[Map]:
    """The maps worth loading, going by the gazetteer. 'North' is a region of many countries, and points to none."""
    votes: Counter[str] = Counter()
    unknown = set()
    for unit, code in list(zip(units, codes or units, strict=True))[:_SAMPLED]:
        places = [] if is_bearing(fold(unit)) else places_like(unit)
        places += filter(None, (place_coded(text.upper()) for text in {unit, code or unit} if not text.isdecimal()))
        votes.update({"countries" if is_country(place) else country_of(place) for place in places})
        if not places and not is_bearing(fold(unit)):
            unknown.add(loosely(fold(unit)))
    enough = max(2, min(len(units), _SAMPLED) / 4)
    if len(unknown) >= enough:
        votes.update({country: len(unknown & names) for country, names in further_spellings().items()})
    # Italy's provinces also go by two letters, which the gazetteer takes for countries.
    likely = {"IT"} if all(len(code or "") == 2 for code in codes or units) else set()
    for where in sorted(likely | {where for where, count in votes.most_common(3) if count >= enough}):
        if where == "countries":
            yield Map(kind="countries")
        elif where == "IT":
            yield from (Map(kind="italian_regions"), Map(kind="italian_provinces"))
        else:
            yield Map(kind="regions", country=where)


def _fitting(installed: tuple[Path, ...], units: tuple[str, ...], codes: Codes) -> Iterator[Map]:
    for path in installed:
        with suppress(DorError):
            yield own_map(boundaries_in(path), units, codes)
