"""Which of the columns of labels name the units, and which holds their codes."""

import re

from dor_core.reading.layout.frame import Column, combine, determines, distinct
from dor_core.reading.options import AmbiguityError
from dor_core.reading.vocabulary.places import are_codes
from dor_core.reading.vocabulary.words import names_a_margin, names_codes, topic
from dor_core.wording import quoted

_ROW_NUMBERS = re.compile(r"|n[or°º]?\.?|#|row|index|unnamed: 0", re.IGNORECASE)


def is_unique(column: Column) -> bool:
    return len(column.cells) == len(column.index)


def holds_whole_numbers(column: Column) -> bool:
    return all(text.isdigit() for text in column.sample)


def counts_rows(column: Column) -> bool:
    counts = column.position == 0 and is_unique(column) and holds_whole_numbers(column)
    return counts and bool(_ROW_NUMBERS.fullmatch(column.heading.text)) and column.texts[0] in ("0", "1")


def unit_column(candidates: list[Column], period: Column | None) -> Column:
    known = [column for column in candidates if column.holds_places] + _captioned(candidates)
    repeated = [column for column in known if not is_unique(column)]
    candidates = [
        c for c in candidates if not any(_identifies_rows(c, place, candidates, period) for place in repeated)
    ]
    plausible = [c for c in candidates if c in known or c.topic in (None, "place")] or candidates
    places = [column for column in plausible if column in known or column.topic == "place"]
    if not places and all(len(column.cells) == 1 for column in plausible):
        plausible = [c for c in candidates if c.topic not in ("remark", "scale", "measure")] or plausible
    finest = max(places or plausible, key=lambda column: distinct(column.index))
    if places:
        # 'Name' beside 'Region' and 'Country': a finer column that has a row to itself, in each period.
        for column in plausible:
            key = combine(column.index, period.index) if period else column.index
            finer = distinct(column.index) > distinct(finest.index) and determines(column.index, finest.index)
            alone = distinct(key) > 0.95 * len(key) and not column.is_numeric
            if finer and alone and distinct(column.index) > 1.2 * distinct(finest.index):
                finest = column
    else:
        varied = [column for column in plausible if len(column.cells) > 1]
        rivals = [column for column in varied if not _nearly_determines(finest, column)]
        if rivals and period and distinct(combine(finest.index, period.index)) == len(period.index):
            rivals = []
        if rivals:
            answers = {column.name: f"{quoted(column.sample[:3])}" for column in varied[:12]}
            raise AmbiguityError("Which column names the units to rank?", "unit_column", answers)
    alike = [c for c in plausible if _is_twin(finest, c) and not (are_codes(c.sample) or names_codes(c.name))]
    return next((column for column in alike if column in places), alike[0] if alike else finest)


def _captioned(labels: list[Column]) -> list[Column]:
    """Destatis gives all its keys one heading. A column before each says what it is, such as 'Kreise'."""
    captions = [
        c.position for c in labels if len(c.cells) == 1 and c.topic == "indicator" and topic(c.texts[0]) == "place"
    ]
    last = max(captions, default=-3)
    return [column for column in labels if column.topic == "breakdown" and 0 < column.position - last <= 2]


def _identifies_rows(column: Column, place: Column, labels: list[Column], period: Column | None) -> bool:
    """A key such as 'ITAge2021' adds nothing to the place, the indicator and the period."""
    keys = [c for c in labels if c.topic in ("indicator", "breakdown") and c is not column] + (
        [period] if period else []
    )
    numbered = is_unique(column) and all(any(map(str.isdigit, text)) for text in column.sample)
    return numbered and bool(keys) and distinct(combine(place.index, *(c.index for c in keys))) == len(place.index)


def _nearly_determines(key: Column, other: Column) -> bool:
    return distinct(combine(key.index, other.index)) <= 1.25 * distinct(key.index)


def _is_twin(one: Column, other: Column) -> bool:
    """Whether two columns name the same things. Two units may share a name, and a grouping may lack a code."""
    both = ~(one.holds([""]) | other.holds([""]))
    if both.mean() < 0.4:
        return False
    sizes = distinct(one.index[both]), distinct(other.index[both])
    pairs = distinct(combine(one.index[both], other.index[both]))
    return pairs <= 1.05 * max(sizes) and min(sizes) >= (0.75 if pairs > 7 else 1) * pairs


def _looks_coded(column: Column) -> bool:
    """An interval such as '22.0-26.2' is as short as a code, and as unique."""
    return are_codes(column.sample) and not counts_rows(column) and not names_a_margin(column.name)


def code_column(unit: Column, candidates: list[Column]) -> Column | None:
    coded = [
        column
        for column in candidates
        if column is not unit
        and (column.topic in (None, "place", "breakdown") or column.holds_places)
        and (names_codes(column.name) or _looks_coded(column))
        and _is_twin(unit, column)
    ]
    # Three letters are the code that maps and other files most often share.
    return max(coded, key=lambda c: all(len(text) == 3 and text.isalpha() for text in c.sample), default=None)
