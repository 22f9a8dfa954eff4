"""Links, as two people with two browsers use them."""

import re
from contextlib import ExitStack, closing
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from dor_core import Study, load_example
from dor_ui.steps import STEPS
from tests import services
from tests.browser.harness import PATIENCE, Visitor, serve


def type_into(visitor, label, text):
    """An edit, which is over once the address has its new id."""
    before = visitor.page.url
    visitor.page.get_by_label(label, exact=True).fill(text)
    visitor.page.keyboard.press("Enter")
    expect(visitor.page).not_to_have_url(before)
    visitor.settle()


def expect_title(visitor, title):
    expect(visitor.page.get_by_label("Title", exact=True)).to_have_value(title)


def upload(visitor, study):
    file = {"name": "sent.json", "mimeType": "application/json", "buffer": study.to_json().encode()}
    visitor.page.locator("input[type=file]").set_input_files(file)
    expect(visitor.page.get_by_text("is now the study on screen")).to_be_visible()
    visitor.settle()


def download(visitor):
    with visitor.page.expect_download() as started:
        visitor.page.get_by_role("button", name="Download the study file").first.click()
    return Study.from_json(started.value.path().read_bytes())


def test_a_link_survives_a_reload_and_a_colleagues_edits(visitor, browser, server, tmp_path):
    def set_tolerance(person, tolerance):
        person.go("Model").get_by_text("Expert settings").click()
        type_into(person, "Tolerance", tolerance)
        person.go("Profile")

    page = visitor.open("profile")
    visitor.choose("Ranking on", load_example().criteria.children[0].title)
    visitor.choose("Region", "Tuscany")
    unedited = visitor.text()
    set_tolerance(visitor, "0.3")
    link, figures = page.url, visitor.text()
    assert figures != unedited
    assert set(parse_qs(urlsplit(link).query)) >= {"study", "node", "unit"}

    # Another process has no cache in common with the first, and learns of the store from Streamlit's secrets.
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "secrets.toml").write_text(
        f"DOR_DATABASE_URL = 'sqlite:///{server.log.parent}/links.db'"
    )
    with serve(tmp_path, HOME=str(tmp_path)) as other, closing(Visitor(browser, other.url)) as colleague:
        colleague.open(link.replace(server.url, other.url))
        assert colleague.text() == figures
        set_tolerance(colleague, "0.6")
        answer, their_figures = colleague.page.url.replace(other.url, server.url), colleague.text()
    assert their_figures != figures
    page.reload()
    page.locator("h1").wait_for()
    assert (visitor.settle().url, visitor.text()) == (link, figures)
    visitor.open(answer)
    assert visitor.text() == their_figures


