"""What one cell holds: a number in some notation, a marker for a missing one, or text."""

import re
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dor_core.reading.grid import Cell

_MOST_DECIMALS = 6


class Kind(IntEnum):
    EMPTY = 0
    MISSING = 1
    NUMBER = 2
    TEXT = 3


class Numeral(NamedTuple):
    """A number as written, with its value under each decimal mark, or None where that mark makes no sense of it."""

    with_point: float | None
    with_comma: float | None
    symbol: str = ""
    flag: str = ""
    multiple: str = ""


_MISSING = re.compile(
    r"[-–—−.…:*/_?·x]+|:\s?[a-z@]{1,4}|\(\s?(?:[-–.:*]+|[a-z]|na)\s?\)|\[[a-z]{1,3}\]|[.:…]+\s?\(\w\)"
    r"|n[./]? ?[adcrs]\.?|n\.?p\.?|s\.? ?[do]\.?|k\. ?a\.|nan|null|none|missing|no data|not available|[cmsuz]"
    r"|#(?:n/[adv]|nv|div/0!|value!|valore!|ref!|num!|name\?|null!)",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"-?(?:[0-9]{1,99}|(?:0|[0-9]{4,99})\.[0-9]+|[0-9]{1,3}\.(?:[0-9]{1,2}|[0-9]{4,}))")
is_plain_number = re.compile(r"-?[0-9]{1,99}(?:\.[0-9]+)?").fullmatch
"""A quick test that most numbers pass. Only `numeral` says what they are worth."""
_NUMERAL = re.compile(
    r"""(?P<sign>[-−–+]?)\ ?(?P<currency>[€$£¥±]?)\ ?(?P<late_sign>[-−]?)
    (?P<digits>[.,]?[0-9](?:[0-9.,]|[ '’](?=[0-9]{3}(?![0-9)]))){0,99})
    (?P<exponent>[eE][-+]?[0-9]{1,3})?
    \ ?(?P<symbol>[%‰€$£]?)
    (?P<flag>(?:\ ?(?:\*{1,3}|[†‡]|[¹²³⁰-⁹ᵃ-ᶻ⁽⁾]+|\(\w{1,3}\)|\(\*+\)|\[[^\]]{1,40}\])
        |\ ?±\ ?[0-9][0-9.,]{0,20}%?|\ \(±?[0-9][0-9.,]{0,20}(?:\ ?[-–;]\ ?[0-9][0-9.,]{0,20})?\)
        |\ [0-9a-z]\)|(?<=\ )[0-9a-z]\)
        |(?:\ |(?<=\ ))(?!(?:[kmgtlh]|bn|mn|ml[nd]?|mi[ol]|mrd|md|tn|tsd|[kcm][gm]|ha
            |ans?|anni|anos|yrs?|year|jaar|lat|let|and|over|plus|et|to|or|more|less|old)\b)[a-z]{1,4}\b
        |(?<=\ )[AC-FPRU]\b|[bepru]\b){0,3})""",
    re.VERBOSE,
)
_ABBREVIATED = re.compile(r"([-−]?[0-9]{1,3}(?:\.[0-9]{1,2})?)(k|M|B|TR)")
_POWERS = {"k": 3, "M": 6, "B": 9, "TR": 12}


def _notation(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{thousands} '’][0-9]{{3}})+"
    indian = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if thousands == "," else ""
    return re.compile(rf"(?:{grouped}{indian}|[0-9]*)(?:[{decimal}][0-9]+)?")


_POINT, _COMMA = _notation(".", ","), _notation(",", ".")
_FROM_POINT, _FROM_COMMA = str.maketrans("", "", ", '’"), str.maketrans(",", ".", ". '’")


def numeral(text: str) -> Numeral | None:
    if _PLAIN.fullmatch(text):
        value = float(text)
        return Numeral(value, None if "." in text else value)
    if short := _ABBREVIATED.fullmatch(text):
        value = float(f"{short[1].replace('−', '-')}e{_POWERS[short[2]]}")
        return Numeral(value, value, multiple=short[2])
    if text.endswith("-") and text[:1].isdigit() and text[-2].isdigit() and not (len(text) == 5 and text[:4].isdigit()):
        text = "-" + text[:-1]  # As accounting software writes it; but '2020-' is an open range of years.
    found = _NUMERAL.fullmatch(text.replace("+/-", "±"))
    if not found or (found["sign"] and found["late_sign"]):
        return None
    sign = "-" if (found["sign"] or found["late_sign"]) not in ("", "+") else ""
    digits, exponent = found["digits"], found["exponent"] or ""
    point = float(sign + digits.translate(_FROM_POINT) + exponent) if _POINT.fullmatch(digits) else None
    comma = float(sign + digits.translate(_FROM_COMMA) + exponent) if _COMMA.fullmatch(digits) else None
    if exponent and point is not None and comma is not None and point != comma:
        # Nobody groups thousands before an exponent.
        point, comma = (point, None) if "." in digits else (None, comma)
    if point is None and comma is None:
        return None
    return Numeral(point, comma, found["currency"] or found["symbol"], found["flag"].strip())


def step_of(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """The last decimal place that each column uses: 0.1 for figures such as 3.5."""
    known = np.clip(np.nan_to_num(values[:2000]), -1e15, 1e15)
    step = np.full(values.shape[1], 10.0**-_MOST_DECIMALS)
    for decimals in reversed(range(_MOST_DECIMALS)):
        scaled = known * 10**decimals
        step[(np.abs(scaled - np.rint(scaled)) <= 1e-6 + 1e-14 * np.abs(scaled)).all(axis=0)] = 10.0**-decimals
    return step


def kind(cell: Cell) -> Kind:
    if not isinstance(cell, str) or is_plain_number(cell):
        return Kind.NUMBER
    if not cell:
        return Kind.EMPTY
    if numeral(cell):
        return Kind.NUMBER
    return Kind.MISSING if _MISSING.fullmatch(cell) else Kind.TEXT
