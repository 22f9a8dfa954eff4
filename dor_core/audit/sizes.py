"""Indicators that only say how large a unit is, such as a count of firms that was not divided by the population."""

import re

import pandas as pd

from dor_core.audit.chance import beyond_chance
from dor_core.preparation import Prepared
from dor_core.reading.vocabulary.words import fold
from dor_core.study import Study

_ALIKE = 0.85
_SIZE = re.compile(
    r"(?:den |total |resident )?(?:pop|population|popolazione(?: residente| totale)?|poblacion|einwohner|bevolkerung|"
    r"abitanti|residenti|inhabitants|(?:land |surface )?area|superficie|gdp|pil|pib|bip)"
    r"(?: (?:total|\d{4}|km2|sq km|thousands?|millions?))*"
)


def size_columns(study: Study) -> list[str]:
    """The columns that the study divides or weights by, and those named as a population, an area or a GDP."""
    in_use = [study.group_weight, *(leaf.denominator for leaf in study.criteria.leaves)]
    named = [name for name in study.data.columns if _SIZE.fullmatch(" ".join(re.findall(r"[^\W_]+", fold(name))))]
    return [name for name in dict.fromkeys([*in_use, *named]) if name]


def measuring_size(study: Study, prepared: Prepared) -> pd.DataFrame:
    """By indicator: the `size` column that it follows most closely, and their rank `correlation`."""
    found, names = {}, size_columns(study)
    if names:
        measured = prepared.raw.mask(prepared.filled)
        sizes = study.data.to_frame(study.period_in_view).loc[measured.index, names]
        for leaf in study.criteria.leaves:
            own = measured[leaf.name].dropna()
            others = sizes.loc[own.index].drop(columns=leaf.name, errors="ignore")
            others = others.loc[:, others.nunique() > 2]
            if leaf.denominator or own.nunique() < 3 or others.empty:
                continue
            alike = others.rank().corrwith(own.rank())
            if alike.max() >= max(_ALIKE, float(beyond_chance(len(own), measured.shape[1] * len(names)))):
                found[leaf.name] = alike.idxmax(), alike.max()
    return pd.DataFrame(list(found.values()), list(found), ["size", "correlation"])
