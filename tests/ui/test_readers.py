"""A reader is told what is wrong with a result, and not how to edit it."""

import pytest
from streamlit.testing.v1 import AppTest

from dor_core.home import HOME
from dor_core.notices import without_remedy
from dor_core.store import Store
from tests.apps import run


@pytest.mark.parametrize(
    ("fault", "remedy"),
    [
        ("Only one weighting fits. That is not earned.", "Give wider ranges, or use a richer model."),
        ("The gaps are taken as exact.", "Unless you are that sure, allow a tolerance."),
        ("They still count.", "Ask them to look again. To tell them apart, widen the goalposts."),
        ("Use of land has gaps. Settlement is filled in.", ""),
        ("Use of land has gaps.", "Fill them."),
    ],
)
def test_only_the_closing_commands_go(fault, remedy):
    assert without_remedy(f"{fault} {remedy}".strip()) == fault


@pytest.mark.parametrize("name", ["smart_weighted_sum", "smart_contradiction"])
def test_readers_keep_each_warning_and_lose_its_remedy(case, name):
    def messages(**query):
        app = AppTest.from_file(str(HOME / "dor_ui" / "shell.py"), default_timeout=120)
        app.query_params.update(query)
        return [message.value for message in (*run(app).warning, *app.error)]

    with Store() as store:
        version = store.save(case(name).replace(samples=200))
        view = store.views.publish(version)
    for_owner, for_reader = messages(study=version), messages(view=view)
    assert for_reader == messages(study=version, present="1") != for_owner
    assert all(whole.startswith(short) for whole, short in zip(for_owner, for_reader, strict=True))
