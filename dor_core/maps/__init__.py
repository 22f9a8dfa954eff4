"""Offline maps, and which area each unit is."""

from dor_core.maps.finding import locate
from dor_core.maps.geojson import with_geojson
from dor_core.maps.matching import Placement

__all__ = ["Placement", "locate", "with_geojson"]
