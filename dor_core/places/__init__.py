"""The names and codes of countries and regions, for the reader and the maps."""

from dor_core.places.gazetteer import names_for

__all__ = ["names_for"]
