"""Databases for any test: `database` runs it once on SQLite and once on a real PostgreSQL."""

import os

import pytest
from storage.postgres import Server, Unavailable


@pytest.fixture(scope="session")
def postgres():
    """A server for this test process alone, so a test may restart it even under xdist."""
    try:
        server = Server()
    except Unavailable as reason:
        (pytest.fail if os.environ.get("GRIDCOVER_NO_SKIPS") else pytest.skip)(
            f"PostgreSQL: {reason}"
        )
    with server:
        yield server


@pytest.fixture
def postgres_database(postgres):
    """The URL of an empty PostgreSQL database."""
    name = postgres.create()
    yield postgres.url(name)
    postgres.drop(name)


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """The URL of an empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'cover.db'}"
    return request.getfixturevalue("postgres_database")
