"""The way back for a book that was written on a clock that ran ahead.

No row is ever changed, so the book is kept under another name. Its own name goes to a copy of all
that was recorded up to now, to which the events that came in on the wrong clock are then added.
"""

from collections.abc import Iterator
from itertools import count
from typing import Any

import sqlalchemy as sa

from ...rules.account import BEFORE_ALL
from ...rules.events import RESERVED, EventVoided, NoticeReceived
from ...rules.sending import FeedCompleted, NoticeApproved, NoticeDeclined
from ...schedules import Instant, local_time
from ..model import records
from ..model.clock_reports import SetBack
from ..model.errors import GridcoverError
from ..model.journal_index import JournalIndex
from ..model.loaded_rulebook import LoadedRulebook
from ..model.records import record_id, stamp
from ..model.rows import GENESIS, Row, decode_line
from ..notices import issued
from ..storage import hash_chains
from ..storage.book_store import ROW_COLUMNS, Store, add_book, as_row, lock_head, read_head
from ..storage.draft import Draft
from ..storage.schema import books, documents, journal, log, outbox
from .clock_guard import SLACK, server_time
from .unit_of_work import UnitOfWork

_DAY = 86400
_VOUCHING = FeedCompleted, NoticeApproved, NoticeDeclined, NoticeReceived


def set_back(unit: UnitOfWork, draft: Draft, *, accept: bool) -> SetBack:
    old, loaded, now = draft.store, draft.loaded, unit.wall_time()
    _check(unit, old, now)
    later = _recorded_after(old, now)
    carried = [row for row in later if _is_the_offices(row)]
    misdated = [r for r in carried if r.at > now and 0 <= r.recorded_at - r.at < _DAY]
    voided = [row.id for row in misdated if isinstance(loaded.event(row), _VOUCHING)]
    redated = {row.id for row in misdated} - {*voided}
    decisions = (e for e in map(loaded.event, later) if isinstance(e, records.DecisionRecorded))
    last_kept = later[0].seq - 1 if later else old.head.journal_seq
    report = SetBack(
        stood_at=local_time(old.head.clock, loaded.rulebook.zone),
        kept_as=_free_name(old),
        recorded_again=len(carried),
        redated=[r.id for r in misdated if r.id in redated and r.type not in records.RECORD_TYPES],
        voided=voided,
        notices=issued.notices(draft, None, last_kept, None, False),
        decided_again=list(dict.fromkeys(decision.event for decision in decisions)),
    )
    if not accept:
        return report
    if broken := hash_chains.check_chains(old, None, None):
        raise GridcoverError(f"the book {unit.name} is damaged: {broken[0]}. Nothing was changed")
    new = _copy(old, report.kept_as, last_kept, now)
    _send_again(new, loaded, later, now)
    rows = [*_again(loaded, carried, redated, now), *_voids(loaded, voided, now)]
    fresh = Draft(new, JournalIndex(loaded, new.head.began, new.shared_rows(0), new.head.clock))
    unit.finish_live(fresh, rows, unit.begin_live(fresh, confirmed=True))
    return report


def _check(unit: UnitOfWork, store: Store, now: Instant) -> None:
    if not store.head.live or store.head.clock <= now:
        raise GridcoverError(f"the book {unit.name} is not ahead of the clock")
    server = server_time(store) if unit.real_clock else None
    if server is not None and server - now > SLACK:
        raise GridcoverError("this host's clock is behind the database server's; put it right")


def _is_the_offices(row: Row) -> bool:
    return row.type not in records.RECORD_TYPES or row.type == records.MemoRecorded.name_of_type


def _recorded_after(store: Store, now: Instant) -> list[Row]:
    c = journal.c
    first = sa.select(sa.func.min(c.seq)).where(c.book == store.book, c.recorded_at > now)
    query = sa.select(*(c[name] for name in ROW_COLUMNS)).order_by(c.seq)
    query = query.where(c.book == store.book, c.seq >= first.correlate(None).scalar_subquery())
    return [as_row(found) for found in store.connection.execute(query)]


