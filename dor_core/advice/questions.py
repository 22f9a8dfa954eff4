"""The comparison whose answer would settle the most."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from dor_core import ties
from dor_core.analysis import Analysis
from dor_core.arrays import Floats, Integers
from dor_core.elicitation import Pairwise
from dor_core.study import Study
from dor_core.study.people import edit_person

_DRAWS = 1_000
_CANDIDATES = 3_000
_UNITS = 400
_ORDINARY_SLIP = 0.3


@dataclass(frozen=True)
class Question:
    """Which is better? `first` is, under `share_first` of the draws.

    `expected_narrowing` is the share by which the mean range of ranks should shrink, over both answers.
    """

    first: str
    second: str
    share_first: float
    expected_narrowing: float


def mean_rank_range(analysis: Analysis, node: str) -> float:
    """How many places lie between a unit's best and worst likely rank, on average."""
    ranking = analysis[node].ranking
    return float((ranking["rank_to"] - ranking["rank_from"]).mean())


def next_questions(analysis: Analysis, node: str, count: int = 3) -> list[Question]:
    """The most telling comparisons first, no unit twice. Empty once nothing is in doubt."""
    study, period = analysis.study, period_to_ask(analysis.study, node)
    units = analysis.prepared.in_period(period).values.index
    ranks = analysis[node].sampled_ranks.to_numpy()[:_DRAWS]
    features = analysis.draws.features(node, period)
    values = analysis.draws.weights[:_DRAWS] @ features.T
    judged_ranks = ties.rank(values, ties.scale_of(features))
    first, second = _candidates(judged_ranks)
    wins, losses = judged_ranks[:, first] < judged_ranks[:, second], judged_ranks[:, first] > judged_ranks[:, second]
    in_doubt = np.minimum(wins.mean(axis=0), losses.mean(axis=0)) >= 0.02
    # An estimate stays in doubt after it is given, but asking again would tell nothing new.
    answered = {frozenset(pair) for entry in _pairwise(study, node) for pair in entry.comparisons}
    names = units.to_numpy()
    in_doubt &= [frozenset(pair) not in answered for pair in zip(names[first], names[second], strict=True)]
    first, second, wins = first[in_doubt], second[in_doubt], wins[:, in_doubt]
    says_first = wins if study.inference == "literal" else _chance_of_saying(analysis, values, first, second)

    # The spread of each unit's rank after either answer, for all candidates in two matrix products.
    watched = ranks[:, np.linspace(0, ranks.shape[1] - 1, min(ranks.shape[1], _UNITS)).astype(int)]
    centred = watched - watched.mean(axis=0)
    spread = np.zeros(len(first))
    for side in (1.0 * says_first, 1.0 - says_first):
        weights = (side / side.sum(axis=0)).T
        variance = weights @ centred**2 - (weights @ centred) ** 2
        spread += side.mean(axis=0) * np.sqrt(np.maximum(variance, 0)).mean(axis=1)

    questions: list[Question] = []
    for best in np.argsort(spread, kind="stable"):
        pair = units[first[best]], units[second[best]]
        if not any(unit in (asked.first, asked.second) for asked in questions for unit in pair):
            narrowing = 1 - spread[best] / centred.std(axis=0).mean()
            questions.append(Question(*pair, float(wins[:, best].mean()), float(narrowing)))
        if len(questions) >= count:
            break
    return questions


def answer(study: Study, node: str, better: str, worse: str, *, person: str | None = None) -> Study:
    """The study with "`better` is better than `worse`" added on `node`, in place of any earlier answer on the two.

    It is the study's own judgement, or else that `person`'s.
    """
    if person is not None and not (study.organiser and study.organiser.name == person):
        own = study.replace(preferences=study.find_person(person).preferences, people=())
        return edit_person(study, person, preferences=answer(own, node, better, worse).preferences)
    earlier = next(iter(_pairwise(study, node)), None)
    kept = [pair for pair in earlier.comparisons if set(pair) != {better, worse}] if earlier else []
    content = {"criterion": node, "period": period_to_ask(study, node), "comparisons": [*kept, (better, worse)]}
    return study.with_preference(Pairwise.from_dict(content))


def period_to_ask(study: Study, node: str) -> str | None:
    """A node's answers are kept together, so they share a year."""
    return next((study.period_of(entry) for entry in _pairwise(study, node)), study.period_to_judge(node))


def _pairwise(study: Study, node: str) -> list[Pairwise]:
    return [entry for entry in study.preferences_on(node) if isinstance(entry, Pairwise)]


def _chance_of_saying(analysis: Analysis, values: Floats, first: Integers, second: Integers) -> Floats:
    """Draws by pairs: that a judge who errs calls the first better. A near tie is a toss, and so settles little."""
    error = (analysis.fit.slip or _ORDINARY_SLIP) * values.std(axis=1, keepdims=True) * np.sqrt(2)
    return ndtr((values[:, first] - values[:, second]) / np.maximum(error, 1e-300))


def _candidates(ranks: Integers) -> tuple[Integers, Integers]:
    """All pairs of a small field; of a large one, neighbours in the expected order, whose answer is most open."""
    order, count = np.argsort(ranks.mean(axis=0), kind="stable"), ranks.shape[1]
    steps = range(1, min(count, max(2, _CANDIDATES // count)))
    pairs = np.concatenate([np.column_stack([order[:-step], order[step:]]) for step in steps])
    pairs = pairs[:: max(1, len(pairs) // _CANDIDATES)]
    return pairs[:, 0], pairs[:, 1]
