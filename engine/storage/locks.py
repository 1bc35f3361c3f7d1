"""Takes a book's lock, and frees one that a hung writer holds."""

import logging
from collections.abc import Generator
from contextlib import contextmanager, suppress

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError

from .book_store import Head, lock_head, read_head
from .postgresql import HUNG_AFTER

_log = logging.getLogger("gridcover.storage")

# The server's own time-out misses a writer that stops within a batch or a long result, since the
# session then counts as active. A locked row's `xmax` is the transaction that holds it.
_HUNG = sa.text(
    "SELECT a.pid FROM pg_stat_activity a JOIN gridcover_books b ON a.backend_xid = b.xmax"
    " WHERE b.name = :name AND a.wait_event_type = 'Client'"
    " AND a.state_change < clock_timestamp() - make_interval(secs => :seconds)"
)


def lock_book(connection: sa.Connection, name: str, *, wait: bool) -> Head | None:
    """None if there is no such book or, without `wait`, if another writer has it."""
    head = lock_head(connection, name, wait=False)
    if head is None and connection.dialect.name == "postgresql":
        _end_hung_writer(connection, name)
        # A book that is set back meanwhile has a new row under the same name.
        while wait and head is None and read_head(connection, name):
            with _brief_wait(connection):
                head = lock_head(connection, name)
    return head


def _end_hung_writer(connection: sa.Connection, name: str) -> None:
    """Its transaction is undone, and if it ever wakes it runs its work again."""
    for pid in connection.scalars(_HUNG, {"name": name, "seconds": HUNG_AFTER}).all():
        # A role may see sessions that it may not end.
        with suppress(DBAPIError), connection.begin_nested():
            connection.execute(sa.select(sa.func.pg_terminate_backend(pid)))
            _log.warning("ended session %d, which hung with the lock of the book %s", pid, name)


@contextmanager
def _brief_wait(connection: sa.Connection) -> Generator[None]:
    """A wait for a lock fails after a while, so that the next try can look at its holder again."""
    before = connection.exec_driver_sql("SHOW lock_timeout").scalar_one()
    connection.exec_driver_sql("SET LOCAL lock_timeout = '2s'")
    yield
    connection.execute(sa.select(sa.func.set_config("lock_timeout", before, True)))
