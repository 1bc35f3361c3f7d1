"""One book's rows, as the engine reads and writes them within a transaction."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

import sqlalchemy as sa
from msgspec import Struct
from sqlalchemy import bindparam as bound

from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from ..model.rows import GENESIS, NEVER, PERIOD, Line, Row, decode_line
from .compiled_sql import Lookup, Query, Statement
from .schema import NOTICES_DUE, SHARED, accounts, books, journal, log, outbox, snapshots


class Head(Struct):
    """A book's own row. Writers lock it, so it is the unit of order."""

    id: int
    name: str
    rulebook: str
    stamp: str
    live: int
    delivers: int
    clock: Instant
    version: int
    journal_seq: int
    journal_hash: str
    shared_seq: int
    log_seq: int
    log_hash: str
    began: int


def _insert(table: sa.Table) -> Statement:
    return Statement(" ".join(table.c.keys()), table.insert())


def _upsert_account(dialect: str) -> sa.Insert:
    if dialect == "sqlite":
        from sqlalchemy.dialects.sqlite import insert
    else:
        from sqlalchemy.dialects.postgresql import insert
    statement = insert(accounts)
    changed = {c.name: statement.excluded[c.name] for c in accounts.c if not c.primary_key}
    return statement.on_conflict_do_update(index_elements=["book", "owner"], set_=changed)


def _of_book(table: sa.Table, *columns: str) -> Query:
    return sa.select(*(table.c[name] for name in columns)).where(table.c.book == bound("book"))


ROW_COLUMNS = "seq", "id", "type", "owner", "at", "recorded_at", "shared", "body"
_ROWS = _of_book(journal, *ROW_COLUMNS)
_BOOK = sa.select(books).where(books.c.name == bound("name"))
_MOVING = "live delivers clock version journal_seq journal_hash shared_seq log_seq log_hash stamp"

_MOVED = attrgetter(*_MOVING.split())

_HEAD = Statement("name", _BOOK)
_LOCK = Statement("name", _BOOK.with_for_update())
_TRY_LOCK = Statement("name", _BOOK.with_for_update(skip_locked=True))
_SAVE_HEAD = Statement(
    " ".join([*(f"new_{name}" for name in _MOVING.split()), "book"]),
    books.update()
    .where(books.c.id == bound("book"))
    .values({name: bound(f"new_{name}") for name in _MOVING.split()}),
)
_BY_ID = Lookup("book", _ROWS, journal.c.id)
_SHARED = Statement(
    "book after", _ROWS.where(sa.text(SHARED), journal.c.seq > bound("after")).order_by("seq")
)
_OWNED = Lookup(
    "book owner after",
    _ROWS.where(journal.c.owner == bound("owner"), journal.c.at > bound("after")),
    journal.c.period,
)
_PERIODS = Statement(
    "book",
    sa.select(
        *(
            sa.select(end(journal.c.period))
            .where(journal.c.book == bound("book"))
            .scalar_subquery()
            for end in (sa.func.min, sa.func.max)
        )
    ),
)
_LINES = Statement(
    "book owner after",
    _of_book(log, "body").where(log.c.owner == bound("owner"), log.c.at > bound("after")),
)
_STATES = Lookup("book", _of_book(accounts, "owner", "state"), accounts.c.owner)
_OWNERS = Statement("book", _of_book(accounts, "owner"))
_WITH_NOTICES_DUE = Statement("book", _of_book(accounts, "owner").where(sa.text(NOTICES_DUE)))
_SAVED_SINCE = Statement(
    "book version",
    _of_book(accounts, "owner", "version", "registered", "cover", "payment", "attention").where(
        accounts.c.version > bound("version")
    ),
)
_JOURNAL_OWNERS = Statement(
    "book", _of_book(journal, "owner").where(journal.c.period.is_not(None)).distinct()
)
_ANY_STATE = Statement("book", sa.select(_of_book(accounts, "owner").exists()))
_WAKING = Statement(
    "book after until",
    _of_book(accounts, "wake_at", "owner").where(
        accounts.c.wake_at > bound("after"), accounts.c.wake_at <= bound("until")
    ),
)
_NEXT_WAKE = Statement(
    "book", sa.select(sa.func.min(accounts.c.wake_at)).where(accounts.c.book == bound("book"))
)
_ITS_SNAPSHOTS = snapshots.c.book == bound("book"), snapshots.c.owner == bound("owner")
_SNAPSHOT = Statement(
    "book owner before",
    sa.select(snapshots.c.state).where(
        *_ITS_SNAPSHOTS,
        snapshots.c.at
        == sa.select(sa.func.max(snapshots.c.at))
        .where(*_ITS_SNAPSHOTS, snapshots.c.at < bound("before"))
        .correlate(None)
        .scalar_subquery(),
    ),
)
DROP_SNAPSHOTS = Statement(
    "book owner after", snapshots.delete().where(*_ITS_SNAPSHOTS, snapshots.c.at > bound("after"))
)
ADD_ROWS = _insert(journal)
ADD_LINES = _insert(log)
ADD_SNAPSHOTS = _insert(snapshots)
ADD_MESSAGES = _insert(outbox)
SAVE_ACCOUNTS = Statement(" ".join(accounts.c.keys()), _upsert_account)


