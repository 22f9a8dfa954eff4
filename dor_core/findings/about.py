"""What a result says of itself wherever it goes: its title, its figures' years and its source."""

import textwrap

from dor_core import __version__
from dor_core.findings.scope import judgements_of, terms, years_of
from dor_core.study import Study
from dor_core.wording import ALMOST_CERTAIN, PROBABLE, VERY_LIKELY, counted

_NOTE_LENGTH = 300


def title_of(study: Study) -> str:
    return study.title or f"A ranking of {counted(len(study.data.alternatives), *study.noun)}"


def figures_of(study: Study) -> str:
    """'figures of 2019', 'figures of 2012 to 2018', or nothing where no year is known."""
    years = years_of(study, study.criteria)
    known = [year for year in years if year]
    if not known:
        return ""
    when = known[0] if len(known) == 1 else f"{known[0]} to {known[-1]}"
    return f"figures of {when}" + ", where the year is known" * (len(known) < len(years))


def short_note(study: Study) -> str:
    return textwrap.shorten(study.note, _NOTE_LENGTH, placeholder="…")


def source_of(study: Study, *, with_note: bool = True) -> str:
    """The line under a chart that leaves its page."""
    named = ", ".join(filter(None, [title_of(study), figures_of(study)]))
    notes = [short_note(study), *study.data.cautions] if with_note else []
    return " ".join(filter(None, [f"Source: {named}.", *notes, f"Made with DOR {__version__}."]))


def basis_of(study: Study) -> str:
    """In one sentence, where the weights come from."""
    if not judgements_of(study):
        return "No invented weights: nothing has been judged yet, so this ranking draws on all weightings."
    whose = "each person's" if study.panel else "the"
    if study.inference == "fallible":
        return f"No invented weights: a weighting counts by how well it explains {whose} judgements."
    return f"No invented weights: this ranking draws on every weighting that fits {whose} judgements."


def grades(study: Study) -> str:
    return (
        f"“Probably” means in at least {PROBABLE}% of {terms(study).drawn}, “very likely” in {VERY_LIKELY}% and "
        f"“almost certainly” in {ALMOST_CERTAIN}%."
    )


def proved(study: Study) -> str:
    said = terms(study)
    return f"“Surely” and “never” are proved{said.proviso}{said.regardless}."
