"""Runs work on one book in a transaction, keeping what is safe to keep between two."""

import threading
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from decimal import localcontext
from typing import TypeAlias, TypeVar

import sqlalchemy as sa

from ...rules import FINDINGS, Account
from ...rules.account import BEFORE_ALL
from ...rules.money import EXACT
from ...schedules import Instant
from ..evaluation.as_known import AsKnown, Knowledge
from ..evaluation.instants import RunOptions
from ..evaluation.simulated_clock import mark_clock
from ..evaluation.step import step
from ..model.errors import ClockInDoubt, GridcoverError, HistoryDiffers, NotFound, StorageError
from ..model.journal_index import JournalIndex
from ..model.loaded_rulebook import LoadedRulebook
from ..model.records import NoticeIssued, RulebookRevised, record_id, stamp
from ..model.reports import Receipt
from ..model.rows import Row
from ..storage import hash_chains
from ..storage.book_store import Head, Store, read_head
from ..storage.draft import Draft
from ..storage.forks import after_fork
from ..storage.locks import lock_book
from ..storage.transactions import Database
from . import rebuild
from .clock_guard import ClockGuard
from .commit import save
from .gc_pause import gc_paused

T = TypeVar("T")
Clock: TypeAlias = Callable[[], datetime]

_LIVE = RunOptions(live=True)
_FEW_ROWS = 100
_BRIEFLY = 1.0
"""Seconds for which a write that may not wait still lets another thread finish."""


def system_clock() -> datetime:
    return datetime.now(UTC)


def _revised(draft: Draft, now: Instant) -> Row:
    """The record of an upgrade. It is dated after all that was decided, so that changes nothing."""
    rulebook = draft.loaded.rulebook
    today, changed = rulebook.parameters(), draft.loaded.former_defaults(draft.index.revision)
    return draft.loaded.record(
        RulebookRevised,
        now,
        id=record_id("revision", rulebook.revision),
        at=stamp(max(now, draft.head.clock + 1)),
        revision=rulebook.revision,
        defaults={name: str(getattr(today, name)) for name in changed},
    )


def _has_heartbeat(head: Head) -> bool:
    """Release 0.1.0, whose stamp names no zones, left an idle book unwritten for any time."""
    return "tzdata" in head.stamp


class _CachedIndex:
    """An index that follows the journal. Shared rows are only ever added, so it catches up."""

    def __init__(self, loaded: LoadedRulebook) -> None:
        self.lock = threading.RLock()
        self._loaded = loaded
        self.index: JournalIndex | None = None
        self.seq = 0
        self._book = 0

    def forget(self) -> None:
        self.index = None

    def current(self, store: Store) -> JournalIndex:
        # A book that was set back goes on under the same name and a new id.
        if self.index is None or self.seq > store.head.shared_seq or self._book != store.book:
            self._book = store.book
            self.index, self.seq = JournalIndex(self._loaded, store.head.began), 0
        if self.seq < store.head.shared_seq:
            for row in store.shared_rows(self.seq):
                self.index.add(row)
            self.seq = store.head.shared_seq
        self.index.move_to(store.head.clock)
        return self.index


