"""What the judgements lead to: a result, or the reason why there is none. The page works in both cases."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from dor_core import Analysis, DorError, Study
from dor_core.advice import suggest_references
from dor_core.advice.doubts import Coherence, coherence
from dor_core.advice.faces import Faces, card_faces
from dor_core.elicitation import Cards
from dor_core.elicitation.macbeth import MacbethConflict
from dor_core.preparation.prepared import Prepared, draft
from dor_core.program.conflicts import Conflict, ConflictError
from dor_ui import current


@dataclass(frozen=True)
class Outcome:
    study: Study
    analysis: Analysis | None = None
    obstacle: DorError | None = None

    @classmethod
    def of(cls, study: Study) -> "Outcome":
        try:
            return cls(study, current.analysis(study))
        except DorError as error:
            return cls(study, obstacle=error)

    @property
    def is_literal(self) -> bool:
        return self.study.inference == "literal"

    @property
    def conflict(self) -> Conflict | None:
        if isinstance(self.obstacle, ConflictError):
            return self.obstacle.conflict
        return None if self.analysis is None else self.analysis.conflict

    @property
    def is_contradictory(self) -> bool:
        return bool(self.conflict) or isinstance(self.obstacle, MacbethConflict)

    @cached_property
    def coherence(self) -> Coherence | None:
        try:
            return None if self.analysis is None else coherence(self.analysis)
        except DorError:
            return None

    def marks(self, deck: Cards) -> dict[str, str]:
        """A word for each card of this deck that is in conflict, or else in doubt."""
        if self.conflict:
            claims = [member.claim for member in self.conflict.members if member.source == deck]
            return {unit: "in conflict" for claim in claims for unit in claim.pair or ()}
        doubts = self.coherence.doubts if self.coherence else ()
        return {doubt.unit: doubt.hint for doubt in doubts if doubt.judgement == deck}

    @cached_property
    def gaps_off(self) -> pd.DataFrame:
        """Read literally: the gaps that the closest fit misses by a visible part of a card, the worst first."""
        if self.analysis is None or self.conflict or not self.is_literal or not self.analysis.fit.error:
            return pd.DataFrame(columns=["deck", "upper", "off_by"])
        decks = [name for name, entry in self.study.scorings.items() if isinstance(entry, Cards)]
        gaps = self.analysis.fit.gaps
        off = gaps[gaps["deck"].isin(decks) & (gaps["off_by"].abs() >= 0.05)]
        return off.sort_values("off_by", key=abs, ascending=False)

    @cached_property
    def prepared(self) -> Prepared | None:
        """With NaN for any gaps. None if the indicators cannot even be put on a scale."""
        try:
            return draft(self.study) if self.analysis is None else self.analysis.prepared
        except DorError:
            return None

    def prepared_in(self, period: str | None) -> Prepared | None:
        try:
            return self.prepared and self.prepared.in_period(period)
        except DorError:
            return None

    def units_in(self, period: str | None) -> list[str]:
        """Those that have figures to be judged on."""
        prepared = self.prepared_in(period)
        return list(prepared.values.index if prepared else self.study.data.alternatives)

    def suggested(self, node: str, period: str | None, avoid: Collection[str] = ()) -> list[str]:
        prepared = self.prepared_in(period)
        known = {unit for entry in self.study.judgements for unit in entry.units()}
        return suggest_references(prepared, node, known=known, avoid=avoid) if prepared else []

    def faces(self, node: str, units: list[str], period: str | None) -> Faces:
        return card_faces(self.study, node, units, period, self.prepared)
