"""One unit's sources of doubt side by side: the ranks that each allows while the others are held still."""

import numpy as np
import pandas as pd

from dor_core import progress, ties
from dor_core.analysis import Analysis
from dor_core.analysis.draws import Draws
from dor_core.analysis.gains import gains_from
from dor_core.arrays import Floats, Integers
from dor_core.audit.choices import choices
from dor_core.doubt import Doubt, doubt_about
from dor_core.errors import DorError
from dor_core.findings.memory import remembered
from dor_core.findings.scope import judgements_of
from dor_core.formula.index import drawn_ranks
from dor_core.smaa.indices import rank_range
from dor_core.study import Study

_MOST_DRAWS, _BLOCK_CELLS = 2_000, 200_000


def source_titles(study: Study) -> dict[str, str]:
    return {
        "judgements": "What the judgements leave open" if judgements_of(study) else "The choice of weights",
        "disagreement": "Disagreement between people",
        "data": "Gaps and errors in the data",
        "method": "Choices of method",
    }


def sources_of_doubt(analysis: Analysis, unit: str) -> pd.DataFrame:
    """By key of `source_titles`: `rank_from` and `rank_to`. A source that the study does not have is not listed."""
    analysis.overall.among([unit])
    if unit not in choices(analysis, omissions=False).units.index:
        raise DorError(f"The formula has no value to count for {unit}, so it has no rank. Choose another.")
    ranges = {source: table.loc[unit].to_numpy() for source, table in ranges_by_source(analysis).items()}
    return pd.DataFrame.from_dict(ranges, "index", columns=["rank_from", "rank_to"])


@remembered
def ranges_by_source(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """For all units. Judgements and data give 95% ranges; people and methods the best and the worst of their ranks."""
    draws, root = analysis.draws, analysis.overall.name
    features, weights = draws.features(root), draws.weights[:_MOST_DRAWS]
    ends = {}
    if panel := analysis.panel:
        means = np.array([panel.people[name].draws.barycenter for name in panel.shares.index])
        # Each person's draws are moved to the panel's mean, which takes the disagreement out of them.
        ends["judgements"] = rank_range(
            _ranks(weights - means[panel.owners[:_MOST_DRAWS]] + draws.barycenter, features)
        )
        by_person = _ranks(means, features)
        ends["disagreement"] = by_person.min(axis=0), by_person.max(axis=0)
    elif draws.doubt:
        ends["judgements"] = rank_range(_ranks(weights, features))
    else:
        likely = analysis.overall.ranking.loc[analysis.overall.units]
        ends["judgements"] = likely["rank_from"].to_numpy(), likely["rank_to"].to_numpy()
    doubt = doubt_about(analysis.prepared)
    if doubt and doubt.cells():
        study = analysis.study
        drawn = (
            drawn_ranks(study, analysis.prepared, doubt) if study.formula else _at_barycenter(analysis, draws, doubt)
        )
        ends["data"] = rank_range(drawn)
    tables = {source: pd.DataFrame(np.transpose(pair), analysis.overall.units) for source, pair in ends.items()}
    tables["method"] = choices(analysis, omissions=False).units[["method_from", "method_to"]]
    return {source: table.set_axis(["rank_from", "rank_to"], axis=1).astype(int) for source, table in tables.items()}


def typical_widths(analysis: Analysis) -> dict[str, int]:
    """By source, widest first: how many places the median unit's range covers."""
    widths = {
        source: typical_width(ends["rank_from"], ends["rank_to"]) for source, ends in ranges_by_source(analysis).items()
    }
    return dict(sorted(widths.items(), key=lambda entry: -entry[1]))


def typical_width(first: pd.Series, last: pd.Series) -> int:
    return int((last - first + 1).quantile(0.5, "higher"))


def _blocks(count: int, features: Floats) -> range:
    return range(0, count, max(1, _BLOCK_CELLS // max(features.shape)))


def _ranks(weights: Floats, features: Floats) -> Integers:
    firsts, ranks = _blocks(len(weights), features), []
    for first in firsts:
        progress.report("Ranking under each weighting", first / len(weights))
        ranks.append(ties.rank(weights[first : first + firsts.step] @ features.T, ties.scale_of(features)))
    return np.concatenate(ranks)


def _at_barycenter(analysis: Analysis, draws: Draws, doubt: Doubt) -> Integers:
    problem = analysis.problem
    best, members = doubt.best(problem.values), problem.members(analysis.overall.name)
    features, count = problem.model.features(best, members), min(doubt.count, _MOST_DRAWS)
    firsts, ranks = _blocks(count, features), []
    for first in firsts:
        progress.report("Ranking on each drawn table", first / count)
        weights = np.tile(draws.barycenter, (min(firsts.step, count - first), 1))
        gains = gains_from(doubt.cells(), problem.model, members, best, weights, first)
        ranks.append(ties.rank(features @ draws.barycenter + gains, ties.scale_of(features)))
    return np.concatenate(ranks)
