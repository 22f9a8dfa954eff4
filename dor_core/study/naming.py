"""A study whose units are codes, under the names that people know, and back.

The dashboard and the reports work on the named study, so no page, chart or sentence needs to know of codes. What is
stored or saved has the codes as its units.
"""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from dor_core.elicitation import Intensity, Judgement, Pairwise, Scoring
from dor_core.schema import Frozen
from dor_core.study.data import Data
from dor_core.study.settings import Scenario, Settings

if TYPE_CHECKING:
    from dor_core.study.study import Study


def shown_names(data: Data) -> dict[str, str]:
    """'Lombardia (ITC4)' for 'ITC4'. It holds both, so that a search finds either."""
    # "Limburg (NL)" needs no country beside its code.
    return {code: f"{name.removesuffix(f' ({code[:2]})')} ({code})" for code, name in data.names.items()}


def with_names(study: "Study") -> "Study":
    """Every unit that has an entry in `data.names` under its shown name. Any other study is returned as it is."""
    return _renamed(study, _shown_in(study), keep_codes=True)


def with_codes(study: "Study") -> "Study":
    """The reverse of `with_names`."""
    return _renamed(study, {shown: code for code, shown in _shown_in(study).items()}, keep_codes=False)


def with_units_renamed(judgement: Judgement, names: Mapping[str, str]) -> Judgement:
    if isinstance(judgement, Scoring):
        return judgement.renamed(names)
    if isinstance(judgement, Pairwise | Intensity):
        return judgement.replace(comparisons=[[names.get(unit, unit) for unit in row] for row in judgement.comparisons])
    return judgement


def judged_under(settings: Settings, names: Mapping[str, str]) -> dict[str, Any]:
    """The keys of a study or a scenario that name units, with these units in place of those."""

    def renamed(judgements: Iterable[Judgement]) -> list[Judgement]:
        return [with_units_renamed(judgement, names) for judgement in judgements]

    return {
        "preferences": renamed(settings.preferences),
        "people": [person.replace(preferences=renamed(person.preferences)) for person in settings.people],
        "classes": [entry.renamed(names) for entry in settings.classes],
    }


def _tables(study: "Study") -> list[Data]:
    return [*(scenario.data for scenario in study.scenarios if scenario.data), study.data]


def _shown_in(study: "Study") -> dict[str, str]:
    return {code: shown for data in _tables(study) for code, shown in shown_names(data).items()}


def _renamed(study: "Study", names: Mapping[str, str], *, keep_codes: bool) -> "Study":
    if not names:
        return study
    units = {unit for data in _tables(study) for unit in data.all_units}
    # A unit that goes by the new name already keeps it, and the other stays as it is.
    names = {old: new for old, new in names.items() if old in units and new not in units}
    if not names:
        return study

    def table(data: Data) -> Data:
        whole = data.leaving_out(()) if data.left_out else data
        renamed = tuple(names.get(unit, unit) for unit in whole.alternatives)
        codes = whole.codes or (whole.alternatives if keep_codes else None)
        whole = whole.replace(alternatives=renamed, codes=None if codes == renamed else codes)
        return whole.leaving_out([names.get(row.name, row.name) for row in data.left_out]) if data.left_out else whole

    def scenario(old: Scenario) -> Scenario:
        return old.replace(**judged_under(old, names), data=old.data and table(old.data))

    scenarios = [scenario(old) for old in study.scenarios]
    # Not `Study.replace`, which would take this for new figures and set the baseline apart.
    return Frozen.replace(study, **judged_under(study, names), scenarios=scenarios, data=table(study.data))
