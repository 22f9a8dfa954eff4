"""Indicators that fall where their neighbours rise, which is most often a direction set the wrong way.

It needs the scores alone, and takes gaps, so it can run before the first ranking.
"""

import numpy as np
import pandas as pd

from dor_core.arrays import Floats
from dor_core.audit.chance import beyond_chance
from dor_core.preparation import Prepared
from dor_core.study import Criterion
from dor_core.wording import capital

_OPPOSED = 0.4
_FEWEST_NEIGHBOURS = 2


def doubtful_directions(prepared: Prepared) -> pd.DataFrame:
    """By indicator, worst first: its rank `correlation` with the rest of the pillar that it goes `against`, and `text`.

    In a pillar of two, nothing says which one is wrong, so the next pillar up decides. A target has no direction.
    """
    tree, measured = prepared.study.criteria, prepared.values.mask(prepared.filled)
    ranks = measured.rank(pct=True)
    ranks, paths, found = ranks - ranks.mean(), tree.paths(), {}
    homes = {leaf.name: _home(tree, paths[leaf.name]) for leaf in tree.leaves}
    for home in tree.inner_nodes:
        names = [leaf.name for leaf in home.leaves if not leaf.best]
        if len(names) <= _FEWEST_NEIGHBOURS or not any(homes[name] is home for name in names):
            continue
        for place, correlation in _to_turn(ranks[names].to_numpy(), len(homes)).items():
            if homes[names[place]] is home:
                found[names[place]] = correlation, home.title, _text(prepared, home, names[place], correlation)
    table = pd.DataFrame(list(found.values()), list(found), ["correlation", "against", "text"])
    return table.sort_values("correlation", kind="stable")


def _home(tree: Criterion, pillars: tuple[str, ...]) -> Criterion:
    nearest_first = (tree.find(name) for name in reversed(pillars))
    return next((pillar for pillar in nearest_first if len(pillar.leaves) > _FEWEST_NEIGHBOURS), tree)


def _to_turn(ranks: Floats, tests: int) -> dict[int, float]:
    """The worst is turned first, or two wrong directions would hide each other and cast doubt on a right one."""
    known, turned, signs = ~np.isnan(ranks), np.nan_to_num(ranks), np.ones(ranks.shape[1])
    needed = np.maximum(_OPPOSED, beyond_chance(known.sum(axis=0), tests))
    for _ in signs:
        margins = np.where(signs > 0, _with_the_rest(turned * signs, known) + needed, np.inf)
        if margins.min() > 0:
            break
        signs[margins.argmin()] = -1
    correlations = _with_the_rest(turned * signs, known) * signs
    still_opposed = np.flatnonzero((signs < 0) & (correlations <= -needed)).tolist()
    return {place: float(correlations[place]) for place in still_opposed}


def _with_the_rest(centred: Floats, known: np.ndarray) -> Floats:
    rest = (centred.sum(axis=1, keepdims=True) - centred) * known
    rest = (rest - rest.sum(axis=0) / np.maximum(known.sum(axis=0), 1)) * known
    sizes = np.linalg.norm(centred, axis=0) * np.linalg.norm(rest, axis=0)
    return (centred * rest).sum(axis=0) / np.maximum(sizes, 1e-9)


def _text(prepared: Prepared, home: Criterion, name: str, correlation: float) -> str:
    study, leaf = prepared.study, home.find(name)
    others = "the other indicators" if home is study.criteria else f"the rest of {home.title}"
    return (
        f"{capital(study.noun[1])} that score well on {leaf.title} tend to score badly on {others} "
        f"(correlation {correlation:.2f})."
    )
