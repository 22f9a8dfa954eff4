"""Where a panel agrees, and where it does not."""

from dor_core.findings.panel.blocs import Blocs, camps, groups
from dor_core.findings.panel.certainty import Certainty, certainty
from dor_core.findings.panel.influence import leaving_one_out
from dor_core.findings.panel.publishing import published
from dor_core.findings.panel.sentences import summary, who_counts
from dor_core.findings.panel.spread import Views, dividing_criteria, dividing_units, panel_of, views

__all__ = [
    "Blocs",
    "Certainty",
    "Views",
    "camps",
    "certainty",
    "dividing_criteria",
    "dividing_units",
    "groups",
    "leaving_one_out",
    "panel_of",
    "published",
    "summary",
    "views",
    "who_counts",
]
