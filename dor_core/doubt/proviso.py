"""What a proved claim leaves out: it is proved on the table as it stands."""

from collections.abc import Iterable

from dor_core.preparation import Prepared
from dor_core.study import Study
from dor_core.wording import counted, listed


def proviso(
    prepared: Prepared,
    node: str | None = None,
    units: Iterable[str] | None = None,
    study: Study | None = None,
    subject: str = "This",
) -> str:
    """A sentence to follow a sure claim on the node, about these units or else all. Empty if it needs none.

    `study` has the judgements, where `prepared` is shared with others who have their own.
    """
    study = study or prepared.study
    leaves = (study.criteria.find(node) if node else study.criteria).leaves
    filled = prepared.filled[[leaf.name for leaf in leaves]].sum(axis=1)
    filled = filled[(filled > 0) & (units is None or filled.index.isin(list(units)))]
    parts = []
    if len(filled):
        who = listed(filled.sort_values(ascending=False, kind="stable").index, 3)
        parts.append(f"takes {counted(int(filled.sum()), 'filled value')} as known, for {who}")
    if judged := [unit for unit in _judged_with_gaps(prepared, study) if unit not in filled.index]:
        parts.append(f"rests on judgements of {listed(judged, 3)}, whose figures are partly filled in")
    if any(leaf.error for leaf in leaves):
        parts.append("leaves the stated errors aside")
    return f"{subject} {', and '.join(parts)}." if parts else ""


def _judged_with_gaps(prepared: Prepared, study: Study) -> list[str]:
    """Read literally, a judged unit's values decide which weightings fit, and so bear on every proof."""
    if study.inference != "literal" or not (prepared.history or prepared).filled.any(axis=None):
        return []
    found = dict[str, None]()
    for entry in (*study.judgements, *(entry for person in study.panel for entry in person.preferences)):
        if judged := list(entry.units()):
            names = [leaf.name for leaf in study.criteria.find(entry.criterion).leaves]
            has_gaps = prepared.in_period(study.period_of(entry)).filled[names].any(axis=1)
            found |= {unit: None for unit in judged if has_gaps.get(unit, False)}
    return list(found)
