"""The queue of messages: who may send what next, and how each attempt went."""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any, NamedTuple

import sqlalchemy as sa

from ...schedules import Instant
from ..model.loaded_rulebook import LoadedRulebook
from ..model.records import (
    WITHDRAWAL,
    NoticeDelivered,
    NoticeIssued,
    ReceiptMatched,
    record_id,
    stamp,
)
from ..model.reports import Message
from ..model.rows import Row
from ..storage.book_store import Store
from ..storage.draft import Draft
from ..storage.schema import journal, outbox
from . import issued

LEASE = 120
"""Seconds for which a sender has a message. If it dies, another then takes over."""

_FIRST_PAUSE, _LONGEST_PAUSE = 5, 900

_LARGEST_LETTER = 20_000
"""Notices. The record of more would not fit on one line of an export."""

NOT_TRIED = "not tried, as the channel has just failed"

_IN_HAND = ""
"""Stands last among the channels done while a sender has the message."""

IN_DOUBT = "?"
"""Stands before a channel that may have carried the message, or alone if any may have."""


class Waiting(NamedTuple):
    """What is next for one user and recipient: notices of one instant, in order."""

    recipient: str
    notices: list[str]


@dataclass
class Claim:
    """A message in a sender's hands, and how sending it goes."""

    message: Message
    attempt: int
    marks: set[str]
    """The channels that have carried it, and those `IN_DOUBT`."""
    left_out: Collection[str] = ()
    """For a withdrawal, the channels that never carried its notice."""
    errors: list[str] = field(default_factory=list[str])
    not_before: Instant = 0
    interrupted: bool = False

    def owed_by(self, channel: str) -> bool:
        return channel not in self.marks and channel not in self.left_out

    @property
    def carried(self) -> bool:
        return any(not mark.startswith(IN_DOUBT) for mark in self.marks)

    @property
    def finished(self) -> bool:
        return not (self.errors or self.interrupted)


def delivery_row(loaded: LoadedRulebook, user: str, notice: str, at: Instant) -> Row:
    name = record_id("delivery", notice)
    return loaded.record(NoticeDelivered, at, id=name, at=stamp(at), user=user, notice=notice)


def ready(store: Store, now: Instant) -> list[Waiting]:
    """The first pending messages of each user and recipient, if their time has come.

    Later ones wait behind them, so that a reinstatement never overtakes its suspension.
    """
    c = outbox.c
    query = sa.select(c.owner, c.recipient, c.notice, c.next_at, c.error, journal.c.at)
    query = query.join_from(outbox, journal, (journal.c.book == c.book) & (journal.c.seq == c.seq))
    # A notice that was withdrawn on its way must land before its withdrawal does.
    on_its_way = sa.and_(c.next_at > now, c.channels_done.endswith(f"{json.dumps(_IN_HAND)}]"))
    query = query.where(
        c.book == store.book,
        c.state.in_(["pending", "cancelled"]),
        (c.state == "pending") | on_its_way,
    )
    queues: dict[tuple[str, str], list[Any]] = {}
    for found in store.connection.execute(query.order_by(c.seq, c.recipient.desc())):
        queues.setdefault((found.owner, found.recipient), []).append(found)
    due = [
        list(takewhile(lambda one, at=queue[0].at: one.at == at and one.next_at <= now, queue))
        for queue in queues.values()
        if queue[0].next_at <= now
    ]
    # Those that failed go last, or one that always times out would shut out all behind it.
    due.sort(key=lambda some: bool(some[0].error) and NOT_TRIED not in some[0].error)
    return [Waiting(some[0].recipient, [one.notice for one in some]) for some in due]


def _chunks(notices: Sequence[str]) -> Iterator[Sequence[str]]:
    return (notices[start : start + 500] for start in range(0, len(notices), 500))


def _read(store: Store, notices: Sequence[str], recipient: str) -> dict[str, Any]:
    query = sa.select(outbox).filter_by(book=store.book, recipient=recipient)
    return {
        found.notice: found
        for some in _chunks(notices)
        for found in store.connection.execute(query.where(outbox.c.notice.in_(some)))
    }


def _write(store: Store, recipient: str, changes: dict[str, dict[str, object]]) -> None:
    """One statement serves all the notices that change alike."""
    alike: dict[tuple[tuple[str, object], ...], list[str]] = {}
    for notice, values in changes.items():
        alike.setdefault(tuple(values.items()), []).append(notice)
    update = outbox.update().filter_by(book=store.book, recipient=recipient)
    for pairs, notices in alike.items():
        for some in _chunks(notices):
            store.connection.execute(update.where(outbox.c.notice.in_(some)).values(dict(pairs)))


def _marks(found: Any) -> set[str]:
    """A sender that never came back may have sent it."""
    return {IN_DOUBT if mark == _IN_HAND else mark for mark in json.loads(found.channels_done)}


