"""What every report states about how its result came about, so that a reader can question and repeat it."""

import numpy as np
import pandas as pd

from dor_core import __version__
from dor_core.analysis import Analysis
from dor_core.elicitation import Scoring
from dor_core.errors import DorError
from dor_core.findings.about import figures_of, grades, proved
from dor_core.findings.scope import judgements_of, terms, years_of
from dor_core.models import PiecewiseLinear
from dor_core.preparation.recipe import describe_preparation
from dor_core.study import Study
from dor_core.study.naming import with_codes
from dor_core.whatif import Comparison, differences, use_scenario
from dor_core.whatif.scenarios import find_scenario
from dor_core.wording import capital, counted, listed, percent

_SOURCE = "(Deck-of-cards-based Ordinal Regression, by Corrente, Greco and Zappalà)"


def method(study: Study) -> list[str]:
    """The method in a few paragraphs, with only what this study uses."""
    said = terms(study)
    shares = (
        f"Shares and likely ranks (stochastic multicriteria acceptability analysis) come from {_sample(study)}. The "
        "rank shown is the one under the sample's average, and the likely ranks hold in at least 95% of it. Ties "
        "share the better rank."
    )
    proofs = f"{proved(study)} The proofs cover every {said.any_weighting} (robust ordinal regression)."
    return [_origin(study), shares, f"{grades(study)} {proofs}", coverage(study)]


def _origin(study: Study) -> str:
    if not (judgements := judgements_of(study)):
        return (
            "Nobody chose the weights, and no judgement has been given. So every way of weighting the indicators "
            f"fits, and the results rest on the data alone {_SOURCE}."
        )
    kinds = listed((f"“{title}”" for title in dict.fromkeys(entry.title for entry in judgements)), 10)
    given = f"The weights were not set by hand. They follow from judgements, given as {kinds}."
    if study.inference == "fallible":
        reading = (
            "These are read as estimates: a weighting counts by how well it explains them, and how far they err is "
            "learnt from them. Statements of importance stay firm. This goes beyond the published method, which "
            f"takes each judgement as exactly right {_SOURCE}."
        )
    else:
        reading = (
            "These are taken as exactly right, and linear programs find every way of weighting the indicators that "
            f"fits them {_SOURCE}."
        )
    apart = " Each person's judgements are read alone, and the sample mixes theirs by each person's say."
    return f"{given} {reading}" + apart * bool(study.panel)


def _sample(study: Study) -> str:
    if study.inference == "fallible":
        return (
            "a sample in which a weighting comes up as often as it is plausible (a Bayesian posterior). Before any "
            "judgement, each pillar splits its weight at random among its parts"
        )
    if any(isinstance(entry, Scoring) for entry in judgements_of(study)):
        return (
            "a sample that is uniform over the weights together with the worth of a card and any deviations, and so "
            "not over the weightings alone: one that fits with a wider range of card values is drawn more often, and "
            "the same order entered in another way can give other shares"
        )
    return "a uniform sample of " + ("each person's weightings" if study.panel else "those weightings")


def coverage(study: Study) -> str:
    opening = f"The likely ranks show how much is left open{' by the judgements' * bool(judgements_of(study))}."
    if study.data_doubt:
        return (
            f"{opening} They also cover any filled values and stated errors, which are drawn anew with each weighting. "
            "They do not cover other errors in the data, the choice of indicators or the choice of model."
        )
    return f"{opening} They do not cover errors in the data, the choice of indicators or the choice of model."


def extent(analysis: Analysis) -> str:
    """'20 regions ranked on 9 indicators, with figures of 2019'."""
    study = analysis.study
    units = counted(len(analysis.overall.units), *study.noun)
    ranked = f"{units} ranked on {counted(len(study.criteria.leaves), 'indicator')}"
    return f"{ranked}, with {figures}" if (figures := figures_of(study)) else ranked


def titles(study: Study) -> dict[str, str]:
    return {node.name: node.title for node in study.criteria.walk()}


def facts(analysis: Analysis) -> dict[str, str]:
    study, convergence = analysis.study, analysis.convergence
    pieces = f", {counted(study.model.segments, 'piece')}" if isinstance(study.model, PiecewiseLinear) else ""
    draws = (
        f"{convergence.samples:,}, worth about {convergence.effective_samples:,.0f} independent ones. The standard "
        f"error of a share is at most {100 * convergence.monte_carlo_error:.1f} percentage points."
    )
    stated = {
        "Data": capital(figures_of(study)),
        "Model": f"{study.model.title}{pieces}. {study.model.summary}",
        **(_reading(analysis) if judgements_of(study) else {}),
        "Sampled weightings": draws if convergence.dimension else "Only one weighting fits.",
        "Seed": str(study.seed),
        "Version": f"DOR {__version__}",
        "Fingerprint of the study": with_codes(study).digest[:12],
    }
    return {name: text for name, text in stated.items() if text}


def _reading(analysis: Analysis) -> dict[str, str]:
    study, fit = analysis.study, analysis.fit
    if study.inference == "fallible":
        slip = f"About {fit.slip:.0%} of the spread among the {study.noun[1]}" if fit.slip else ""
        return {"Judgements": "Read as estimates", "Typical error of a judgement": slip}
    return {
        "Judgements": "Taken as exactly right",
        "Fit to the judgements": f"Total deviation {fit.error:.4g}, tolerance {fit.tolerance:g}",
        "Floor on a blank card's worth": percent(study.card_floor) if study.card_floor else "",
    }


def judgements(study: Study) -> list[tuple[str, str, list[str]]]:
    """For each judgement: the title of its node, its method, and its lines."""
    named = titles(study)
    return [(named[entry.criterion], entry.title, entry.describe(named)) for entry in study.preferences]


def treatment(study: Study) -> list[str]:
    lines = [*study.data.notes, *describe_preparation(study)]
    if study.data.set_aside:
        lines.append(f"Rows set aside when the table was read: {listed(study.data.set_aside, 50)}.")
    if unused := [entry.indicator.title for entry in study.dropped if entry.indicator.name in study.data.columns]:
        lines.append(f"Indicators not used: {listed(unused, 20)}.")
    return lines


def indicators(analysis: Analysis) -> pd.DataFrame:
    tree, prepared = analysis.study.criteria, analysis.prepared
    paths, named = tree.paths(), titles(analysis.study)
    table = {
        "Pillar": [" › ".join(named[name] for name in paths[leaf.name]) for leaf in tree.leaves],
        "Measured in": [leaf.unit or "" for leaf in tree.leaves],
        "Year": [years_of(analysis.study, leaf)[0] for leaf in tree.leaves],
        "Better": [leaf.direction for leaf in tree.leaves],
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
