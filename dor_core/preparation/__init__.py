"""From the table as given to the normalised values that the models work on, and the edits that set this up."""

from dor_core.preparation.building import study_from_table
from dor_core.preparation.diagnosis import treat_outliers
from dor_core.preparation.extension import add_years
from dor_core.preparation.gaps import leave_out
from dor_core.preparation.indicators import set_indicators
from dor_core.preparation.prepared import GapsError, Prepared, prepare
from dor_core.preparation.recipe import describe_preparation
from dor_core.preparation.renewal import renew
from dor_core.preparation.revision import Revision
from dor_core.preparation.tree import add_pillar, branch, bring_back, dissolve_pillar, drop, move, rename

__all__ = [
    "GapsError",
    "Prepared",
    "Revision",
    "add_pillar",
    "add_years",
    "branch",
    "bring_back",
    "describe_preparation",
    "dissolve_pillar",
    "drop",
    "leave_out",
    "move",
    "prepare",
    "rename",
    "renew",
    "set_indicators",
    "study_from_table",
    "treat_outliers",
]
