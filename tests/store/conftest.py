import pytest

from dor_core import load_example
from dor_core.store import Store
from tests import services


@pytest.fixture(scope="session")
def cluster():
    with services.postgres() as cluster:
        yield cluster


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.postgres)])
def url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/new/studies.db"
    return request.getfixturevalue("cluster").emptied_database()


@pytest.fixture
def store(url):
    with Store(url) as store:
        yield store


@pytest.fixture(scope="session")
def italy():
    return load_example()
