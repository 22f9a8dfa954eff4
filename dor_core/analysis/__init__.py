"""Labelled results over the numeric kernels."""

from dor_core.analysis.analysis import Analysis, analyze
from dor_core.analysis.draws import NotConverged
from dor_core.analysis.fit import Fit
from dor_core.analysis.node import NodeAnalysis

__all__ = ["Analysis", "Fit", "NodeAnalysis", "NotConverged", "analyze"]
