"""Transactions on a host's connection, which leave it as it was."""

from collections.abc import Generator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from ..model.errors import GridcoverError

_FULL_SYNC = 2


def sqlite_begin(write: bool) -> str:
    # With a plain BEGIN, two writers could each read the old state.
    return "BEGIN IMMEDIATE" if write else "BEGIN"


@contextmanager
def sqlite_transaction(connection: sa.Connection, write: bool) -> Generator[None]:
    """A durable transaction of our own, however the connection is set up."""
    run = connection.exec_driver_sql
    connection.begin()
    driver: Any = connection.connection.dbapi_connection
    begun = driver.in_transaction  # by the host's listener or driver, without the write lock
    if begun:
        run("ROLLBACK")
    weak: dict[str, int] = {}
    durable = {"synchronous": _FULL_SYNC, "fullfsync": 1} if write else {}
    try:
        for pragma, least in durable.items():
            if (found := run(f"PRAGMA {pragma}").scalar_one()) < least:
                weak[pragma] = found
                run(f"PRAGMA {pragma} = {least}")
        run(sqlite_begin(write))
        yield
        # In words, since the driver's own commit does nothing in its autocommit mode.
        run("COMMIT")
    finally:
        if not connection.invalidated:
            if driver.in_transaction:
                run("ROLLBACK")
            for pragma, found in weak.items():
                run(f"PRAGMA {pragma} = {found}")
            if begun:
                run("BEGIN")
    connection.commit()


@contextmanager
def savepoint(connection: sa.Connection, write: bool) -> Generator[None]:
    """A part of the host's transaction. If it fails, the host's own work is left standing."""
    if not connection.in_transaction():
        connection.begin()
    driver: Any = connection.connection.dbapi_connection
    sqlite = connection.dialect.name == "sqlite"
    autocommit = getattr(driver, "autocommit", None) is True
    if sqlite and not driver.in_transaction:
        autocommit = autocommit or driver.isolation_level is None
        if write and not autocommit:
            # The driver begins only at the first change, and a savepoint alone would commit.
            connection.exec_driver_sql(sqlite_begin(write))
    if autocommit:
        raise GridcoverError(
            "this connection commits each statement, so it has no transaction to join;"
            " open the book on its engine"
        )
    with connection.begin_nested():
        yield
