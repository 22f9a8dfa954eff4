"""The set-up that the dashboard proposes for a new table. The user sees each guess, and the library makes none."""

import pandas as pd

from dor_core.errors import DorError
from dor_core.preparation.diagnosis import copies
from dor_core.preparation.guesses import is_a_rank, sounds_like_a_size, sounds_like_population, sounds_lower
from dor_core.preparation.indicators import all_indicators
from dor_core.preparation.prepared import draft
from dor_core.preparation.tree import drop, nested
from dor_core.study import Study
from dor_core.study.settings import Dropped


def with_suspects_unused(study: Study) -> Study:
    """A new study without the columns that would only blur its ranking: sizes, constants and copies of another."""
    table = study.data.to_frame()[[leaf.name for leaf in study.criteria.leaves]]
    reasons = {copy: f"the same as '{original}', on another scale" for copy, original in copies(table).items()}
    for name, values in table.items():
        if sounds_like_a_size(str(name)):
            reasons[str(name)] = "a size or a position, going by its name"
        elif values.count() > 1 and values.nunique() == 1:
            reasons[str(name)] = f"the same for every {study.noun[0]}"
    if not reasons or len(reasons) == len(table.columns):
        return study
    data = study.data.replace(not_indicators=study.data.not_indicators | reasons)
    return drop(study.replace(data=data), reasons).study


def first_guess(study: Study) -> pd.DataFrame:
    """For each column: whether to `use` it, `why` not, whether `lower` is better, and whether that is `guessed`.

    What the file states beats what a name suggests.
    """
    in_tree, rows = study.criteria.paths(), {}
    for name, entry in all_indicators(study).items():
        leaf = entry.indicator
        why = "" if name in in_tree else why_unused(study, name) or "not in the tree that was read"
        guessed = not leaf.better and (is_a_rank(why) or sounds_lower(leaf.title))
        rows[name] = not why, why, guessed or leaf.better == "lower", guessed
    return pd.DataFrame(list(rows.values()), list(rows), ["use", "why", "lower", "guessed"])


def why_unused(study: Study, column: str) -> str:
    """What speaks against ranking on a column, or nothing."""
    data = study.data
    if all(value is None for value in data.columns[column]):
        return f"without a value in {data.period}" if data.period else "without a value"
    return data.not_indicators.get(column, "")


def by_pillar(study: Study) -> dict[str, list[str]]:
    """The columns that could be ranked on, under each outermost pillar, whether it is in the tree or dropped."""
    pillars: dict[str, list[str]] = {}
    used = study.criteria.paths()
    for name, entry in all_indicators(study).items():
        if entry.pillars and (name in used or not why_unused(study, name)):
            pillars.setdefault(entry.pillars[0], []).append(name)
    return pillars


def with_answers(study: Study, answers: pd.DataFrame) -> Study:
    """A study without judgements, set up by the columns `use` and `lower` of a table such as `first_guess` gives."""
    used: list[Dropped] = []
    spare: list[Dropped] = []
    for name, entry in all_indicators(study).items():
        turned = entry.indicator.replace(better="lower" if answers.loc[name, "lower"] else "higher")
        (used if answers.loc[name, "use"] else spare).append(entry.replace(indicator=turned))
    if not used:
        raise DorError("A ranking needs at least one indicator. Tick one.")
    return study.replace(criteria=nested(study.criteria.name, used), dropped=spare)


def with_defaults(study: Study) -> Study:
    """The settings that serve real people and real files, where the library's own are those of the paper.

    Min-max gives different values different scores, whereas six sigma levels the far-out ones of most real tables.
    """
    sizes = [name for name in study.data.columns if sounds_like_population(name)]
    weight = sizes[0] if sizes and study.data.groups and _is_positive(study, sizes[0]) else None
    begun = study.replace(inference="fallible", data_doubt=True, normalization="min_max", group_weight=weight)
    if not study.data.periods:
        return begun
    bridged = begun.replace(series_fill="interpolate")
    prepared = draft(bridged)
    tables = (prepared, prepared.history or prepared)
    return bridged if any(table.filled.any(axis=None) for table in tables) else begun


def _is_positive(study: Study, column: str) -> bool:
    return all(value is not None and value > 0 for value in study.data.columns[column])
