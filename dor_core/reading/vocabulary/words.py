"""What headings mean in the languages of the larger statistical offices."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Literal

from dor_core.errors import DorError, suggest

Topic = Literal["remark", "scale", "pillar", "direction", "period", "place", "measure", "breakdown", "indicator"]


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split()).replace('_', ' ')})\b")


# The first that matches wins: "Reference period flag" is a remark, and "Unit multiplier" is not a unit.
_TOPICS: dict[Topic, re.Pattern[str]] = {
    "remark": _any(
        r"flags? notes? nota notas footnotes? comments? remarks? status sources? fonte fuente quelle updated? "
        r"dataflow structure action decimals anmerkung(?:en)? marking symbol terminated vector coordinate "
        r"base_per(?:iod)? reference_period value_q is_latest date_modified"
    ),
    "scale": _any(r"unit_mult(?:iplier)? power_?code multiplier scalar scale"),
    "pillar": _any(r"(?:sub)?pillars? (?:sotto)?pilastro pilier pilar domains? dominio domaine themes? tema topic"),
    "direction": _any("direction better polarity polarita verso direzione sens richtung"),
    "period": _any(
        r"years? yr time period[oe]? anno anni annee an ano jahr jaar rok date data datum zeit stichtag tempo "
        r"perioden tid vuosi quarter month"
    ),
    "place": _any(
        r"country countries nation economy entity regions? region[ei] regiao regiones geo geography geographic "
        r"areas? locations? territory territorio territoire provinc(?:e|es|ia|ias) states? county city cities town "
        r"municipality municipios? comun[ei] communes? districts? paes[ei] pays pais land lander bundesland "
        r"bundeslander kreise? gemeinden? departements? comunidad(?:es)? ccaa nuts\d? itter\d* cantons? kanton regio "
        r"local_authority alternatives? u_name u_code unit_name libgeo codgeo iso\d? spatial citta stadt ville "
        r"places? gebiet bezirke? gemeenten? provincie omrade kommune?r? fylke alue kunta kraj okres powiat "
        r"wojewodztwo concelho distrito estado countryname"
    ),
    "measure": _any(r"units? unita unite unidad(?:es|e)? einheit masseinheit uom currency udm"),
    "breakdown": _any(
        r"sex sexe sexo sesso gender genere geschlecht age eta edad alter altersgruppen? inequality education "
        r"isced\d* citizenship cittadinanza residence urbanisation quintile freq frequency frequenza adjustment "
        r"attribute auspraegung geslacht leeftijd kon køn kjønn sukupuoli plec"
    ),
    "indicator": _any(
        r"indicators? indicator[ei] indicateurs? indicador(?:es)? indikator(?:en)? indic series serie variables? "
        r"variabile subject measures? misura item element tipo_dato merkmal criteri(?:on|a|o) gho"
    ),
}
_CODE = _any(
    r"\w*codes? cod codice codigo codgeo id iso\d? iso_?alpha\d? nuts\d? fips ags m49 kennziffer schlussel ccn3"
)
_VALUE = re.compile(
    r"(?:obs |observation |data |fact )?value(?: numeric)?|values|val|indhold|valore?|valori|valeur|wert|waarde|numeric"
    r"|numeric value|observation|osservazione|v4 \d+|obs value .*|amount n|percent pop n|rate per \d+ n"
)
_TOTAL = re.compile(
    r"t|tot|btsx|sex btsx|total[ei]?|totaal|all|both|both sexes|ensemble|insgesamt|zusammen|gesamt|persons|all persons"
    r"|all ages|ambos sexos|todas las edades|maschi e femmine|total population|total total|tot total|t total"
    r"|totalt|i alt|yhteensa|ogolem|celkem|bothsex|allage|allarea|t00\d{4}|totaal mannen en vrouwen|total all \w+"
    r"|(?:sex|age|education|edu|geo cov|area type) (?:[a-z0-9]+ ){0,3}total|sex t|geo cov nat"
)
_MARGIN = _any(
    r"low high lower upper bounds? (?:lower|upper)bound ci conf confidence stderr std_err(?:or)? standard_error "
    r"margin_of_error moe nl nu"
)
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_APART = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Lower case without accents or punctuation, so that two spellings of one name compare equal."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return _APART.sub(" ", text.casefold()).strip()


def _words(heading: str) -> str:
    return fold(_CAMEL.sub(" ", heading))


@lru_cache(maxsize=4096)
def topic(heading: str) -> Topic | None:
    """What a column of labels holds, going by its heading."""
    words = _words(heading)
    return next((name for name, pattern in _TOPICS.items() if pattern.search(words)), None)


def is_heading(text: str) -> bool:
    """Whether the whole text is a word such as 'Region' or 'GEO (Labels)', which no unit is called."""
    words = re.sub(r" (?:names?|labels?|codes?|of measure|di misura)$|^sub ", "", _words(text))
    return words in ("name", "code", "weight") or any(
        pattern.fullmatch(words) for name, pattern in _TOPICS.items() if name not in ("remark", "breakdown")
    )


def names_codes(heading: str) -> bool:
    words = _words(heading)
    return len(words.split()) <= 4 and bool(_CODE.search(words))


def names_values(heading: str) -> bool:
    return bool(_VALUE.fullmatch(_words(heading)))


def names_a_margin(heading: str) -> bool:
    """Whether a column beside the values says how uncertain they are."""
    return bool(_MARGIN.search(_words(heading)))


def means_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(label)))


def direction(text: str) -> str | None:
    """'higher' or 'lower', from the usual ways of writing which is better."""
    for way, signs, words in (
        ("higher", ("+", "1", "+1", "1.0", "↑"), "high|more|max|up|pos|benefit"),
        ("lower", ("-", "−", "–", "-1", "−1", "-1.0", "↓"), "low|less|min|down|neg|cost"),
    ):
        if text in signs or re.match(words, text.casefold()):
            return way
    return None


def pick(wanted: str, known: Collection[str], what: str) -> str:
    """The one of `known` that the user means, whatever the case and accents."""
    if wanted in known:
        return wanted
    alike = [name for name in known if fold(name) == fold(wanted)]
    if len(alike) == 1:
        return alike[0]
    raise DorError(f"There is no {what} '{wanted}'. {suggest(wanted, list(known)[:5000])}")


def distinct_names(names: Iterable[str]) -> list[str]:
    """The names, with a number after each one that repeats an earlier one."""
    wanted = list(names)
    taken, counts, result = set(wanted), dict.fromkeys(wanted, 0), []
    for name in wanted:
        counts[name] += 1
        if counts[name] > 1:
            while f"{name} ({counts[name]})" in taken:
                counts[name] += 1
            name = f"{name} ({counts[name]})"
            taken.add(name)
        result.append(name)
    return result
