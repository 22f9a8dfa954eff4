"""The names and codes of groups of places, such as continents and the parts of a country."""

import re
from collections.abc import Iterator

from dor_core.reading.vocabulary.places import COUNTRIES, ITALIAN_REGIONS, REGIONS, is_nuts, names, share_of_places
from dor_core.reading.vocabulary.words import fold

_GROUPING = re.compile(
    r"(?:eu|ue|ea|eea|efta|oecd|ocse|ocde|asean|brics|opec|nato|cis|ida|ibrd) ?\d+\b.*|g ?(?:7|8|20|77)"
    r"|eu|ue|ea|eea|efta"
    r"|asean|brics|opec|ldcs?|lldcs?|sids|(?:non )?(?:oecd|ocse|ocde|ida|ibrd)\b.*|(?:eu|ue) (?:countries|member).*"
    r"|.*\b(?:european union|unione europea|union europeenne|union europea|europaische union|uniao europeia"
    r"|euro ?area|euro ?zone|(?:area|zona|zone) (?:dell )?euro|euroraum|european economic area|european free trade"
    r"|(?:high|low|middle) income|human development|demographic dividend|small (?:island )?states|arab (?:world|states)"
    r"|countries|economies|(?:developed|developing) (?:regions|states)|fragile|organisation for economic"
    r"|not classified|extra regio|rest of the world|world excluding|who regions?|sub saharan|middle east)\b.*"
    r"|australia (?:and )?new zealand|melanesia|eastern mediterranean(?: region)?|western pacific(?: region)?"
    r"|france (?:metropolitaine|entiere|de province|hors mayotte|metro)\b.*|metropolitan france"
    r"|great britain and northern ireland|international (?:transport|aviation|shipping)|(?:european|euro) area.*"
    r"|pacific islands|western hemisphere|commonwealth of independent states"
    r"|de tot|oavg|oecde|germany including former gdr"
    r"|england and wales|(?:west|ost)deutschland\b.*|fruheres bundesgebiet\b.*|(?:neue|alte) (?:bundes)?lander\b.*"
)
_CONTINENTS = names(
    "africa african america americas asia europe european oceania caribbean europa afrique amerique asie afrika asien"
)
_BEARINGS = names(
    "north northern south southern east eastern west western central middle southeast southeastern latin sub saharan "
    "pacific baltics other rest emerging developing caucasus region regions of and the du de l nord sud latina"
)
# Made only of the words above, and yet single countries.
_NOT_GROUPINGS = names("south-africa afrique-du-sud sud-africa")
_GROUP_CODES = names("""
    WLD OWID_WRL EMU EUU OED OECD AFE AFW ARB CEB CSS EAP EAR EAS ECA ECS FCS HIC HPC IBD IBT IDA IDB IDX INX LAC LCN
    LDC LIC LMC LMY LTE MEA MIC MNA NAC OSS PRE PSS PST SAS SSA SSF SST TEA TEC TLA TMN TSA TSS UMC ITCD ITFG
""")
ITALIAN_AREAS = names("""
    nord nord-ovest nord-est centro centro-nord sud isole mezzogiorno sud-e-isole nord-occidentale nord-orientale
    italia-nord-occidentale italia-nord-orientale italia-settentrionale italia-centrale italia-meridionale
    italia-insulare north north-west north-east centre center south islands south-and-islands
""")
# A name such as Centro or North East is a real region in one country and a grouping in another, so it counts as a
# grouping only beside the units that it groups.
_NATIONAL_GROUPINGS = (
    (
        ITALIAN_REGIONS | names("torino milano roma napoli palermo bologna firenze bari genova venezia"),
        ITALIAN_AREAS,
    ),
    (
        names("alabama alaska arizona california colorado florida illinois new-york ohio texas"),
        names("""
            northeast midwest south west northeast-region midwest-region south-region west-region new-england mideast
            great-lakes plains southeast southwest rocky-mountain far-west middle-atlantic south-atlantic mountain
            east-north-central west-north-central east-south-central west-south-central pacific
        """),
    ),
    (
        names("sao-paulo bahia minas-gerais parana rio-de-janeiro ceara pernambuco goias"),
        names("norte nordeste sudeste sul centro-oeste"),
    ),
    (names("north-east north-west london east-midlands west-midlands south-west"), names("england great-britain")),
    (names("scotland wales england"), names("great-britain")),
    (names("bretagne normandie corse guadeloupe martinique guyane"), names("dom drom")),
    (names("alentejo algarve norte centro"), names("continente")),
)
# Provinces that share their name with no region, and the regions that then head them.
_UPPER_LEVELS = (
    (
        names("""
            torino vercelli novara cuneo varese como brescia milano verona padova udine genova savona parma bologna pisa
            firenze perugia terni ancona roma latina teramo isernia caserta napoli foggia bari matera cosenza palermo
            catania sassari nuoro
        """),
        ITALIAN_REGIONS,
    ),
    (
        names("ain aisne allier calvados finistere gironde herault isere moselle somme var yonne yvelines"),
        names("""
            ile-de-france centre-val-de-loire bourgogne-franche-comte normandie hauts-de-france grand-est bretagne corse
            pays-de-la-loire nouvelle-aquitaine occitanie auvergne-rhone-alpes provence-alpes-cote-d-azur
        """),
    ),
)
_SOUTH_TYROL = re.compile(r"(?:provincia autonoma (?:di )?|p a |prov aut (?:di )?)?(?:bolzano(?: bozen)?|trento)")


