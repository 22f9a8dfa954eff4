"""What each way to judge says of the reference values: counted gaps, orders, single leads and ties."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.linalg import helmert

from dor_core.arrays import Floats
from dor_core.elicitation import Cards, Examples, Importance, Judgement, Scale, Scoring
from dor_core.elicitation.macbeth import MacbethConflict
from dor_core.fallible.likelihood import Comparisons, CountedGaps, Counts, Leads, Orders, Term
from dor_core.fallible.references import Reference
from dor_core.program.problem import Problem

_STEPS_OF_SCORES = 20
"""Scores are taken to be as fine as a deck of this many steps."""
_UNFORESEEN = 0.5
"""In spreads: about how far a reference may lie from where equal weights put it."""


def estimated_scale(entry: Scoring) -> Scale:
    """The entry's scale without its gap to zero, which people place badly. It exists however the answers clash."""
    try:
        scale = entry.to_scale()
    except MacbethConflict as conflict:
        units, answers = entry.units(), conflict.judgement.comparisons
        pairs = np.array([[(unit == better) - (unit == worse) for unit in units] for better, worse, _ in answers])
        scores = np.linalg.lstsq(pairs, [grade for *_, grade in answers])[0].round(9)
        return Scale.from_scores(dict(zip(units, (scores - scores.min()).tolist(), strict=True)), has_zero=False)
    return replace(scale, gaps=scale.gaps[: len(scale.levels) - 1])


def step_ranges(entry: Scoring, scale: Scale) -> Floats:
    """For each gap, the fewest and the most steps that round to what was said. Any gap may be called zero cards."""
    gaps = np.array(scale.gaps, dtype=float).reshape(-1, 2)
    if isinstance(entry, Cards):
        return np.column_stack([np.where(gaps[:, 0] > 1, gaps[:, 0] - 0.5, 0), gaps[:, 1] + 0.5])
    return gaps * _STEPS_OF_SCORES / gaps[:, 0].sum() + [-0.5, 0.5] if len(gaps) else gaps


