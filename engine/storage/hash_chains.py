"""Checks that the journal and the log are as they were written."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import msgspec
import sqlalchemy as sa

from ..model.reports import Progress
from ..model.rows import GENESIS, chained_line, decode_line
from .book_store import ROW_COLUMNS, Head, Store, as_row
from .schema import SHARED, journal, log

_HALF = 32


def head_hash(head: Head) -> str:
    """Half of each chain's last hash, so that either can be looked for later."""
    return head.journal_hash[:_HALF] + head.log_hash[:_HALF]


def _journal_link(previous: str, found: Any) -> str:
    row = as_row(found)
    return row.chained(previous) if found.shared in (0, 1) and found.period == row.period else ""


def _log_link(previous: str, found: Any) -> str:
    line = decode_line(found.body)
    same = (line.seq, line.user, line.at, line.retracts) == tuple(found[:4])
    return chained_line(previous, found.body) if same else ""


def check_chains(store: Store, earlier: str | None, progress: Progress | None) -> list[str]:
    head = store.head
    hash_chains = (
        (
            "journal",
            journal,
            (*ROW_COLUMNS, "period"),
            _journal_link,
            head.journal_seq,
            head.journal_hash,
        ),
        (
            "log",
            log,
            ("seq", "owner", "at", "retracts", "body"),
            _log_link,
            head.log_seq,
            head.log_hash,
        ),
    )
    findings: list[str] = []
    for half, (name, table, columns, link, length, last) in enumerate(hash_chains):
        sought = earlier[half * _HALF :][:_HALF] if earlier else GENESIS[:_HALF]
        seen, chain, seq = GENESIS.startswith(sought), GENESIS, 0
        for seq, found in enumerate(_scan(store, table, columns), 1):
            if progress and not seq % 5000:
                progress(seq, length)
            try:
                intact = found.seq == seq and link(chain, found) == found.hash
            except (msgspec.DecodeError, TypeError, ValueError):
                intact = False
            if not intact:
                findings.append(f"{name} row {_fault(seq, found.seq)}")
                break
            chain = found.hash
            seen = seen or chain.startswith(sought)
        else:
            if seq < length:
                rest = f", and all after it to {length}" if length > seq + 1 else ""
                findings.append(f"{name} row {seq + 1} is missing{rest}")
            elif seq > length:
                findings.append(f"{name} row {length + 1} was added from outside")
            elif chain != last:
                findings.append(f"the {name} was rewritten: its last hash is not the book's")
            elif not seen:
                findings.append(f"the earlier head is not in the {name}: it was cut or rewritten")
    return findings or list(_check_counter(store))


def _check_counter(store: Store) -> Iterator[str]:
    """A rebuild reads every shared row, so it would not notice that writers overlook some."""
    query = sa.select(sa.func.max(journal.c.seq)).where(journal.c.book == store.book)
    last = store.connection.scalar(query.where(sa.text(SHARED))) or 0
    if store.head.shared_seq != last:
        yield f"the book's own row was edited: shared_seq is {store.head.shared_seq}, not {last}"


def _fault(expected: int, found: object) -> str:
    if found == expected:
        return f"{expected} was edited or moved"
    if isinstance(found, int) and found < expected:
        return f"{found} was added from outside, or renumbered"
    return f"{expected} is missing"


@contextmanager
def _any_bytes(connection: sa.Connection) -> Generator[None]:
    """SQLite's driver fails a whole query on text that a bad disk has made invalid."""
    if connection.dialect.name != "sqlite":
        yield
        return
    driver: Any = connection.connection.dbapi_connection
    before = driver.text_factory
    driver.text_factory = partial(str, encoding="utf-8", errors="backslashreplace")
    try:
        yield
    finally:
        driver.text_factory = before


def _scan(store: Store, table: sa.Table, columns: tuple[str, ...]) -> Iterator[Any]:
    query = sa.select(*(table.c[name] for name in (*columns, "hash"))).order_by(table.c.seq)
    rest = query = query.where(table.c.book == store.book).limit(5000)
    while True:
        with _any_bytes(store.connection):
            page = store.connection.execute(rest).all()
        if not page:
            return
        yield from page
        rest = query.where(table.c.seq > page[-1].seq)
