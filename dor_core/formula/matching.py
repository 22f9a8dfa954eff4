"""The fewest of the usual changes that make a formula give the file's own index and ranks."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from dor_core.errors import DorError
from dor_core.formula.editing import with_keys
from dor_core.formula.index import FormulaIndex, formula_index, formula_of
from dor_core.preparation import Prepared, Revision, leave_out, prepare
from dor_core.study import Study
from dor_core.wording import counted, listed


@dataclass(frozen=True)
class _Change:
    text: str
    make: Callable[[Study], Study]
    rescales: bool = False


@dataclass(frozen=True)
class Match:
    changes: tuple[_Change, ...]
    left_out: tuple[str, ...]
    """The units that the publisher does not rank."""

    @property
    def steps(self) -> list[str]:
        """Each follows "if you"."""
        steps = [change.text for change in self.changes]
        return [*steps, f"leave out {listed(self.left_out, 3)}"] if self.left_out else steps

    def apply(self, study: Study) -> Revision:
        for change in self.changes:
            study = change.make(study)
        return also_leave_out(study, self.left_out) if self.left_out else Revision(study)


def also_leave_out(study: Study, units: Sequence[str]) -> Revision:
    return leave_out(study, [*units, *(row.name for row in study.data.left_out)])


def nearest_match(study: Study, prepared: Prepared) -> Match | None:
    """None if the formula matches already, has nothing to match, or is further off than these changes reach."""
    index = formula_index(study, prepared)
    if _matches(index) or not all(check.compared for check in index.checks):
        return None
    changes = list(_usual_changes(study, prepared, index))
    for left_out in dict.fromkeys([(), index.checks[-1].unpublished]):
        with suppress(DorError):
            fewer = also_leave_out(study, left_out).study if left_out else study
            if (found := _search(fewer, prepare(fewer) if left_out else prepared, changes)) is not None:
                return Match(found, left_out)
    return None


def _matches(index: FormulaIndex) -> bool:
    return all(check.matches for check in index.checks)


def _search(study: Study, prepared: Prepared, changes: list[_Change]) -> tuple[_Change, ...] | None:
    by_scale = {False: prepared}
    for chosen in (some for count in range(len(changes) + 1) for some in combinations(changes, count)):
        with suppress(DorError):
            changed, rescales = Match(chosen, ()).apply(study).study, any(change.rescales for change in chosen)
            if rescales not in by_scale:
                by_scale[rescales] = prepare(changed)
            if _matches(formula_index(changed, by_scale[rescales])):
                return chosen
    return None


def _usual_changes(study: Study, prepared: Prepared, index: FormulaIndex) -> Iterator[_Change]:
    formula, root = formula_of(study), study.criteria.name
    mean = "arithmetic" if formula.on(root).mean == "geometric" else "geometric"
    yield _Change(
        f"take the {mean} mean at the top",
        lambda study: study.replace(formula=formula_of(study).with_node(root, mean=mean)),
    )
    takes_default = any(not (leaf.goalposts or leaf.normalization) for leaf in study.criteria.leaves)
    if takes_default and study.normalization != "min_max":
        yield _Change("score from worst to best (min-max)", partial(Study.replace, normalization="min_max"), True)
    if formula.gaps == "fill" and prepared.filled.any(axis=None):
        yield _Change("leave missing values out of each mean", partial(with_keys, gaps="skip"))
    for check in index.checks:
        if check.kind == "index" and check.decimals != formula.decimals:
            yield _Change(f"round to {counted(check.decimals, 'decimal')}", partial(with_keys, decimals=check.decimals))
