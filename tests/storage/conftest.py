import pytest
from storage.processes import spawn  # noqa: F401
from storage.sample import BREACH, in_breach
from story import Clock

from gridcover.engine import Book


@pytest.fixture
def clock():
    return Clock(BREACH)


@pytest.fixture
def book(database, clock):
    """A live book whose one user, acme, has just gone into breach."""
    with Book.open(database, "dcusa", clock=clock) as book:
        book.submit(in_breach())
        yield book