def test_a_view_link_in_a_frame_has_only_the_results(visitor):
    page = visitor.open("share")
    type_into(visitor, "Title", "For the *council*")
    page.get_by_role("button", name="Publish the results").click()
    page.get_by_text("Put the results on your own website").click()
    code = page.get_by_label("Code for the website").input_value()
    page.goto(f"{visitor.url}/_stcore/health")
    page.evaluate("code => document.body.innerHTML = code", code)
    frame = page.frame_locator("iframe")
    for step in [step for step in STEPS if step.section == "Results" and step.concerns(load_example())]:
        tab = frame.get_by_test_id("stTopNavLink").filter(has_text=step.title, visible=True).first
        tab.click()
        expect(tab).to_have_attribute("aria-current", "page")
        expect(frame.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        expect(frame.locator(".js-plotly-plot").first).to_be_visible()
        expect(frame.get_by_text("For the *council*")).to_be_visible()
        expect(frame.get_by_test_id("stException")).to_have_count(0)
    expect(frame.get_by_role("button", name="Undo")).to_have_count(0)
    expect(frame.get_by_role("link", name="Judgements")).to_have_count(0)
    assert "view=" in page.frames[1].url
    assert "study=" not in code + page.frames[1].url


def test_back_and_forward_take_one_step_each(visitor):
    page = visitor.open("share")
    type_into(visitor, "Title", "First")
    first = page.url
    type_into(visitor, "Title", "Second")
    second = page.url
    visitor.go("Report")
    assert page.url == second.replace("/share", "/report")
    for move, address, title in [
        (page.go_back, second, "Second"),
        (page.go_back, first, "First"),
        (page.go_forward, second, "Second"),
    ]:
        move()
        expect_title(visitor, title)
        assert visitor.settle().url == address


def test_the_copied_link_has_the_note_that_was_still_being_typed(visitor):
    visitor.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page = visitor.open("share")
    before = page.url
    page.get_by_label("Note to the reader").fill("Please look at the south.")
    page.get_by_role("button", name="Copy link").last.click()
    expect(page).not_to_have_url(before)
    visitor.settle()
    assert page.evaluate("navigator.clipboard.readText()") == page.url.replace("/share", "/")


def test_my_studies_outlive_their_tab_and_only_the_owner_deletes_one(visitor, browser, server):
    visitor.open("share")
    type_into(visitor, "Title", "Left in a closed tab")
    link = visitor.page.url
    with closing(Visitor(browser, server.url)) as colleague:
        colleague.open(link)
        expect(colleague.go("My studies").get_by_text("Opened from a link")).to_be_visible()
        expect(colleague.page.get_by_role("button", name="Delete")).to_have_count(0)

        page = visitor.open("studies")
        expect(page.get_by_test_id("stMain").get_by_text("Left in a closed tab")).to_be_visible()
        page.get_by_role("button", name="Open").click()
        expect(page).to_have_url(link.replace("/share", "/"))
        visitor.settle()
        visitor.go("My studies").get_by_role("button", name="Delete").click()
        page.get_by_role("button", name="Delete for good").click()
        expect(page.get_by_text("None yet")).to_be_visible()
        expect(colleague.go("Share").get_by_text("This study has been deleted")).to_be_visible()


@pytest.mark.nginx
def test_stopping_the_replica_in_use_loses_nothing(browser, tmp_path):
    settings = {"STREAMLIT_SERVER_BASE_URL_PATH": "dor", "STREAMLIT_SERVER_COOKIE_SECRET": "the same on both"}
    with ExitStack() as stack:
        replicas = [stack.enter_context(serve(tmp_path, base="/dor", **settings)) for _ in range(2)]
        url = stack.enter_context(services.nginx(tmp_path, [urlsplit(replica.url).port for replica in replicas]))
        with closing(browser.new_context()) as stranger:
            assert stranger.request.get(f"{url}/").status == 401
        visitor = stack.enter_context(closing(Visitor(browser, url, http_credentials=services.SIGN_IN)))
        page, sent = visitor.open("share"), load_example().replace(title="Sent", seed=5)
        upload(visitor, sent)
        type_into(visitor, "Title", "Before")
        # Some of these cookies lead to the replica that does not have the file.
        for route in "abcd":
            visitor.context.add_cookies([{"name": "dor_route", "value": route, "url": f"{url}/"}])
            assert download(visitor) == sent.replace(title="Before")
        link = page.url
        assert page.get_by_label("Link to the study").input_value() == link.replace("/share", "/")

        in_use, other = sorted(replicas, key=sessions, reverse=True)
        assert (sessions(in_use), sessions(other)) == (1, 0)
        heard = []
        page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: heard.append(frame)))
        in_use.kill()
        for _ in range(PATIENCE // 100):
            if heard:
                break
            page.wait_for_timeout(100)
        assert heard, "The page did not carry on with the other replica."
        visitor.settle()
        type_into(visitor, "Title", "After")
        assert download(visitor) == sent.replace(title="After")
        visitor.open(link)
        expect_title(visitor, "Before")
    assert link[-32:] not in (tmp_path / "dor.log").read_text()


def sessions(replica):
    with services.direct.open(f"{replica.url}/_stcore/metrics?families=active_sessions") as answer:
        return int(re.search(r"^active_sessions (\d+)", answer.read().decode(), re.MULTILINE)[1])


@pytest.mark.parametrize("setting", [{"DOR_STORAGE": "off"}, {"DOR_STORE_MB": "0"}], ids=["off", "full"])
def test_a_laptop_that_slept_until_the_server_forgot_it_keeps_unsaved_work(browser, tmp_path, setting):
    forgetful = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "0"}
    with serve(tmp_path, **setting, **forgetful) as server, closing(Visitor(browser, server.url)) as visitor:
        lines = []
        visitor.page.route_web_socket(re.compile("stream"), lambda line: lines.append((line, line.connect_to_server())))
        page, mine = visitor.open("share"), load_example("italy_basic").replace(title="Mine")
        upload(visitor, mine)
        for end in lines[0]:
            end.close()
        # Only a session that began again has lost its Undo.
        expect(page.get_by_role("button", name="Undo")).to_be_disabled()
        visitor.settle()
        assert download(visitor) == mine

        address = page.url
        with closing(Visitor(browser, server.url)) as stranger:
            stranger.open(address)
            assert "This work is not here" in stranger.text()
