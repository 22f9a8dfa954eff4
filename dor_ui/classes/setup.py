"""Naming the classes of a node, and choosing the rule that fills them."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dor_core import Analysis, DorError, Study, limits
from dor_core.analysis import class_defaults
from dor_core.elicitation import Scoring
from dor_core.study import Classes
from dor_core.study.classes import Rule
from dor_core.wording import amount
from dor_ui import current, layout, view
from dor_ui.text import plain

_RULES: dict[Rule, tuple[str, str]] = {
    "sizes": ("By size", "Such as “the weakest five get support”. Leave one size empty for all the rest."),
    "cutoffs": ("By cut-offs", "Each class starts at a score that you set."),
    "examples": (
        "By example",
        "Put a few that you know well in each class. They count as judgements: the thresholds are inferred along "
        "with the weights.",
    ),
    "dividers": ("By divider cards", "Lay dividers between the cards of your deck. The thresholds are inferred."),
}


def pick_node(study: Study) -> str:
    """It opens on a node that has classes. A reader is offered no other."""
    titles = {node.name: node.title for node in study.criteria.inner_nodes}
    classed = [name for name in titles if study.classes_on(name)]
    options = classed if current.is_presenting() else [*classed, *(name for name in titles if name not in classed)]
    if len(options) == 1:
        return options[0]
    with st.container(width=240):
        return view.pick("Classes on", "node", options, titles.__getitem__)


def is_asked_for(study: Study, node: str) -> bool:
    """A node without classes opens on the form, and one with them offers it."""
    if current.is_presenting():
        return False
    return not study.classes_on(node) or st.toggle("Change the classes", key=f"change_{_scope(study, node)}")


def show(study: Study, node: str, analysis: Analysis | None) -> None:
    """Without an analysis the form still works, but cannot suggest cut-offs from the scores."""
    if not current.is_presenting():
        with st.container(border=True):
            _form(_Draft(study, node, analysis))


def _scope(study: Study, node: str) -> str:
    """Widgets are keyed by what the study holds, so that Undo and links reset them."""
    return f"{node}_{hash(study.classes_on(node))}_{study.period_in_view}"


class _Draft:
    """The fields of the form, each of which starts from the node's classes or else from a suggestion."""

    def __init__(self, study: Study, node: str, analysis: Analysis | None) -> None:
        self.study, self.node, self.analysis, self.scope = study, node, analysis, _scope(study, node)
        self.known = study.classes_on(node)
        self.ranked = len(analysis.overall.units if analysis else study.data.alternatives)
        has_examples = self.known and self.known.examples
        self.period = (self.known.period or study.data.period) if self.known and has_examples else study.period_in_view
        decks = [entry for entry in study.preferences_on(node) if isinstance(entry, Scoring)]
        self.deck = (self.known and self.known.deck_among(decks)) or next(iter(decks), None)

    def starting(self, key: str, count: int) -> Any:
        """What the node's classes have under this key, if they are as many as are asked for now."""
        return getattr(self.known, key) if self.known and len(self.known.names) == count else None

    def size(self, place: int, count: int, **look: Any) -> int | None:
        start = (self.starting("sizes", count) or class_defaults.sizes(self.ranked, count))[place]
        # Only a field without a default can be emptied.
        st.session_state.setdefault(look["key"], start)
        return st.number_input("How many", 1, value=None, placeholder="All the rest", **look)

    def cutoff(self, place: int, count: int, **look: Any) -> float | None:
        if place == count - 1:
            st.caption("All below that")
            return None
        start = self.starting("cutoffs", count) or class_defaults.cutoffs(self.analysis, self.node, count)
        return st.number_input("From a score of", value=float(start[place]), format="%.10g", **look)

    def examples(self, place: int, count: int, **look: Any) -> list[str]:
        given = self.known.examples if self.known else None
        start = [unit for unit, name in (given or {}).items() if self.known and self.known.names.index(name) == place]
        scored = self.analysis.prepared.in_period(self.period).values.index if self.analysis else None
        units = sorted({*(self.study.data.alternatives if scored is None else scored), *start})
        label = f"Examples of class {place + 1}"
        return st.multiselect(label, units, start, placeholder="Choose a few", select_all=False, **look)

    def divider(self, place: int, count: int, **look: Any) -> str | None:
        if place == count - 1 or self.deck is None:
            st.caption("The cards below that")
            return None
        cards = [unit for level in self.deck.order() for unit in level]
        laid = (self.starting("dividers", count) or ())[place : place + 1]
        start = next((cards.index(unit) for unit in laid if unit in cards), min(place, len(cards) - 1))
        return st.selectbox("Down to the card of", cards, start, **look)


def _form(draft: _Draft) -> None:
    known, scope = draft.known, draft.scope
    with st.container(horizontal=True, vertical_alignment="bottom"):
        rule: Rule = st.segmented_control(
            "How are they sorted?",
            list(_RULES),
            default=known.rule if known else "sizes",
            required=True,
            format_func=lambda rule: _RULES[rule][0],
            key=f"rule_{scope}",
        )
        start = len(known.names) if known else min(3, len(draft.study.data.alternatives))
        count = st.number_input("How many classes", 2, limits.CLASSES, start, key=f"count_{scope}", width=160)
    st.caption(plain(_hint(draft, rule)))
    if rule == "dividers" and draft.deck is None:
        layout.link("judgements", "Lay the cards first", editing=draft.node)
        return
    fields: dict[Rule, Callable[..., Any]] = {
        "sizes": draft.size,
        "cutoffs": draft.cutoff,
        "examples": draft.examples,
        "dividers": draft.divider,
    }
    names, answers = [], []
    with st.form(f"classes_{scope}", border=False):
        for place, name in enumerate(draft.starting("names", count) or class_defaults.names(count)):
            for_name, for_rule = st.columns([1, 2], vertical_alignment="bottom")
            label = f"Class {place + 1}" + {0: ", the best", count - 1: ", the weakest"}.get(place, "")
            names.append(for_name.text_input(label, name, max_chars=60, key=f"name_{scope}_{count}_{place}").strip())
            with for_rule:
                answers.append(fields[rule](place, count, key=f"{rule}_{scope}_{count}_{place}"))
        above_button = st.empty()
        with st.container(horizontal=True):
            is_set = st.form_submit_button("Set the classes", type="primary", key="set_classes")
            if known:
                st.form_submit_button("Remove them", on_click=current.edit, args=(_removed(draft.node),))
    if is_set:
        try:
            _apply(draft, rule, names, answers)
        except DorError as error:
            above_button.error(plain(error), icon=":material/block:")
        else:
            st.rerun()


def _hint(draft: _Draft, rule: Rule) -> str:
    hint = _RULES[rule][1]
    if rule == "cutoffs" and draft.analysis:
        scores = class_defaults.scores(draft.analysis, draft.node)
        return f"{hint} The scores run from {amount(scores.min())} to {amount(scores.max())}."
    return hint + f" They are judged on the figures of {draft.period}." * bool(rule == "examples" and draft.period)


def _removed(node: str) -> Callable[[Study], Study]:
    return lambda study: study.with_classes(node, None)


def _apply(draft: _Draft, rule: Rule, names: list[str], answers: list[Any]) -> None:
    classes = Classes.from_rows(draft.node, rule, list(zip(names, answers, strict=True)), draft.period)
    classes.check_sizes(draft.ranked, draft.study.noun[1])
    current.change(draft.study.with_classes(draft.node, classes))
