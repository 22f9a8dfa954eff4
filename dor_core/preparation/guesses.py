"""What an indicator's name suggests. These only pre-fill a form that the user sees; nothing acts on them unasked."""

import re

from dor_core.reading.vocabulary.words import fold


def _starting(stems: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(stems.split()).replace('_', ' ')})")


_BAD = _starting(
    r"unemploy jobless poverty poor\b depriv mortalit death homicid murder crime burglar robber theft violen "
    r"pollut emission co2 pm\s?(?:10|2) waste landfill obes overweight smok debt inequalit gini insecur neet "
    r"early_(?:school_)?leav dropout illitera corruption accident injur undernourish stunting without_basic "
    r"very_long_hours overcrowd disoccup poverta depriva omicid criminal insicurezza "
    r"contamina furti borseggi rapine inquina rifiuti discarica "
    r"eccesso_di_peso fumo alcol sedentari disuguaglianz abbandono uscita_precoce infortuni irregolar non_regolari "
    r"difficolta non_adeguat abusivismo degrado insoddisf affollamento dispersione sovraccarico sovraistru rinuncia "
    r"mancata_partecip involontario bassa_(?:paga|intensita) non_lavorano chomage pauvrete dechets desempleo "
    r"paro\b pobreza residuos mortalidad arbeitslos armut sterblich abfall "
    r"suicid disease malatti chronic (?:multi)?cronic negativ noise rumore delay ritard congestion emigra drought "
    r"siccita wildfire incendi soil_sealing impermeabilizz precari a_termine temporary_(?:contract|employ) "
    r"durata_dei_proce length_of_(?:trial|proceed) oltre_soglia overburden unmet inflation time_required waiting "
    r"attesa_(?:al|media|per) tempi_di_attesa adolescent_(?:fertil|birth) teenage_pregnan fatalit"
)
# Recycled waste is good, and so is freedom from poverty.
_REVERSING = _starting(
    r"recycl ricicl differenzia separat recover treat reduc free absence control protect benefit "
    r"without_(?:chronic|disease) senza_(?:malatt|cronic) vaccin screening"
)
_POPULATION = (
    r"(?:total |resident )?(?:pop|population|popolazione(?: residente| totale)?|poblacion|einwohner|bevolkerung"
    r"|abitanti|residenti)"
)
_MEASURE = r"(?: (?:total|\d{4}|km2|sq km|thousands?|millions?))*"
_NOT_A_MERIT = re.compile(
    rf"(?:{_POPULATION}|(?:land |surface )?area|superficie|flache|lat|latitude|lon|longitude){_MEASURE}"
)
_NOUNS = (
    (r"countr|nation|paes[ei]|pays\b|pais|economy|economies", ("country", "countries")),
    (r"provinc", ("province", "provinces")),
    (r"regio|regiao|territor|nuts|bundesl", ("region", "regions")),
    (r"city|cities|citta|stadt|ville", ("city", "cities")),
    (r"municip|comun[ei]\b|commune|gemeinde", ("municipality", "municipalities")),
    (r"district|kreis", ("district", "districts")),
    (r"county|counties", ("county", "counties")),
    (r"states?\b", ("state", "states")),
)


def sounds_lower(title: str) -> bool:
    """Whether the name is of something that one wants less of, such as unemployment."""
    return bool(_BAD.search(fold(title))) and not _REVERSING.search(fold(title))


def is_a_rank(reason: str) -> bool:
    """Whether that is why the reader left a column out. If it is taken back, first is best."""
    return reason.startswith(("a rank", "the rank"))


def sounds_like_a_size(title: str) -> bool:
    """Whether the name is of a size or a position, which says nothing of how well a unit does."""
    return bool(_NOT_A_MERIT.fullmatch(fold(title)))


def sounds_like_population(title: str) -> bool:
    return bool(re.fullmatch(_POPULATION + _MEASURE, fold(title)))


def noun_for(heading: str) -> tuple[str, str]:
    """What the units are called, going by the heading of their column."""
    return next((noun for stems, noun in _NOUNS if re.search(rf"\b(?:{stems})", fold(heading))), ("unit", "units"))
