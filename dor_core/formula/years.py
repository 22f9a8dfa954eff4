"""What a study's formula says of years and classes, to set beside what the judgements say.

Both are empty without a formula, and for one that gives no result: its own page and report say why.
"""

from contextlib import suppress

import pandas as pd

from dor_core.errors import DorError
from dor_core.formula.index import formula_index
from dor_core.preparation import Prepared
from dor_core.study import Study


def formula_change(study: Study, prepared: Prepared, node: str, since: str, until: str) -> pd.DataFrame:
    """By unit, the formula's value `before` and `after`."""
    with suppress(DorError):
        if (years := formula_index(study, prepared).over_time) is not None:
            return pd.DataFrame({"before": years[node][since], "after": years[node][until]}).dropna()
    return pd.DataFrame()


def formula_classes(study: Study, prepared: Prepared, node: str) -> pd.Series:
    """The class of each unit that the formula puts in one."""
    with suppress(DorError):
        if (found := formula_index(study, prepared).classes(node)) is not None:
            return found
    return pd.Series(dtype=object)
