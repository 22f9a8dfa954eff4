"""Pillars for a table that names none, but has the columns of each side by side."""

from collections.abc import Sequence

from dor_core.errors import DorError
from dor_core.preparation.revision import Revision
from dor_core.preparation.tree import add_pillar
from dor_core.study import Study


def ungrouped(study: Study) -> list[str]:
    """The indicators that lie in no pillar, in the order of the file."""
    loose = {child.name for child in study.criteria.children or () if not child.children}
    return [name for name in study.data.columns if name in loose]


def even_starts(indicators: Sequence[str], count: int) -> list[str]:
    """The first indicator of each of `count` runs that are as equal in length as can be."""
    return [indicators[len(indicators) * number // count] for number in range(count)]


def runs(indicators: Sequence[str], starts: Sequence[str]) -> list[list[str]]:
    """For each start, the indicators from it up to the next start in the file."""
    places = [indicators.index(start) for start in starts]
    ends = [min((other for other in places if other > place), default=len(indicators)) for place in places]
    return [list(indicators[place:end]) for place, end in zip(places, ends, strict=True)]


def split(study: Study, names: Sequence[str], starts: Sequence[str]) -> Revision:
    """A pillar of each name, with the ungrouped indicators from its start to the next one's."""
    if len(set(starts)) < len(starts):
        raise DorError("Two pillars start at the same indicator. Give each a start of its own.")
    notes: list[str] = []
    for name, members in zip(names, runs(ungrouped(study), starts), strict=True):
        step = add_pillar(study, name, members)
        study, notes = step.study, [*notes, *step.notes]
    return Revision(study, tuple(dict.fromkeys(notes)))
