"""One spelling for the many ways of writing a name."""

import re
import unicodedata

_APART = re.compile(r"[\W_]+")
_SHORT = {"dem": "democratic", "rep": "republic", "st": "saint", "is": "islands", "fed": "federated", "sts": "states"}
_STRUCK = str.maketrans("ıłøđ", "ilod")
"""Letters that Unicode does not count as accented, though those who cannot type them do."""
_LINKS = "the of and e ed di d del della dell nell de du da do autonoma autonomous citta metropolitana prov"
_KINDS = """
region regione regiao regiunea province provincia provincie provinsi county district distrito municipality
prefecture governorate oblast okrug kraj okres powiat województwo voivodeship megye vármegye județul maakond maakunta
apskritis savivaldybė novads županija län kommun kommune fylke landkreis kreis bezirk kanton canton
kabupaten departamento область обл край округ район облысы вобласць περιφέρεια νομός محافظة
"""


def without_accents(text: str) -> str:
    if text.isascii():
        return text
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


def fold(text: str) -> str:
    """Lower case without accents or punctuation, so that two spellings of one name compare equal."""
    return _APART.sub(" ", without_accents(text).casefold()).strip()


KINDS_OF_AREA = frozenset(fold(_KINDS).split())
_FILLERS = KINDS_OF_AREA | set(_LINKS.split())


def loosely(folded: str) -> str:
    """Without filler words or word order: "Korea, Rep." is "Republic of Korea", and "Regione Lazio" is "Lazio"."""
    words = [_SHORT.get(word, word) for word in folded.translate(_STRUCK).split()]
    if any(letter.isdigit() for letter in folded):
        return " ".join(words)
    return " ".join(sorted(word for word in words if word not in _FILLERS))
