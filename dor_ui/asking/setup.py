"""Drawing up an invitation: the levels, their cards, and the kind of link."""

import streamlit as st

from dor_core import DorError, Study, limits
from dor_core.advice.faces import card_faces
from dor_core.elicitation.questionnaire import NAME_LENGTH, Questionnaire
from dor_ui import current
from dor_ui.asking import dealing
from dor_ui.sharing import owning
from dor_ui.text import plain

_OPEN, _PERSONAL = "One open link, with a QR code", "A personal link for each person"
_USUAL_CAP = 200
_CONTEXT_LENGTH = 200


def show(study: Study) -> None:
    what, who = st.columns(2, gap="large")
    with what:
        questions = [{"criterion": node, "units": units} for node, units in dealing.choose(study, "invite").items()]
        context = st.text_input(
            "A line of context for the people you invite",
            placeholder=study.title,
            max_chars=_CONTEXT_LENGTH,
            key="invite_context",
        )
    with who:
        organiser = st.text_input(
            "Who is asking? People are told who will see their answers.", max_chars=NAME_LENGTH, key="invite_organiser"
        )
        names = None
        if st.radio("How do you invite them?", [_OPEN, _PERSONAL], key="invite_kind") == _PERSONAL:
            names = st.text_area("Their names, one on each line", key="invite_names").splitlines()
        as_estimates = study.inference == "literal" and st.checkbox(
            "From now on, read this study's cards as estimates",
            value=True,
            help="Quick cards are never exactly right. Read literally, they overstate how sure people are.",
            key="invite_estimates",
        )
        with st.expander("More choices"):
            cap = st.number_input("The most answers to take", 1, limits.PEOPLE, _USUAL_CAP, key="invite_cap")
            shows_ranking = st.checkbox(
                f"After sending, people may see how their own cards rank all {plain(study.noun[1])}",
                value=True,
                key="invite_ranking",
            )
        if st.button("Create the invitation", type="primary", icon=":material/forward_to_inbox:"):
            asked = {"questions": questions, "context": context, "organiser": organiser, "shows_ranking": shows_ranking}
            _create(study.replace(inference="fallible") if as_estimates else study, asked, names, cap)


def _create(study: Study, asked: dict[str, object], names: list[str] | None, cap: int) -> None:
    try:
        questionnaire = Questionnaire.from_dict(asked)
        # Better that the organiser meets a card that cannot be drawn than that the whole room does.
        for question in questionnaire.questions:
            card_faces(study, question.criterion, question.units, study.period_to_judge(question.criterion))
        current.change(study)
    except DorError as error:
        st.error(plain(error), icon=":material/block:")
        return
    with owning.acting(makes_link=True) as (store, version, key):
        store.invitations.create(version, key, questionnaire, names=names, cap=cap)
