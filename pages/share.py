import streamlit as st

from dor_core import DorError, Study
from dor_ui import current, layout, widgets
from dor_ui.sharing import address, copying, links, publishing, status
from dor_ui.steps import STEPS
from dor_ui.text import plain


def show_links(study: Study) -> None:
    root, query = links.root_of(st.context.url or ""), address.kept()
    titles = {step.name: step.title for step in STEPS if step.section == "Results" and step.concerns(study)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        page = st.selectbox("The links open on", list(titles), 0, titles.__getitem__, "share_page", width=240)
        if links.is_local(root):
            st.caption(
                ":material/computer: DOR is running on this computer, so these links open only here. To share with "
                "someone else, send them the study file below."
            )
    for_readers, for_colleagues = st.columns(2, border=True)
    with for_readers:
        st.header("To show the results", anchor=False)
        publishing.show(study, root, page)
    with for_colleagues:
        st.header("To work on it with a colleague", anchor=False)
        st.markdown("They see these very figures and can change anything. Their changes get a new link.")
        copying.show("Link to the study", links.to_page(root, page, query), "copy_link")
        held = "its data and its people's names" if study.people else "its data"
        st.caption(
            f"Anyone who has this link can reach the whole study, {held} included. Nobody can find it without one. "
            "It keeps showing the study as it is now, so copy it again after a change."
        )


def open_upload() -> None:
    if (upload := st.session_state["study_upload"]) is not None:
        try:
            current.begin(Study.from_json(upload.getvalue()))
            st.session_state["_upload_news"] = st.success, f"{upload.name} is now the study on screen."
        except DorError as error:
            st.session_state["_upload_news"] = st.error, f"{upload.name} was not opened. {error}"


def show_file() -> None:
    st.header("The study as a file", anchor=False)
    st.markdown("One file holds the data, the judgements and the settings. It opens in any copy of DOR.")
    status.download_button("download_study")
    st.file_uploader("Open a study file", type="json", key="study_upload", on_change=open_upload)
    if news := st.session_state.pop("_upload_news", None):
        tell, message = news
        tell(plain(message))
    kept = " The file's data is kept on this server, so that its link works." if current.is_stored() else ""
    st.caption(f"It takes the place of the study on screen, which Undo brings back.{kept}")


study = current.study()
layout.header("Who should see this?", "Name the study, then send a link or the file.")
for_title, for_note = st.columns(2)
with for_title:
    widgets.bound(st.text_input, "Title", "share_title", study.title, lambda old, text: old.replace(title=text))
    publishing.offer_names(study)
with for_note:
    widgets.bound(
        st.text_area,
        "Note to the reader",
        "share_note",
        study.note,
        lambda old, text: old.replace(note=text),
        placeholder="Whose judgements these are, and what you would like the reader to look at",
        height=100,
    )

if not current.saving().trouble:
    current.keep(insist=True)  # An example that nobody has touched needs a link too.
with st.container():
    if not current.is_stored():
        st.info("This server keeps no studies, so it has no links to give. Send the file.", icon=":material/link_off:")
    elif current.saving().trouble:
        st.info("There is no link until the study can be saved. Send the file.", icon=":material/link_off:")
    else:
        show_links(study)
show_file()
layout.next_step("overview", "back to the results")