def find_groupings(folded: list[str], codes: list[str]) -> Iterator[tuple[int, str]]:
    present = set(folded)
    national = {name for units, groups in _NATIONAL_GROUPINGS if len(units & present) >= 2 for name in groups}
    if len(present & COUNTRIES) > 3:
        national &= {"mezzogiorno"}
    elif len(present & (REGIONS - ITALIAN_REGIONS - ITALIAN_AREAS)) > 3:
        national -= ITALIAN_AREAS
    for lower, upper in _UPPER_LEVELS:
        if len(lower & present) >= 3 and len(present - upper - national) >= 2 * len(upper & present):
            # The Aosta Valley is a province too, unless that has a row of its own.
            national |= {name for name in upper if "aosta" not in name or "aosta" in present}
    if "melanesia" in present:
        national |= {"micronesia", "polynesia"}
    # These three letters are groupings only among the codes of countries.
    world_codes = len({"ITA", "USA", "FRA", "DEU", "CHN", "BRA", "IND", "NGA", "WLD"} & set(codes)) >= 2
    trentino = any(name.startswith("trentino") for name in present) and len(folded) < 40
    trentino = trentino and "trentino alto adige" not in national
    for row, (name, code) in enumerate(zip(folded, codes, strict=True)):
        words = set(name.partition(" excluding ")[0].partition(" including ")[0].split())
        if len(name) < 4 and name[1:].isdigit() and "g1" in present:
            continue  # G7 is then one of a series.
        continental = words & _CONTINENTS and not words - _CONTINENTS - _BEARINGS and name not in _NOT_GROUPINGS
        coded = (world_codes or len(code) > 3) and code.isupper() and fold(code) in _GROUP_CODES
        if continental or coded or name in national or _GROUPING.fullmatch(name):
            yield row, "a grouping of units"
        elif (code == "FX" and "FR" in codes) or (world_codes and re.fullmatch(r"X[0-9A-Z][0-9]", code)):
            yield row, "a grouping of units"  # Eurostat's mainland France, and the ILO's regions.
        elif code.endswith("ZZ") and is_nuts(code):
            yield row, "not a territory (extra-regio)"
        elif trentino and _SOUTH_TYROL.fullmatch(name):
            yield row, "a part of Trentino-Alto Adige, which is in the table"


def are_places(labels: list[str], codes: list[str], present: set[str], groupings: int) -> bool:
    """Only among places is 'Europa' a continent, and 'Total' no company."""
    if any(len(units & present) >= 2 for units, _ in _NATIONAL_GROUPINGS):
        return True
    step = len(labels) // 500 + 1
    known = max(share_of_places(texts[::step]) for texts in (labels, codes)) * len(labels)
    return known >= 2 or known + groupings > max(3, len(labels) / 4)