def claim(
    draft: Draft, waiting: Waiting, channels: Collection[str], now: Instant, until: Instant
) -> list[Claim]:
    """The first message and those of its kind; none if another sender was first."""
    store, recipient = draft.store, waiting.recipient
    queued = _read(store, waiting.notices, recipient)
    free = [n for n in waiting.notices if queued[n].state == "pending" and queued[n].next_at <= now]
    if free[:1] != waiting.notices[:1]:
        return []
    notices = issued.describe(draft, _of_one_letter(draft, free))
    withdrawn = [n.subject or "" for n in notices if n.kind == WITHDRAWAL]
    had = _had(draft, withdrawn, recipient, channels) if withdrawn else {}
    claims: list[Claim] = []
    changes: dict[str, dict[str, object]] = {}
    for message in issued.messages(draft, notices, recipient):
        notice, found = message.notice, queued[message.notice.id]
        through = had[notice.subject or ""] if withdrawn else channels
        if not through:
            error = f"not sent, as the {recipient} never had the notice"
            changes[notice.id] = {"state": "skipped", "error": error}
            continue
        marks = _marks(found)
        claims.append(Claim(message, found.attempts + 1, marks, {*channels} - {*through}))
        changes[notice.id] = {
            "attempts": found.attempts + 1,
            "next_at": until,
            "channels_done": json.dumps([*sorted(marks), _IN_HAND]),
        }
    _write(store, recipient, changes)
    return claims


def _of_one_letter(draft: Draft, notices: Sequence[str]) -> list[Row]:
    """A subject that comes again starts a new letter, since what lies between must go first."""
    rows = sorted(draft.store.find(notices), key=lambda row: row.seq)
    kind = draft.loaded.event_as(rows[0], NoticeIssued).kind
    by_subject: dict[str, Row] = {}
    for row in rows:
        if (record := draft.loaded.event_as(row, NoticeIssued)).kind == kind:
            if record.subject in by_subject or len(by_subject) == _LARGEST_LETTER:
                break
            by_subject[record.subject] = row
    return list(by_subject.values())


def _had(
    draft: Draft, notices: Sequence[str], recipient: str, channels: Collection[str]
) -> dict[str, Collection[str]]:
    """For each notice, the channels to withdraw it by. A doubt counts as having had it."""
    queued, rows = _read(draft.store, notices, recipient), draft.store.find(notices)
    served: set[str] = set()
    if recipient == "user":
        served = _received(draft, rows[0].owner, min(row.at for row in rows))
        delivered = draft.store.find([record_id("delivery", notice) for notice in notices])
        served.update(draft.loaded.event_as(row, NoticeDelivered).notice for row in delivered)
    had: dict[str, Collection[str]] = {}
    for row in rows:
        found = queued.get(row.id)
        if row.id in served or (found and found.state == "delivered"):
            had[row.id] = channels
        elif found is None:
            # It was the operator's to serve, or came in an export, which tells only of the user.
            unsent = draft.loaded.event_as(row, NoticeIssued).awaits_delivery
            had[row.id] = () if unsent and recipient == "user" else channels
        else:
            tried = {mark.removeprefix(IN_DOUBT) for mark in _marks(found)}
            had[row.id] = tried if tried <= {*channels} else channels
    return had


def _received(draft: Draft, user: str, since: Instant) -> set[str]:
    """The notices for which a `notice.received` stands. Its match is dated at the notice."""
    rows = (r for r in draft.store.rows(user, since - 1) if r.type == ReceiptMatched.name_of_type)
    matches = (draft.loaded.event_as(row, ReceiptMatched) for row in rows)
    return {match.notice for match in matches if not draft.index.voided(match.event)}


def _queued(store: Store, claims: Sequence[Claim]) -> dict[str, Any]:
    return _read(store, [c.message.notice.id for c in claims], claims[0].message.recipient)


def renew(store: Store, claims: Sequence[Claim], until: Instant) -> bool:
    """Lengthens the lease, unless another sender has taken over."""
    queued = _queued(store, claims)
    if any(queued[claim.message.notice.id].attempts != claim.attempt for claim in claims):
        return False
    _write(store, claims[0].message.recipient, {notice: {"next_at": until} for notice in queued})
    return True


def settle(draft: Draft, claims: Sequence[Claim], now: Instant) -> list[Row]:
    """Notes how it went, and gives the records that start the user's clocks."""
    first, queued = claims[0].message, _queued(draft.store, claims)
    to_user, user = first.recipient == "user", first.notice.user
    received: set[str] = set()
    if to_user and any(claim.errors for claim in claims):
        received = _received(draft, user, int(first.notice.issued_at.timestamp()))
    changes: dict[str, dict[str, object]] = {}
    rows: list[Row] = []
    for claim in claims:
        notice, error = claim.message.notice.id, "; ".join(claim.errors) or None
        # A sender whose lease ran out must not free a message that another now has.
        taken_over = queued[notice].attempts != claim.attempt
        if queued[notice].state == "delivered" or (taken_over and not claim.finished):
            continue
        values = changes[notice] = {"channels_done": json.dumps(sorted(claim.marks))}
        values["error"] = error
        if error and notice in received:
            # Or it would hold up the user's later notices, and show as failing, for ever.
            values["state"] = "cancelled"
            values["error"] = f"not tried again, as its receipt is recorded: {error}"
        elif error:
            pause = min(_FIRST_PAUSE * 2 ** min(claim.attempt - 1, 10), _LONGEST_PAUSE)
            values["next_at"] = max(now + pause, claim.not_before)
        elif claim.interrupted:
            values["next_at"] = now
        elif claim.carried:
            values |= {"state": "delivered", "delivered_at": now}
            rows += [delivery_row(draft.loaded, user, notice, now)] if to_user else []
        else:
            values["state"] = "skipped"
    _write(draft.store, first.recipient, changes)
    return rows
