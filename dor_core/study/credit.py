"""An example's note says whose judgements it holds. That stops being true once they are changed."""

from dor_core.study.settings import Settings

_STILL_TRUE = {
    "The data and the judgements are the illustration in the paper by Corrente, Greco and Zappalà. They are not any "
    "official's view.": "The data is from the paper by Corrente, Greco and Zappalà.",
    " The judgements are made up, as an illustration. They are not anyone's view.": "",
}


def after_change(old: Settings, new: Settings) -> str:
    """The note of `new`, less any credit for the judgements of `old` that it no longer has."""
    note: str = getattr(new, "note", "")
    for credit, rest in _STILL_TRUE.items():
        if credit in note and (old.judgements, old.people) != (new.judgements, new.people):
            note = note.replace(credit, rest)
    return note
