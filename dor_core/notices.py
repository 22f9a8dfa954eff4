"""Warnings that travel with a result."""

import re
from dataclasses import dataclass

_VERBS = (
    "Add|Allow|Ask|Carry|Change|Check|Choose|Compare|Correct|Delete|Drop|Ease|Enter|Fill|Give|Keep|Lay|Leave|Look|"
    "Loosen|Make|Mend|Merge|Normalise|Put|Raise|Read|Rely|Remove|Rename|Replace|Set|Simplify|Split|Try|Use|Widen"
)
_COMMAND = re.compile(rf"(?:{_VERBS})[ ,.]|(?:To|Unless|If) [^,]+, (?:{_VERBS.lower()}) ")


@dataclass(frozen=True)
class Notice:
    """Scripts match on `code`; people read `message`. `criterion` names the node concerned, if only one is."""

    code: str
    message: str
    criterion: str | None = None
    is_remark: bool = False
    """It states a fact that needs no action, so it is shown as a quiet line and not as a warning."""


def without_remedy(message: str) -> str:
    """For readers, who can change nothing. A message states the fault and then commands the remedy, which goes."""
    sentences = re.split(r"(?<=[.!?]) (?=[A-Z])", message)
    while len(sentences) > 1 and _COMMAND.match(sentences[-1]):
        sentences.pop()
    return " ".join(sentences)
