"""The study and its parts."""

from dor_core.study.classes import Classes
from dor_core.study.criteria import Criterion
from dor_core.study.data import Data
from dor_core.study.person import Person
from dor_core.study.settings import Scenario
from dor_core.study.study import Study

__all__ = ["Classes", "Criterion", "Data", "Person", "Scenario", "Study"]
