"""The pages, in the order that a user meets them."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from dor_core import Study
from dor_core.home import HOME


@dataclass(frozen=True)
class Step:
    name: str
    """The script in `pages/`, and the page's address."""
    title: str
    icon: str
    section: str
    concerns: Callable[[Study], object] = lambda _: True
    """Whether the menu lists it for a study. Its address works in any case, so Undo never strands a visitor."""

    @property
    def is_personal(self) -> bool:
        """Whether it can show one person of a panel in place of the whole."""
        return self.section != "Your study" and self.name not in ("people", "panel", "share", "studies")

    def page(self, study: Study | None = None) -> StreamlitPage:
        return st.Page(
            HOME / "pages" / f"{self.name}.py",
            title=self.title,
            icon=f":material/{self.icon}:",
            default=self is STEPS[0],
            visibility="visible" if study is None or self.concerns(study) else "hidden",
        )


STEPS = (
    Step("overview", "Overview", "map", "Results"),
    Step("ranking", "How sure is it?", "leaderboard", "Results"),
    Step("profile", "Profile", "location_on", "Results"),
    Step("compare", "Head to head", "compare_arrows", "Results"),
    Step("importance", "What counts", "balance", "Results"),
    Step("formula", "Official index", "function", "Results", lambda study: study.formula),
    Step("years", "Years", "timeline", "Results", lambda study: study.data.periods),
    Step("classes", "Classes", "category", "Results", lambda study: study.classes),
    Step("people", "People", "groups", "Results", lambda study: study.people),
    Step("data", "1. Data", "table", "Your study"),
    Step("indicators", "2. Indicators", "account_tree", "Your study"),
    Step("judgements", "3. Judgements", "style", "Your study"),
    Step("model", "4. Model", "tune", "Your study"),
    Step("panel", "Ask a panel", "group_add", "Take it further"),
    Step("what_if", "What if?", "science", "Take it further"),
    Step("audit", "Audit", "fact_check", "Take it further"),
    Step("report", "Report", "description", "Take it further"),
    Step("share", "Share", "share", "Take it further"),
    Step("studies", "My studies", "folder_open", "Take it further"),
)


def page(name: str) -> StreamlitPage:
    """For `st.page_link` and `st.switch_page`."""
    return next(step for step in STEPS if step.name == name).page()
