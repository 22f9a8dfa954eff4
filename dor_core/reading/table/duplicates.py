"""Rows that give a unit's value twice."""

from dor_core.reading.columns.indicators import Series
from dor_core.reading.layout.frame import Frame
from dor_core.reading.notes import Note
from dor_core.reading.options import AmbiguityError
from dor_core.reading.table.pivot import Observations, repeats
from dor_core.wording import quoted

_ANSWERS = {"first": "keep the first", "last": "keep the last", "missing": "leave the value missing"}


def check_duplicates(
    found: Observations, frame: Frame, units: list[str], series: Series, answer: str | None
) -> list[Note]:
    """Asks which value counts if rows disagree and `answer` does not say."""
    merged, clashes = repeats(found)
    notes = [Note(f"Repeated rows that agree were merged: {quoted(units[unit] for unit in merged)}.")] if merged else []
    if not clashes:
        return notes
    names = quoted(units[found.slot[one] // found.shape[1]] for one, _ in clashes)
    if answer:
        return [*notes, Note(f"Rows disagree for {names}. You chose to {_ANSWERS[answer]}.")]
    unit, indicator = divmod(int(found.slot[clashes[0][0]]), found.shape[1])
    # With every period kept, an indicator has a column for each.
    indicator //= found.shape[1] // len(series.indicators)
    one, other = (f"{found.value[entry]:.12g} in {frame.place(found.row[entry])}" for entry in clashes[0])
    raise AmbiguityError(
        f"Rows disagree for {names}: under '{series.indicators[indicator].name}', '{units[unit]}' has {one} and "
        f"{other}. If a column tells such rows apart, read it as text. Otherwise, which value counts?",
        "duplicates",
        _ANSWERS,
    )
