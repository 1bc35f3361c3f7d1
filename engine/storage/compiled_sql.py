"""SQLAlchemy statements for the hot paths: compiled once, then run with plain tuples."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError
from sqlalchemy.sql import ClauseElement
from sqlalchemy.sql.compiler import SQLCompiler

DIRECT = "gridcover_direct"
"""An execution option of our own SQLite engines, where no host is listening: go straight to the
driver. SQLAlchemy's result objects cost ten times what SQLite takes for one row."""

Query: TypeAlias = Any
"""A `select` of any columns."""


class Statement:
    """`names` are its bound parameters, in the order that callers give values."""

    def __init__(self, names: str, build: Callable[[str], ClauseElement] | ClauseElement) -> None:
        self._names = names.split()
        self._build = build
        self._compiled: dict[str, tuple[str, Callable[[Any], Any] | None]] = {}

    def _compile(self, dialect: sa.Dialect) -> tuple[str, Callable[[Any], Any] | None]:
        build = self._build
        clause = build if isinstance(build, ClauseElement) else build(dialect.name)
        style = "qmark" if dialect.name == "sqlite" else "format"
        positional: Any = type(dialect)
        compiled = clause.compile(dialect=positional(paramstyle=style))
        assert isinstance(compiled, SQLCompiler)
        order = [self._names.index(name) for name in compiled.positiontup or ()]
        pick = None if order == list(range(len(self._names))) else itemgetter(*order)
        self._compiled[dialect.driver] = str(compiled), pick
        return self._compiled[dialect.driver]

    def run(self, connection: sa.Connection, *values: object) -> Sequence[Any]:
        """The rows that it gives, if any, as tuples."""
        dialect = connection.dialect
        sql, pick = self._compiled.get(dialect.driver) or self._compile(dialect)
        return execute(connection, sql, pick(values) if pick else values)

    def value(self, connection: sa.Connection, *values: object) -> Any:
        """The first column of the first row, or None."""
        rows = self.run(connection, *values)
        return rows[0][0] if rows else None

    def run_many(self, connection: sa.Connection, rows: list[tuple[Any, ...]]) -> None:
        if len(rows) == 1:
            self.run(connection, *rows[0])
        elif rows:
            dialect = connection.dialect
            sql, pick = self._compiled.get(dialect.driver) or self._compile(dialect)
            connection.exec_driver_sql(sql, list(map(pick, rows)) if pick else rows)


def execute(connection: sa.Connection, sql: str, values: tuple[Any, ...] = ()) -> Sequence[Any]:
    if DIRECT not in connection.get_execution_options():
        result = connection.exec_driver_sql(sql, values)
        return result.all() if result.returns_rows else ()
    driver: Any = connection.connection.dbapi_connection
    try:
        return driver.execute(sql, values).fetchall()
    except sqlite3.Error as error:
        raise DBAPIError(sql, None, error) from error


class Lookup:
    """A query by any number of keys, run in a few fixed sizes. `names` are its other parameters."""

    _SIZES = 1, 16, 250

    def __init__(self, names: str, query: Query, key: sa.ColumnElement[Any]) -> None:
        self._statements: dict[int, Statement] = {}
        self._names, self._query, self._key = names, query, key

    def run(self, connection: sa.Connection, keys: Sequence[Any], *values: object) -> Iterator[Any]:
        largest = self._SIZES[-1]
        for start in range(0, len(keys), largest):
            some = keys[start : start + largest]
            size = next(size for size in self._SIZES if size >= len(some))
            padding = [some[-1]] * (size - len(some))
            yield from self._sized(size).run(connection, *values, *some, *padding)

    def _sized(self, size: int) -> Statement:
        if size not in self._statements:
            names = [f"key{n}" for n in range(size)]
            query = self._query.where(self._key.in_([sa.bindparam(name) for name in names]))
            self._statements[size] = Statement(" ".join([self._names, *names]), query)
        return self._statements[size]
