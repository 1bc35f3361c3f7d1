"""`Book`: opening, replaying and writing. Its reads are in `queries/`."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from decimal import localcontext
from typing import Any, Self

import sqlalchemy as sa

from ..rules import Fault, Malformed
from ..rules.faults import quoted, suggestion
from ..rules.money import EXACT
from ..schedules import Instant
from .delivery import Sender
from .evaluation.instants import RunOptions
from .evaluation.simulated_clock import SimulatedClock
from .model.clock_reports import SetBack
from .model.errors import GridcoverError, NotFound, Refused
from .model.journal_index import JournalIndex
from .model.loaded_rulebook import load
from .model.records import MemoRecorded, record_id, stamp
from .model.reports import Progress, Receipt
from .model.rows import NEVER, Row
from .model.sending_reports import WaitingNotice
from .notices.archive import ExportedDocuments
from .notices.letters import Channel
from .queries.book_reader import BookReader, When, instant
from .storage.book_store import Store, add_book, lock_head, read_head
from .storage.draft import Draft
from .storage.schema import books
from .storage.transactions import Database, Target
from .writing.clock_guard import HEARTBEAT
from .writing.commit import save
from .writing.gc_pause import gc_paused
from .writing.intake import Input, admit, check_actor, in_order, refuse_if, sift
from .writing.new_book import Memos, start_book
from .writing.set_back import set_back
from .writing.sort_history import SortedHistory
from .writing.unit_of_work import Clock, UnitOfWork, system_clock

DEFAULT_BOOK = "main"


def book_names(database: Database, *, live_only: bool = False) -> list[str]:
    query = sa.select(books.c.name).where(books.c.live >= int(live_only)).order_by(books.c.name)
    return database.read(lambda connection: list(connection.scalars(query)))


def create_book(
    database: Database,
    name: str,
    rulebook: str,
    events: Iterable[Input],
    memos: Memos,
    actor: str | None,
    clock: Clock | None,
    delivers: bool,
) -> None:
    _check_name(name)
    unit = UnitOfWork(database, load(rulebook), name, clock or system_clock, delivers)
    start_book(unit, events, memos, actor)


def _check_name(name: str) -> None:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}", name):
        cause = f"{quoted(name)} is no book's name: use up to 64 letters, digits, '.', '_' or '-'"
        raise Refused([Fault(cause, "book")])


class Book(BookReader):
    """One operator's users under one rulebook. Threads and processes may share it."""

    def __init__(
        self,
        database: Database,
        rulebook: str | None,
        name: str,
        clock: Clock | None,
        channels: Mapping[str, Channel] | Channel | None,
        owns_database: bool = False,
    ) -> None:
        """Use `open` or `replay`."""
        _check_name(name)
        head = database.read(lambda connection: read_head(connection, name))
        if head is None and rulebook is not None:
            made = load(rulebook).stamp, load(rulebook).rulebook.revision
            database.write(lambda c: add_book(c, name, rulebook, *made, live=True))
            head = database.read(lambda connection: read_head(connection, name))
        if head is None:
            names = book_names(database)
            hint = suggestion(name, names) or f"; it has {', '.join(names) or 'none'}"
            raise NotFound(f"{database.name} has no book {quoted(name)}{hint}")
        if rulebook not in (None, head.rulebook):
            raise GridcoverError(f"the book {name} is kept under {head.rulebook}, not {rulebook}")
        self._channels = {"host": channels} if callable(channels) else dict(channels or {})
        self._owns_database = owns_database
        self.replayed = Receipt()
        """What `replay` took in, on the book that it returned."""
        loaded = load(head.rulebook)
        super().__init__(
            UnitOfWork(database, loaded, name, clock or system_clock, bool(self._channels))
        )
        self._sender = Sender(self._unit, self._channels)

    @classmethod
    def open(
        cls,
        database: Target,
        rulebook: str | None = None,
        *,
        name: str = DEFAULT_BOOK,
        clock: Clock | None = None,
        channels: Mapping[str, Channel] | Channel | None = None,
    ) -> Self:
        """Opens a book at a path, a URL or a host's SQLAlchemy engine. Given `rulebook`, makes it.

        Once a book is written with `channels`, its clocks wait for delivery, whoever writes next.
        On a host's `Connection`, each write is part of the host's transaction.
        """
        _check_name(name)
        if rulebook is not None:
            load(rulebook)
        opened = Database(database, create=rulebook is not None)
        try:
            return cls(opened, rulebook, name, clock, channels, owns_database=True)
        except BaseException:
            opened.close()
            raise

    @classmethod
    def replay(
        cls,
        events: Iterable[Input],
        *,
        rulebook: str,
        until: When | None = None,
        database: Target = ":memory:",
        name: str = DEFAULT_BOOK,
        partial: bool = False,
        progress: Progress | None = None,
        clock: Clock | None = None,
    ) -> Self:
        """Runs a history into a new book, on a clock that follows each event's `recorded_at`.

        The clock runs on to `until`, inclusive, and stays there until the book is first written to.
        """
        _check_name(name)
        loaded, faults = load(rulebook), list[Fault]()
        end = NEVER if until is None else instant(loaded.rulebook, until, "until")
        with closing(SortedHistory(loaded)) as history, closing(ExportedDocuments()) as documents:
            history.fill(
                documents.set_aside(admit(loaded.journal_validator, events, faults)), faults
            )
            refuse_if([] if partial else faults)
            total, last = history.extent(end)
            opened = Database(database, create=True)

            def run(connection: sa.Connection) -> None:
                add_book(connection, name, rulebook, loaded.stamp, history.began, live=False)
                head = lock_head(connection, name)
                if head is None or head.version or head.live:
                    raise GridcoverError(
                        f"{opened.name} has a book {name} already; replay makes a new one"
                    )
                draft = Draft(Store(connection, head), JournalIndex(loaded, head.began))
                simulated = SimulatedClock(
                    draft, RunOptions(), lambda: save(draft, sending=False), history.exported_to
                )
                simulated.feed(_counted(history.rows(end), total, progress))
                if (stop := last if until is None else end) is not None:
                    simulated.run_to(stop)
                save(draft, sending=False)
                documents.file(draft.store, loaded)

            try:
                with localcontext(EXACT):
                    opened.write(run)
                book = cls(opened, rulebook, name, clock, None, owns_database=True)
            except BaseException:
                opened.close()
                raise
        book.replayed = Receipt(total, history.duplicates, faults=tuple(in_order(faults)))
        return book

    def close(self) -> None:
        """Lets go of the database. A host's engine stays open."""
        if self._owns_database:
            self._unit.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def submit(
        self, events: Iterable[Input] | Input, *, partial: bool = False, actor: str | None = None
    ) -> Receipt:
        """Records events and fires what is due. When it returns, they are durable.

        With any fault it raises `Refused` and records nothing, unless `partial`. It is safe to
        call again with the same events. `actor` is written on each new one.
        """
        unit = self._unit
        malformed: list[Fault] = []
        with gc_paused():
            admitted = list(admit(unit.loaded.validator, events, malformed))
        check_actor(actor)

        def record(draft: Draft) -> Receipt:
            faults = list(malformed)
            new, duplicates = sift(draft, admitted, faults, actor and actor.strip())
            refuse_if([] if partial else faults)
            now = unit.begin_live(draft)
            receipt = unit.finish_live(draft, [unit.loaded.row(event, now) for event in new], now)
            if duplicates or faults:
                return replace(receipt, duplicates=duplicates, faults=tuple(in_order(faults)))
            return receipt

        return unit.write(record) or Receipt()

    def approve(self, notices: Iterable[WaitingNotice], *, actor: str) -> list[WaitingNotice]:
        """Lets these letters from `to_send` go, once nothing else keeps them back.

        Any whose figures have changed since is not approved. It is returned, as it now reads.
        """
        shown = {notice.key: notice.fingerprint for notice in notices}
        due, now = [notice for notice in self.to_send() if notice.key in shown], self.now()
        same = [n.approval(now) for n in due if n.fingerprint == shown[n.key]]
        if same:
            self.submit(same, actor=actor)
        return [notice for notice in due if notice.fingerprint != shown[notice.key]]

    def decline(self, notices: Iterable[WaitingNotice], reason: str, *, actor: str) -> Receipt:
        """Keeps these notices from going. They stay in `to_send`, and can still be approved."""
        now = self.now()
        return self.submit([notice.decline(now, reason) for notice in notices], actor=actor)

    def remember(
        self, topic: str, key: str, value: Mapping[str, Any] | None, *, actor: str | None = None
    ) -> None:
        """Keeps a fact of the office's in the journal, such as a contact. None forgets it.

        No event can do this, so no feed can. `value` must be fit for JSON.
        """
        unit = self._unit
        fields = {"topic": topic, "key": key, "value": value, "actor": actor}

        def record(draft: Draft) -> None:
            now = unit.begin_live(draft)
            name = record_id("memo", draft.head.journal_hash)
            try:
                row = draft.loaded.record(MemoRecorded, now, id=name, at=stamp(now), **fields)
            except Malformed as malformed:
                raise Refused(malformed.faults) from None
            unit.finish_live(draft, [row], now)

        unit.write(record)

    def tick(self, *, wait: bool = True) -> Receipt:
        """Fires what is due. Without `wait`, it leaves a book that another worker has in hand."""
        unit = self._unit

        def idle(draft: Draft, now: Instant) -> bool:
            settled = (
                draft.trusting and draft.head.live and draft.head.delivers >= bool(self._channels)
            )
            return (
                bool(settled)
                and not draft.index.outdated
                and not (draft.head.journal_seq and now - draft.head.clock > HEARTBEAT)
                and unit.next_due(draft.store, draft.index) > now
            )

        def fire(draft: Draft) -> Receipt:
            return unit.finish_live(draft, [], unit.begin_live(draft))

        return Receipt() if unit.read(idle) else unit.write(fire, wait=wait) or Receipt()

    def confirm_clock(self) -> Receipt:
        """Takes the clock as right, though it leapt, and fires what is due by it."""
        unit = self._unit

        def fire(draft: Draft) -> Receipt:
            return unit.finish_live(draft, [], unit.begin_live(draft, confirmed=True))

        return unit.write(fire) or Receipt()

    def set_back(self, *, accept: bool = False) -> SetBack:
        """Undoes all that was decided on a clock that ran ahead, and keeps every event.

        Without `accept` it only says what it would do.
        """
        unit = self._unit
        if not accept:
            return unit.read(lambda draft, _: set_back(unit, draft, accept=False))
        done = unit.write(lambda draft: set_back(unit, draft, accept=True))
        assert done is not None
        return done

    def deliver(self, *, stop: Callable[[], bool] = lambda: False, wait: bool = True) -> int:
        """Sends the notices that are waiting through the book's channels, and counts those sent.

        One that fails is tried again by a later call, after a pause that grows each time.
        Without `wait`, it leaves a book that another writer keeps locked.
        """
        return self._sender.deliver(stop, wait)

    def stop_delivery(self) -> None:
        """From now on notices are the operator's to serve, and their clocks start at issue.

        Those already waiting stay so, until they are delivered or a `notice.received` is recorded.
        """

        def stop(draft: Draft) -> None:
            draft.head.delivers = 0
            draft.store.save_head()

        self._unit.write(stop)

    def rebuild(self, *, accept: bool = False) -> list[str]:
        """Makes every state and snapshot afresh from the journal.

        If that would change the past it raises `HistoryDiffers`, unless told to `accept`. Then it
        logs the corrections, withdraws what no longer holds, and returns the differences.
        """
        return self._unit.write(lambda draft: self._unit.rebuild(draft, accept=accept)) or []


def _counted(rows: Iterator[Row], total: int, progress: Progress | None) -> Iterator[Row]:
    for done, row in enumerate(rows, 1):
        if progress and (done == total or not done % 2000):
            progress(done, total)
        yield row
