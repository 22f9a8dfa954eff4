"""The classes on one node: another count over the draws, and another question to the compatible sets."""

import time
from collections.abc import Iterator
from functools import reduce

import numpy as np
import pandas as pd

from dor_core import progress, ties
from dor_core.analysis.engine import Engine
from dor_core.analysis.mirrors import with_mirrors_level
from dor_core.analysis.panel import Panel
from dor_core.arrays import Flags, Floats, Integers
from dor_core.errors import DorError, suggest
from dor_core.lazy import lazy
from dor_core.robust import classes as proving
from dor_core.smaa import classing
from dor_core.study import Classes

SETTLED = 0.95
"""A unit is borderline unless this share of the draws puts it in its class."""
SECONDS = 20.0
_USUAL_SLIP = 0.3
_DRAWS_AT_ONCE = 2_000


class NodeClasses:
    """Tables are by unit, for the year in view unless a period is given. Treat them as read-only."""

    def __init__(self, engine: Engine, definition: Classes) -> None:
        self.definition, self.names, self.node = definition, definition.names, definition.criterion
        self._engine, self._problem = engine, engine.problem
        self.is_overall = self.node == self._problem.study.criteria.name
        self._active = self._problem.active(self.node)
        self._tie = ties.TIE * ties.scale_of(self._problem.features(self.node))
        self._counted: dict[str | None, tuple[pd.Series, pd.DataFrame]] = {}

    def place_of(self, name: str) -> int:
        if name not in self.names:
            raise DorError(f"'{name}' is not a class on '{self.node}'. {suggest(name, self.names)}")
        return self.names.index(name)

    def assigned(self, period: str | None = None) -> pd.Series:
        """The class under the barycenter, and the mean thresholds."""
        return self._count(period)[0]

    def acceptability(self, period: str | None = None) -> pd.DataFrame:
        """The share of the draws that put each unit (rows) in each class (columns)."""
        return self._count(period)[1]

    def table(self, period: str | None = None) -> pd.DataFrame:
        """Best first: the `class` and its `chance`, the likeliest `other` class and its `other_chance`, the `score`,
        and whether the unit is `borderline`."""
        assigned, chances = self._count(period)
        is_own = assigned.to_numpy()[:, None] == np.array(self.names)
        chance, others = chances.to_numpy()[is_own], chances.mask(is_own, -1.0)
        table = {
            "class": assigned,
            "chance": chance,
            "other": others.idxmax(axis=1).where(others.max(axis=1) > 0),
            "other_chance": others.max(axis=1),
            "score": self._mean_values(period) * self._to_share,
            "borderline": chance < SETTLED,
        }
        return pd.DataFrame(table).sort_values("score", ascending=False, kind="stable")

    @property
    def possible(self) -> pd.DataFrame:
        """Whether some compatible function puts the unit (rows) in the class (columns). What is False is proved."""
        return pd.DataFrame(self._proved[0], self._problem.units, list(self.names))

    @property
    def undecided(self) -> pd.Index:
        """The units for which time ran out, so that a class called possible may be out of reach."""
        return self._problem.units[self._proved[1]]

    @property
    def can_be_proved(self) -> bool:
        """Examples fix the thresholds only for someone who is held to them to the letter."""
        study = self._problem.study
        return not self.definition.units() or (study.inference == "literal" and not study.panel)

    @lazy
    def thresholds(self) -> Floats:
        """Draws by thresholds, falling, in the solver's units. Classes by size have none."""
        weights = self._engine.draws.weights
        if self.definition.rule == "cutoffs":
            return weights @ self._cutoff_rows.T
        random, firsts = np.random.default_rng(self._problem.study.seed), range(0, len(weights), _DRAWS_AT_ONCE)
        return np.concatenate([self._draw_thresholds(weights[at : at + _DRAWS_AT_ONCE], random) for at in firsts])

    def threshold_table(self) -> pd.DataFrame:
        """The lower end of each class but the last, as a share of the node's weight: `score`, `low` and `high`."""
        shares = self.thresholds[self._counting] / self._node_weights[self._counting, None] * self._problem.unit
        low, high = np.quantile(shares, [0.025, 0.975], axis=0)
        table = {"score": self.thresholds.mean(axis=0) * self._to_share, "low": low, "high": high}
        return pd.DataFrame(table, list(self.names[:-1]))

    def moves(self, since: str, until: str | None = None) -> pd.DataFrame:
        """For the units of both years: the class `before` and `after`, and the shares `up` and `down` of the draws."""
        before, after = self.assigned(since), self.assigned(until)
        units = after.index[after.index.isin(before.index)]
        earlier, later = (
            np.concatenate([*self._sampled(period)])[:, side.index.get_indexer(units)]
            for period, side in ((since, before), (until, after))
        )
        shares = {"up": (later < earlier).mean(axis=0), "down": (later > earlier).mean(axis=0)}
        return pd.DataFrame({"before": before[units], "after": after[units], **shares})

    def overruled(self) -> pd.DataFrame:
        """The examples that do not come out, in the year they were judged, in the class `given` but the one `found`."""
        given, period = self._given if self.definition.units() else ({}, None)
        found = self.assigned(period)
        rows = {unit: (self.names[place], found[unit]) for unit, place in given.items()}
        table = pd.DataFrame(list(rows.values()), list(rows), ["given", "found"])
        return table[table.given != table.found]

    def without_examples(self) -> list[str]:
        """Of classes by example or by dividers, those that were given no unit."""
        if not self.definition.units():
            return []
        return [name for place, name in enumerate(self.names) if place not in self._given[0].values()]

    def sizes(self, period: str | None = None) -> list[int]:
        return self.definition.sizes_for(len(self._problem.scores(period=period)))

    def has_room(self, period: str | None = None) -> bool:
        """False for a year that ranks fewer units than the classes of fixed size take."""
        return self.definition.fits(len(self._problem.scores(period=period)))

    def tied_across(self) -> list[pd.Index]:
        """Of classes by size, each set of units that share a rank although a class ends among them."""
        if not self.definition.sizes:
            return []
        ranks = pd.Series(self._ranks(None), self._problem.units)
        ends = np.cumsum(self.sizes()[:-1])
        level = ((rank, units.index) for rank, units in ranks.groupby(ranks))
        return [units for rank, units in level if ((rank <= ends) & (ends < rank + len(units) - 1)).any()]

    def counts_over_time(self) -> pd.DataFrame:
        """Periods by classes: how many units the barycenter puts in each. It is for classes with thresholds."""
        history, cutoffs = self._problem.prepared.history, self.thresholds.mean(axis=0)
        rows = {
            period: np.bincount(
                classing.by_cutoffs(self._mean_values(period), cutoffs, self._tie), minlength=len(self.names)
            )
            for period in (history.periods if history else ())
        }
        return pd.DataFrame(list(rows.values()), list(rows), list(self.names))

    def chances_of(self, places: Integers) -> pd.Series:
        """The share of the draws in each class, given one unit's class under each."""
        counts = np.bincount(places[self._counting], minlength=len(self.names))
        return pd.Series(counts / counts.sum(), list(self.names))

    def _count(self, period: str | None) -> tuple[pd.Series, pd.DataFrame]:
        period = period or self._problem.prepared.period
        if period not in self._counted:
            units = self._problem.prepared.in_period(period).values.index
            counts = self._tally(period)
            if self.definition.sizes:
                places = classing.by_sizes(self._ranks(period), self.sizes(period))
            else:
                places = classing.by_cutoffs(self._mean_values(period), self.thresholds.mean(axis=0), self._tie)
            assigned = pd.Series(np.array(self.names, dtype=object)[places], units)
            self._counted[period] = assigned, pd.DataFrame(counts / self._counting.sum(), units, list(self.names))
        return self._counted[period]

    def _tally(self, period: str | None, features: Floats | None = None) -> Integers:
        """Units by classes: how many draws put each there."""
        counts = (classing.count_classes(block, len(self.names)) for block in self._sampled(period, features))
        return reduce(np.add, counts)

    def _sampled(self, period: str | None, features: Floats | None = None) -> Iterator[Integers]:
        """Draws by units, a few draws at a time."""
        for draws, values in self._engine.draws.blocks(self.node, features, period):
            progress.report("Classing under each weighting", draws.start / len(self._counting))
            thresholds = None if self.definition.sizes else self.thresholds[draws]
            yield self._classed(values, thresholds)[self._counting[draws]].astype(np.int8)

    def _classed(self, values: Floats, thresholds: Floats | None) -> Integers:
        if thresholds is None:
            ranks = ties.rank(values, self._tie / ties.TIE)
            return classing.by_sizes(ranks, self.definition.sizes_for(values.shape[-1]))
        return classing.by_cutoffs(values, thresholds, self._tie)

    def _ranks(self, period: str | None) -> Integers:
        """By the barycenter, with ties as in the year's own ranking."""
        draws = self._engine.draws
        features = draws.features(self.node, period)
        return ties.rank(with_mirrors_level(features @ draws.barycenter, features, draws), ties.scale_of(features))

    def _mean_values(self, period: str | None) -> Floats:
        return self._engine.draws.features(self.node, period) @ self._engine.draws.barycenter

    @lazy
    def _node_weights(self) -> Floats:
        return self._engine.draws.weights @ self._active

    @lazy
    def _counting(self) -> Flags:
        """A draw that gives the node no weight leaves all units level, and says nothing of their classes."""
        if not (counting := self._node_weights > ties.TIE).any():
            title = self._problem.study.criteria.find(self.node).title
            raise DorError(f"The judgements leave {title} no weight, so it has no classes. Ease them, or remove these.")
        return counting

    @property
    def _to_share(self) -> float:
        return self._problem.unit / float(self._node_weights.mean())

    @property
    def _cutoff_rows(self) -> Floats:
        return np.outer(self.definition.cutoffs or (), self._active) / self._problem.unit

    @lazy
    def _given(self) -> tuple[dict[str, int], str | None]:
        """The class of each example, and the year in which they were judged."""
        definition, study = self.definition, self._problem.study
        if examples := definition.examples:
            places = {unit: self.names.index(name) for unit, name in examples.items()}
            return places, definition.period or study.data.period
        if deck := definition.deck_among(study.preferences):
            return definition.divided(deck), study.period_of(deck)
        title = study.criteria.find(self.node).title
        raise DorError(f"No deck on {title} holds the cards that the dividers lay under. Lay the dividers again.")

    @lazy
    def _examples(self) -> tuple[Floats, Integers]:
        """Their features and their classes."""
        places, period = self._given
        return self._problem.features(self.node, list(places), period), np.array([*places.values()])

    @lazy
    def _ends(self) -> Floats:
        """The features of a unit with the worst value of all years on every indicator, and of one with the best."""
        problem, spanned = self._problem, self._problem.prepared.all_values
        ends = np.array([spanned.min(), spanned.max()])
        return problem.model.features(ends, problem.members(self.node)) / problem.unit

    @lazy
    def _slip(self) -> float:
        """The error that was learnt of whoever gave the examples, so that those who contradict themselves fix less."""
        judge: Engine | None = self._engine
        if isinstance(judge, Panel):
            organiser = self._problem.study.organiser
            judge = judge.people[organiser.name].engine if organiser and organiser.name in judge.shares else None
        return (judge and judge.fit.slip) or _USUAL_SLIP

    def _draw_thresholds(self, weights: Floats, random: np.random.Generator) -> Floats:
        (features, classes), period = self._examples, self._given[1]
        room = 1000 * self._tie
        ends, slips = weights @ self._ends.T + [-room, room], None
        if self._problem.study.inference == "fallible":
            field = self._problem.features(self.node, period=period)
            slips = self._slip * (weights @ field.T).std(axis=1) + room
        return classing.draw_thresholds(weights @ features.T, classes, len(self.names), ends, random, slips)

    @lazy
    def _proved(self) -> tuple[Flags, Flags]:
        features, rule = self._problem.features(self.node), self.definition.rule
        undecided = np.zeros(len(features), dtype=bool)
        if not self.can_be_proved:
            return np.ones((len(features), len(self.names)), dtype=bool), undecided
        # On the data as given, each draw is a compatible function and so a witness.
        possible = self._tally(None, features) > 0
        deadline = time.monotonic() + SECONDS
        for polytope in self._engine.proofs.sets:
            asked = polytope, features, self._active
            if rule == "sizes":
                possible, late = proving.possible_by_rank(*asked, self.sizes(), possible, deadline)
                undecided |= late
            elif rule == "cutoffs":
                possible = proving.possible_by_conditions(*asked, proving.between_cutoffs(self._cutoff_rows), possible)
            else:
                conditions = proving.between_examples(*self._examples)
                possible = proving.possible_by_conditions(*asked, conditions, possible)
        return possible, undecided
