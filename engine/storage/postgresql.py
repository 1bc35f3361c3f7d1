"""What a transaction on PostgreSQL needs: its settings and its schema, pooled or not."""

from collections.abc import Generator, Mapping
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from ..model.errors import StorageError

HUNG_AFTER = 300
"""Seconds for which a writer may hold a book's lock and send the server nothing."""

LOCK_NOT_HAD = "55P03"

_POOLED = "gridcover_pooled"
_DURABLE = {
    "synchronous_commit": "on",
    # A worker whose host dies, or that hangs, must not keep a book's lock.
    "tcp_keepalives_idle": "10",
    "tcp_keepalives_interval": "5",
    "tcp_keepalives_count": "3",
    "idle_in_transaction_session_timeout": f"{HUNG_AFTER}s",
}


def _settings(*, local: bool) -> str:
    calls = (f"set_config('{name}', '{value}', {local})" for name, value in _DURABLE.items())
    return f"SELECT {', '.join(calls)}"


def _behind_pooler(driver: Any) -> bool:
    """A pooler such as PgBouncer greets a client with a process id of its own making."""
    cursor = driver.cursor()
    cursor.execute("SELECT pg_backend_pid()")
    (serving,) = cursor.fetchone()
    cursor.close()
    return getattr(getattr(driver, "info", None), "backend_pid", None) != serving


def set_up_own(driver: Any, record: Any) -> None:
    """Behind a pooler the session is shared with strangers, so nothing may be left in it."""
    record.info[_POOLED] = _behind_pooler(driver)
    if not record.info[_POOLED]:
        driver.cursor().execute(_settings(local=False))
    elif hasattr(driver, "prepare_threshold"):
        driver.prepare_threshold = None
    driver.commit()


def begin(connection: sa.Connection, *, write: bool, owned: bool) -> None:
    if not (write and owned):
        level = "READ COMMITTED" if write else "REPEATABLE READ"
        connection.execution_options(isolation_level=level)
    connection.begin()


def make_durable(connection: sa.Connection, *, owned: bool) -> None:
    """For this transaction alone, unless the session is ours and has the settings already."""
    if not owned or connection.info[_POOLED]:
        connection.exec_driver_sql(_settings(local=True))


@contextmanager
def unprepared_if_pooled(connection: sa.Connection) -> Generator[None]:
    """On a host's connection. A pooler would run a prepared statement where it is unknown."""
    driver: Any = connection.connection.dbapi_connection
    threshold = getattr(driver, "prepare_threshold", None)
    if threshold is None:
        yield
        return
    driver.prepare_threshold = None
    try:
        if _POOLED not in connection.info:
            serving = connection.exec_driver_sql("SELECT pg_backend_pid()").scalar_one()
            connection.info[_POOLED] = serving != driver.info.backend_pid
        if not connection.info[_POOLED]:
            driver.prepare_threshold = threshold
        yield
    finally:
        driver.prepare_threshold = threshold


def mapped_schema(options: Mapping[str, Any]) -> str | None:
    """Where a host's `schema_translate_map` puts tables that name no schema, as ours do not."""
    return dict[str | None, str | None](options.get("schema_translate_map") or {}).get(None)


@contextmanager
def in_schema(connection: sa.Connection, schema: str | None) -> Generator[None]:
    """The search path also reaches compiled SQL and the migrations, which the map does not."""
    if schema is None:
        yield
        return

    def search(path: str) -> None:
        connection.execute(sa.select(sa.func.set_config("search_path", path, True)))

    before = connection.exec_driver_sql("SHOW search_path").scalar_one()
    search(connection.dialect.identifier_preparer.quote_identifier(schema))
    if connection.scalar(sa.select(sa.func.current_schema())) is None:
        raise StorageError(f"the schema {schema} does not exist, or this role may not use it")
    yield
    search(before)
