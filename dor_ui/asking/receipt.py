"""What an invited person sees once they have sent."""

import streamlit as st

from dor_core import DorError, Study, figures
from dor_core.asking import own_study
from dor_core.elicitation.questionnaire import Answer
from dor_core.figures.chart import CONFIG
from dor_core.findings.scope import on
from dor_core.store.forms import Form
from dor_core.wording import listed
from dor_ui import layout
from dor_ui.asking.visit import Visit
from dor_ui.hosting import host
from dor_ui.sharing import address, copying, links
from dor_ui.text import plain


def show(visit: Visit, form: Form, study: Study) -> None:
    assert form.answer is not None
    later = "The round has closed." if form.closed else "You can change it until the round closes."
    st.success(f"Thank you. Your answer has arrived. {later}", icon=":material/check_circle:")
    if form.closed and visit.decks:
        st.warning("The changes that you began were not sent before it closed. This is the answer that counts.")
    for deck in form.answer.decks:
        order = "\n".join(f"1. {plain(listed(level, len(level)))}" for level in deck.order())
        st.markdown(f"**{plain(study.criteria.find(deck.criterion).title)}**\n\n{order}")
    if not form.closed:
        st.button("Change my answer", on_click=visit.take_cards_out, icon=":material/edit:", width="stretch")
    if form.questionnaire.shows_ranking and st.toggle(f"See how my cards rank all {plain(study.noun[1])}"):
        _show_ranking(study, form.answer)
    st.caption(who_sees(form, study))
    if form.is_open_link and not form.closed:
        with st.expander("Another device, or another person"):
            st.markdown("This link opens your answer on another device. Keep it to yourself.")
            link = links.to_root(links.root_of(st.context.url or ""), {address.INVITE: visit.own_key})
            copying.show("Your own link", link, "copy_own")
            st.button("Let someone else answer here", on_click=visit.start_afresh)


def who_sees(form: Form, study: Study) -> str:
    organiser = plain(form.questionnaire.organiser) or "Whoever invited you"
    published = (
        "Published results will show them too."
        if study.show_names
        else "Published results show your cards without your name or comment, unless the organiser chooses otherwise."
    )
    return f"{organiser}, and colleagues who work on the study, will see your name, cards and comment. {published}"


def _show_ranking(study: Study, answer: Answer) -> None:
    answered = {deck.criterion for deck in answer.decks}
    node = next(node.name for node in study.criteria.inner_nodes if node.name in answered)
    try:
        with layout.progress():
            analysis = host.analyses().get(own_study(study, answer))
            chart = figures.ranking(analysis, node)
    except DorError:
        # The reason may quote the study's data or the organiser's statements.
        st.info("No ranking can be drawn from your cards alone. Your answer has arrived all the same.")
        return
    finally:
        host.analyses().trim()
    st.markdown(
        f"This ranking{plain(on(analysis, node))} follows from your cards alone, as closely as the figures allow. "
        "A longer bar means less sure."
    )
    st.plotly_chart(chart.figure, config=CONFIG | {"staticPlot": True}, alt="The ranking that your cards give")
