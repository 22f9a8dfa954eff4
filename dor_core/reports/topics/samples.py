"""The sampled weightings themselves."""

from collections.abc import Iterator

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.reports.sections import Topic
from dor_core.reports.sheets import Sheet

_WEIGHT_CELLS = 250_000


def numbered_draws(analysis: Analysis) -> pd.DataFrame:
    draws = analysis.samples
    return draws.set_axis(pd.RangeIndex(1, len(draws) + 1, name="Draw"))


def _sheets(analysis: Analysis) -> Iterator[Sheet]:
    draws = numbered_draws(analysis)
    kept = draws.head(_WEIGHT_CELLS // draws.shape[1])
    cut = f" These are the first {len(kept):,} of {len(draws):,}; the CSV of sampled weights has all."
    yield Sheet("Sampled weights", "The parameters of each sampled weighting." + cut * (len(kept) < len(draws)), kept)


TOPIC = Topic(sheets=_sheets)
