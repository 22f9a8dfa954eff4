"""The things worth fixing, most serious first. An edit is offered only if it was tried and clears its fault."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.audit.coherence import coherence
from dor_core.audit.sizes import measuring_size
from dor_core.doubt import has_doubt
from dor_core.errors import DorError
from dor_core.findings.memory import remembered
from dor_core.formula.index import FormulaIndex, formula_index, formula_of
from dor_core.formula.published import index_among_indicators
from dor_core.preparation import Prepared, drop, leave_out, prepare, set_indicators, treat_outliers
from dor_core.preparation.diagnosis import skewed
from dor_core.preparation.gaps import ENOUGH
from dor_core.preparation.revision import Revision
from dor_core.study import Study
from dor_core.wording import counted, listed

Edit = Callable[[Study], Revision]
FLOOR = 0.01
_MOST_OF_A_KIND = 3


@dataclass(frozen=True)
class Fix:
    code: str
    text: str
    action: str
    """What `apply` does, in the words of a button."""
    apply: Edit
    concerns: tuple[str, ...] = ()
    """The names of the indicators or units."""


@dataclass(frozen=True)
class _Candidate:
    fix: Fix
    is_cleared: Callable[[Study, Prepared], bool] = lambda *_: True


@remembered
def fixes(analysis: Analysis) -> tuple[Fix, ...]:
    """At most three of each kind. `coherence` lists the rest."""
    found: list[Fix] = []
    for kind in (_own_index, _unreproduced, _opposed, _sized, _zeroed, _undoubted, _thin, _skewed, _doubled):
        progress.report("Trying the remedies", 0)
        for _, candidate in zip(range(_MOST_OF_A_KIND), kind(analysis), strict=False):
            found += [candidate.fix] * _works(candidate, analysis.study)
    return tuple(found)


def _works(candidate: _Candidate, study: Study) -> bool:
    try:
        mended = candidate.fix.apply(study).study
        return mended != study and candidate.is_cleared(mended, prepare(mended))
    except DorError:
        return False


def _setting(name: str, **keys: object) -> Edit:
    return lambda study: Revision(set_indicators(study, [name], **keys))


def _leaving_out(units: tuple[str, ...]) -> Edit:
    return lambda study: leave_out(study, [*units, *(row.name for row in study.data.left_out)])


def to_reproduce(study: Study, index: FormulaIndex) -> Fix | None:
    """The rounding, the leaving out of unpublished units, or both, if that makes the formula match its columns."""

    def reproduces(study: Study, prepared: Prepared) -> bool:
        return all(check.matches for check in formula_index(study, prepared).checks)

    def mend(decimals: int | None, units: tuple[str, ...], study: Study) -> Revision:
        rounding = study.replace(formula=formula_of(study).replace(decimals=decimals))
        return _leaving_out(units)(rounding) if units else Revision(rounding)

    if all(check.matches for check in index.checks):
        return None
    own, unpublished = formula_of(study).decimals, index.checks[-1].unpublished
    roundings = dict.fromkeys([own, *(check.decimals for check in index.checks if check.kind == "index")])
    for decimals, units in product(roundings, dict.fromkeys([(), unpublished])):
        steps = [f"round to {counted(decimals or 0, 'decimal')}"] * (decimals != own)
        steps += [f"leave out {listed(units, 3)}"] * bool(units)
        text = f"The formula matches the published figures if you {' and '.join(steps)}."
        fix = Fix("nearly_reproduced", text, "Make it match", partial(mend, decimals, units), units)
        if steps and _works(_Candidate(fix, reproduces), study):
            return fix
    return None


def _own_index(analysis: Analysis) -> Iterator[_Candidate]:
    if name := index_among_indicators(analysis.study):
        title = analysis.study.criteria.find(name).title
        text = f"The file's own ranks follow {title} exactly, so it seems to be a finished index and no indicator."
        yield _Candidate(Fix("own_index", text, "Drop it", partial(drop, names=[name]), (name,)))


def _unreproduced(analysis: Analysis) -> Iterator[_Candidate]:
    study = analysis.study
    if study.formula and (fix := to_reproduce(study, formula_index(study, analysis.prepared))):
        yield _Candidate(fix)


def _opposed(analysis: Analysis) -> Iterator[_Candidate]:
    for name, row in coherence(analysis).opposed.iterrows():
        leaf = analysis.study.criteria.find(name)
        now, other = ("lower", "higher") if leaf.better == "lower" else ("higher", "lower")
        text = f"{row.text} It is set as “{now} is better”. If that is right, it is a real trade-off: leave it."
        yield _Candidate(Fix("opposed", text, f"Make {other} better", _setting(name, better=other), (name,)))


def _sized(analysis: Analysis) -> Iterator[_Candidate]:
    def is_cleared(name: str, study: Study, prepared: Prepared) -> bool:
        return name not in measuring_size(study, prepared).index

    for name, (size, correlation) in coherence(analysis).sized.iterrows():
        title = analysis.study.criteria.find(name).title
        text = f"{title} mostly measures size: it follows {size} (correlation {correlation:.2f})."
        fix = Fix("size", text, f"Divide it by {size}", _setting(name, denominator=size), (name,))
        yield _Candidate(fix, partial(is_cleared, name))


def _zeroed(analysis: Analysis) -> Iterator[_Candidate]:
    def zeros(study: Study, prepared: Prepared) -> list[str]:
        return [each.message for each in formula_index(study, prepared).warnings if each.code == "geometric_zero"]

    def with_floor(study: Study) -> Revision:
        return Revision(study.replace(formula=formula_of(study).replace(floor=FLOOR)))

    if analysis.study.formula and (messages := zeros(analysis.study, analysis.prepared)):
        fix = Fix("geometric_zero", messages[0], f"Count a zero as {FLOOR:g}", with_floor)
        yield _Candidate(fix, lambda *mended: not zeros(*mended))


def _undoubted(analysis: Analysis) -> Iterator[_Candidate]:
    if not analysis.study.data_doubt and has_doubt(analysis.prepared):
        text = "The likely ranks take filled values and published figures as exact, so they look surer than they are."
        yield _Candidate(
            Fix("data_taken_as_known", text, "Cover the doubt", lambda study: Revision(study.replace(data_doubt=True)))
        )


def _thin(analysis: Analysis) -> Iterator[_Candidate]:
    known = 1 - analysis.prepared.filled.mean(axis=1)
    if units := tuple(known.index[known < ENOUGH]):
        text = f"More than {1 - ENOUGH:.0%} of the figures are filled in for {listed(units, 4)}."
        action = f"Leave out {counted(len(units), *analysis.study.noun)}"
        yield _Candidate(Fix("mostly_filled", text, action, _leaving_out(units), units))


def _skewed(analysis: Analysis) -> Iterator[_Candidate]:
    study = analysis.study
    if len(names := skewed(analysis.prepared).index):
        names = names.difference(skewed(prepare(treat_outliers(study))).index, sort=False)
    if len(names):
        titles = listed((study.criteria.find(name).title for name in names), 3)
        text = f"A few extreme values dominate {titles}, and squeeze the other {study.noun[1]} together."
        yield _Candidate(
            Fix("outliers", text, "Treat the outliers", lambda s: Revision(treat_outliers(s)), tuple(names))
        )


def _doubled(analysis: Analysis) -> Iterator[_Candidate]:
    tree, seen = analysis.study.criteria, set[str]()
    for first, second, correlation in coherence(analysis).doubled.itertuples(index=False):
        if seen.isdisjoint((first, second)):
            seen.add(second)
            text = (
                f"{tree.find(first).title} and {tree.find(second).title} move as one (correlation {correlation:.2f}), "
                "so one thing counts twice."
            )
            yield _Candidate(Fix("doubled", text, "Drop the second", partial(drop, names=[second]), (first, second)))
