"""Makes the SQLAlchemy engine for a path or URL, set up for durability."""

import os
from functools import partial
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.event import listen
from sqlalchemy.exc import ArgumentError

from ..model.errors import NotFound, StorageError
from .compiled_sql import DIRECT
from .postgresql import set_up_own


def engine_for(target: str | os.PathLike[str] | sa.URL, create: bool) -> sa.Engine:
    try:
        if isinstance(target, sa.URL) or (isinstance(target, str) and "://" in target):
            url = sa.make_url(target)
        else:
            url = sa.URL.create("sqlite", database=os.fspath(target))
        if url.get_backend_name() == "sqlite":
            return _sqlite(url, create)
        if url.drivername in ("postgres", "postgresql"):
            url = url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() != "postgresql":
            raise StorageError(f"{url.get_backend_name()} is neither SQLite nor PostgreSQL")
        return _postgresql(url)
    except (ArgumentError, ValueError) as error:
        raise StorageError("the database URL cannot be read; check its form") from error
    except ImportError as error:
        raise StorageError("PostgreSQL needs the `postgres` extra of gridcover") from error


def _sqlite(url: sa.URL, create: bool) -> sa.Engine:
    options = {"timeout": 10, "check_same_thread": False, "isolation_level": None}
    create_engine = partial(
        sa.create_engine, connect_args=options, execution_options={DIRECT: True}
    )
    if not url.database or url.database == ":memory:":
        return create_engine(url, poolclass=sa.StaticPool)
    if not create and not url.query and not Path(url.database).exists():
        raise NotFound(f"there is no database at {url.database}; `gridcover init` makes one")
    # The connection used last has the warmest page cache.
    engine = create_engine(url, pool_use_lifo=True, max_overflow=60)
    # A write touches a little of many pages, and much the same ones as the last: so pages are
    # small, and are copied back from the WAL less often than by default.
    pragmas = (
        "page_size = 2048",
        "synchronous = FULL",
        "fullfsync = ON",  # on macOS a plain sync stops at the drive's cache
        "cache_size = -32000",
        "wal_autocheckpoint = 10000",
    )
    _on_connect(engine, [f"PRAGMA {pragma}" for pragma in pragmas])
    return engine


def _postgresql(url: sa.URL) -> sa.Engine:
    options = {
        "client_encoding": "utf8",
        "connect_timeout": 10,
        "keepalives_idle": 10,
        "keepalives_interval": 5,
        "keepalives_count": 3,
    }
    engine = sa.create_engine(
        url,
        connect_args={name: value for name, value in options.items() if name not in url.query},
        isolation_level="READ COMMITTED",
    )
    listen(engine, "connect", set_up_own)
    return engine


def _on_connect(engine: sa.Engine, statements: list[str]) -> None:
    def prepare(driver: Any, _record: object) -> None:
        cursor = driver.cursor()
        for statement in statements:
            cursor.execute(statement)
        cursor.close()
        driver.commit()

    listen(engine, "connect", prepare)
