"""Recognising periods, putting them in order and choosing one."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import pairwise

from dor_core.errors import DorError
from dor_core.places.gazetteer import month_named
from dor_core.places.spelling import fold
from dor_core.reading.grid import Cell, Row, as_text
from dor_core.reading.options import LATEST
from dor_core.reading.vocabulary.lexicon import words

WELL_COVERED = 0.85
"""The default period is the latest with at least this share of the values of the fullest one."""

_YEAR = r"(?:1[89]|20)[0-9]{2}|2100"
_PERIOD = re.compile(
    rf"""(?:(?:X|Y|F|V|YR|FY|year|anno|année|año|jahr)[ _]?)?
    (?P<period>(?:{_YEAR})(?:[-/–_](?:{_YEAR})|-[0-9]{{2}}-[0-9]{{2}}|[-/–][0-9]{{2}}|[- :]?[QTSHMW][0-9]{{1,2}})?
        |[0-9]{{1,2}}[./][0-9]{{1,2}}[./](?:{_YEAR})|[QT][1-4][- ](?:{_YEAR}))
    (?:\.0|JJ00|[T ][0-9]{{2}}:[0-9:.]{{2,12}}Z?)?
    (?:\ ?(?:\[[^\]]*\]|\(\w{{1,4}}\.?\)|\(\*+\)|\*+|[¹²³⁰-⁹ᵃ-ᶻ]+)|\ [0-9]\)|\ ?[a-z])?""",
    re.VERBOSE | re.IGNORECASE,
)
_A_YEAR = re.compile(rf"(?<![0-9])(?:{_YEAR})(?![0-9])")
_ERA = re.compile(r"(令和|平成|昭和|民國|民国) ?([0-9]{1,3}|元) ?(?=年)")
_ERA_BEGINS = {"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911, "民国": 1911}
# Thailand's and Iran's: the script, a year, and what to add for the year in which it begins.
_CALENDARS = (
    (re.compile("[ก-๛]"), re.compile(r"(?:ปี ?|พ\.ศ\. ?)?(25[0-9]{2})(?: ?\([0-9]{4}\))?"), -543),
    (re.compile("[آ-ی]"), re.compile(r"(?:سال ?)?(13[7-9][0-9]|140[0-9])"), 621),
)
_NUMERALS = {
    word: number
    for row in ("i ii iii iv", "一 二 三 四", "α β γ δ", "first second third fourth", "primo secondo terzo quarto")
    for number, word in enumerate(row.split(), 1)
}
_PARTS = {"quarter": ("Q", 4), "half": ("S", 2), "month": ("M", 12)}
_PACKED = re.compile(
    rf"""(?<![0-9])(?<![0-9][-–/.,])(?:(?<![A-Za-z])[QT][1-4][ _-])?(?:{_YEAR})(?![0-9]|[-–/][0-9]|\ ?=)
    (?:[ _-]?[QT][1-4](?![0-9A-Za-z])|年度?|년|\ ?(?:г|р|r)\.|\ год[ау]?\b)?""",
    re.VERBOSE,
)
_SHORT_YEAR = re.compile(r"(FY ?'?|[QT][1-4][ '’-]'?|[1-4][QT] ?'?|[^\W\d]{3,4}\.?[-'’])([0-9]{2})")
_KOREAN_QUARTER = re.compile(rf"({_YEAR})[. ]+([1-4])/4(?:분기)?(?: ?p\)?)?")
_MONTHS = re.compile(rf"([^\W\d]+)\.?(?: ({_YEAR}))?(?: ?[-–] ?| to )([^\W\d]+)\.? ({_YEAR})")
_DIGITS = re.compile(r"((?:19|20)[0-9]{2})(?:0[1-9]|1[0-2]|[1-4])")
_WORD = re.compile(r"[^\s_;:,|()\[\]]+")
_STATUS = re.compile(r"^ ?(?:\([a-z]\)|\*+)$")
"""After a year, as in '2023 (p)'."""
_STATUS_LETTER = re.compile(r"(?<=[0-9]{4}) ?(?:([efp])|\(([efp])\))(?= ?[(\[]|$)", re.IGNORECASE)
_SEPARATORS = " _.,;:|–-"


def period_of(cell: Cell) -> str | None:
    """The period that a cell names, without its decoration.

    >>> [period_of(text) for text in ("2007 [YR2007]", "2021年", "IV trimestre 2022", "März 2020", "GDP 2020")]
    ['2007', '2021', '2022Q4', '2020M03', None]
    """
    text = as_text(cell)
    if found := _PERIOD.fullmatch(text):
        return found["period"]
    if 3 < len(text) < 9 and (short := _SHORT_YEAR.fullmatch(text)):
        text = f"{short[1]} {'19' if short[2] >= '70' else '20'}{short[2]}"
    return _worded_period(text) if 4 < len(text) < 40 and (_A_YEAR.search(text) or "年" in text) else None


@lru_cache(maxsize=4096)
def _worded_period(text: str) -> str | None:
    if not _A_YEAR.search(text):
        text = _ERA.sub(lambda era: str(_ERA_BEGINS[era[1]] + int(era[2].replace("元", "1"))), text)
    if quarter := _KOREAN_QUARTER.fullmatch(text):
        return f"{quarter[1]}Q{quarter[2]}"
    if months := _MONTHS.fullmatch(text):
        return _run_of_months(*months.groups())
    years = _A_YEAR.findall(text)
    if len(years) != 1 or re.search(rf"[0-9][.,]{years[0]}|{years[0]}[.,][0-9]+$|[%€$£<>=+]|^[-−]", text):
        return None
    rest = words("period.forecast").taken_from(fold(text.replace(years[0], " ")))
    tokens = _tokens(words("period.provisional").taken_from(rest))
    if all(token in words("period.year") for token in tokens):
        return years[0]
    part = _part(tokens) or _part([token for token in tokens if token not in words("period.year")])
    return years[0] + part if part else None


def _run_of_months(first: str, first_year: str | None, last: str, year: str) -> str | None:
    start, end = month_named(fold(first)), month_named(fold(last))
    if not (start and end):
        return None
    first_year = first_year or str(int(year) - (start > end))
    if first_year == year and (start, end) == (1, 12):
        return year
    return f"{first_year}M{start:02}-{year}M{end:02}"


def _tokens(folded: str) -> list[str]:
    spaced = re.sub("(四半期)|([0-9]+|[第一二三四])", r" \1\2 ", folded)
    return [token for token in spaced.split() if token not in words("period.ordinal")]


def _part(tokens: list[str]) -> str | None:
    if len(tokens) == 1 and (month := month_named(tokens[0])):
        return f"M{month:02}"
    numbers = [int(token) if token.isascii() and token.isdigit() else _NUMERALS.get(token) for token in tokens]
    if len(tokens) != 2 or numbers.count(None) != 1:
        return None
    word, number = tokens[numbers.index(None)], numbers[0] or numbers[1] or 0
    for kind, (letter, count) in _PARTS.items():
        if word in words(f"period.{kind}") and 1 <= number <= count:
            return f"{letter}{number:0{len(str(count))}}"
    return None


def with_plain_periods(row: Row) -> Row:
    """The row with its run of periods spelled out, if they would pass for figures."""
    periods = _years_of_another_calendar(row) or _run_of_digits(row)
    return tuple(periods.get(place, cell) for place, cell in enumerate(row)) if periods else row


def _years_of_another_calendar(row: Row) -> dict[int, str]:
    text = "".join(cell for cell in row if isinstance(cell, str))
    for script, year, shift in () if text.isascii() else _CALENDARS:
        if script.search(text):
            years = {place: int(found[1]) for place, cell in enumerate(row) if (found := year.fullmatch(as_text(cell)))}
            if len(years) >= len(row) / 2 and _are_in_steps(years.values()):
                return {place: str(number + shift) for place, number in years.items()}
    return {}


def _run_of_digits(row: Row) -> dict[int, str]:
    if len(row) < 4 or not period_in_digits(as_text(row[-1])):
        return {}
    periods = {place: period for place, cell in enumerate(row) if (period := period_in_digits(as_text(cell)))}
    counted = (int(period[:4]) * (4 if "Q" in period else 12) + int(period[5:]) for period in periods.values())
    return periods if len(periods) > 2 and _are_in_steps(counted) else {}


def _are_in_steps(numbers: Iterable[int]) -> bool:
    return {later - earlier for earlier, later in pairwise(numbers)} in ({1}, {-1})


def period_in_digits(text: str) -> str | None:
    """Only where it stands can tell whether such a number is a period.

    >>> [period_in_digits(text) for text in ("202211", "20224", "20225")]
    ['2022M11', '2022Q4', None]
    """
    if not (found := _DIGITS.fullmatch(text)):
        return None
    return f"{found[1]}Q{text[4:]}" if len(text) == 5 else f"{found[1]}M{text[4:]}"


def parts_of_a_year(labels: list[str], heading: str = "") -> dict[str, str]:
    """Those of the labels that are a quarter, a half or a month, as 'Q1', 'S1' or 'M01'. A bare number is one only if
    the heading says which, or it is among the four Roman numerals."""
    folded = {label: fold(label.partition(" (")[0]) for label in set(labels) if 0 < len(label) < 30}
    unit = [word for word in fold(heading).split() if any(word in words(f"period.{kind}") for kind in _PARTS)][:1]
    if {"i", "ii", "iii", "iv"} <= set(folded.values()) and "v" not in folded.values():
        unit = ["q"]
    parts = {label: _part(_tokens(text)) or _part([*_tokens(text), *unit]) for label, text in folded.items()}
    return {label: part for label, part in parts.items() if part}


def is_marked_as_forecast(text: str) -> bool:
    """As in '2026f', '2026 (forecast)' or a heading 'Projections' over the years."""
    folded = fold(text)
    return words("period.forecast").occur_in(folded) or bool(re.fullmatch(rf"(?:{_YEAR}) ?(?:f|prev)", folded))


def split_period(heading: str) -> tuple[str, str] | None:
    """What is measured and when, from a heading such as 'GDP 2020', '2020 GDP', 'GDP;2020;[%]' or 'GDP, 2020 (%)'."""
    found = list(_PACKED.finditer(heading)) if len(heading) < 300 else []
    # In 'GDP (2015 prices) 2020', the period is the one outside the brackets.
    outside = [one for one in found if heading.count("(", 0, one.start()) == heading.count(")", 0, one.start())]
    if not found or (len(found) > 1 and len(outside) != 1):
        return None
    one = found[0] if len(found) == 1 else outside[0]
    before, after = heading[: one.start()], _STATUS.sub("", heading[one.end() :])
    if fold(after) in words("period.forecast") or fold(after) in words("period.provisional"):
        after = ""
    if before.endswith(("(", "[")) and after.startswith((")", "]")):
        before, after = before[:-1], after[1:]
    elif one not in outside and not after.startswith(")"):
        return None
    name = " ".join(filter(None, (before.strip(_SEPARATORS), after.strip(_SEPARATORS)))).replace(" )", ")")
    period = period_of(one[0])
    return (name, period) if name and period else None


def with_status_letters(headings: Collection[str]) -> dict[str, tuple[str, str, str]]:
    """The name, period and letter of headings that carry a series on as estimates, forecasts or provisional figures.

    Only the other headings can tell that the letter is no part of the name, as an F for women is.

    >>> with_status_letters(["GDP 2022", "GDP 2023f", "POP2022", "POP2022F"])
    {'GDP 2023f': ('GDP', '2023', 'f')}
    """
    letters = {heading: found for heading in headings if (found := _STATUS_LETTER.search(heading))}
    if not letters:
        return {}
    plain = {split for heading in headings if heading not in letters and (split := split_period(heading))}
    names = {name for name, _ in plain}
    # 'Pop 2022 M' shows that 'Pop 2022 F' is a part of that year, as 'Pop 2022' would.
    taken = plain | {(re.sub(r" [^\W\d]$", "", name), period) for name, period in plain}
    return {
        heading: (*split, (letter[1] or letter[2]).lower())
        for heading, letter in letters.items()
        if (split := split_period(_STATUS_LETTER.sub("", heading))) and split[0] in names and split not in taken
    }


def split_long_period(heading: str) -> tuple[str, str] | None:
    """The same for a period of several words or years at either end: 'Jobs Jan 2022', 'Pupils 2021/22'."""
    spans = [found.span() for found in _WORD.finditer(heading)] if _A_YEAR.search(heading) else []
    for count in range(min(len(spans) - 1, 4), 0, -1):
        start, end = spans[-count][0], spans[count - 1][1]
        for name, when in ((heading[:start], heading[start : spans[-1][1]]), (heading[end:], heading[:end])):
            if (period := period_of(when)) and not period.isdigit():
                return name.strip(_SEPARATORS + "(["), period
    return None


def year_of(period: str) -> int:
    found = _A_YEAR.search(period)
    return int(found[0]) if found else 0


def in_order(periods: set[str]) -> list[str]:
    dates = [re.fullmatch(r"(\d+)[./](\d+)[./]\d{4}", period) for period in periods]
    month_first = any(date and int(date[2]) > 12 for date in dates)

    def key(period: str) -> tuple[list[int], str]:
        numbers = [int(digits) for digits in re.findall("[0-9]{1,9}", period)]
        if numbers and numbers[0] < 1000:
            numbers = [numbers[-1], *numbers[:-1]] if month_first else numbers[::-1]
        return numbers, period

    return sorted(periods, key=key)


def choose_period(coverage: dict[str, float], wanted: str | None, forecasts: Collection[str] = ()) -> str:
    if wanted is None:
        coverage = {
            period: share for period, share in coverage.items() if share and period not in forecasts
        } or coverage
        # Where years stand beside their quarters or months, a year is the better default.
        years = {period: share for period, share in coverage.items() if period.isdigit() and share}
        offered = years or coverage
        enough = WELL_COVERED * max(offered.values())
        return next(period for period in reversed(offered) if offered[period] >= enough)
    if wanted.casefold() == LATEST:
        return LATEST
    period = wanted if wanted in coverage else period_of(wanted)
    if period and period not in coverage:
        # '2022Q4' also chooses '2022-Q4' and 'T4 2022'.
        plain = _worded_period(period) or period
        period = next((known for known in coverage if _worded_period(known) == plain), period)
    if period and period.isdigit() and period not in coverage:
        # A count made on one day of each year, such as 31.12.2020, goes by its year.
        days = [
            day for day, share in coverage.items() if share and len(day) > 7 and re.findall(r"\d{4}", day) == [period]
        ]
        period = days[0] if len(days) == 1 else period
    if period is None or not coverage.get(period):
        offer = [period for period, share in coverage.items() if share]
        shown = ", ".join(offer if len(offer) <= 12 else [*offer[:2], "…", *offer[-6:]])
        raise DorError(f"The table has no values for the period '{wanted}'. Choose from {shown}, or '{LATEST}'.")
    return period
