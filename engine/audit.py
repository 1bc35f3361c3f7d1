"""Checks that the journal and log are as written, and that the journal gives what is stored."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from typing import Any

import msgspec
import sqlalchemy as sa

from ..rules import Account, Deadline
from ..rules.account import BEFORE_ALL
from ..schedules import Instant
from .draft import Draft
from .reach import Reach
from .records import NoticeIssued
from .reports import Progress
from .rows import GENESIS, chained_line, decode_line
from .run import Run
from .saving import summary
from .schema import SHARED, accounts, journal, log
from .step import Manner, rerun
from .store import ROW_COLUMNS, Head, Store, as_row

_BATCH = 200
_HALF = 32
_SCHEDULING = {"clock", "deadlines", "since_snapshot", "next_event_at"}
"""Fields that depend on when the engine happened to run."""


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
    chains = (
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
    for half, (name, table, columns, link, length, last) in enumerate(chains):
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
                findings.append(f"{name} row {seq + 1} is missing, and all after it to {length}")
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


def rebuild(draft: Draft, known: Instant, manner: Manner) -> Iterator[tuple[set[str], Run]]:
    """Runs every account from the start of the journal, a batch at a time, to spare memory."""
    store, context = draft.store, draft.context
    draft.trusting = False
    users = {*store.journal_owners(), *store.owners()}
    circles = sorted({context.circle(user) for user in users})
    size = max(len(circles), 1) if context.has_joints else _BATCH
    for start in range(0, len(circles), size):
        batch = {user for circle in circles[start : start + size] for user in circle}
        draft.accounts.clear()
        reach = Reach(draft)
        reach.redo = dict.fromkeys(batch, BEFORE_ALL)
        yield batch, rerun(draft, reach, batch, known, known, manner)


def changes_to_history(draft: Draft, run: Run) -> Iterator[str]:
    """Where a rebuild without issuing differs from the log and the engine's records."""

    def when(at: Instant) -> str:
        return datetime.fromtimestamp(at, draft.kit.rulebook.zone).isoformat()

    for line in sorted(draft.lines, key=lambda line: line.at):
        move = f"{line.user}: {line.machine} {line.source} to {line.to} at {when(line.at)}"
        if line.retracts:
            yield f"log row {line.retracts} would no longer hold ({move})"
        else:
            yield f"the log would gain an entry ({move})"
    for row in run.post.unfounded:
        kind = draft.kit.event_as(row, NoticeIssued).kind
        yield f"{row.owner}: the {kind} notice of {when(row.at)} would be withdrawn"
    for row in draft.rows:
        yield f"{row.owner}: the journal would gain a {row.type} at {when(row.at)}"
    for account in draft.accounts.values():
        for notice in run.post.due(account):
            yield f"{account.user}: a {notice.kind} notice would be due, and none was issued"


def check_rebuild(draft: Draft, progress: Progress | None) -> list[str]:
    findings: list[str] = []
    current, done, total = draft.trusting, 0, len(draft.store.owners())
    for batch, run in rebuild(draft, draft.head.clock, Manner(issuing=False)):
        findings += changes_to_history(draft, run)
        if current:
            findings += _changes_to_states(draft, sorted(batch))
        draft.reset()
        done += len(batch)
        if progress:
            progress(done, max(done, total))
    return findings


def _changes_to_states(draft: Draft, users: list[str]) -> Iterator[str]:
    stored: dict[str, Any] = {}
    for start in range(0, len(users), 500):
        query = sa.select(accounts).where(
            accounts.c.book == draft.store.book, accounts.c.owner.in_(users[start : start + 500])
        )
        stored |= {found.owner: found for found in draft.store.connection.execute(query)}
    for user in users:
        rebuilt, found = draft.accounts[user], stored.get(user)
        account: Account | None = draft.kit.decode(found.state) if found else None
        if found is None or account is None:
            if rebuilt.clock > BEFORE_ALL:
                yield f"{user}: the stored state is missing or unreadable; `rebuild` restores it"
            continue
        fields = [f for f in rebuilt.__struct_fields__ if f not in _SCHEDULING]
        differing = [name for name in fields if getattr(rebuilt, name) != getattr(account, name)]
        if _binding(draft, rebuilt) != _binding(draft, account):
            differing.append("deadlines")
        if tuple(found[2:8]) != summary(draft, account):
            differing.append("its summary")
        if differing:
            yield f"{user}: the stored state differs from a rebuild in {', '.join(differing)}"


def _binding(draft: Draft, account: Account) -> list[Deadline]:
    """A routine wake may be set to be safe and later prove needless, so those are left out."""
    steps = draft.kit.steps
    return [d for d in account.deadlines if not (steps[d[1]].routine and steps[d[1]].passive)]
