"""What a proved claim leaves out: it is proved on the table as it stands."""

from collections.abc import Iterable

from dor_core.preparation import Prepared
from dor_core.wording import counted, listed


def proviso(prepared: Prepared, node: str | None = None, units: Iterable[str] | None = None) -> str:
    """A sentence to follow a sure claim on the node, about these units or else all. Empty if it needs none."""
    tree = prepared.study.criteria
    leaves = (tree.find(node) if node else tree).leaves
    filled = prepared.filled[[leaf.name for leaf in leaves]].sum(axis=1)
    filled = filled[(filled > 0) & (units is None or filled.index.isin(list(units)))]
    parts = []
    if len(filled):
        who = listed(filled.sort_values(ascending=False, kind="stable").index, 3)
        parts.append(f"takes {counted(int(filled.sum()), 'filled value')} as known, for {who}")
    if any(leaf.error for leaf in leaves):
        parts.append("leaves the stated errors aside")
    return f"This {', and '.join(parts)}." if parts else ""
