"""What every report states about how its result came about, so that a reader can question and repeat it."""

import numpy as np
import pandas as pd

from dor_core import __version__
from dor_core.analysis import Analysis
from dor_core.elicitation import Scoring
from dor_core.errors import DorError
from dor_core.models import PiecewiseLinear
from dor_core.preparation.recipe import describe_preparation
from dor_core.study import Study
from dor_core.whatif import Comparison, differences, use_scenario
from dor_core.whatif.scenarios import find_scenario
from dor_core.wording import counted, listed, percent

_SOURCE = "(Deck-of-cards-based Ordinal Regression, by Corrente, Greco and Zappalà)"


def method(study: Study) -> list[str]:
    """The method in a few paragraphs, with only what this study uses."""
    judgements = [*study.judgements, *(entry for person in study.panel for entry in person.preferences)]
    if judgements:
        kinds = listed((f"“{title}”" for title in dict.fromkeys(entry.title for entry in judgements)), 10)
        origin = (
            f"Nobody chose the weights. Instead, judgements were given, as {kinds}. Linear programs then find every "
            f"way of weighting the indicators that fits those judgements {_SOURCE}."
        )
    else:
        origin = (
            "Nobody chose the weights, and no judgement has been given. So every way of weighting the indicators "
            f"fits, and the results rest on the data alone {_SOURCE}."
        )
    sampled = "a uniform sample of those weightings"
    if any(isinstance(entry, Scoring) for entry in judgements):
        sampled = (
            "a sample that is uniform over the weights together with the worth of a card and any deviations, and so "
            "not over the weightings alone: one that fits with a wider range of card values is drawn more often, and "
            "the same order entered in another way can give other shares"
        )
    return [
        origin,
        "“Surely” and “never” are proved for every weighting that fits (robust ordinal regression). Shares and likely "
        f"ranks (stochastic multicriteria acceptability analysis) come from {sampled}. The rank shown is the one under "
        "the sample's average, and the likely ranks hold in at least 95% of it. Ties share the better rank.",
        f"These ranges show how much is left open{' by the judgements' * bool(judgements)}. They do not cover errors "
        "in the data, the choice of indicators or the choice of model.",
    ]


def title_of(study: Study) -> str:
    return study.title or f"A ranking of {counted(len(study.data.alternatives), *study.noun)}"


def titles(study: Study) -> dict[str, str]:
    return {node.name: node.title for node in study.criteria.walk()}


def facts(analysis: Analysis) -> dict[str, str]:
    study, fit, convergence = analysis.study, analysis.fit, analysis.convergence
    pieces = f", {counted(study.model.segments, 'piece')}" if isinstance(study.model, PiecewiseLinear) else ""
    draws = (
        f"{convergence.samples:,}, worth about {convergence.effective_samples:,.0f} independent ones. The standard "
        f"error of a share is at most {100 * convergence.monte_carlo_error:.1f} percentage points."
    )
    floor = {"Floor on a blank card's worth": percent(study.card_floor)} if study.card_floor else {}
    return {
        "Model": f"{study.model.title}{pieces}. {study.model.summary}",
        "Fit to the judgements": f"Total deviation {fit.error:.4g}, tolerance {fit.tolerance:g}",
        **floor,
        "Sampled weightings": draws if convergence.dimension else "Only one weighting fits.",
        "Seed": str(study.seed),
        "Version": f"DOR {__version__}",
        "Fingerprint of the study": study.digest[:12],
    }


def judgements(study: Study) -> list[tuple[str, str, list[str]]]:
    """For each judgement: the title of its node, its method, and its lines."""
    named = titles(study)
    return [(named[entry.criterion], entry.title, entry.describe(named)) for entry in study.preferences]


def treatment(study: Study) -> list[str]:
    lines = [*study.data.notes, *describe_preparation(study)]
    if study.data.set_aside:
        lines.append(f"Rows set aside when the table was read: {listed(study.data.set_aside, 50)}.")
    if study.dropped:
        lines.append(f"Indicators not used: {listed((entry.indicator.title for entry in study.dropped), 50)}.")
    return lines


def indicators(analysis: Analysis) -> pd.DataFrame:
    tree, prepared = analysis.study.criteria, analysis.prepared
    paths, named = tree.paths(), titles(analysis.study)
    table = {
        "Pillar": [" › ".join(named[name] for name in paths[leaf.name]) for leaf in tree.leaves],
        "Measured in": [leaf.unit or "" for leaf in tree.leaves],
        "Year": [leaf.year or "" for leaf in tree.leaves],
        "Better": [leaf.better or "higher" for leaf in tree.leaves],
        "Lowest": prepared.raw.min().to_numpy(),
        "Highest": prepared.raw.max().to_numpy(),
        "Filled in": prepared.filled.sum().to_numpy(),
    }
    return pd.DataFrame(table, pd.Index([leaf.title for leaf in tree.leaves], name="Indicator"))


def filled_cells(analysis: Analysis) -> pd.DataFrame:
    """Each value that was missing, by unit, with what stands in for it."""
    raw, leaves = analysis.prepared.raw, analysis.study.criteria.leaves
    rows, columns = np.nonzero(analysis.prepared.filled.to_numpy())
    table = {"Indicator": [leaves[column].title for column in columns], "Filled in as": raw.to_numpy()[rows, columns]}
    return pd.DataFrame(table, raw.index[rows].rename(analysis.study.noun[0]))


def against_baseline(analysis: Analysis) -> tuple[list[str], Comparison | None]:
    """What differs from the pinned baseline, and the two results. A baseline without a result says why."""
    study = analysis.study
    if study.baseline is None or not (changes := differences(find_scenario(study, study.baseline), study)):
        return [], None
    try:
        comparison = Comparison(Analysis(use_scenario(study, study.baseline)), analysis)
        return [*changes, *comparison.doubts], comparison
    except DorError as error:
        return [*changes, f"The baseline has no result to compare with. {error}"], None
