"""Writes a draft to its store: journal, log, states and outbox, in the one transaction."""

from typing import Any

from ...rules import Account
from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from ..evaluation.world import BookWorld
from ..model.records import WITHDRAWAL, NoticeIssued, NoticeSetAside
from ..model.rows import chained_line, encode_line
from ..storage import book_store as sql
from ..storage.draft import Draft, wake_time
from ..storage.schema import outbox


def save(draft: Draft, *, sending: bool) -> None:
    """Only with `sending` do notices enter the outbox, so a replayed one is never sent."""
    _save_journal(draft)
    if draft.lines:
        _save_log(draft)
    if draft.changed:
        _save_accounts(draft)
    if sending and draft.head.delivers:
        _fill_outbox(draft)
    draft.store.save_head()
    draft.reset()


def _save_journal(draft: Draft) -> None:
    head, book = draft.head, draft.head.id
    values: list[tuple[Any, ...]] = []
    chain = head.journal_hash
    for r in draft.rows:
        chain = r.chained(chain)
        placed = book, r.seq, r.id, r.type, r.owner, r.at, r.recorded_at
        values.append((*placed, int(r.shared), r.body, chain, r.period))
        if r.shared:
            head.shared_seq = r.seq
    sql.ADD_ROWS.run_many(draft.store.connection, values)
    head.journal_seq += len(values)
    head.journal_hash = chain


def _save_log(draft: Draft) -> None:
    head = draft.head
    values: list[tuple[Any, ...]] = []
    for line in draft.lines:
        body = encode_line(line).decode()
        head.log_hash = chained_line(head.log_hash, body)
        values.append((head.id, line.seq, line.user, line.at, line.retracts, body, head.log_hash))
    sql.ADD_LINES.run_many(draft.store.connection, values)
    head.log_seq += len(values)


def label(account: Account) -> str:
    """What a search looks in, whether in the database or in memory."""
    return f"{account.user}\n{account.name or ''}".casefold()


def summary(draft: Draft, account: Account) -> tuple[Any, ...]:
    """The columns that repeat parts of a state, from `wake_at` to `attention`."""
    attention = draft.loaded.rulebook.attention(account)
    states = account.cover, account.payment
    return wake_time(account), int(account.registered), label(account), *states, attention


def amiss_since(account: Account) -> Instant:
    """When the first of its machines left its first state. A feed complete by then confirms it."""
    return min(account.entered.values())[0] if account.entered else BEFORE_ALL


def urgency(world: BookWorld, account: Account) -> float:
    """Orders users who need attention equally. It is a sort key, never money."""
    figures = world.rulebook.figures(world, account)
    return float((figures["shortfall"] or 0) + (figures["overdue"] or 0))


def _save_accounts(draft: Draft) -> None:
    connection, book, encode = draft.store.connection, draft.head.id, draft.to_store
    world: BookWorld | None = None
    values: list[tuple[Any, ...]] = []
    version = draft.head.version + 1
    for user in sorted(draft.changed):
        account = draft.accounts[user]
        columns, key = summary(draft, account), 0.0
        if columns[-1]:
            world = world or BookWorld(draft, draft.head.clock)
            key = urgency(world.go_to(draft.head.clock), account)
        waiting, since = len(account.unsent), amiss_since(account)
        values.append((book, user, *columns, key, encode(account), waiting, since, version))
    sql.SAVE_ACCOUNTS.run_many(connection, values)
    sql.DROP_SNAPSHOTS.run_many(connection, [(book, *pair) for pair in draft.rewound.items()])
    taken = [(book, user, *one) for user, some in draft.snapshots.items() for one in some]
    sql.ADD_SNAPSHOTS.run_many(connection, taken)


def _fill_outbox(draft: Draft) -> None:
    connection, book = draft.store.connection, draft.head.id
    messages: list[tuple[Any, ...]] = []
    withdrawn: list[str] = []
    for row in draft.rows:
        if isinstance(row.event, NoticeSetAside):
            withdrawn.append(row.event.notice)
        elif isinstance(notice := row.event, NoticeIssued):
            if notice.kind == WITHDRAWAL:
                withdrawn.append(notice.subject)
            if notice.awaits_delivery:
                waiting = row.seq, row.owner, "pending", 0, row.at, "[]", None, None
                messages += [(book, row.id, to, *waiting) for to in ("user", *notice.copies)]
    sql.ADD_MESSAGES.run_many(connection, messages)
    for name in withdrawn:
        unsent = outbox.c.book == book, outbox.c.notice == name, outbox.c.state == "pending"
        connection.execute(outbox.update().where(*unsent).values(state="cancelled"))
