"""The one page that an invitation opens. The study stays on the server: only the cards' figures reach the browser."""

import logging
from contextlib import suppress
from pathlib import Path

import streamlit as st

from dor_core import DorError, Study, limits
from dor_core.elicitation.questionnaire import NAME_LENGTH, Answer, Question
from dor_core.store import BrokenLink, StoreUnavailable, settings
from dor_core.store.forms import Form
from dor_core.wording import counted, listed, span
from dor_ui.asking import receipt
from dor_ui.asking.invited import faces_of, study_of
from dor_ui.asking.visit import Visit
from dor_ui.hosting import host
from dor_ui.judgements.table import Deck, card_table
from dor_ui.text import plain

log = logging.getLogger("dor")
_WATCH_SECONDS = 20


def show(key: str) -> None:
    st.html(Path(__file__).with_suffix(".css"))
    visit = st.session_state.setdefault("_visit", Visit(key))
    visit.listen_to_browser()
    try:
        form = _open(visit)
        study = study_of(form.version)
    except DorError as error:
        _show_unopened(error)
        return
    visit.tell_browser(form)
    _keep_watch(visit, form)
    st.title(plain(form.questionnaire.context or study.title or "Your view, please"), anchor=False)
    if form.answer and (form.closed or not visit.is_answering(form)):
        receipt.show(visit, form, study)
    elif form.closed:
        st.info("This round has closed, so it takes no more answers. Tell whoever invited you.")
    elif form.full:
        st.info("This invitation has all the answers that it can take. Tell whoever invited you.")
    else:
        _ask(visit, form, study)


def _open(visit: Visit) -> Form:
    """While the store is down, someone who has the page goes on laying their cards."""
    if not settings.storage_is_on():
        raise BrokenLink("This server stores nothing, so it takes no answers. Tell whoever invited you.")
    try:
        visit.form = host.store().forms.open(visit.key, visit.own_key)
    except StoreUnavailable:
        if visit.form is None:
            raise
    return visit.form


def _show_unopened(error: DorError) -> None:
    st.title("This invitation does not open", anchor=False)
    if isinstance(error, BrokenLink):
        st.error(plain(error), icon=":material/link_off:")
    else:
        log.warning("%s", error)
        st.error("The server cannot reach its storage. Keep the link, and try again in a moment.")
        st.button("Try again", type="primary")


def _keep_watch(visit: Visit, shown: Form) -> None:
    """A new round appears unasked. Besides, only a page with a timer is run again when a sleeping phone reconnects."""
    drawing = [True]

    @st.fragment(run_every=_WATCH_SECONDS)
    def watch() -> None:
        if not drawing:
            with suppress(DorError):
                now = _open(visit)
                if (now.round, now.closed, now.full) != (shown.round, shown.closed, shown.full):
                    st.rerun()

    with st.container(key="unseen_watch"):
        watch()
    drawing.clear()


def _ask(visit: Visit, form: Form, study: Study) -> None:
    asked = form.questionnaire
    st.markdown(_greeting(form, study))
    for place, question in enumerate(asked.questions):
        _show_cards(visit, form, study, question, place)
    earlier = form.answer or Answer(decks=())
    # The page is drawn before the browser has said whose it is, and must then take up that person's name and comment.
    whose = f"{visit.turn}_{form.answered_round}"
    with st.form(f"details_{whose}", border=False, enter_to_submit=False):
        name = ""
        if not form.invited_as:
            name = st.text_input("Your name (optional)", earlier.name, NAME_LENGTH, f"name_{whose}")
        comment = st.text_area("A comment (optional)", earlier.comment, 68, limits.COMMENT, f"comment_{whose}")
        st.caption(receipt.who_sees(form, study))
        refusal = st.empty()
        # The click is kept, since a card's move that arrives with it starts the run again.
        st.form_submit_button("Send", type="primary", width="stretch", on_click=visit.ask_to_send)
    if visit.is_sending:
        problem = _send(visit, form, study, name, comment)
        visit.is_sending = False
        if problem is None:
            st.rerun()
        refusal.error(plain(problem))
    if form.answer and form.answered_round == form.round:
        st.button("Keep the answer that I sent", on_click=visit.put_cards_away, type="tertiary")


def _greeting(form: Form, study: Study) -> str:
    who = f"{plain(form.questionnaire.organiser)} asks for your view." if form.questionnaire.organiser else ""
    hello = f"Hello, {plain(form.invited_as)}." if form.invited_as else ""
    task = f"Put these {plain(study.noun[1])} in order, best first. There is no right answer."
    if form.answer and form.answered_round != form.round:
        who, task = (
            f"This is round {form.round}.",
            "Your cards lie as you left them. Change them if you wish, and send.",
        )
    return " ".join(filter(None, [hello, who, task]))


def _show_cards(visit: Visit, form: Form, study: Study, question: Question, place: int) -> None:
    node, questions = question.criterion, form.questionnaire.questions
    number = f"{place + 1} of {len(questions)}. " * (len(questions) > 1)
    where = "overall" if node == study.criteria.name else f"on {plain(study.criteria.find(node).title)}"
    year = f" in {plain(period)}" if (period := study.period_to_judge(node)) else ""
    st.header(f"{plain(number)} Which do best {where}{year}?", anchor=False)
    if question.group_view:
        with st.container(border=True, gap="xxsmall"):
            st.markdown("**How the group ordered them last time**")
            lines = (
                f"1. {plain(each.unit)} :gray[(placed {span(each.best, each.worst)})]" for each in question.group_view
            )
            st.markdown("\n".join(lines))

    def on_deck(deck: Deck) -> None:
        visit.decks[node] = deck

    faces = faces_of(form.version, node, question.units)
    card_table(f"cards_{place}_{visit.turn}", visit.deck(question, form), faces, on_deck, simple=True)


def _send(visit: Visit, form: Form, study: Study, name: str, comment: str) -> str | None:
    """Returns why it was not sent."""
    decks = {question.criterion: visit.deck(question, form) for question in form.questionnaire.questions}
    laid = [deck.to_cards(node, study.period_to_judge(node)) for node, deck in decks.items() if len(deck.laid) > 1]
    unlaid = [unit for deck in decks.values() for unit in (*deck.hand, *(deck.laid if len(deck.laid) == 1 else ()))]
    if laid and unlaid and unlaid != visit.warned_of:
        visit.warned_of = unlaid
        which = f" ({listed(unlaid)})" * (len(decks) == 1)
        return (
            f"Not sent yet: {counted(len(unlaid), 'card')} without a place{which}. "
            "Lay the rest, or press Send again to leave them out."
        )
    try:
        answer = Answer.from_dict({"name": " ".join(name.split()), "comment": comment, "decks": laid})
        host.store().forms.send(visit.key, answer, visit.own_key)
    except StoreUnavailable as error:
        log.warning("%s", error)
        return "Not sent: the server cannot store it just now. Your cards are kept. Press Send again in a moment."
    except DorError as error:
        return str(error)
    visit.put_cards_away()
    return None
