"""Which map a study is drawn on. The user's own boundaries are kept in the study, so that links carry them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from dor_core import limits
from dor_core.errors import DorError
from dor_core.schema import Frozen, Name, Number

Point = tuple[Annotated[Number, Field(ge=-180, le=180)], Annotated[Number, Field(ge=-90, le=90)]]
Ring = Annotated[tuple[Point, ...], Field(min_length=4)]
Polygon = Annotated[tuple[Ring, ...], Field(min_length=1)]


class Shape(Frozen):
    """`name` is a unit's name or code. `polygons` are the coordinates of a GeoJSON MultiPolygon."""

    name: Name
    polygons: Annotated[tuple[Polygon, ...], Field(min_length=1)]


class Map(Frozen):
    """`country` is the two-letter code of the country whose `regions` are drawn. `credit` goes under `own` shapes."""

    kind: Literal["italian_regions", "italian_provinces", "countries", "regions", "own", "none"]
    shapes: tuple[Shape, ...] | None = None
    country: str | None = Field(None, pattern="^[A-Z]{2}$", exclude_if=lambda country: not country)
    credit: str = Field("", max_length=300, exclude_if=lambda credit: not credit)

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        if (self.kind == "own") != bool(self.shapes):
            raise DorError("The kind 'own' needs 'shapes', and no other kind takes them. Give both or neither.")
        if (self.kind == "regions") != bool(self.country):
            raise DorError("The kind 'regions' needs a 'country', such as \"DE\", and no other kind takes one.")
        points = sum(len(ring) for shape in self.shapes or () for polygon in shape.polygons for ring in polygon)
        limits.check(points, limits.MAP_POINTS, "points in the map", "Simplify its boundaries.")
        return self
