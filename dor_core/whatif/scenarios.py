"""Named settings kept in a study. One may be pinned as the baseline, which then keeps the data of that time."""

import re
from itertools import count
from typing import Any

from dor_core import limits
from dor_core.errors import DorError, suggest
from dor_core.study import Scenario, Study
from dor_core.study.settings import FIGURES, Settings


def keep_scenario(study: Study, name: str, *, pin: bool = False) -> Study:
    """The study with its present settings kept under a new name, and with `pin` made the baseline."""
    name = " ".join(name.split())
    if not name:
        raise DorError("A scenario needs a name. Type one.")
    if any(scenario.name == name for scenario in study.scenarios):
        raise DorError(f"There is a scenario called '{name}' already. Choose another name, or delete that one.")
    if len(study.scenarios) >= limits.SCENARIOS:
        raise DorError(f"A study keeps at most {limits.SCENARIOS} scenarios. Delete one first.")
    scenario = Scenario.from_dict(_settings(study) | {"name": name})
    return study.replace(scenarios=[*study.scenarios, scenario], baseline=name if pin else study.baseline)


def pin_baseline(study: Study) -> Study:
    """Make the present settings the baseline. An earlier baseline stays among the scenarios."""
    if (same := present_scenario(study)) is not None:
        return study.replace(baseline=same)
    taken = {scenario.name for scenario in study.scenarios}
    names = ("Baseline" if number == 1 else f"Baseline {number}" for number in count(1))
    return keep_scenario(study, next(name for name in names if name not in taken), pin=True)


def drop_scenario(study: Study, name: str) -> Study:
    dropped = find_scenario(study, name)
    rest = [scenario for scenario in study.scenarios if scenario is not dropped]
    return study.replace(scenarios=rest, baseline=None if study.baseline == name else study.baseline)


def use_scenario(study: Study, name: str) -> Study:
    """The study with that scenario's settings in place of its own, and its figures too if it keeps any."""
    scenario = find_scenario(study, name)
    settings = _settings(scenario)
    if scenario.data:
        settings |= {key: getattr(scenario, key) for key in FIGURES}
        settings["period"] = study.period if study.period in (scenario.data.periods or ()) else None
    try:
        return study.replace(**settings)
    except DorError as error:
        # The place in the file and the nearest spelling would mislead: it is the table that changed.
        reason = re.sub(r"^At [^:]+: | (Did you mean|Choose from) .*$", "", str(error))
        reason = reason.replace("is not among the alternatives", "is no longer in the table")
        reason = reason.replace("is not a column", "is no longer in the table")
        raise DorError(
            f"The scenario '{name}' no longer suits the data: {reason} Bring that data back, or delete the scenario."
        ) from None


def find_scenario(study: Study, name: str) -> Scenario:
    by_name = {scenario.name: scenario for scenario in study.scenarios}
    if name not in by_name:
        raise DorError(f"There is no scenario called '{name}'. {suggest(name, by_name)}")
    return by_name[name]


def present_scenario(study: Study) -> str | None:
    """The scenario that holds the present settings, if one does. The baseline comes first."""
    same = [scenario.name for scenario in study.scenarios if _is_present(scenario, study)]
    return study.baseline if study.baseline in same else next(iter(same), None)


def _is_present(scenario: Scenario, study: Study) -> bool:
    same_figures = not scenario.data or all(getattr(scenario, key) == getattr(study, key) for key in FIGURES)
    return same_figures and _settings(scenario) == _settings(study)


def _settings(source: Settings) -> dict[str, Any]:
    return {key: getattr(source, key) for key in Settings.model_fields}
