"""What to do when judgements fit badly, or fit so tightly that the result looks certain."""

import math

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


def remedies(analysis: Analysis) -> list[Repair]:
    """Wider ranges that fit exactly, a tolerance, and the simplest model that fits exactly, where each would help."""
    study, exact = analysis.study, _fits_exactly(analysis)
    if exact and not _codes(analysis) & _TOO_SURE:
        return []
    offers = [_wider_ranges(analysis), _tolerance(analysis)]
    if not exact or "single_function" in _codes(analysis):
        for model in MODELS:
            changed = study.replace(model=model())
            if not isinstance(study.model, model) and _is_sound(changed):
                offers.append(
                    Repair(f"Use the simplest model that fits exactly and leaves room: {model.title}", changed)
                )
                break
    return [offer for offer in offers if offer]


def compare_models(study: Study) -> pd.DataFrame:
    """A row for each model, simplest first, by its `kind`. `problem` says why a model gives no result.

    `worst_gap` is how many cards the worst-fitted gap of any deck is off.
    """
    rows = {}
    decks = [entry.criterion for entry in study.preferences if isinstance(entry, Cards)]
    for done, model in enumerate(MODELS):
        progress.report("Fitting each model", done / len(MODELS))
        choice = study.model if isinstance(study.model, model) else model()
        row: dict[str, object] = {"model": model.title, "fits_exactly": False, "single_function": False, "problem": ""}
        try:
            analysis = analyze(study.replace(model=choice))
            gaps = analysis.fit.gaps
            row |= {
                "fits_exactly": _fits_exactly(analysis),
                "single_function": "single_function" in _codes(analysis),
                "error": analysis.fit.error,
                "worst_gap": gaps.loc[gaps["criterion"].isin(decks), "off_by"].abs().max(),
                "parameters": len(analysis.fit.parameters),
            }
        except DorError as error:
            row["problem"] = str(error)
        rows[choice.to_dict()["kind"]] = row
    columns = ["model", "fits_exactly", "error", "worst_gap", "parameters", "single_function", "problem"]
    return pd.DataFrame(list(rows.values()), list(rows), columns)


def _codes(analysis: Analysis) -> set[str]:
    return {notice.code for notice in analysis.fit_warnings}


def _fits_exactly(analysis: Analysis) -> bool:
    return not analysis.fit.error and not _codes(analysis) & _MISFIT


def _is_sound(study: Study) -> bool:
    try:
        analysis = analyze(study)
    except DorError:
        return False
    return _fits_exactly(analysis) and "single_function" not in _codes(analysis)


def _tolerance(analysis: Analysis) -> Repair | None:
    references = len(analysis.fit.deviations)
    if not references or analysis.conflict:
        return None
    # About a hundredth of the scale for each reference unit.
    tolerance = float(f"{analysis.fit.tolerance + 0.01 * references * analysis.problem.unit:.2g}")
    text = f"Let the values stray a little from the judgements (tolerance {tolerance:g})"
    return Repair(text, analysis.study.replace(tolerance=tolerance))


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
