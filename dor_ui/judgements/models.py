"""The choice of a value model, the four side by side, and the expert settings."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from dor_core import Study, limits
from dor_core.advice import compare_models
from dor_core.advice.doubts import grade_of
from dor_core.models import MODELS, PiecewiseLinear
from dor_ui import widgets
from dor_ui.judgements import offers
from dor_ui.text import plain

_ABOUT_AS_GOOD = 1.4
"""A few cards tell the slip only roughly, so a smaller ratio than this says nothing."""
_LARGEST_SEED = 2**53 - 1
"""The largest whole number that a browser holds exactly."""


def choose(study: Study) -> None:
    models = {model.title: model for model in MODELS}
    widgets.bound(
        st.radio,
        "From the simplest to the most flexible",
        "model",
        study.model.title,
        lambda study, title: study.replace(model=models[title]()),
        options=list(models),
        captions=[model.summary for model in MODELS],
    )
    if isinstance(study.model, PiecewiseLinear):
        widgets.bound(
            st.number_input,
            "Straight pieces in each curve",
            "segments",
            study.model.segments,
            lambda study, segments: study.replace(model=PiecewiseLinear(segments=segments)),
            min_value=1,
            max_value=limits.SEGMENTS,
            width=240,
        )


def compare(study: Study) -> None:
    if study.panel:
        st.markdown("Each person is fitted alone, so choose a model above and watch the ranking beside it.")
    elif not study.judgements:
        st.markdown("With no judgements yet, every model fits. The weighted sum is the easiest to explain.")
    else:
        table = offers.remembered("models", study, lambda: compare_models(study))
        rows = _compare_literally(table) if study.inference == "literal" else _compare_as_estimates(table)
        names = [model + " (in use)" * (model == study.model.title) for model in table["model"]]
        st.table(pd.DataFrame(rows, names).rename_axis("Model"), border="horizontal")


def _compare_as_estimates(table: pd.DataFrame) -> list[dict[str, str]]:
    slips = table["slip"].dropna()
    if len(slips):
        simplest = slips.index[slips <= _ABOUT_AS_GOOD * slips.min()][0]
        st.markdown(f"The simplest model that explains you about as well as any: **{table.at[simplest, 'model']}**.")
    return [
        {
            "Your judgements hang together": f"No result. {plain(row.problem)}" if row.problem else grade_of(row.slip),
            "Your typical error (slip)": "–" if pd.isna(row.slip) else f"{row.slip:.2f}",
            "Numbers to fit": "–" if row.problem else f"{row.parameters:,.0f}",
        }
        for row in table.itertuples()
    ]


def _compare_literally(table: pd.DataFrame) -> list[dict[str, str]]:
    sound = table.index[table["fits_exactly"] & ~table["single_function"]]
    if len(sound):
        st.markdown(f"The simplest model that fits exactly and leaves room: **{table.at[sound[0], 'model']}**.")
    else:
        st.markdown("No model both fits exactly and leaves room. Read the judgements as estimates instead.")
    return [
        {
            "Fits your judgements?": _fit_in_words(row),
            "Room for doubt?": "–" if row.problem else "No: one weighting" if row.single_function else "Yes",
            "Numbers to fit": "–" if row.problem else f"{row.parameters:,.0f}",
        }
        for row in table.itertuples()
    ]


def _fit_in_words(row: pd.Series) -> str:
    if row.problem:
        return f"No result. {plain(row.problem)}"
    if row.fits_exactly:
        return "Exactly"
    if row.worst_gap >= 0.05:
        return f"Off by up to {row.worst_gap:,.1f} cards"
    return f"Roughly (total deviation {row.error:.2g})" if row.error else "Only by calling some level"


def settings(study: Study) -> None:
    setting = partial(_setting, study)
    if study.inference == "literal":
        _literal_settings(setting)
    setting(
        "samples",
        "Weightings to draw (samples)",
        "More draws give steadier shares, and take longer.",
        min_value=1,
        max_value=limits.SAMPLES,
        step=1000,
    )
    if study.seed <= _LARGEST_SEED:
        setting("seed", "Random seed", "The same seed gives the same figures.", min_value=0, max_value=_LARGEST_SEED)
    else:
        st.caption(f"The random seed is {study.seed}, which is too long to edit here. Change it in the study file.")


def _setting(study: Study, key: str, label: str, meaning: str, **options: object) -> None:
    value = getattr(study, key)
    widgets.bound(st.number_input, label, key, value, lambda study, new: study.replace(**{key: new}), **options)
    st.caption(meaning)


def _literal_settings(setting: Callable[..., None]) -> None:
    setting(
        "tolerance",
        "Tolerance",
        "How much further than the closest fit the values may stray from your judgements, in total. Values usually "
        "run from 0 to 1, so 0.05 is a little. More tolerance gives wider, more cautious ranges.",
        min_value=0.0,
        step=0.01,
        format="%g",
    )
    setting(
        "card_floor",
        "Least worth of a blank card (card floor)",
        "As a share of the most that it could be worth. At 0 every weighting that fits counts. Near 1, only those "
        "that keep your cards furthest apart do, and the ranges narrow for no reason that you gave.",
        min_value=0.0,
        max_value=1.0,
        step=0.05,
        format="%g",
    )
