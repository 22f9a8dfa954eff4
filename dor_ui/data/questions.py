"""The doubtful guesses about a new table, each as a question with its answers. None blocks the ranking."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial

import streamlit as st

from dor_core.audit.directions import doubtful_directions
from dor_core.preparation import Prepared
from dor_core.reading import Table
from dor_core.reading.notes import Doubt
from dor_core.study import Criterion
from dor_core.wording import counted
from dor_ui.data import edits, joins, ratings
from dor_ui.data.corrections import in_page_words
from dor_ui.data.sources import Source, intake

Question = Callable[[], None]
_OPEN, _MOST = 4, 40


def on_the_files(join: Table | None) -> Iterator[Question]:
    for source in intake().sources:
        for doubt in source.table.doubts if source.table else ():
            if doubt.text not in intake().settled:
                yield partial(_doubt, source, doubt)
        yield from (partial(ratings.ask, source, *rating) for rating in ratings.unasked(source))
    if join:
        yield from (partial(joins.ask, *pair) for pair in joins.suggestions(join).items())


def on_directions(prepared: Prepared, columns: Collection[str]) -> Iterator[Question]:
    for name, evidence in doubtful_directions(prepared)["text"].items():
        leaf = prepared.study.criteria.find(str(name))
        is_answered = leaf.levels or (name, "lower") in intake().ticks
        if name in columns and not is_answered:
            yield partial(_direction, leaf, evidence)


def show(questions: Sequence[Question]) -> None:
    if not questions:
        return
    with st.container(border=True):
        st.markdown(f":material/help: **{counted(len(questions), 'question')} worth a look**")
        for question in questions[:_OPEN]:
            question()
        if rest := questions[_OPEN:_MOST]:
            # Its label changes with each answer, which would close the fold.
            is_open = st.session_state.get("more_questions", False)
            with st.expander(f"{len(rest)} more", is_open, key="more_questions", on_change="rerun"):
                for question in rest:
                    question()


def _doubt(source: Source, doubt: Doubt) -> None:
    other = {doubt.remedy: partial(source.answer, doubt)} if doubt.options else {}
    answers = other | {"Leave it so": partial(intake().settled.add, doubt.text)}
    edits.row(in_page_words(doubt.text), f"doubt_{source.id}_{doubt.text}", answers)


def _direction(leaf: Criterion, evidence: str) -> None:
    is_lower = leaf.better == "lower"
    answers = {
        "Yes": partial(intake().tick, [leaf.name], "lower", is_lower),
        f"No, {'higher' if is_lower else 'lower'} is": partial(intake().tick, [leaf.name], "lower", not is_lower),
    }
    text = f"Is {leaf.direction} better on “{leaf.title}”?"
    edits.row(text, f"direction_{leaf.name}", answers, f"{evidence} That may be a real trade-off.")
