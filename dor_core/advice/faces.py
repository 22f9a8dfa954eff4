"""What a card shows: a unit's standing on each part of the level that is being judged."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dor_core.arrays import Flags, Floats
from dor_core.errors import DorError
from dor_core.preparation.prepared import Prepared, draft, measured
from dor_core.study import Criterion, Study
from dor_core.wording import amount

_MOST_COLUMNS = 16
_TELLING_COLUMNS = 12


class Figure(NamedTuple):
    text: str
    standing: float | None
    """From 0 for the worst of all units to 1 for the best. None where that is not known."""
    is_filled: bool = False


class Line(NamedTuple):
    """One pillar or indicator, with a figure for each unit."""

    title: str
    measure: str
    figures: list[Figure]
    pillar: str = ""


@dataclass(frozen=True)
class Faces:
    units: list[str]
    parts: list[Line]
    """What fits on a card."""
    indicators: list[Line]
    legend: str
    period: str | None
    noun: str


def card_faces(
    study: Study, node: str, units: Sequence[str], period: str | None = None, prepared: Prepared | None = None
) -> Faces:
    """It needs no analysis, and works on unfinished data. By default the figures are those of the year in view."""
    level, units = study.criteria.find(node), list(units)
    table = _Table(study, level, units, period, prepared)
    children, paths = level.children or (), level.paths()
    titles = {part.name: part.title for part in level.inner_nodes}
    indicators = {
        leaf.name: table.indicator(leaf, pillar=" › ".join(titles[name] for name in paths[leaf.name]))
        for leaf in level.leaves
    }
    parts = [table.pillar(child) if child.children else indicators[child.name] for child in children]
    legend = ""
    if any(child.children for child in children):
        legend += " A pillar is the plain average of its indicators, from 0 (the worst) to 100."
    if len(parts) > _MOST_COLUMNS:
        legend += f" Of the {len(parts)}, these are the {_TELLING_COLUMNS} on which your cards differ most."
        parts = _most_telling(parts)
    return Faces(units, parts, list(indicators.values()), legend.strip(), _year(study, level, period), study.noun[0])


class Standings:
    """Where every unit stands on any part of a level, from 0 to 1. Within a pillar, each child counts the same."""

    def __init__(self, prepared: Prepared, level: Criterion) -> None:
        names = [leaf.name for leaf in level.leaves]
        values = prepared.values.to_numpy()[:, prepared.values.columns.get_indexer(names)]
        self.units = prepared.values.index
        self._of_leaf = dict(zip(names, _stretched(values).T, strict=True))

    def on(self, part: Criterion) -> Floats:
        if not part.children:
            return self._of_leaf[part.name]
        below = np.array([self.on(child) for child in part.children])
        known = (~np.isnan(below)).sum(axis=0)
        return np.nansum(below, axis=0) / np.where(known, known, np.nan)


class _Table:
    """The figures of some units. Bars are left empty if the indicators cannot be put on a scale yet."""

    def __init__(
        self, study: Study, level: Criterion, units: list[str], period: str | None, prepared: Prepared | None
    ) -> None:
        try:
            prepared = (prepared or draft(study)).in_period(period)
        except DorError:
            prepared = None
        raw = prepared.raw if prepared else measured(study.replace(period=period) if period else study)
        self._rows, self._columns = raw.index.get_indexer(units), raw.columns
        self._raw = self._pick(raw.to_numpy())
        self._filled: Flags = self._pick(prepared.filled.to_numpy()) == 1 if prepared else np.isinf(self._raw)
        self._standings = Standings(prepared, level) if prepared else None
        self._unknown = np.full(len(raw), np.nan)

    def indicator(self, leaf: Criterion, pillar: str) -> Line:
        column, bars = self._columns.get_loc(leaf.name), self._pick(self._on(leaf)).tolist()
        cells = zip(self._raw[:, column].tolist(), bars, self._filled[:, column].tolist(), strict=True)
        figures = [_NO_DATA if np.isnan(raw) else _figure(amount(raw), bar, filled) for raw, bar, filled in cells]
        return Line(leaf.title, leaf.unit or "", figures, pillar)

    def pillar(self, part: Criterion) -> Line:
        bars = self._pick(_stretched(self._on(part))).tolist()
        return Line(part.title, "", [_NO_DATA if np.isnan(bar) else _figure(f"{100 * bar:.0f}", bar) for bar in bars])

    def _on(self, part: Criterion) -> Floats:
        return self._standings.on(part) if self._standings else self._unknown

    def _pick(self, table: np.ndarray) -> Floats:
        """The rows of the cards. A unit that has none in this year gets NaN."""
        rows = table[self._rows].astype(float)
        rows[self._rows < 0] = np.nan
        return rows


_NO_DATA = Figure("no data", None)


def _figure(text: str, bar: float, is_filled: bool = False) -> Figure:
    return Figure(text, None if np.isnan(bar) else round(bar, 3), is_filled)


def _stretched(values: Floats) -> Floats:
    """Each column from 0 to 1. Unlike `nanmin`, `fmin` takes an empty column without a warning."""
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    return (values - low) / np.where(high > low, high - low, 1)


def _most_telling(parts: list[Line]) -> list[Line]:
    def spread(place: int) -> float:
        bars = [figure.standing for figure in parts[place].figures if figure.standing is not None]
        return max(bars, default=0) - min(bars, default=0)

    widest = sorted(range(len(parts)), key=spread, reverse=True)[:_TELLING_COLUMNS]
    return [parts[place] for place in sorted(widest)]


def _year(study: Study, level: Criterion, period: str | None) -> str | None:
    stated = {leaf.year for leaf in level.leaves}
    return period or study.period_in_view or (stated.pop() if len(stated) == 1 else None)
