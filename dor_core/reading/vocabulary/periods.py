"""Recognising periods, putting them in order and choosing one."""

import re

from dor_core.errors import DorError
from dor_core.reading.grid import Cell, as_text
from dor_core.reading.options import LATEST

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
_SUFFIXED = re.compile(rf"(.*?[^\s_.,(\d-])[\s_.,(-]*({_YEAR})\)?")
_PREFIXED = re.compile(rf"(?:(.+);)?({_YEAR})[\s_;]+([^\d\s=-].*)")


def period_of(cell: Cell) -> str | None:
    """The period that a cell names, without its decoration: '2007 [YR2007]' is '2007'."""
    found = _PERIOD.fullmatch(as_text(cell))
    return found["period"] if found else None


def split_period(heading: str) -> tuple[str, str] | None:
    """The two parts of a heading such as 'GDP 2020', '2020 GDP' or 'GDP;2020;[%]'."""
    if len(heading) >= 300:
        return None
    if found := _SUFFIXED.fullmatch(heading):
        return found[1], found[2]
    found = _PREFIXED.fullmatch(heading)
    return (" ".join(filter(None, (found[1], found[3]))), found[2]) if found else None


def in_order(periods: set[str]) -> list[str]:
    dates = [re.fullmatch(r"(\d+)[./](\d+)[./]\d{4}", period) for period in periods]
    month_first = any(date and int(date[2]) > 12 for date in dates)

    def key(period: str) -> tuple[list[int], str]:
        numbers = [int(digits) for digits in re.findall("[0-9]{1,9}", period)]
        if numbers and numbers[0] < 1000:
            numbers = [numbers[-1], *numbers[:-1]] if month_first else numbers[::-1]
        return numbers, period

    return sorted(periods, key=key)


def choose_period(coverage: dict[str, float], wanted: str | None) -> str:
    if wanted is None:
        # Where years stand beside their quarters or months, a year is the better default.
        years = {period: share for period, share in coverage.items() if period.isdigit() and share}
        offered = years or coverage
        enough = WELL_COVERED * max(offered.values())
        return next(period for period in reversed(offered) if offered[period] >= enough)
    if wanted.casefold() == LATEST:
        return LATEST
    period = wanted if wanted in coverage else period_of(wanted)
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