def _free_name(store: Store) -> str:
    names = (f"{store.head.name[:52]}.ahead-{n}" for n in count(1))
    return next(name for name in names if read_head(store.connection, name) is None)


def _copy(old: Store, kept_as: str, last_row: int, now: Instant) -> Store:
    """The book as it was after that row, with no stored states, so that a rebuild makes them."""
    connection, was = old.connection, old.head
    connection.execute(books.update().filter_by(id=was.id).values(name=kept_as, live=0))
    add_book(connection, was.name, was.rulebook, "no stored states", was.began, live=True)
    head = lock_head(connection, was.name)
    assert head is not None

    def copy(table: sa.Table, up_to: int | None) -> None:
        columns = [sa.literal(head.id), *list(table.c)[1:]]
        rows = sa.select(*columns).where(table.c.book == was.id)
        rows = rows if up_to is None else rows.where(table.c.seq <= up_to)
        connection.execute(table.insert().from_select(table.c.keys(), rows))

    def top(column: sa.Column[Any], *where: sa.ColumnElement[bool]) -> Any:
        query = sa.select(sa.func.max(column)).where(column.table.c.book == head.id, *where)
        return connection.scalar(query)

    last_line = _last_line(old, now)
    for table, up_to in (
        (journal, last_row),
        (log, last_line),
        (outbox, last_row),
        (documents, None),
    ):
        copy(table, up_to)
    unsent = outbox.update().filter_by(book=was.id, state="pending")
    connection.execute(unsent.values(state="cancelled"))
    head.journal_seq, head.log_seq = last_row, last_line
    head.journal_hash = top(journal.c.hash, journal.c.seq == last_row) or GENESIS
    head.log_hash = top(log.c.hash, log.c.seq == last_line) or GENESIS
    head.shared_seq = top(journal.c.seq, journal.c.shared == 1) or 0
    head.clock = top(journal.c.recorded_at) or BEFORE_ALL
    # Counting on tells other processes that all they remember is out of date.
    head.delivers, head.version = was.delivers, was.version + 1
    return Store(connection, head)


def _last_line(store: Store, now: Instant) -> int:
    query = sa.select(log.c.seq, log.c.body).filter_by(book=store.book).order_by(log.c.seq.desc())
    with store.connection.execute(query.execution_options(yield_per=1000)) as found:
        return next((seq for seq, body in found if decode_line(body).recorded_at <= now), 0)


def _send_again(store: Store, loaded: LoadedRulebook, later: list[Row], now: Instant) -> None:
    """An earlier notice whose delivery or withdrawal is undone waits to be sent once more."""
    run, c = store.connection.execute, outbox.c
    update = outbox.update().filter_by(book=store.book)
    waiting = {"state": "pending", "channels_done": "[]", "error": None, "delivered_at": None}
    run(update.where(c.delivered_at > now).values(waiting))
    for event in map(loaded.event, later):
        if isinstance(event, records.NoticeSetAside):
            run(update.filter_by(notice=event.notice, state="cancelled").values(waiting))
        elif isinstance(event, records.NoticeIssued) and event.kind == records.WITHDRAWAL:
            run(update.filter_by(notice=event.subject, state="cancelled").values(waiting))
    run(update.where(c.state.in_(["pending", "cancelled"]), c.next_at > now).values(next_at=now))


def _again(
    loaded: LoadedRulebook, rows: list[Row], redated: set[str], now: Instant
) -> Iterator[Row]:
    for row in rows:
        event = loaded.event(row)
        dated = {"at": local_time(now, loaded.rulebook.zone)} if row.id in redated else {}
        yield loaded.row(event.model_copy(update=dated), now)


def _voids(loaded: LoadedRulebook, events: list[str], now: Instant) -> Iterator[Row]:
    for event in events:
        fields = {"event": event, "note": "dated by a clock that ran ahead"}
        name = record_id("set_back", event).removeprefix(RESERVED)
        yield loaded.record(EventVoided, now, id=name, at=stamp(now), **fields)
