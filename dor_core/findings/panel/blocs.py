"""Parts of a panel side by side: the groups that the organiser named, and the camps that the answers show."""

from dataclasses import dataclass, replace
from string import ascii_uppercase

import numpy as np
import pandas as pd

from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.findings.memory import remembered
from dor_core.findings.panel.spread import Views, importance_by_person, in_order, panel_of, views
from dor_core.findings.scope import results_on

_SHUFFLES = 499


@dataclass(frozen=True, eq=False)
class Blocs:
    members: dict[str, tuple[str, ...]]
    """The largest first. Some people may be in none."""
    rankings: dict[str, pd.DataFrame]
    """Each one's own ranking, with the columns of `NodeAnalysis.ranking`."""
    importance: pd.DataFrame
    """Blocs by the node's children: the mean share that their people give each."""
    explained: float
    """The share of their people's disagreement that lies between the blocs."""
    by_chance: float
    """How often shuffled labels explain as much. It says nothing of camps, which were chosen to differ."""

    @property
    def ranks(self) -> pd.DataFrame:
        """Units by blocs."""
        return pd.DataFrame({name: ranking["rank"] for name, ranking in self.rankings.items()})

    @property
    def distance(self) -> pd.Series:
        """By unit, the places between the blocs that put it highest and lowest, largest first."""
        ranks = self.ranks
        return (ranks.max(axis=1) - ranks.min(axis=1)).sort_values(ascending=False, kind="stable")

    def renamed(self, labels: dict[str, str]) -> "Blocs":
        return replace(
            self,
            members={labels.get(bloc, bloc): names for bloc, names in self.members.items()},
            rankings={labels.get(bloc, bloc): ranking for bloc, ranking in self.rankings.items()},
            importance=self.importance.rename(index=labels),
        )


@remembered
def groups(analysis: Analysis, node: str | None = None) -> Blocs | None:
    """None unless the people who count are in two groups or more."""
    panel, members = panel_of(analysis), dict[str, list[str]]()
    for name in panel.shares.index:
        if group := panel.members[name].group:
            members.setdefault(group, []).append(name)
    return _compare(analysis, node, members) if len(members) > 1 else None


def camps(analysis: Analysis, node: str | None = None) -> Blocs | None:
    """People whose scores for the units are alike, and unlike the others'. None if there are no clear camps."""
    return _camps(analysis, node)[0]


@remembered
def _camps(analysis: Analysis, node: str | None) -> tuple[Blocs | None]:
    """In a tuple, so that the absence of camps is remembered too."""
    from dor_core.findings.panel.clustering import find_camps  # SciPy's clustering is slow to import.

    seen = views(analysis, node)
    labels = find_camps(_standardised(seen.value)) if seen.disagreement else None
    if labels is None:
        return (None,)
    found = sorted((list(seen.value.index[labels == camp]) for camp in range(labels.max() + 1)), key=len, reverse=True)
    blocs = _compare(analysis, node, {f"Camp {ascii_uppercase[place]}": names for place, names in enumerate(found)})
    return (blocs if _differ_beyond_doubt(blocs, seen) else None,)


def _standardised(values: pd.DataFrame) -> np.ndarray:
    """Each person's scores with mean 0 and spread 1, so that only their order and their gaps count."""
    centred = values.to_numpy() - values.to_numpy().mean(axis=1, keepdims=True)
    spread = centred.std(axis=1, keepdims=True)
    return np.divide(centred, spread, out=np.zeros_like(centred), where=spread > 1e-9 * spread.max())


def _differ_beyond_doubt(blocs: Blocs, seen: Views) -> bool:
    """People who lay nearly the same cards cluster too. Camps must put some unit further apart than people's doubt."""
    means = pd.DataFrame({name: ranking["expected_rank"] for name, ranking in blocs.rankings.items()})
    apart = means.max(axis=1) - means.min(axis=1)
    return bool(blocs.distance.any() and (apart.loc[seen.within.index] > np.maximum(seen.within**0.5, 1 / 2)).any())


def _compare(analysis: Analysis, node: str | None, members: dict[str, list[str]]) -> Blocs:
    panel, results = panel_of(analysis), results_on(analysis, node)
    members = dict(sorted(members.items(), key=lambda bloc: (-len(bloc[1]), bloc[0])))
    rankings = {bloc: NodeAnalysis(panel.among(names), results.name).ranking for bloc, names in members.items()}
    bloc_of = pd.Series({name: bloc for bloc, names in members.items() for name in names})
    given = importance_by_person(analysis, node)
    say = panel.shares[given.index]
    importance = given.mul(say, axis=0).groupby(bloc_of).sum().div(say.groupby(bloc_of).sum(), axis=0)
    return Blocs(
        {bloc: tuple(in_order(analysis, names)) for bloc, names in members.items()},
        {bloc: ranking.loc[results.ranking.index] for bloc, ranking in rankings.items()},
        importance.reindex(list(members)),
        *_explained(views(analysis, node), bloc_of),
    )


def _explained(seen: Views, bloc_of: pd.Series) -> tuple[float, float]:
    """The share of the variance in people's expected ranks that lies between blocs, and its permutation p-value."""
    say = seen.shares[bloc_of.index].to_numpy()
    ranks = seen.expected_rank.loc[bloc_of.index].to_numpy()
    centred = ranks - say @ ranks / say.sum()
    products = centred @ centred.T
    if (total := say @ products.diagonal()) < 1e-12:
        return 0.0, 1.0
    belongs = pd.get_dummies(bloc_of).to_numpy()

    def between(belongs: np.ndarray) -> float:
        says = belongs * say[:, None]
        return float(((says * (products @ says)).sum(axis=0) / says.sum(axis=0)).sum() / total)

    observed, random = between(belongs), np.random.default_rng(0)
    as_large = sum(between(random.permutation(belongs)) >= observed - 1e-12 for _ in range(_SHUFFLES))
    return observed, (as_large + 1) / (_SHUFFLES + 1)
