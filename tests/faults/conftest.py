from pathlib import Path

import pytest

from dor_core import Study


@pytest.fixture(scope="session")
def awkward():
    """Load a small study, with invented numbers, that invites a wrong result or an untrue sentence."""
    return lambda name: Study.load(Path(__file__).with_name("studies") / f"{name}.json")
