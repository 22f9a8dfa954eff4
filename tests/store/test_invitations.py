"""Invitations in both databases: what each key reaches, the caps, and the rounds."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from dor_core import DorError, limits
from dor_core.store import BrokenLink, Store, StoreFull
from dor_core.store.keys import new_key
from tests.panels import ASKED, CARDS, OWNER, answer
from tests.store.inspection import assert_consistent


@pytest.fixture
def version(store, italy):
    return store.save(italy, owner=OWNER)


def test_each_person_reaches_their_own_answer_and_no_other(store, version):
    link = store.invitations.create(version, OWNER, ASKED).open_key
    store.invitations.add_people(version, OWNER, ["Carla"])
    hers, his = new_key(), new_key()
    store.forms.send(link, answer(name="Anna"), hers)
    store.forms.send(link, answer(CARDS, name="Bruno"), his)
    store.forms.send(link, answer(name="Anna", comment="On second thoughts"), hers)
    carla, anna, bruno = store.invitations.of(version, OWNER).seats

    assert (anna.revision, anna.answer.comment, bruno.answer) == (2, "On second thoughts", answer(CARDS, name="Bruno"))
    assert store.forms.open(link, hers).answer == store.forms.open(hers).answer == anna.answer
    for key, own_key in [(link, None), (link, new_key()), (link, anna.id), (link, link), (carla.personal_key, hers)]:
        assert store.forms.open(key, own_key).answer is None
    assert anna.personal_key is None
    with pytest.raises(DorError, match="key of its own"):
        store.forms.send(link, answer(), link)


def test_no_key_opens_a_door_of_another_kind(store, version):
    invitation = store.invitations.create(version, OWNER, ASKED)
    store.invitations.add_people(version, OWNER, ["Anna"])
    [seat] = store.invitations.of(version, OWNER).seats
    held = {
        "study": version,
        "view": store.views.publish(version, owner=OWNER),
        "open link": invitation.open_key,
        "personal link": seat.personal_key,
        "owner": OWNER,
        "seat's id, which a study file holds": seat.id,
        "invitation's id": invitation.id,
        "browser's mark": store.owners.mark(version)[:32],
    }
    doors = [
        (store.load, {"study"}),
        (store.views.publish, {"study"}),
        (store.views.find, {"view"}),
        (store.forms.open, {"open link", "personal link"}),
        (lambda key: store.invitations.set_closed(version, key, False), {"owner"}),
        (lambda key: store.invitations.remove_person(version, key, "0" * 32), {"owner"}),
    ]
    for door, allowed in doors:
        for kind, key in held.items():
            if kind in allowed:
                door(key)
            else:
                with pytest.raises(DorError):
                    door(key)
    for key in set(held.values()) - {OWNER}:
        assert store.invitations.of(version, key) is None
        assert store.views.of(version, key) is None
        with pytest.raises(DorError, match="Only whoever began"):
            store.delete(version, owner=key)


def test_an_owners_key_for_one_study_removes_nobody_from_another(store, version, italy):
    [seat] = store.invitations.create(version, OWNER, ASKED, names=["Anna"]).seats
    other, stranger = store.save(italy), new_key()
    link = store.invitations.create(other, stranger, ASKED).open_key
    store.invitations.remove_person(other, stranger, seat.id)
    with pytest.raises(DorError, match="another invitation"):
        store.forms.send(link, answer(), seat.personal_key)
    assert store.invitations.of(version, OWNER).seats == (seat,)


def test_the_cap_is_exact_under_a_rush_and_lets_people_change_their_answer(store, url, version):
    link = store.invitations.create(version, OWNER, ASKED, cap=7).open_key

    def send(own_key):
        with Store(url) as replica:
            try:
                replica.forms.send(link, answer(), own_key)
            except DorError as refusal:
                assert "all the answers that it can take" in str(refusal)
                return None
        return own_key

    with ThreadPoolExecutor(12) as pool:
        accepted = list(filter(None, pool.map(send, [new_key() for _ in range(12)])))
    assert len(accepted) == len(store.invitations.of(version, OWNER).seats) == 7
    assert store.forms.open(link, new_key()).full
    assert send(accepted[0])
    assert_consistent(url)


def test_answers_to_anything_else_and_oversized_ones_are_refused(store, url, version, monkeypatch):
    link = store.invitations.create(version, OWNER, ASKED).open_key
    for wrong, message in [
        (answer(["Veneto", "Sicily"]), "does not ask about Sicily"),
        (answer(criterion="Innovation"), "does not ask about"),
        (answer(["Veneto"]), "at least two cards"),
        (answer().replace(decks=()), "at least two cards"),
        (answer().replace(decks=answer().decks * 2), "laid twice"),
    ]:
        with pytest.raises(DorError, match=message):
            store.forms.send(link, wrong, new_key())
    for details in ({"comment": "x" * (limits.COMMENT + 1)}, {"name": "x" * 101}, {"name": "a\x00b"}):
        with pytest.raises(DorError):
            answer(**details)
    with Store(url, max_bytes=store.usage().bytes) as full, pytest.raises(StoreFull):
        full.forms.send(link, answer(), new_key())
    monkeypatch.setattr(limits, "ANSWER_BYTES", 1_000)
    with pytest.raises(DorError, match="bytes in this answer"):
        store.forms.send(link, answer(comment="é" * 500), new_key())
    assert store.invitations.of(version, OWNER).seats == ()
    assert_consistent(url)


def test_a_refused_list_of_names_leaves_no_invitation(store, version):
    for names, message in [(["Anna", " Anna "], "invited twice"), (["", " "], "nobody"), (list("abc"), "limit is 2")]:
        with pytest.raises(DorError, match=message):
            store.invitations.create(version, OWNER, ASKED, names=names, cap=2)
    assert store.invitations.of(version, OWNER) is None


def test_a_later_round_shows_the_group_only_to_those_who_have_answered(store, url, version):
    anna, bruno = store.invitations.create(version, OWNER, ASKED, names=["Anna", "Bruno"]).seats
    store.forms.send(anna.personal_key, answer())
    store.invitations.set_closed(version, OWNER, True)
    with pytest.raises(DorError, match="has closed"):
        store.forms.send(bruno.personal_key, answer())

    placing = {"unit": "Veneto", "average": 1.5, "best": 1, "worst": 2}
    store.invitations.next_round(
        version, OWNER, ASKED.replace(questions=[ASKED.questions[0].replace(group_view=[placing])])
    )
    hers, his = store.forms.open(anna.personal_key), store.forms.open(bruno.personal_key)
    assert (hers.round, hers.answered_round, hers.closed, hers.answer) == (2, 1, False, answer())
    assert hers.questionnaire.questions[0].group_view
    assert his.questionnaire == ASKED
    assert_consistent(url)


def test_links_follow_the_study_through_its_versions_and_go_with_it(store, url, version, italy):
    anna, bruno = store.invitations.create(version, OWNER, ASKED, names=["Anna", "Bruno"]).seats
    view = store.views.publish(version, owner=OWNER)
    later = store.save(italy.replace(title="Later"), parent=version, owner=new_key())
    assert store.views.publish(later, owner=OWNER) == view
    assert store.views.load(store.views.find(view)).title == "Later"
    for seat in (anna, bruno):
        store.forms.send(seat.personal_key, answer())
    store.invitations.remove_person(later, OWNER, bruno.id)
    with pytest.raises(BrokenLink):
        store.forms.open(bruno.personal_key)
    assert store.owners.rights(later, OWNER) == (True, True)
    assert store.owners.ownership([(later, OWNER), (version, new_key()), (view, OWNER)]) == {
        later: True,
        version: False,
    }
    assert_consistent(url)

    assert store.delete(later, owner=OWNER) == 2
    for gone in (lambda: store.forms.open(anna.personal_key), lambda: store.views.find(view)):
        with pytest.raises(BrokenLink):
            gone()
    assert store.usage() == (0, 0, 0)
