"""Transactions on SQLite or PostgreSQL, on our own engine or a host's."""

import os
import threading
import time
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeAlias, TypeVar

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError, SQLAlchemyError

from ..model.errors import NotFound, StorageError
from .compiled_sql import execute
from .connect import engine_for, postgresql_settings
from .schema import FORMAT, VERSION_TABLE

T = TypeVar("T")
Target: TypeAlias = str | os.PathLike[str] | sa.URL | sa.Engine

_PAUSES = (0.05, 0.2, 0.5, 1.0, 2.0, 4.0)
"""Seconds between tries, after a dropped connection or a lock that was not had."""

_MIGRATION_LOCK = 0x67726964
_FULL_SYNC = 2


class _Writer:
    """SQLite has one writer at a time, so threads queue for one connection that stays warm."""

    def __init__(self, engine: sa.Engine) -> None:
        self._engine = engine
        self._lock = threading.Lock()
        self._connection: sa.Connection | None = None

    def __enter__(self) -> sa.Connection:
        self._lock.acquire()
        try:
            self._connection = self._connection or self._engine.connect()
        except BaseException:
            self._lock.release()
            raise
        return self._connection

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure:
                self._drop()
        finally:
            self._lock.release()

    def _drop(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            connection.close()  # which rolls back

    def close(self) -> None:
        with self._lock:
            self._drop()


class Database:
    def __init__(self, target: Target, *, create: bool) -> None:
        self._owned = not isinstance(target, sa.Engine)
        self.engine = target if isinstance(target, sa.Engine) else engine_for(target, create)
        self.name = self.engine.url.render_as_string(hide_password=True).partition("?")[0]
        self.sqlite = self.engine.dialect.name == "sqlite"
        if self.sqlite:
            self.name = self.engine.url.database or ":memory:"
        elif self.engine.dialect.name != "postgresql":
            raise StorageError(f"{self.name} is neither SQLite nor PostgreSQL")
        # One connection shared by all threads can hold only one transaction.
        single = isinstance(self.engine.pool, sa.StaticPool)
        self._turn: AbstractContextManager[Any] = threading.RLock() if single else nullcontext()
        alone = self._owned and self.sqlite and not single
        self._writer = _Writer(self.engine) if alone else None
        self._reached = False
        self._wants_wal = self._owned
        try:
            self._migrate(create)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self._writer:
            self._writer.close()
        if self._owned:
            self.engine.dispose()

    def read(self, work: Callable[[sa.Connection], T]) -> T:
        """Runs `work` on one consistent view, which holds up no writer."""
        return self._transact(work, write=False)

    def write(self, work: Callable[[sa.Connection], T]) -> T:
        """Runs `work` and commits it durably. It is run again if the connection drops."""
        return self._transact(work, write=True)

    def _transact(self, work: Callable[[sa.Connection], T], write: bool) -> T:
        pauses = iter(_PAUSES)
        while True:
            try:
                with self._turn, self._connection(write) as connection:
                    self._reached = True
                    if not self.sqlite:
                        self._begin_postgresql(connection, write)
                    elif self._owned:
                        self._begin_sqlite(connection, write)
                    else:
                        with _borrowed_sqlite(connection, write):
                            return work(connection)
                    result = work(connection)
                    connection.commit()
                    return result
            except SQLAlchemyError as error:
                pause = next(pauses, None) if self._passing(error) else None
                if pause is None:
                    cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
                    raise StorageError(f"the database {self.name} failed: {cause}") from error
                time.sleep(pause)

    def _connection(self, write: bool) -> AbstractContextManager[sa.Connection]:
        return self._writer if write and self._writer else self.engine.connect()

    def _begin_postgresql(self, connection: sa.Connection, write: bool) -> None:
        if not (write and self._owned):
            level = "READ COMMITTED" if write else "REPEATABLE READ"
            connection.execution_options(isolation_level=level)
        connection.begin()
        if write and not self._owned:
            connection.exec_driver_sql(postgresql_settings(local=True))

    def _begin_sqlite(self, connection: sa.Connection, write: bool) -> None:
        if write and self._wants_wal:
            # Not on connecting: that would alter a file that is only read, or is not ours.
            connection.exec_driver_sql("PRAGMA journal_mode = WAL").close()
            self._wants_wal = False
        if not connection.in_transaction():
            connection.begin()
        execute(connection, _sqlite_begin(write))

    def _passing(self, error: SQLAlchemyError) -> bool:
        if not isinstance(error, DBAPIError):
            return False
        if self.sqlite:
            return "database is locked" in str(error.orig)
        code = getattr(error.orig, "sqlstate", None)
        lost = error.connection_invalidated or (code is None and error.statement is None)
        return (lost and self._reached) or code in ("40001", "40P01")

    def _migrate(self, create: bool) -> None:
        found = self.read(_format)
        if found == FORMAT:
            return
        if found is None and not create:
            raise NotFound(f"{self.name} holds no book; `gridcover init` makes one")
        from . import migrations

        if found is not None and not migrations.knows(found):
            raise StorageError(
                f"{self.name} has format {found}, which is newer than this release's {FORMAT};"
                " upgrade gridcover. Nothing was changed"
            )

        def upgrade(connection: sa.Connection) -> None:
            if not self.sqlite:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            migrations.upgrade(connection)

        # Alembic keeps its context in module globals.
        with _MIGRATING:
            self.write(upgrade)


_MIGRATING = threading.Lock()


def _sqlite_begin(write: bool) -> str:
    # With a plain BEGIN, two writers could each read the old state.
    return "BEGIN IMMEDIATE" if write else "BEGIN"


@contextmanager
def _borrowed_sqlite(connection: sa.Connection, write: bool) -> Generator[None]:
    """A transaction on a host's connection, however that is set up, which leaves it as it was."""
    run = connection.exec_driver_sql
    connection.begin()
    driver: Any = connection.connection.dbapi_connection
    begun = driver.in_transaction  # by the host's listener or driver, without the write lock
    if begun:
        run("ROLLBACK")
    sync: int = run("PRAGMA synchronous").scalar_one() if write else _FULL_SYNC
    try:
        if sync < _FULL_SYNC:
            run(f"PRAGMA synchronous = {_FULL_SYNC}")
        run(_sqlite_begin(write))
        yield
        # In words, since the driver's own commit does nothing in its autocommit mode.
        run("COMMIT")
    finally:
        if not connection.invalidated:
            if driver.in_transaction:
                run("ROLLBACK")
            if sync < _FULL_SYNC:
                run(f"PRAGMA synchronous = {sync}")
            if begun:
                run("BEGIN")
    connection.commit()


def _format(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table(VERSION_TABLE):
        return None
    return connection.scalar(sa.select(sa.table(VERSION_TABLE, sa.column("version_num"))))
