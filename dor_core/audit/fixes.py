"""The things worth fixing, most serious first. An edit is offered only if it was tried and clears its fault."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, zip_longest

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.audit.coherence import coherence
from dor_core.audit.directions import doubtful_directions
from dor_core.audit.sizes import measuring_size
from dor_core.doubt import doubt_about, has_doubt
from dor_core.errors import DorError
from dor_core.findings.memory import remembered
from dor_core.findings.scope import judgements_of
from dor_core.formula.index import formula_index, formula_of
from dor_core.formula.matching import also_leave_out, nearest_match
from dor_core.formula.published import index_among_indicators
from dor_core.notices import without_remedy
from dor_core.preparation import Prepared, drop, prepare, set_indicators, treat_outliers
from dor_core.preparation.diagnosis import skewed
from dor_core.preparation.gaps import ENOUGH
from dor_core.preparation.revision import Revision
from dor_core.study import Study
from dor_core.wording import capital, counted, listed

Edit = Callable[[Study], Revision]
FLOOR = 0.01
_MOST_OF_A_KIND = 4
_MISFITS = {"order_not_met", "single_function"}


@dataclass(frozen=True)
class Fix:
    code: str
    text: str
    action: str
    """What `apply` does, in the words of a button."""
    apply: Edit
    done: str
    """The sentence that says what it did."""
    concerns: tuple[str, ...] = ()
    """The names of the indicators or units."""


@dataclass(frozen=True)
class _Candidate:
    fix: Fix
    is_cleared: Callable[[Study, Prepared], bool] = lambda *_: True


@remembered
def fixes(analysis: Analysis) -> tuple[Fix, ...]:
    """The worst of each kind first, and only a few of a kind. `coherence` lists the rest."""
    kinds = (_own_index, _unreproduced, _opposed, _sized, _zeroed, _undoubted, _thin, _skewed, _doubled)
    by_kind = [list(islice(kind(analysis), _MOST_OF_A_KIND)) for kind in kinds]
    candidates = [candidate for turn in zip_longest(*by_kind) for candidate in turn if candidate]
    tried = progress.each("Trying the remedies", partial(_tried, analysis), candidates)
    return tuple(filter(None, tried.values()))


@remembered
def formula_fixes(analysis: Analysis) -> tuple[Fix, ...]:
    """Those of `fixes` that concern the formula alone."""
    candidates = (*_unreproduced(analysis), *_zeroed(analysis))
    return tuple(filter(None, (_tried(analysis, candidate) for candidate in candidates)))


def _tried(analysis: Analysis, candidate: _Candidate) -> Fix | None:
    """None unless the mended study has a result, for as many people, and is rid of the fault."""
    fix = candidate.fix
    try:
        mended = Analysis(fix.apply(analysis.study).study)
        if mended.study.formula:
            formula_index(mended.study, mended.prepared)
        is_whole = len(mended.people) >= len(analysis.people)
        if mended.study == analysis.study or not (is_whole and candidate.is_cleared(mended.study, mended.prepared)):
            return None
        misfits = _misfits(mended) - _misfits(analysis)
    except DorError:
        return None
    return replace(fix, text=f"{fix.text} The judgements would then fit less well.") if misfits else fix


def _misfits(analysis: Analysis) -> set[str]:
    if analysis.study.inference == "fallible" or not judgements_of(analysis.study):
        return set()
    return {notice.code for notice in analysis.fit_warnings} & _MISFITS


def _setting(name: str, **keys: object) -> Edit:
    return lambda study: Revision(set_indicators(study, [name], **keys))


def _own_index(analysis: Analysis) -> Iterator[_Candidate]:
    study = analysis.study
    if name := index_among_indicators(study):
        title = study.criteria.find(name).title
        text = f"The file's own ranks follow {title} exactly, so it seems to be a finished index and no indicator."
        yield _Candidate(
            Fix("own_index", text, "Drop it", partial(drop, names=[name]), f"{title} is dropped.", (name,))
        )


def _unreproduced(analysis: Analysis) -> Iterator[_Candidate]:
    if analysis.study.formula and (found := nearest_match(analysis.study, analysis.prepared)):
        text = f"The formula matches the published figures if you {listed(found.steps)}."
        done = f"To match the published figures, this was done: {listed(found.steps)}."
        yield _Candidate(Fix("nearly_reproduced", text, "Make it match", found.apply, done, found.left_out))


def _opposed(analysis: Analysis) -> Iterator[_Candidate]:
    def is_cleared(name: str, study: Study, prepared: Prepared) -> bool:
        return name not in doubtful_directions(prepared).index

    for name, row in coherence(analysis).opposed.iterrows():
        leaf = analysis.study.criteria.find(name)
        now, other = ("lower", "higher") if leaf.better == "lower" else ("higher", "lower")
        text = f"{row.text} It is set as “{now} is better”. If that is right, it is a real trade-off: leave it."
        done = f"{capital(other)} is now better on {leaf.title}."
        fix = Fix("opposed", text, f"Make {other} better", _setting(name, better=other), done, (name,))
        yield _Candidate(fix, partial(is_cleared, name))


def _sized(analysis: Analysis) -> Iterator[_Candidate]:
    def is_cleared(name: str, study: Study, prepared: Prepared) -> bool:
        return name not in measuring_size(study, prepared).index

    for name, (size, correlation) in coherence(analysis).sized.iterrows():
        title = analysis.study.criteria.find(name).title
        text = f"{title} mostly measures size: it follows {size} (correlation {correlation:.2f})."
        done = f"{title} is now divided by {size}."
        fix = Fix("size", text, f"Divide it by {size}", _setting(name, denominator=size), done, (name,))
        yield _Candidate(fix, partial(is_cleared, name))


def _zeroed(analysis: Analysis) -> Iterator[_Candidate]:
    def zeros(study: Study, prepared: Prepared) -> list[str]:
        return [each.message for each in formula_index(study, prepared).warnings if each.code == "geometric_zero"]

    def with_floor(study: Study) -> Revision:
        return Revision(study.replace(formula=formula_of(study).replace(floor=FLOOR)))

    if analysis.study.formula and (messages := zeros(analysis.study, analysis.prepared)):
        done = f"Under a geometric mean, a score below {FLOOR:g} now counts as that."
        fix = Fix("geometric_zero", without_remedy(messages[0]), f"Count a zero as {FLOOR:g}", with_floor, done)
        yield _Candidate(fix, lambda *mended: not zeros(*mended))


def _undoubted(analysis: Analysis) -> Iterator[_Candidate]:
    def doubted(study: Study) -> Revision:
        return Revision(study.replace(data_doubt=True))

    if not analysis.study.data_doubt and has_doubt(analysis.prepared):
        text = "The likely ranks take filled values and published figures as exact, so they look surer than they are."
        done = "The likely ranks now cover the doubt about the data."
        fix = Fix("data_taken_as_known", text, "Cover the doubt", doubted, done)
        yield _Candidate(fix, lambda _, prepared: doubt_about(prepared) is not None)


def _thin(analysis: Analysis) -> Iterator[_Candidate]:
    def thin(prepared: Prepared) -> tuple[str, ...]:
        return tuple(prepared.filled.index[1 - prepared.filled.mean(axis=1) < ENOUGH])

    if units := thin(analysis.prepared):
        text = f"More than {1 - ENOUGH:.0%} of the figures are filled in for {listed(units, 4)}."
        action, done = f"Leave out {counted(len(units), *analysis.study.noun)}", f"Left out: {listed(units)}."
        fix = Fix("mostly_filled", text, action, partial(also_leave_out, units=units), done, units)
        yield _Candidate(fix, lambda _, prepared: not thin(prepared))


def _skewed(analysis: Analysis) -> Iterator[_Candidate]:
    study = analysis.study
    if len(names := skewed(analysis.prepared).index):
        names = names.difference(skewed(prepare(treat_outliers(study))).index, sort=False)
    if len(names):
        titles = listed((study.criteria.find(name).title for name in names), 3)
        text = f"A few extreme values dominate {titles}, and squeeze the other {study.noun[1]} together."
        done = f"The extreme values of {titles} are capped, or their logarithm is taken."
        yield _Candidate(
            Fix("outliers", text, "Treat the outliers", lambda s: Revision(treat_outliers(s)), done, tuple(names))
        )


def _doubled(analysis: Analysis) -> Iterator[_Candidate]:
    tree, seen = analysis.study.criteria, set[str]()
    for first, second, correlation in coherence(analysis).doubled.itertuples(index=False):
        if seen.isdisjoint((first, second)):
            seen.add(second)
            kept, dropped = tree.find(first).title, tree.find(second).title
            text = f"{kept} and {dropped} move as one (correlation {correlation:.2f}), so one thing counts twice."
            edit = partial(drop, names=[second])
            yield _Candidate(Fix("doubled", text, "Drop the second", edit, f"{dropped} is dropped.", (first, second)))