class UnitOfWork:
    def __init__(
        self, database: Database, loaded: LoadedRulebook, name: str, clock: Clock, delivers: bool
    ) -> None:
        self.database = database
        self.loaded = loaded
        self.name = name
        self._clock = clock
        self._delivers = delivers
        self.real_clock = clock is system_clock
        self._guard = ClockGuard(real=self.real_clock)
        self._start_afresh()
        after_fork(self._start_afresh)

    def _start_afresh(self) -> None:
        self._writer, self._reader = _CachedIndex(self.loaded), _CachedIndex(self.loaded)
        self._accounts: dict[str, Account] = {}
        self._states_seen = False
        self._kept_at: tuple[int, str] | None = None
        """The state of the book that the writer's memory belongs to."""

    def wall_time(self) -> Instant:
        moment = self._clock()
        if moment.tzinfo is None:
            raise GridcoverError("the clock must give times with a zone")
        return int(moment.timestamp())

    def now(self, head: Head) -> Instant:
        """A replayed book stays where its replay ended. A live one never goes back."""
        if not head.live and head.clock > BEFORE_ALL:
            return head.clock
        return max(self.wall_time(), head.clock)

    def clock_fault(self, store: Store) -> str | None:
        if not store.head.live:
            return None
        return self._guard.fault(store, self.wall_time(), downtime=_has_heartbeat(store.head))

    def _check_clock(self, store: Store, now: Instant) -> None:
        if doubt := self._guard.jump(store, now, downtime=_has_heartbeat(store.head)):
            raise ClockInDoubt(doubt)

    def _store(self, connection: sa.Connection, head: Head | None) -> Store:
        if head is None:
            raise NotFound(f"the book {self.name} is gone from {self.database.name}")
        store = Store(connection, head)
        if not self._states_seen:
            # States are disposable. With none left, no deadline would ever wake the book.
            self._states_seen = not store.states_lost()
            head.stamp = head.stamp if self._states_seen else "no stored states"
        return store

    def query(self, work: Callable[[Store], T]) -> T:
        """For reads that run no rules."""
        return self.database.read(lambda c: work(self._store(c, read_head(c, self.name))))

    def read(
        self,
        work: Callable[[Draft, Instant], T],
        *,
        known_at: Instant | None = None,
        apart: bool = False,
    ) -> T:
        """Gives `work` a draft that is then dropped. Long work asks for one `apart`."""

        def run(draft: Draft, now: Instant) -> T:
            if known_at is None or known_at >= now:
                return work(draft, now)
            limit = known_at
            then = Knowledge(limit + 1, lambda row: row.recorded_at <= limit)
            return work(AsKnown(draft, then, known_at), known_at)

        def on(store: Store) -> T:
            head, now = store.head, self.now(store.head)
            with localcontext(EXACT):
                if apart:
                    return run(
                        Draft(
                            store,
                            JournalIndex(self.loaded, head.began, store.shared_rows(0), head.clock),
                        ),
                        now,
                    )
                with self._reader.lock:
                    draft = Draft(store, self._reader.current(store))
                    try:
                        return run(draft, now)
                    finally:
                        if self.database.joined or any(row.shared for row in draft.rows):
                            self._reader.forget()

        if apart:
            with gc_paused():
                return self.query(on)
        return self.query(on)

    def write(self, work: Callable[[Draft], T], *, wait: bool = True) -> T | None:
        """Runs `work` under the book's lock. Without `wait`, None if another worker has it."""

        def on(connection: sa.Connection) -> tuple[T, Head] | None:
            # Memory is trusted again only after a commit.
            kept_at, self._kept_at = self._kept_at, None
            head = lock_book(connection, self.name, wait=wait)
            if head is None and not wait:
                self._kept_at = kept_at
                return None
            store = self._store(connection, head)
            head = store.head
            if kept_at is None:
                self._writer.forget()
            if kept_at != (head.version, head.journal_hash):
                self._accounts = {}
            with gc_paused():
                return work(Draft(store, self._writer.current(store), self._accounts)), head

        # The thread that has it may itself be waiting for a writer that hangs.
        if not (turn := self._writer.lock).acquire(timeout=-1 if wait else _BRIEFLY):
            return None
        try:
            with localcontext(EXACT):
                done = self.database.write(on)
            if done is None:
                return None
            result, head = done
            # What was written in a host's transaction may yet be rolled back.
            if not self.database.joined:
                self._writer.seq, self._kept_at = head.shared_seq, (head.version, head.journal_hash)
            return result
        finally:
            turn.release()

    def begin_live(self, draft: Draft, *, confirmed: bool = False) -> Instant:
        """Readies a draft for a write on the real clock, and gives the time."""
        head, now = draft.head, self.wall_time()
        if confirmed:
            self._guard.believe(now)
        else:
            self._check_clock(draft.store, now)
        if not draft.trusting:
            self.rebuild(draft, accept=False)
        if not head.live and head.clock > now:
            raise GridcoverError(
                f"the book {self.name} was replayed to {stamp(head.clock)}, which is still ahead;"
                " to go live, replay it with an earlier --until"
            )
        now = max(now, head.clock)
        if not head.live or not head.journal_seq:
            mark_clock(draft, now if head.clock == BEFORE_ALL else head.clock, live=True)
            head.live = 1
        head.delivers |= self._delivers
        return now

    def finish_live(self, draft: Draft, rows: Sequence[Row], now: Instant) -> Receipt:
        """Records the rows, fires what is due, and saves."""
        draft.small_write = 0 < len(rows) <= _FEW_ROWS
        first, come_due = len(draft.rows), draft.index.timers(draft.head.clock, now)
        step(
            draft, [*rows, _revised(draft, now)] if draft.index.outdated else rows, now, now, _LIVE
        )
        made = draft.rows[first + len(rows) :]
        notices = sum(row.type == NoticeIssued.name_of_type for row in made)
        transitions = sum(line.kind == "transition" for line in draft.lines)
        if draft.lines or come_due:
            # So that a replay of the journal logs these when they were logged.
            mark_clock(draft, now, live=True, batch=len(rows) + len(made))
        save(draft, sending=True)
        return Receipt(sum(row.type not in FINDINGS for row in rows), 0, transitions, notices)

    def next_due(self, store: Store, index: JournalIndex) -> Instant:
        return min([store.next_wake(), *(row.at for row in index.timers(store.head.clock)[:1])])

    def rebuild(self, draft: Draft, *, accept: bool) -> list[str]:
        """Makes every state afresh. Only with `accept` may that change the log."""
        head, findings, unfounded = draft.head, list[str](), list[Row]()
        if broken := hash_chains.check_chains(draft.store, None, None):
            raise StorageError(
                f"the book {self.name} is damaged: {broken[0]}."
                " Nothing was changed; restore it from a backup"
            )
        for _, run in rebuild.rerun_everyone(draft, head.clock, RunOptions(issuing=False)):
            findings += rebuild.changes_to_history(draft, run)
            unfounded += run.world.unfounded.values()
            if findings:
                draft.reset()
            else:
                save(draft, sending=False)
        if findings and not accept:
            raise HistoryDiffers(
                f"the book {self.name} was last written by [{head.stamp}],"
                f" and [{self.loaded.stamp}]"
                f" would decide its past differently: {findings[0]}. Nothing was changed."
                " `gridcover verify` lists the differences; `gridcover rebuild --accept` logs them"
            )
        if findings and head.live:
            self._check_clock(draft.store, self.wall_time())
        head.stamp = self.loaded.stamp
        if findings:
            self._correct(draft, unfounded)
        draft.trusting = True
        draft.store.save_head()
        return findings

    def _correct(self, draft: Draft, unfounded: list[Row]) -> None:
        head, now = draft.head, self.now(draft.head)
        # Up to now, so that what is newly due goes out now and not in the past.
        draft.index.move_to(now)
        head.clock = now
        for notice in unfounded if head.live else ():
            rebuild.set_aside_if_closed(draft, notice, now)
        options = RunOptions(live=bool(head.live), cause=f"rebuild under {self.loaded.stamp}")
        for _ in rebuild.rerun_everyone(draft, now, options):
            save(draft, sending=True)
