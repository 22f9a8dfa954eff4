"""Answers in progress. A study holds only finished judgements, so the rest waits here, one sheet for each method."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import streamlit as st

from dor_core import DorError, Study
from dor_core.elicitation import Scoring
from dor_ui import current

if TYPE_CHECKING:
    from dor_ui.judgements.outcome import Outcome

Answers = Mapping[Hashable, Any]
Edit = Callable[[Study], Study]


class Form(ABC):
    """How one method is asked."""

    method: ClassVar[type[Scoring]]
    work: ClassVar[str]
    """What the user calls these answers: "your cards"."""

    @abstractmethod
    def read(self, judgement: Any) -> Answers:
        """The answers that give this judgement."""

    @abstractmethod
    def build(self, node: str, units: Sequence[str], answers: Answers) -> Scoring | None:
        """The judgement made of the answers given and no others. None if there are none; raises if they are too few."""

    def show_tools(self, sheet: "Sheet", outcome: "Outcome") -> None:
        """Controls that stand beside the choice of method."""
        st.button("Clear the answers", on_click=sheet.clear, disabled=not sheet.answers)

    @abstractmethod
    def show(self, sheet: "Sheet", outcome: "Outcome") -> None: ...


def scorings_on(study: Study, node: str) -> list[Scoring]:
    return [entry for entry in study.preferences_on(node) if isinstance(entry, Scoring)]


@dataclass(eq=False)
class Seat:
    """The place of one deck among those of a node, whichever method it is given by."""

    node: str
    serial: int
    row: list["Seat"] = field(repr=False)
    """All the node's seats, in the order of its decks in the study."""
    sheets: dict[str, "Sheet"] = field(default_factory=dict)
    method_in_use: str | None = None
    method_shown: str | None = None

    @property
    def place(self) -> int:
        return self.row.index(self) if self in self.row else len(self.row)

    def judgement(self, study: Study) -> Scoring | None:
        return next(iter(scorings_on(study, self.node)[self.place :]), None)

    def filled(self, study: Study, new: Scoring | None) -> Study:
        if old := self.judgement(study):
            return study.with_judgement_changed(old, new)
        return study.with_another(new) if new else study

    def step_back(self, study: Study) -> None:
        """Its deck is gone, so the later ones have moved up. It goes behind them, and its table stays empty."""
        self.row.remove(self)
        self.row.insert(len(scorings_on(study, self.node)), self)


@dataclass
class Sheet:
    seat: Seat
    form: Form
    units: list[str]
    answers: Answers = field(default_factory=dict)
    seen: Scoring | None = None
    """The seat's judgement when this sheet last looked, by which it notices an undo or a repair."""
    in_use: bool = False
    """Whether the study holds exactly what the sheet shows."""

    @property
    def node(self) -> str:
        return self.seat.node

    @property
    def key(self) -> str:
        # Streamlit makes a CSS class of a key, and components refuse some characters in it.
        return f"{self.form.method.__name__}_{self.node.encode().hex()}_{self.seat.serial}"

    @property
    def rival(self) -> Scoring | None:
        """The seat's judgement by another method, which only `use` may replace."""
        return None if isinstance(self.seen, self.form.method) else self.seen

    def period(self, study: Study) -> str | None:
        """The year whose figures are judged: a deck keeps its own, and a new one takes the year in view."""
        return study.period_of(self.seen) if self.seen else study.period_in_view

    def follow(self, study: Study) -> None:
        if (judgement := self.seat.judgement(study)) != self.seen:
            if judgement is None and not self.rival:
                self.answers = {}
            self.seen, self.in_use = judgement, False
            self.reset()

    def reset(self) -> None:
        """Back to what the study holds by this method, if it holds anything."""
        if self.seen and not self.rival:
            self.units = list(dict.fromkeys([*self.units, *self.seen.units()]))
            self.answers, self.in_use = self.form.read(self.seen), True

    def build(self) -> Scoring | None:
        judgement, period = self.form.build(self.node, self.units, self.answers), self.period(current.study())
        return judgement.replace(period=period) if judgement and period else judgement

    def write(self, answers: Answers, units: Sequence[str] | None = None, then: Edit | None = None) -> None:
        """Record answers. They enter the study at once, unless they are unfinished or would replace other work."""
        self.follow(current.study())
        self.answers, self.in_use = {**self.answers, **answers}, False
        self.units = self.units if units is None else list(units)
        if not self.rival:
            self.use(then)

    def clear(self) -> None:
        self.answers = {}
        self.write({})

    def use(self, then: Edit | None = None) -> None:
        """`then` is a further change that belongs to the same step."""
        try:
            judgement = self.build()
        except DorError:
            return
        before = current.study()
        had_deck = self.seat.judgement(before) is not None

        def make(study: Study) -> Study:
            changed = self.seat.filled(study, judgement)
            return then(changed) if then else changed

        current.edit(make)
        if had_deck and judgement is None and current.study() is not before:
            self.seat.step_back(current.study())
        self.seen = self.seat.judgement(current.study())
        self.in_use = self.seen == judgement

    def ask(
        self, widget: Callable[..., Any], label: str, question: Hashable, /, blank: Any = None, **options: Any
    ) -> Any:
        """Draw one question at its answer, which is `blank` until the user gives one."""
        key, given = f"{self.key}_{question!r}", self.answers.get(question, blank)
        hold(key, given)
        widget(label, key=key, on_change=lambda: self.write({question: st.session_state[key]}), **options)
        return given


def hold(key: str, value: object) -> None:
    """Set a widget, but only if it differs: a needless write would reach the browser after a quick next answer."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
