"""The people's own warnings, told once for the whole panel."""

import re
from collections.abc import Iterator, Mapping

from dor_core.elicitation import Importance
from dor_core.notices import Notice, without_remedy
from dor_core.study import Study
from dor_core.wording import listed

_THIRD_PERSON = {"You": "They", "you": "they", "Your": "Their", "your": "their"}
_ESTIMATES = "Read the judgements as estimates."
_FOR_SEVERAL = {
    "order_not_met": (
        "The judgements of {} cannot all be met, so their result calls some of their cards level. They still count. "
        "Ask them to look again, or read the judgements as estimates."
    ),
    "single_function": "For {}, the judgements leave some weights no room, so their own doubt is understated. "
    + _ESTIMATES,
    "exact_gaps": "The gaps of {} are taken as exact, so their own doubt is understated. " + _ESTIMATES,
    "error_shrinks": "The judgements of {} do not fit exactly, and the fit can hide that in their weights. "
    + _ESTIMATES,
    "tolerance_raised": "The judgements of {} do not fit this model exactly, so a little more deviation was allowed.",
}


def personal_notices(study: Study, people: Mapping[str, list[Notice]], unsolved: Mapping[str, str]) -> list[Notice]:
    """`people` has the warnings of each person who counts, and `unsolved` the reason why another does not."""
    notices = list(_uncounted(study, unsolved))
    if silent := [person.name for person in study.people if person.name in people and not person.preferences]:
        message = (
            f"There are no judgements from {listed(silent)}, who therefore count as finding every weighting equally "
            "good. Enter their cards, or leave them out."
        )
        notices.append(Notice("person_without_judgements", message))
    by_code: dict[str, dict[str, Notice]] = {}
    for name, own in people.items():
        for notice in own:
            by_code.setdefault(notice.code, {}).setdefault(name, notice)
    return notices + [_told_once(code, warned, len(people)) for code, warned in by_code.items()]


def of_another(message: str) -> str:
    """A fault in someone's judgements, which is worded for them, as it is told to others."""
    return re.sub(r"\b[Yy]our?\b", lambda found: _THIRD_PERSON[found[0]], without_remedy(message))


def _uncounted(study: Study, unsolved: Mapping[str, str]) -> Iterator[Notice]:
    if not unsolved:
        return
    (name, reason), *others = unsolved.items()
    if others:
        fault = (
            f"{len(unsolved):,} people are not counted, because their judgements give no result: "
            f"{listed(unsolved, 4)}. For {name}: {reason}"
        )
    else:
        fault = f"{name} is not counted, because their judgements give no result. {reason}"
    # Read as estimates, only statements of importance can contradict each other.
    judged = (entry for person in study.panel if person.name in unsolved for entry in person.preferences)
    estimates_help = study.inference == "literal" and not any(isinstance(entry, Importance) for entry in judged)
    remedy = "Read the judgements as estimates, or ask" if estimates_help else "Ask"
    yield Notice("person_not_counted", f"{fault} {remedy} them to look again.")


def unsampled_notices(names: list[str]) -> Iterator[Notice]:
    if names:
        message = (
            f"The weightings of {listed(names)} could not be explored in the time allowed. They count in what is "
            "proved, but not in shares and likely ranks. Ask for more samples, or use a simpler model."
        )
        yield Notice("person_not_sampled", message)


def _told_once(code: str, warned: Mapping[str, Notice], people: int) -> Notice:
    (name, first), *others = warned.items()
    if len(warned) == people > 1 and len(set(warned.values())) == 1 and code not in _FOR_SEVERAL:
        return first
    if not others:
        return Notice(code, f"For {name}: {first.message}", first.criterion)
    names = listed(warned, 4)
    if code in _FOR_SEVERAL:
        return Notice(code, _FOR_SEVERAL[code].format(names))
    return Notice(code, f"There is a warning for {names}. For {name}: {first.message}")
