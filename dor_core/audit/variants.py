"""The other ways in which the same index could reasonably have been built, one choice at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from dor_core.analysis import Analysis
from dor_core.analysis.groups import groupings
from dor_core.models import MODELS
from dor_core.preparation import Prepared, drop, set_indicators, treat_outliers
from dor_core.preparation.diagnosis import skewed
from dor_core.preparation.recipe import describe_fill
from dor_core.study import Study
from dor_core.study.criteria import Fill, Normalization
from dor_core.study.formula import Formula

METHODS = {
    "normalization": "the normalisation",
    "gaps": "the filling of gaps",
    "outliers": "the treatment of outliers",
    "model": "the model",
    "formula": "the means and weights",
}
OMISSIONS = {"indicator": "leaving out an indicator", "pillar": "leaving out a pillar"}
CHOICES = METHODS | OMISSIONS
_SCALES: dict[Normalization, str] = {
    "six_sigma": "six sigma",
    "min_max": "min-max",
    "percentile_rank": "percentile rank",
}
_GROUPINGS = 2


@dataclass(frozen=True)
class Variant:
    choice: str
    """A key of `CHOICES`."""
    label: str
    make: Callable[[Study], Study]
    without: str | None = None
    """The pillar or indicator that it leaves out."""


def variants(analysis: Analysis) -> list[Variant]:
    study, prepared = analysis.study, analysis.prepared
    aggregation = _formulas(study, study.formula) if study.formula else _models(study)
    return [
        *_normalizations(prepared),
        *_fills(study, prepared, groupings(analysis)[:_GROUPINGS]),
        *_treatments(study, prepared),
        *aggregation,
        *_omissions(study),
    ]


def _on_all(study: Study, **keys: object) -> Study:
    return set_indicators(study, [leaf.name for leaf in study.criteria.leaves], **keys)


def _normalizations(prepared: Prepared) -> Iterator[Variant]:
    def make(method: Normalization, study: Study) -> Study:
        return _on_all(study, normalization=None, goalposts=None).replace(normalization=method)

    for method, name in _SCALES.items():
        if any(scale.method != method for scale in prepared.scales.values()):
            yield Variant("normalization", f"Scores by {name}", partial(make, method))


def _fills(study: Study, prepared: Prepared, groups: list[str]) -> Iterator[Variant]:
    def make(fill: Fill, study: Study) -> Study:
        # Left on, the doubt would draw the gaps, and a skipping formula would not see them.
        formula = study.formula and study.formula.replace(gaps="fill")
        return _on_all(study, fill=None).replace(fill=fill, data_doubt=False, formula=formula)

    with_gaps = [leaf for leaf in study.criteria.leaves if prepared.filled[leaf.name].any()]
    if not with_gaps:
        return
    formula = study.formula
    is_unused = formula.gaps == "skip" if formula else study.data_doubt
    by_group = [Fill(method="group_mean", group=group) for group in groups]
    for fill in dict.fromkeys(filter(None, [study.fill, Fill(method="median"), Fill(method="mean"), *by_group])):
        if is_unused or any((leaf.fill or study.fill) != fill for leaf in with_gaps):
            yield Variant("gaps", f"Gaps filled with {describe_fill(fill)}", partial(make, fill))
    if formula and not is_unused:
        yield Variant("gaps", "Gaps left out of each mean", partial(_with_formula, formula.replace(gaps="skip")))


def _treatments(study: Study, prepared: Prepared) -> Iterator[Variant]:
    def capped(study: Study) -> Study:
        count = max(1, round(len(prepared.basis) / 40))
        return _on_all(study, winsorize=(count, count))

    if any(leaf.winsorize for leaf in study.criteria.leaves):
        yield Variant("outliers", "No capping of extreme values", partial(_on_all, winsorize=None))
    if any(leaf.log for leaf in study.criteria.leaves):
        yield Variant("outliers", "No logarithms", partial(_on_all, log=None))
    if len(skewed(prepared)):
        yield Variant("outliers", "Extreme values treated where they dominate", treat_outliers)
    if len(prepared.basis) >= 10:
        yield Variant("outliers", "Both ends of every indicator capped", capped)


def _models(study: Study) -> Iterator[Variant]:
    for model in MODELS:
        if not isinstance(study.model, model):
            yield Variant("model", model.title, partial(Study.replace, model=model()))


def _with_formula(formula: Formula, study: Study) -> Study:
    return study.replace(formula=formula)


def _formulas(study: Study, formula: Formula) -> Iterator[Variant]:
    root = study.criteria.name
    other = "arithmetic" if formula.on(root).mean == "geometric" else "geometric"
    yield Variant(
        "formula", f"The {other} mean at the top", partial(_with_formula, formula.with_node(root, mean=other))
    )
    nodes = study.criteria.inner_nodes
    if any(len({formula.on(node.name).weight_of(child.name) for child in node.children or ()}) > 1 for node in nodes):
        equal = formula.replace(nodes={name: rule.replace(weights={}) for name, rule in formula.nodes.items()})
        yield Variant("formula", "Equal weights within each pillar", partial(_with_formula, equal))


def _omissions(study: Study) -> Iterator[Variant]:
    def make(name: str, study: Study) -> Study:
        return drop(study, [name]).study

    for node in list(study.criteria.walk())[1:]:
        choice = "pillar" if node.children else "indicator"
        yield Variant(choice, f"Without {node.title}", partial(make, node.name), node.name)
