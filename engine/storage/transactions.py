"""Transactions on SQLite or PostgreSQL, on our own engine or a host's."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, TypeAlias, TypeVar
from urllib.parse import unquote, urlsplit

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError, SQLAlchemyError

from ..model.errors import NotFound, StorageError
from . import borrowed, files, postgresql
from .compiled_sql import execute
from .connect import engine_for
from .forks import Gate, after_fork
from .schema import FORMAT, VERSION_TABLE

T = TypeVar("T")
Target: TypeAlias = str | os.PathLike[str] | sa.URL | sa.Engine | sa.Connection

_PAUSES = (0.05, 0.2, 0.5, 1.0, 2.0, 4.0)
"""Seconds between tries, after a dropped connection or a lock that was not had."""

_MIGRATION_LOCK = 0x67726964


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
    """Given a host's connection, it is `joined`: all work is part of the host's transaction."""

    def __init__(self, target: Target, *, create: bool) -> None:
        _check_kind(target)
        self.joined = target if isinstance(target, sa.Connection) else None
        if isinstance(target, sa.Engine | sa.Connection):
            self.engine, self._owned = target.engine, False
            self._schema = postgresql.mapped_schema(target.get_execution_options())
        else:
            self.engine, self._owned, self._schema = engine_for(target, create), True, None
        self.name = self.engine.url.render_as_string(hide_password=True).partition("?")[0]
        self.sqlite = self.engine.dialect.name == "sqlite"
        if self.sqlite:
            self.name = self.engine.url.database or ":memory:"
            if self._schema not in (None, "main"):
                raise StorageError(
                    f"schema_translate_map names {self._schema}, but on SQLite a book is kept in"
                    " the main database; open that file itself"
                )
        elif self.engine.dialect.name != "postgresql":
            raise StorageError(f"{self.name} is neither SQLite nor PostgreSQL")
        self.file = _file_of(self.engine.url) if self.sqlite else None
        self._single = isinstance(self.engine.pool, sa.StaticPool) or self.joined is not None
        self._turn: AbstractContextManager[Any] = nullcontext()
        if self._single:
            # One connection shared by all threads can hold only one transaction.
            self._turn = threading.RLock()
        elif self.file:
            self._turn = Gate(self._disconnect)
        alone = self._owned and self.sqlite and not self._single
        self._writer = _Writer(self.engine) if alone else None
        self._reached = False
        self._wants_wal = self._owned
        self._forked_in_use = False
        after_fork(self._renew)
        if self.file:
            files.note_in_use(self, self.file)
        try:
            self._migrate(create)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self._forked_in_use:
            return
        if self._writer:
            self._writer.close()
        if self._owned:
            self.engine.dispose()
        if isinstance(self._turn, Gate):
            self._turn.retire()
        files.note_closed(self)

    def _disconnect(self) -> None:
        if self._writer:
            self._writer.close()
        self.engine.dispose()

    def _renew(self) -> None:
        if isinstance(self._turn, Gate):
            self._forked_in_use = self._forked_in_use or not self._turn.clear
        elif self._single:
            self._turn = threading.RLock()
        elif not self.sqlite:
            # The sockets are the parent's, which goes on using them.
            self.engine.dispose(close=False)

    def read(self, work: Callable[[sa.Connection], T]) -> T:
        """Runs `work` on one consistent view, which holds up no writer."""
        return self._transact(work, write=False)

    def write(self, work: Callable[[sa.Connection], T]) -> T:
        """Runs `work` and commits it durably. It is run again if the connection drops."""
        return self._transact(work, write=True)

    def _transact(self, work: Callable[[sa.Connection], T], write: bool) -> T:
        if self._forked_in_use:
            raise StorageError(
                f"this process was forked while {self.name} was in use, so it cannot lock it;"
                " fork before any work starts, or spawn a new process"
            )
        pauses = iter(_PAUSES)
        while True:
            try:
                with self._turn:
                    if self.joined is not None:
                        with borrowed.savepoint(self.joined, write):
                            return self._as_guest(self.joined, work, durable=False)
                    with self._connection(write) as connection:
                        self._reached = True
                        return self._run(connection, work, write)
            except SQLAlchemyError as error:
                if _code(error) == postgresql.LOCK_NOT_HAD and write:
                    time.sleep(_PAUSES[0])
                    continue
                pause = next(pauses, None) if self._passing(error) else None
                if pause is None:
                    cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
                    raise StorageError(f"the database {self.name} failed: {cause}") from error
                time.sleep(pause)

    def _connection(self, write: bool) -> AbstractContextManager[sa.Connection]:
        return self._writer if write and self._writer else self.engine.connect()

    def _run(self, connection: sa.Connection, work: Callable[[sa.Connection], T], write: bool) -> T:
        if not self.sqlite:
            postgresql.begin(connection, write=write, owned=self._owned)
        elif self._owned:
            self._begin_sqlite(connection, write)
        else:
            with borrowed.sqlite_transaction(connection, write):
                return work(connection)
        if not self._owned:
            result = self._as_guest(connection, work, durable=write)
        else:
            if write and not self.sqlite:
                postgresql.make_durable(connection, owned=True)
            result = work(connection)
        connection.commit()
        return result

    def _as_guest(
        self, connection: sa.Connection, work: Callable[[sa.Connection], T], *, durable: bool
    ) -> T:
        if self.sqlite:
            return work(connection)
        with (
            postgresql.unprepared_if_pooled(connection),
            postgresql.in_schema(connection, self._schema),
        ):
            if durable:
                postgresql.make_durable(connection, owned=False)
            return work(connection)

    def _begin_sqlite(self, connection: sa.Connection, write: bool) -> None:
        if write and self._wants_wal:
            # Not on connecting: that would alter a file that is only read, or is not ours.
            connection.exec_driver_sql("PRAGMA journal_mode = WAL").close()
            self._wants_wal = False
        if not connection.in_transaction():
            connection.begin()
        execute(connection, borrowed.sqlite_begin(write))

    def _passing(self, error: SQLAlchemyError) -> bool:
        # Only the host can run its own transaction again.
        if self.joined is not None or not isinstance(error, DBAPIError):
            return False
        if self.sqlite:
            return "database is locked" in str(error.orig)
        code = _code(error)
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


def _check_kind(target: object) -> None:
    if not isinstance(target, str | os.PathLike | sa.URL | sa.Engine | sa.Connection):
        raise StorageError(
            f"a {type(target).__name__} is no database: give a path, a URL, or a synchronous"
            " SQLAlchemy Engine or Connection (of a Session, `session.connection()`)"
        )


def _file_of(url: sa.URL) -> Path | None:
    name = url.database or ":memory:"
    if url.query.get("uri") and name.startswith("file:"):
        name = unquote(urlsplit(name).path)
    in_memory = name == ":memory:" or url.query.get("mode") == "memory"
    return None if in_memory else Path(os.path.realpath(name))


def _code(error: SQLAlchemyError) -> str | None:
    cause = getattr(error, "orig", None)
    return getattr(cause, "sqlstate", None) or getattr(cause, "pgcode", None)


def _format(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table(VERSION_TABLE):
        return None
    return connection.scalar(sa.select(sa.table(VERSION_TABLE, sa.column("version_num"))))