class Evidence:
    """Rows run over the `references`, and then over one unknown threshold between each two classes of examples."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._judgements = [entry for entry in problem.study.judgements if not isinstance(entry, Importance)]
        self.references = list(dict.fromkeys(each for entry in self._judgements for each in self._references(entry)))
        self.thresholds = sum(len(entry.groups) - 1 for entry in self._judgements if isinstance(entry, Examples))
        self._places = {reference: place for place, reference in enumerate(self.references)}
        self._width = len(self.references) + self.thresholds

    def terms(self, typical: Floats) -> list[Term]:
        """`typical` has the references' values under the mean weights. It gives the rough size of a card."""
        self._typical, self._next_threshold = np.pad(typical, (0, self.thresholds)), len(self.references)
        self._counted: list[CountedGaps] = []
        self._orders: list[Leads] = []
        self._leads: list[Leads] = []
        self._level = [np.empty((0, self._width))]
        for entry in self._judgements:
            if isinstance(entry, Scoring):
                self._read_deck(entry)
            elif isinstance(entry, Examples):
                self._read_examples(entry)
            else:
                conditions = (each for stated in self._problem.stated(entry) for each in stated.claim.conditions)
                self._compare([self._row(entry, condition.values) for condition in conditions])
        terms: list[Term] = [Counts(self._counted)] if self._counted else []
        terms += [Orders(self._orders)] if self._orders else []
        if len(level := np.vstack(self._level)) or self._leads:
            rows = np.vstack([level[:0], *(leads.rows for leads in self._leads)])
            least = np.concatenate([np.empty(0), *(leads.least for leads in self._leads)])
            terms.append(Comparisons(Leads(rows, least), level))
        return terms

    def _references(self, entry: Judgement) -> Iterator[Reference]:
        field = entry.criterion, self._problem.study.period_of(entry)
        yield from (Reference(field, unit) for unit in entry.units())
        if isinstance(entry, Examples):
            yield Reference(field, None)
        if isinstance(entry, Cards) and entry.reading == "ratios":
            yield from (Reference(field, unit, is_log=True) for unit in entry.units())

    def _row(self, entry: Judgement, factors: Mapping[str, float] | None, *, logs: bool = False) -> Floats:
        """With no factors, the row of the field's mean."""
        row, field = np.zeros(self._width), (entry.criterion, self._problem.study.period_of(entry))
        for unit, factor in [(None, 1.0)] if factors is None else factors.items():
            row[self._places[Reference(field, unit, logs)]] += factor
        return row

    def _levels(self, entry: Scoring, scale: Scale, *, logs: bool = False) -> Floats:
        return np.array([self._row(entry, dict.fromkeys(level, 1 / len(level)), logs=logs) for level in scale.levels])

    def _compare(self, rows: list[Floats], *, level: bool = False, logs_at: float = 1.0) -> None:
        """A row that names more units gathers more errors, so each is scaled to those of two."""
        scaled = [row * np.sqrt(2) * logs_at / np.linalg.norm(row) for row in rows if row.any()]
        if scaled and level:
            self._level.append(np.array(scaled))
        elif scaled:
            self._leads.append(Leads(np.array(scaled), np.zeros(len(scaled))))

    def _read_deck(self, entry: Scoring) -> None:
        scale = estimated_scale(entry)
        for tied in scale.levels:
            contrasts = (dict(zip(tied, contrast, strict=True)) for contrast in helmert(len(tied)))
            self._compare([self._row(entry, contrast) for contrast in contrasts], level=True)
        if not scale.gaps:
            return
        gaps = -np.diff(self._levels(entry, scale), axis=0)
        if scale.reading == "cardinal":
            self._read_counts(gaps, *step_ranges(entry, scale).T)
            return
        self._read_order(Leads(gaps, np.zeros(len(gaps))))
        height = 1.0
        if scale.reading == "ratios":
            # Near a value h, an error e in the value is an error e/h in its log.
            height = max(float(np.mean(self._levels(entry, scale) @ self._typical)), 1.0)
            gaps = -np.diff(self._levels(entry, scale, logs=True), axis=0)
        self._compare([gaps[more] - gaps[fewer] for more, fewer in scale.larger_gaps()], logs_at=height)
        self._compare([gaps[one] - gaps[other] for one, other in scale.equal_gaps()], level=True, logs_at=height)

    def _read_counts(self, gaps: Floats, fewest: Floats, most: Floats) -> None:
        is_counted = np.isfinite(most)
        steps = np.where(is_counted, (fewest + most) / 2, 2 * np.maximum(fewest, 1))
        if is_counted.sum() < 2:
            # One count alone has nothing to be in proportion to.
            least = np.where(is_counted | (len(gaps) == 1), 0, fewest) * self._card(gaps, steps)
            self._read_order(Leads(gaps, least))
            return
        card = self._card(gaps[is_counted], steps[is_counted])
        blur = card * (most - fewest)[is_counted] / np.sqrt(12)
        self._counted.append(CountedGaps(gaps[is_counted], steps[is_counted], blur))
        self._read_order(Leads(gaps[~is_counted], card * fewest[~is_counted]))

    def _card(self, gaps: Floats, steps: Floats) -> float:
        """About how many spreads one step is worth."""
        precision, typical = np.linalg.inv(gaps @ gaps.T), gaps @ self._typical
        return float(
            np.sqrt((typical @ precision @ typical + len(gaps) * _UNFORESEEN**2) / (steps @ precision @ steps))
        )

    def _read_order(self, leads: Leads) -> None:
        if len(leads.rows):
            (self._orders if len(leads.rows) > 1 else self._leads).append(leads)

    def _read_examples(self, entry: Examples) -> None:
        """Each example meets the thresholds of its class, so it counts once however many others there are."""
        for upper, lower in pairwise(entry.order()):
            threshold = self._row(entry, None)
            threshold[self._next_threshold] = 1
            self._next_threshold += 1
            rows = [self._row(entry, {unit: 1}) - threshold for unit in upper]
            rows += [threshold - self._row(entry, {unit: 1}) for unit in lower]
            self._leads.append(Leads(np.sqrt(2) * np.array(rows), np.zeros(len(rows))))
