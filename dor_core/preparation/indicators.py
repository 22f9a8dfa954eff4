"""Edits to the way in which indicators are prepared."""

from collections.abc import Collection
from typing import Any

from dor_core.errors import DorError, suggest
from dor_core.preparation.tree import rebuilt, unused
from dor_core.study import Criterion, Study
from dor_core.study.settings import Dropped


def set_indicators(study: Study, names: Collection[str], **keys: Any) -> Study:
    """Set keys of these leaves, such as `better="lower"` or `log=True`. None clears a key.

    A new denominator is written into the unit of measure, and clears goalposts and a target, which were in the old
    unit. A target and a direction each take the place of the other.
    """
    leaves = {leaf.name for leaf in study.criteria.leaves}
    for name in names:
        if name not in leaves:
            raise DorError(f"'{name}' is not an indicator in the tree. {suggest(name, leaves)}")
    if keys.get("per") == 1:
        keys["per"] = None

    def change(leaf: Criterion) -> Criterion:
        implied: dict[str, Any] = {}
        if keys.keys() & {"denominator", "per"}:
            denominator = keys.get("denominator", leaf.denominator)
            per = keys.get("per", leaf.per) if denominator else None
            if (denominator, per) != (leaf.denominator, leaf.per):
                unit = divided_unit(own_unit(leaf), column_titles(study).get(denominator or "", denominator), per)
                implied = {"unit": unit, "goalposts": None, "best": None}
            implied["per"] = per
        if keys.get("normalization", "goalposts") != "goalposts":
            implied["goalposts"] = None
        if keys.get("better"):
            implied["best"] = None
        if keys.get("best") is not None:
            implied |= {"better": None, "log": None} | ({} if leaf.best else {"goalposts": None})
        if keys.get("goalposts"):
            implied["normalization"] = None
        return leaf.replace(**implied | {key: value for key, value in keys.items() if key != "per"})

    return study.replace(criteria=rebuilt(study.criteria, lambda node: [change(node) if node.name in names else node]))


def without_six_sigma(study: Study) -> Study:
    """Min-max wherever six sigma was, which gives different values different scores however far out they lie."""
    own = [leaf.name for leaf in study.criteria.leaves if leaf.normalization == "six_sigma"]
    study = set_indicators(study, own, normalization="min_max")
    return study.replace(normalization="min_max") if study.normalization == "six_sigma" else study


def divided_unit(unit: str | None, denominator: str | None, per: float | None = None) -> str | None:
    """'firms' as 'firms ÷ Population × 1,000'."""
    if not denominator:
        return unit
    return f"{unit or ''} ÷ {denominator}{f' × {per:,.12g}' if per and per != 1 else ''}".strip()[:1000]


def own_unit(leaf: Criterion) -> str | None:
    if not (leaf.unit and leaf.denominator):
        return leaf.unit
    # A unit that was typed for the quotient says nothing of the column itself.
    return leaf.unit.rpartition("÷")[0].strip() or None


def all_indicators(study: Study) -> dict[str, Dropped]:
    """Every column in the order of the file, with its set-up and its pillars, whether it is in the tree or not."""
    paths = study.criteria.paths()
    used = {leaf.name: Dropped(indicator=leaf, pillars=paths[leaf.name]) for leaf in study.criteria.leaves}
    entries = unused(study) | used
    return {name: entries[name] for name in study.data.columns}


def column_titles(study: Study) -> dict[str, str]:
    """Every column with its title. The unused come first, being the likelier denominators."""
    columns = [*(entry.indicator for entry in unused(study).values()), *study.criteria.leaves]
    return {leaf.name: leaf.title for leaf in columns}
