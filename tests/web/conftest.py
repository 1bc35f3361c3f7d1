import os

import pytest
from web.office import Office


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    """Channels that a developer's environment sets up must not carry the tests' notices."""
    for name in [name for name in os.environ if name.startswith("GRIDCOVER_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def office(tmp_path):
    made = Office(tmp_path / "cover.db")
    with made.shelf:
        yield made


@pytest.fixture
def api(office):
    with office.api() as client:
        yield client


@pytest.fixture
def console(office):
    with office.console() as client:
        yield client
