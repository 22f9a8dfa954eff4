"""Names of places, folded, to tell a column of places from other labels and a country from its regions."""

import re
from collections.abc import Sequence

from dor_core.reading.vocabulary.words import fold


def names(text: str) -> frozenset[str]:
    """Names apart by white space, with hyphens for the spaces inside them."""
    return frozenset(map(fold, text.split()))


# Georgia, Luxembourg, Monaco, Niger and Singapore are left out: each is also a state, a province or a city.
COUNTRIES = names("""
    afghanistan albania algeria andorra angola argentina armenia australia austria azerbaijan bahamas bahrain
    bangladesh barbados belarus belgium belize benin bhutan bolivia bosnia-and-herzegovina botswana brazil brunei
    bulgaria burkina-faso burundi cambodia cameroon canada chad chile china colombia congo costa-rica cote-d-ivoire
    croatia cuba cyprus czechia czech-republic denmark dominican-republic ecuador egypt el-salvador eritrea estonia
    eswatini ethiopia fiji finland france gabon gambia germany ghana greece guatemala guinea guyana haiti honduras
    hungary iceland india indonesia iran iraq ireland israel italy jamaica japan jordan kazakhstan kenya korea kosovo
    kuwait kyrgyzstan laos latvia lebanon lesotho liberia libya liechtenstein lithuania madagascar malawi malaysia
    maldives mali malta mauritania mauritius mexico moldova mongolia montenegro morocco mozambique myanmar namibia
    nepal netherlands new-zealand nicaragua nigeria north-macedonia norway oman pakistan panama papua-new-guinea
    paraguay peru philippines poland portugal qatar romania russia russian-federation rwanda saudi-arabia senegal
    serbia sierra-leone slovakia slovak-republic slovenia somalia south-africa south-korea south-sudan spain
    sri-lanka sudan suriname sweden switzerland syria tajikistan tanzania thailand togo tunisia turkey turkiye
    turkmenistan uganda ukraine united-arab-emirates united-kingdom united-states uruguay uzbekistan venezuela
    vietnam viet-nam yemen zambia zimbabwe usa uk
    italia francia germania spagna portogallo grecia belgio paesi-bassi svezia danimarca polonia svizzera ungheria
    irlanda finlandia norvegia regno-unito stati-uniti giappone cina brasile croazia
    allemagne italie espagne belgique pays-bas suede danemark pologne suisse autriche grece royaume-uni etats-unis
    japon chine maroc algerie tunisie irlande finlande
    deutschland frankreich italien spanien osterreich schweiz belgien niederlande schweden danemark polen ungarn
    griechenland tschechien vereinigtes-konigreich irland finnland norwegen
    espana alemania belgica paises-bajos suecia dinamarca suiza reino-unido estados-unidos brasil
    alemanha espanha franca nederland belgie duitsland frankrijk polska niemcy sverige norge danmark suomi
    magyarorszag ceska-republika cesko slovensko slovenija hrvatska lietuva latvija eesti
""")

ITALIAN_REGIONS = names("""
    piemonte valle-d-aosta valle-d-aosta-vallee-d-aoste liguria lombardia trentino-alto-adige
    trentino-alto-adige-sudtirol veneto friuli-venezia-giulia emilia-romagna toscana umbria marche lazio abruzzo
    molise campania puglia basilicata calabria sicilia sardegna piedmont lombardy tuscany sicily sardinia apulia
""")

REGIONS = ITALIAN_REGIONS | names("""
    baden-wurttemberg bayern berlin brandenburg bremen hamburg hessen mecklenburg-vorpommern niedersachsen
    nordrhein-westfalen rheinland-pfalz saarland sachsen sachsen-anhalt schleswig-holstein thuringen
    ile-de-france centre-val-de-loire bourgogne-franche-comte normandie hauts-de-france grand-est pays-de-la-loire
    bretagne nouvelle-aquitaine occitanie auvergne-rhone-alpes provence-alpes-cote-d-azur corse
    andalucia aragon canarias cantabria castilla-y-leon castilla-la-mancha cataluna comunitat-valenciana extremadura
    galicia pais-vasco madrid north-east north-west yorkshire-and-the-humber east-midlands west-midlands london
    south-east south-west scotland wales northern-ireland alabama alaska arizona california colorado florida illinois
    new-york ohio texas ontario quebec alberta british-columbia wien tirol salzburg steiermark karnten burgenland
""")

NUTS_COUNTRIES = names(
    "AL AT BA BE BG CH CY CZ DE DK EE EL ES FI FR GR HR HU IE IS IT LI LT LU LV ME MK MT NL NO PL PT RO RS SE SI SK "
    "TR UA UK XK"
)
_ISO3 = names("""
    ABW AFG AGO ALB ARG AUS AUT BEL BGD BGR BRA CAN CHE CHL CHN COL CYP CZE DEU DNK DZA EGY ESP EST ETH FIN FRA GBR
    GHA GRC HRV HUN IDN IND IRL IRN ISL ISR ITA JPN KEN KOR LTU LUX LVA MAR MEX MLT MYS NAM NGA NLD NOR NZL PAK PER
    PHL POL PRT ROU RUS SAU SGP SVK SVN SWE THA TUN TUR TZA UGA UKR USA VNM ZAF ZMB ZWE
""")
_NUTS = re.compile(r"[A-Z]{2}(?:[0-9A-Z]?|[0-9A-Z][0-9][0-9A-Z]?|[0-9][A-Z][0-9A-Z]?|[A-Z]{2}[0-9]?)")
_CODE = re.compile(r"[A-Z0-9_][A-Z0-9_.-]*")
CODED_NAME = re.compile(r"\[?([A-Z]{2}[A-Z0-9_]{0,8}(?=[:\]]| - )|[A-Z]{0,3}[0-9][A-Z0-9]{1,8})(?:[:\]] ?| - | )(\D.*)")
"""A code and a name in one cell: 'ITC4: Lombardia', '01 Andalucía'."""


def is_nuts(code: str) -> bool:
    return code[:2].lower() in NUTS_COUNTRIES and bool(_NUTS.fullmatch(code))


def share_of_places(labels: Sequence[str]) -> float:
    """The share of the labels that are known as places. The lists are partial, so a quarter is already many."""
    known = 0
    for label in labels:
        name = fold(coded[2] if (coded := CODED_NAME.fullmatch(label)) else label)
        coded_place = label.isupper() and (
            name in _ISO3 or (is_nuts(label) and (len(label) == 2 or not label.isalpha()))
        )
        known += coded_place or name in COUNTRIES or name in REGIONS
    return known / max(len(labels), 1)


def are_codes(labels: Sequence[str]) -> bool:
    """Codes are short or have digits in them; 'LOMBARDIA' is a name in capitals."""
    coded = sum(
        bool(_CODE.fullmatch(label)) and (len(label) < 5 or not label.replace("-", "").isalpha()) for label in labels
    )
    return coded > 0.8 * len(labels)
