"""Doubt about the data: tables that could as well be the true one, given its gaps and its stated errors."""

from dor_core.doubt.proviso import proviso
from dor_core.doubt.tables import Cells, Doubt, doubt_about, has_doubt

__all__ = ["Cells", "Doubt", "doubt_about", "has_doubt", "proviso"]
