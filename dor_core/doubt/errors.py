"""An indicator's stated error, as a standard deviation in its real units."""

import numpy as np

from dor_core.arrays import Floats
from dor_core.errors import DorError
from dor_core.notices import Notice
from dor_core.study import Criterion, Study
from dor_core.wording import counted

_IN_STANDARD_ERRORS = {"standard_error": 1.0, "margin_90": 1.644854, "margin_95": 1.959964}


def standard_errors(study: Study, leaf: Criterion, measured: Floats) -> tuple[Floats, list[Notice]]:
    """Units by periods, like `measured`, and zero where there is no value or no error."""
    known, notices = ~np.isnan(measured), []
    if leaf.error is None:
        return np.zeros(measured.shape), []
    if leaf.error.column is None:
        errors = np.abs(measured) * (leaf.error.percent or 0) / 100
    else:
        errors = np.abs(study.data.over_time(leaf.error.column))
        if np.isnan(errors).all():
            raise DorError(f"'{leaf.error.column}' is empty, so it states no error for '{leaf.title}'. Choose another.")
        if count := int((known & np.isnan(errors)).sum()):
            message = (
                f"'{leaf.error.column}' states no error for {counted(count, 'value')} of {leaf.title}, so its median "
                "is used there."
            )
            notices.append(Notice("error_not_stated", message, leaf.name))
        errors = np.nan_to_num(errors, nan=np.nanmedian(errors))
        if leaf.denominator:
            errors = errors / np.where(known, study.data.over_time(leaf.denominator), 1) * (leaf.per or 1)
    return np.where(known, errors, 0) / _IN_STANDARD_ERRORS[leaf.error.kind], notices
