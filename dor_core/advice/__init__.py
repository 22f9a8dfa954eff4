"""Help with judgements: whom to compare, how to mend what does not fit, and what to ask next."""

from dor_core.advice.doubts import Coherence, Doubt, coherence
from dor_core.advice.questions import Question, answer, mean_rank_range, next_questions
from dor_core.advice.references import suggest_references
from dor_core.advice.remedies import compare_models, remedies
from dor_core.advice.repairs import Repair, repairs

__all__ = [
    "Coherence",
    "Doubt",
    "Question",
    "Repair",
    "answer",
    "coherence",
    "compare_models",
    "mean_rank_range",
    "next_questions",
    "remedies",
    "repairs",
    "suggest_references",
]
