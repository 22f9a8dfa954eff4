"""A formula in plain sentences, for a page or a report."""

from dor_core.formula.index import formula_of
from dor_core.formula.means import child_shares
from dor_core.study import Study
from dor_core.wording import counted, listed


def describe_formula(study: Study) -> list[str]:
    formula, lines = formula_of(study), []
    for node in study.criteria.inner_nodes:
        titles, shares = [child.title for child in node.children or ()], child_shares(formula, node)
        if shares.min() == shares.max():
            parts = f"{listed(titles, 12)}, with equal weights"
        else:
            parts = listed((f"{title} ({share:.1%})" for title, share in zip(titles, shares, strict=True)), len(titles))
        lines.append(f"{node.title} is the {formula.on(node.name).mean} mean of {parts}.")
    if formula.gaps == "skip":
        lines.append("A missing value is left out, and its weight goes to the others in its pillar.")
    if formula.floor:
        lines.append(f"Under a geometric mean, a score below {formula.floor:g} counts as that.")
    if formula.decimals is not None:
        lines.append(f"The result is rounded to {counted(formula.decimals, 'decimal')} before it is ranked.")
    return lines
