"""The official index beside ours: a fixed formula, computed and checked against the published figures."""

from dor_core.formula.index import FormulaIndex, formula_index

__all__ = ["FormulaIndex", "formula_index"]
