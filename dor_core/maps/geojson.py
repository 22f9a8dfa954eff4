"""The user's own boundaries: from a GeoJSON file to the shapes that a study keeps."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from dor_core import limits
from dor_core.errors import DorError
from dor_core.maps.atlas import INSETS, Atlas, own_area
from dor_core.maps.geometry import Polygons, snapped, with_insets
from dor_core.maps.matching import Codes, match
from dor_core.study import Study
from dor_core.study.map import Map
from dor_core.wording import listed

MEGABYTES = 30
_EXPORT = "Export the areas as GeoJSON in longitude and latitude (WGS 84, EPSG:4326)."
_PROPERTIES = 100
_NUTS_PROPERTY = "NUTS_ID"
_NUTS_CREDIT = "© EuroGeographics for the administrative boundaries."


@dataclass(frozen=True)
class Boundaries:
    """The features of a file that have an outline."""

    outlines: list[Polygons]
    properties: dict[str, list[str]]


def with_geojson(study: Study, content: bytes | str) -> Study:
    """The study on these boundaries. Of each area it keeps the outline, simplified if need be, and the one property
    that matches the most units by name or code."""
    return study.replace(map=own_map(read_boundaries(content), study.data.alternatives, study.data.codes))


def read_boundaries(content: bytes | str) -> Boundaries:
    limits.check(len(content) // 1_000_000, MEGABYTES, "megabytes in the map file", "Simplify its boundaries.")
    features = _features(content)
    outlines = [_polygons(feature, place) for place, feature in enumerate(features, 1)]
    if not any(outlines):
        raise DorError(f"The map file has no polygons, only points or lines. {_EXPORT}")
    drawn = [feature for feature, outline in zip(features, outlines, strict=True) if outline]
    return Boundaries(list(filter(None, outlines)), _properties(drawn))


def own_map(boundaries: Boundaries, units: tuple[str, ...], codes: Codes) -> Map:
    names, kept = _identify(boundaries.properties, units, codes)
    shapes: dict[str, list[Any]] = {}
    for name, outline in zip(names, boundaries.outlines, strict=True):
        if name in kept:
            shapes.setdefault(name or "(unnamed)", []).extend(outline)
    limits.check(len(shapes), limits.MAP_POINTS // 10, "areas in the map file", "Keep only those that you rank.")
    credit = ""
    if _NUTS_PROPERTY in boundaries.properties:
        outlines, has_insets = with_insets(list(shapes.values()))
        shapes, credit = dict(zip(shapes, map(list, outlines), strict=True)), _NUTS_CREDIT + INSETS * has_insets
    simple = [{"name": name, "polygons": polygons} for name, polygons in _simplified(shapes).items()]
    return Map.from_dict({"kind": "own", "shapes": simple, "credit": credit})


def _features(content: bytes | str) -> list[dict[str, Any]]:
    try:
        given = json.loads(content)
    except (ValueError, RecursionError):
        raise DorError(f"The map file is not GeoJSON in UTF-8. {_EXPORT}") from None
    features = given.get("features") if isinstance(given, dict) else None
    if not isinstance(features, list) or not features or not all(isinstance(one, dict) for one in features):
        raise DorError(f"The map file is not a GeoJSON FeatureCollection with a feature for each area. {_EXPORT}")
    return features


def _polygons(feature: dict[str, Any], place: int) -> Polygons:
    """Nothing for a point or a line. Heights are left out."""
    try:
        geometry = feature.get("geometry") or {}
        polygons = [
            [np.array(ring, dtype=float)[:, [0, 1]] for ring in polygon]
            for part in geometry.get("geometries", [geometry])
            if part.get("type") in ("Polygon", "MultiPolygon")
            for polygon in ([part["coordinates"]] if part["type"] == "Polygon" else part["coordinates"])
            if polygon
        ]
    except (AttributeError, IndexError, KeyError, TypeError, ValueError, OverflowError):
        raise DorError(f"The outline of feature {place} in the map file cannot be read. {_EXPORT}") from None
    for ring in (ring for polygon in polygons for ring in polygon):
        if ring.ndim != 2 or len(ring) < 3:
            raise DorError(f"The outline of feature {place} in the map file is not a ring of points. {_EXPORT}")
        if not (np.abs(ring) <= (180.001, 90.001)).all():
            raise DorError(f"Feature {place} of the map file is not in degrees, and may be projected. {_EXPORT}")
    return [[np.vstack([ring, ring[:1]]).tolist() for ring in polygon] for polygon in polygons]


def _properties(features: list[dict[str, Any]]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for place, feature in enumerate(features):
        properties = feature.get("properties")
        for key, value in [*(properties.items() if isinstance(properties, dict) else ()), ("(id)", feature.get("id"))]:
            value = int(value) if isinstance(value, float) and value.is_integer() else value
            if isinstance(value, str | int) and (key in columns or len(columns) < _PROPERTIES):
                if key not in columns:
                    columns[key] = [""] * len(features)
                columns[key][place] = str(value).strip()[:200]
    return columns


def _identify(properties: dict[str, list[str]], units: tuple[str, ...], codes: Codes) -> tuple[list[str], set[str]]:
    """A name for each feature, and those of the names that belong on the map."""

    def found(names: Iterable[str]) -> set[str]:
        atlas = Atlas(own_area(name, ()) for name in dict.fromkeys(names))
        return {atlas.areas[place].names[0] for place in match(units, codes, "own", atlas, chosen=True).areas.values()}

    if nuts := properties.get(_NUTS_PROPERTY):
        # Eurostat's file has every level, and a name such as Berlin is on three of them.
        levels = [[code for code in nuts if len(code) == length] for length in sorted(set(map(len, nuts)))]
        level = max(levels, key=lambda level: len(found(level)))
        if ranked := found(level) | found(nuts):
            overlaps = {code for code in level for unit in ranked if code.startswith(unit) or unit.startswith(code)}
            countries = {code[:2] for code in ranked}
            return nuts, ranked | {code for code in level if code[:2] in countries} - overlaps

    # A column of row numbers can match numeric codes by chance, so words win a tie.
    best = max(properties.values(), key=lambda names: (len(found(names)), not "".join(names).isdecimal()), default=[])
    if not found(best):
        raise DorError(
            f"No property of the map file ({listed(properties) or 'it has none'}) holds the name or the code of any "
            f"row, such as '{units[0]}'. Add such a property, or rename the rows."
        )
    return best, set(best)


def _simplified(shapes: dict[str, list[Any]]) -> dict[str, Polygons]:
    corners = np.array([point for polygons in shapes.values() for polygon in polygons for point in polygon[0]])
    # Finer than any screen to begin with, and in round numbers, which are short to write.
    step = 10 ** np.floor(np.log10(max(np.ptp(corners, axis=0).max(), 0.01) / 4000))
    while True:
        coarse = {name: snapped(polygons, step) for name, polygons in shapes.items()}
        if sum(len(ring) for polygons in coarse.values() for part in polygons for ring in part) <= limits.MAP_POINTS:
            return coarse
        step *= 2