def read_head(connection: sa.Connection, name: str) -> Head | None:
    found = _HEAD.run(connection, name)
    return Head(*found[0]) if found else None


def lock_head(connection: sa.Connection, name: str, *, wait: bool = True) -> Head | None:
    """Without `wait`, None if another worker has the book."""
    found = (_LOCK if wait else _TRY_LOCK).run(connection, name)
    return Head(*found[0]) if found else None


def add_book(
    connection: sa.Connection, name: str, rulebook: str, stamp: str, began: int, live: bool
) -> None:
    if connection.dialect.name == "postgresql":
        # Two processes may make the same book at once.
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(sa.func.hashtext(name))))
    if read_head(connection, name) is None:
        empty = {"journal_hash": GENESIS, "log_hash": GENESIS, "clock": BEFORE_ALL}
        counters = dict.fromkeys(("delivers", "version", "journal_seq", "shared_seq", "log_seq"), 0)
        values = {"name": name, "rulebook": rulebook, "stamp": stamp, "live": int(live)}
        connection.execute(books.insert().values({**values, "began": began, **empty, **counters}))


def as_row(found: Any) -> Row:
    seq, event_id, kind, owner, at, recorded_at, shared, body = found[:8]
    return Row(seq, event_id, kind, owner, at, recorded_at, bool(shared), body)


class Store:
    def __init__(self, connection: sa.Connection, head: Head) -> None:
        self.connection = connection
        self.head = head
        self.book = head.id
        self._span = 0, range(0)

    def _rows(self, found: Any) -> list[Row]:
        return [as_row(one) for one in found]

    def find(self, ids: Sequence[str]) -> list[Row]:
        return self._rows(_BY_ID.run(self.connection, ids, self.book))

    def shared_rows(self, after_seq: int) -> list[Row]:
        return self._rows(_SHARED.run(self.connection, self.book, after_seq))

    def rows(self, owner: str, after: Instant) -> list[Row]:
        periods = self._periods()
        periods = periods[max(after // PERIOD - periods.start, 0) :]
        return self._rows(_OWNED.run(self.connection, periods, self.book, owner, after))

    def dated_after(self, after: Instant, owner: str | None) -> list[Row]:
        """The rows of one owner, or of any, that are dated later."""
        c = journal.c
        query = _ROWS.where(c.period >= after // PERIOD, c.at > after)
        query = query if owner is None else query.where(c.owner == owner)
        return self._rows(self.connection.execute(query, {"book": self.book}))

    def dated(self, kind: str, first: Instant, last: Instant, text: str) -> list[Row]:
        """Users' rows of one type and span of time that have this text in them."""
        c = journal.c
        query = _ROWS.where(c.period.between(first // PERIOD, last // PERIOD), c.type == kind)
        query = query.where(c.at.between(first, last), c.body.contains(text, autoescape=True))
        return self._rows(self.connection.execute(query, {"book": self.book}))

    def heard_before(self, kind: str, row: Row) -> bool:
        """Whether an event of this type had taken effect before that row was recorded."""
        c, before = journal.c, row.recorded_at
        earlier = sa.select(c.seq).where(c.book == self.book, c.seq < row.seq, c.type == kind)
        query = earlier.where(c.at < before, c.recorded_at < before).limit(1)
        return self.connection.execute(query).first() is not None

    def lines(self, owner: str, after: Instant) -> list[Line]:
        found = _LINES.run(self.connection, self.book, owner, after)
        return [decode_line(body) for (body,) in found]

    def states(self, owners: Sequence[str]) -> Iterator[tuple[str, bytes]]:
        return _STATES.run(self.connection, owners, self.book)

    def owners(self) -> list[str]:
        return [owner for (owner,) in _OWNERS.run(self.connection, self.book)]

    def with_notices_due(self) -> list[str]:
        return [owner for (owner,) in _WITH_NOTICES_DUE.run(self.connection, self.book)]

    def saved_since(self, version: int) -> Sequence[tuple[str, int, int, str, str, int]]:
        return _SAVED_SINCE.run(self.connection, self.book, version)

    def journal_owners(self) -> list[str]:
        return [owner for (owner,) in _JOURNAL_OWNERS.run(self.connection, self.book)]

    def states_lost(self) -> bool:
        return not _ANY_STATE.value(self.connection, self.book) and bool(self._periods())

    def _periods(self) -> range:
        """Those that the journal's rows fall in. A save adds rows, so each head has its own."""
        if self._span[0] != self.head.journal_seq:
            first, last = _PERIODS.run(self.connection, self.book)[0]
            self._span = (
                self.head.journal_seq,
                range(0) if first is None else range(first, last + 1),
            )
        return self._span[1]

    def waking(self, after: Instant, until: Instant) -> Sequence[Any]:
        return _WAKING.run(self.connection, self.book, after, until)

    def next_wake(self) -> Instant:
        found = _NEXT_WAKE.value(self.connection, self.book)
        return NEVER if found is None else found

    def snapshot(self, owner: str, before: Instant) -> bytes | None:
        return _SNAPSHOT.value(self.connection, self.book, owner, before)

    def save_head(self) -> None:
        head = self.head
        head.version += 1
        _SAVE_HEAD.run(self.connection, *_MOVED(head), head.id)
