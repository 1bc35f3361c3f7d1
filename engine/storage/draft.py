"""A book with unsaved changes laid over it. A write saves its draft; a forecast drops it."""

from collections.abc import Collection, Iterable
from heapq import heappop, heappush
from itertools import islice
from operator import attrgetter
from typing import Any

from ...rules import Account, Event
from ...rules.account import BEFORE_ALL
from ...rules.events import UserRegistered
from ...schedules import Instant
from ..model.journal_index import JournalIndex
from ..model.rows import NEVER, Line, Row
from .book_store import Store

_USUAL_SIZE, _LARGE = 4000, 50_000
_BYTES_A_STEP, _BYTES_A_STEP_IF_LEFT_OUT = 100, 1000


def wake_time(account: Account) -> Instant:
    deadline = account.deadlines[0][0] if account.deadlines else NEVER
    event = account.next_event_at
    return deadline if event is None or deadline < event else event


class Draft:
    def __init__(
        self, store: Store, index: JournalIndex, accounts: dict[str, Account] | None = None
    ) -> None:
        self.store = store
        self.head = store.head
        self.index = index
        index.had_users = self.had_users
        self.loaded = index.loaded
        self.accounts = {} if accounts is None else accounts
        self.trusting = self.head.stamp == self.loaded.stamp
        """Whether stored states and snapshots may be used."""
        self.small_write = False
        """Whether it brings too few rows to be worth storing a large state for."""
        self._read: set[str] = set()
        self.reset()

    def reset(self) -> None:
        """Forgets the changes, once they are saved."""
        self.rows: list[Row] = []
        self.lines: list[Line] = []
        self.changed: set[str] = set()
        self.moved: list[tuple[str, ...]] = []
        """Circles that have been run since `due` last looked."""
        self.snapshots: dict[str, list[tuple[Instant, bytes]]] = {}
        self.rewound: dict[str, Instant] = {}
        """For each account, the time after which its stored snapshots are out of date."""
        self._by_id: dict[str, Row] = {}
        self._by_owner: dict[str, list[Row]] = {}
        self._indexed = 0
        self._lines_by_user: dict[str, list[Line]] = {}
        self._wakes: list[tuple[Instant, str]] = []
        self._wakes_read_to = BEFORE_ALL

    # The journal

    def append(self, row: Row) -> Row:
        row.seq = self.head.journal_seq + len(self.rows) + 1
        self.rows.append(row)
        self._by_id[row.id] = row
        if row.shared:
            self.index.add(row)
        return row

    def record(self, kind: type[Event], recorded_at: Instant, /, **fields: Any) -> Row:
        return self.append(self.loaded.record(kind, recorded_at, **fields))

    def put_in_order(self, start: int) -> None:
        """A simulated stretch makes records circle by circle; the journal has them by time."""
        self.rows[start:] = sorted(self.rows[start:], key=attrgetter("recorded_at"))
        for seq, row in enumerate(self.rows[start:], self.head.journal_seq + start + 1):
            row.seq = seq

    def has_unsaved(self, event_id: str) -> bool:
        return event_id in self._by_id

    def find(self, event_id: str) -> Row | None:
        row = self._by_id.get(event_id) or self.index.rows.get(event_id)
        return row or self._saved_row(event_id)

    def rows_of(self, owner: str, after: Instant) -> list[Row]:
        # Most writes never ask, so the index is brought up to date only here.
        for row in islice(reversed(self._by_id.values()), len(self._by_id) - self._indexed):
            self._by_owner.setdefault(row.owner, []).append(row)
        self._indexed = len(self._by_id)
        unsaved = (row for row in self._by_owner.get(owner, ()) if row.at > after)
        return [*self._saved_rows(owner, after), *unsaved]

    def had_users(self, by: Row) -> bool:
        """Whether a user's registration had taken effect before this row was recorded."""
        kind, before = UserRegistered.name_of_type, by.recorded_at
        unsaved = any(row.type == kind and row.heard < before for row in self.rows)
        return unsaved or self.store.heard_before(kind, by)

    # The log

    def log(self, lines: Iterable[Line]) -> None:
        for line in lines:
            line.seq = self.head.log_seq + len(self.lines) + 1
            self.lines.append(line)
            self._lines_by_user.setdefault(line.user, []).append(line)

    def standing_lines(self, user: str, after: Instant) -> list[Line]:
        unsaved = (line for line in self._lines_by_user.get(user, ()) if line.at > after)
        lines = sorted([*self.store.lines(user, after), *unsaved], key=attrgetter("seq"))
        retracted = {line.retracts for line in lines}
        return [line for line in lines if line.retracts is None and line.seq not in retracted]

    # Accounts

    def load(self, users: Iterable[str]) -> None:
        missing = [user for user in users if user not in self.accounts]
        self._read.update(missing)
        new = self.loaded.rulebook.account
        if not self.trusting:
            # A clock at the end of time makes any run start from the journal.
            self.accounts.update((user, new(user, clock=NEVER)) for user in missing)
        elif missing:
            for user, state in self.store.states(missing):
                self.accounts[user] = self._decode(state) or new(user, clock=NEVER)
            for user in missing:
                if user not in self.accounts:
                    lost = self.store.rows(user, BEFORE_ALL)
                    self.accounts[user] = new(user, clock=NEVER if lost else BEFORE_ALL)

    def to_store(self, account: Account) -> bytes:
        """After a small write a large state is left out, and readers run from its last snapshot.

        Else each invoice of a user with thousands would cost a copy of them all.
        """
        if self._may_leave_out(account) and account.since_snapshot <= self.respite(account):
            stand_in = self.loaded.rulebook.account(account.user, name=account.name, clock=NEVER)
            return self.loaded.encode(stand_in)
        return self._encode(account)

    def _may_leave_out(self, account: Account) -> bool:
        # A writer that had to read it may not be the next, or may have forgotten it by then.
        return self.small_write and account.bulk > _LARGE and account.user not in self._read

    def _encode(self, account: Account) -> bytes:
        state = self.loaded.encode(account)
        account.bulk = len(state) if len(state) > _USUAL_SIZE else 0
        return state

    def _decode(self, state: bytes) -> Account | None:
        account = self.loaded.decode(state)
        if account is not None:
            account.bulk = len(state) if len(state) > _USUAL_SIZE else 0
        return account

    def everyone(self) -> set[str]:
        named = () if self.trusting else self.store.journal_owners()
        return {*self.store.owners(), *named, *self.changed}

    def due(self, until: Instant) -> set[str]:
        """Accounts that may have a deadline or a future event by then."""
        if until > self._wakes_read_to:
            for wake_at, user in self.store.waking(self._wakes_read_to, until):
                if user not in self.changed:
                    heappush(self._wakes, (wake_at, user))
            self._wakes_read_to = until
        while self.moved:
            for user in self.moved.pop():
                heappush(self._wakes, (wake_time(self.accounts[user]), user))
        found: set[str] = set()
        while self._wakes and self._wakes[0][0] <= until:
            user = heappop(self._wakes)[1]
            if user not in self.changed or wake_time(self.accounts[user]) <= until:
                found.add(user)
        return found

    def with_notices_due(self) -> set[str]:
        stored = (user for user in self.store.with_notices_due() if user not in self.changed)
        return {*stored, *(user for user in self.changed if self.accounts[user].unsent)}

    # Snapshots

    def snapshot(self, account: Account) -> None:
        account.since_snapshot = 0
        self.snapshots.setdefault(account.user, []).append((account.clock, self._encode(account)))

    def respite(self, account: Account) -> int:
        """A large state is copied so many steps less often, so that each step costs the same."""
        left_out = self._may_leave_out(account)
        return account.bulk // (_BYTES_A_STEP_IF_LEFT_OUT if left_out else _BYTES_A_STEP)

    def rewind(self, circle: Collection[str], before: Instant) -> None:
        """Puts a circle back to its last snapshots before a time, or to the very start."""
        for account in self.earlier(circle, before):
            user = account.user
            self.accounts[user] = account
            self.rewound[user] = min(account.clock, self.rewound.get(user, NEVER))
            if user in self.snapshots:
                self.snapshots[user] = [s for s in self.snapshots[user] if s[0] <= account.clock]

    def earlier(
        self, circle: Collection[str], before: Instant, heard_before: Instant = NEVER
    ) -> list[Account]:
        """A circle's last snapshots before a time, of those that rest on nothing heard too late."""
        while True:
            found: list[Account] = []
            for user in circle:
                state = self.last_snapshot(user, before)
                account = self._decode(state) if state else self.loaded.rulebook.account(user)
                if account is None or account.heard >= heard_before:
                    before = BEFORE_ALL if account is None else account.clock
                    break
                found.append(account)
            else:
                return found

    def last_snapshot(self, user: str, before: Instant) -> bytes | None:
        for at, state in reversed(self.snapshots.get(user, ())):
            if at < before:
                return state
        return self._saved_snapshot(user, min(before, self.rewound.get(user, NEVER) + 1))

    # What lies under the draft

    def _saved_row(self, event_id: str) -> Row | None:
        return next(iter(self.store.find([event_id])), None)

    def _saved_rows(self, owner: str, after: Instant) -> Iterable[Row]:
        return self.store.rows(owner, after)

    def _saved_snapshot(self, user: str, before: Instant) -> bytes | None:
        return self.store.snapshot(user, before) if self.trusting else None
