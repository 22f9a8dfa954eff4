"""What to do when judgements fit badly, or fit so tightly that the result looks certain."""

import math

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.advice.repairs import Repair
from dor_core.analysis import Analysis, analyze
from dor_core.elicitation import Cards, Level
from dor_core.errors import DorError
from dor_core.limits import CARDS
from dor_core.models import MODELS
from dor_core.study import Study

_MISFIT = {"tolerance_raised", "error_shrinks", "order_not_met"}
_TOO_SURE = {"single_function", "exact_gaps"}
_BLURS = (0.25, 0.5, 1.0)
_TOLERANCE_STEPS = (0.01, 0.03, 0.1)
"""Shares of the scale, for each reference unit."""
_SAMPLES_TO_COMPARE = 1_000


def as_estimates(study: Study) -> Repair | None:
    """The switch from the literal reading, unless the trouble lies in the importance statements, which stay firm."""
    if study.inference != "literal":
        return None
    if study.binding and not _is_quiet(study.replace(preferences=study.binding, classes=(), people=())):
        return None
    changed = study.replace(inference="fallible")
    return Repair("Read my judgements as estimates", changed) if _is_quiet(changed) else None


def remedies(analysis: Analysis) -> list[Repair]:
    """Wider ranges that fit exactly, a tolerance, and the simplest model that fits exactly, where each would help.

    Each is tried, and offered only if it leaves no warning of misfit or false certainty. Estimates need none.
    """
    if analysis.study.inference != "literal":
        return []
    study, exact = analysis.study, _fits_exactly(analysis)
    if exact and not _codes(analysis) & _TOO_SURE:
        return []
    offers = [_wider_ranges(analysis), _tolerance(analysis)]
    if not exact or "single_function" in _codes(analysis):
        for model in MODELS:
            if not isinstance(study.model, model) and (offer := _other_model(study.replace(model=model()))):
                offers.append(offer)
                break
    return [offer for offer in offers if offer]


def compare_models(study: Study) -> pd.DataFrame:
    """A row for each model, simplest first, by its `kind`. `problem` says why a model gives no result.

    `worst_gap` is how many cards the worst-fitted gap of any deck is off. Read as estimates, `slip` tells the fit.
    """
    rows = {}
    decks = [name for name, entry in study.scorings.items() if isinstance(entry, Cards)]
    is_literal = study.inference == "literal"
    study = study if is_literal else study.replace(samples=_SAMPLES_TO_COMPARE)
    for done, model in enumerate(MODELS):
        progress.report("Fitting each model", done / len(MODELS))
        choice = study.model if isinstance(study.model, model) else model()
        row: dict[str, object] = {"model": model.title, "fits_exactly": False, "single_function": False, "problem": ""}
        try:
            analysis = analyze(study.replace(model=choice))
            gaps = analysis.fit.gaps
            row |= {
                "fits_exactly": is_literal and _fits_exactly(analysis),
                "slip": np.nan if analysis.fit.slip is None else analysis.fit.slip,
                "single_function": "single_function" in _codes(analysis),
                "error": analysis.fit.error,
                "worst_gap": gaps.loc[gaps["deck"].isin(decks), "off_by"].abs().max(),
                "parameters": len(analysis.fit.parameters),
            }
        except DorError as error:
            row["problem"] = str(error)
        rows[choice.to_dict()["kind"]] = row
    columns = ["model", "fits_exactly", "error", "worst_gap", "parameters", "single_function", "problem"]
    return pd.DataFrame(list(rows.values()), list(rows), columns + ["slip"] * (not is_literal))


def _codes(analysis: Analysis) -> set[str]:
    return {notice.code for notice in analysis.fit_warnings}


def _fits_exactly(analysis: Analysis) -> bool:
    return not analysis.fit.error and not _codes(analysis) & _MISFIT


def _tried(study: Study) -> Analysis | None:
    """Its analysis, if it has one that raises no warning of misfit or false certainty."""
    try:
        analysis = analyze(study)
    except DorError:
        return None
    return None if _codes(analysis) & (_MISFIT | _TOO_SURE) else analysis


def _is_quiet(study: Study) -> bool:
    return _tried(study) is not None


def _is_sound(study: Study) -> bool:
    return (analysis := _tried(study)) is not None and not analysis.fit.error


def _tolerance(analysis: Analysis) -> Repair | None:
    """It answers warnings only. The misfit itself stays whatever the tolerance, so offering more would never end."""
    references = len(analysis.fit.deviations)
    if not references or analysis.conflict or not _codes(analysis) & (_MISFIT | _TOO_SURE):
        return None
    for step in _TOLERANCE_STEPS:
        tolerance = float(f"{analysis.fit.tolerance + step * references * analysis.problem.unit:.2g}")
        if _is_quiet(changed := analysis.study.replace(tolerance=tolerance)):
            return Repair(f"Let the values stray a little from the judgements (tolerance {tolerance:g})", changed)
    return None


def _other_model(study: Study) -> Repair | None:
    """Exact counts look too sure under any model, so where there are any it comes with a little tolerance."""
    text = f"Use the simplest model that fits exactly and leaves room: {study.model.title}"
    try:
        analysis = analyze(study)
    except DorError:
        return None
    if not _fits_exactly(analysis) or "single_function" in _codes(analysis):
        return None
    if not _codes(analysis) & _TOO_SURE:
        return Repair(text, study)
    loosened = _tolerance(analysis)
    return loosened and Repair(f"{text}, with a tolerance of {loosened.study.tolerance:g}", loosened.study)


def _wider_ranges(analysis: Analysis) -> Repair | None:
    study, gaps = analysis.study, analysis.fit.gaps
    decks = {
        name: deck for name, deck in study.scorings.items() if isinstance(deck, Cards) and deck.reading == "cardinal"
    }
    off = gaps[gaps["off_by"] != 0]
    implied = dict(zip(zip(off["deck"], off["upper"], strict=True), off["implied"], strict=True))

    def widened(blur: float, *, everywhere: bool, reach: bool) -> Study:
        changed = study
        for name, deck in decks.items():
            levels = []
            for level in deck.levels:
                needed = implied.get((name, level.alternatives[0]))
                low, high = level.bounds
                if everywhere or needed is not None or low == high:
                    level = _widen(level, blur, needed if reach else None)
                levels.append(level)
            changed = changed.with_preference(deck.replace(levels=levels), in_place_of=deck)
        return changed

    # Exact counts always widen, since an exact count is what makes a result look surer than it is.
    attempts = [(_BLURS[0], False, True), (_BLURS[0], False, False), *((blur, True, False) for blur in _BLURS)]
    tried = {study.digest}
    for blur, everywhere, reach in attempts:
        changed = widened(blur, everywhere=everywhere, reach=reach)
        if changed.digest not in tried and _is_sound(changed):
            text = f"Read {'all' if everywhere else 'exact'} counts as ranges, give or take {blur:.0%}"
            return Repair(
                text + ", and stretch those that are off to what the data need" * (reach and bool(implied)), changed
            )
        tried.add(changed.digest)
    return None


def _widen(level: Level, blur: float, needed: float | None) -> Level:
    if level.cards_below is None:
        return level
    low, high = level.bounds
    if needed is not None:
        low, high = min(low, math.floor(needed)), None if high is None else max(high, math.ceil(needed))
    # A range that only just reaches what the data need would leave next to one weighting.
    low = low - max(1, round(blur * low))
    high = None if high is None else high + max(1, round(blur * high))
    return level.replace(cards_below=(max(low, 0), None if high is None or high > CARDS else high))
