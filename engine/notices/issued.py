"""Reads issued notices, with how their delivery stands."""

import json
from collections.abc import Collection, Sequence
from hashlib import sha256
from typing import Any, TypeAlias

import sqlalchemy as sa
from pydantic_core import to_json

from ...schedules import Calendar
from ..model.records import NoticeIssued
from ..model.reports import Delivery, IssuedNotice, Message
from ..model.rows import Row
from ..storage.book_store import ROW_COLUMNS, Store, as_row
from ..storage.draft import Draft
from ..storage.paging import journal_page
from ..storage.schema import MEMOS, NOTICES, journal, outbox

Backlog: TypeAlias = dict[str, tuple[int, str | None]]
"""For each user with notices undelivered: how many, and the last error."""

_AUTHORITY = "authority:"


def backlog(store: Store, users: Collection[str] | None = None) -> Backlog:
    query = (
        sa.select(
            outbox.c.owner, sa.func.count(outbox.c.notice.distinct()), sa.func.max(outbox.c.error)
        )
        .where(outbox.c.book == store.book, outbox.c.state == "pending")
        .group_by(outbox.c.owner)
    )
    if users is not None and len(users) == 1:
        query = query.where(outbox.c.owner.in_(users))
    return {user: (count, error) for user, count, error in store.connection.execute(query)}


def failing(store: Store) -> int:
    """How many notices are waiting after a failed attempt."""
    c = outbox.c
    failed = c.book == store.book, c.state == "pending", c.error.is_not(None)
    return (
        store.connection.scalar(sa.select(sa.func.count(c.notice.distinct())).where(*failed)) or 0
    )


def notices(
    draft: Draft, user: str | None, after: int, limit: int | None, undelivered: bool
) -> list[IssuedNotice]:
    store, c = draft.store, journal.c
    if user is not None and not undelivered:
        own = journal_page(store, [NoticeIssued.name_of_type], user, after, store.head.journal_seq)
        return describe(draft, own[:limit])
    query = sa.select(*(c[name] for name in ROW_COLUMNS)).order_by(c.seq).limit(limit)
    query = query.where(c.book == store.book, sa.text(NOTICES), c.seq > after)
    if undelivered:
        pending = sa.select(outbox.c.seq).filter_by(book=store.book, state="pending")
        query = query.where(c.seq.in_(pending if user is None else pending.filter_by(owner=user)))
    return describe(draft, [as_row(found) for found in store.connection.execute(query)])


def describe(draft: Draft, rows: Sequence[Row]) -> list[IssuedNotice]:
    records = [draft.loaded.event_as(row, NoticeIssued) for row in rows]
    calendar = draft.index.book_terms.terms_at(draft.head.clock)[1]
    deliveries: dict[str, list[Delivery]] = {}
    sent = [record.id for record in records if record.awaits_delivery]
    for start in range(0, len(sent), 500):
        query = sa.select(outbox).where(
            outbox.c.book == draft.store.book, outbox.c.notice.in_(sent[start : start + 500])
        )
        for found in draft.store.connection.execute(query.order_by(outbox.c.recipient.desc())):
            deliveries.setdefault(found.notice, []).append(_delivery(found, calendar))
    kinds = draft.loaded.notices
    return [
        IssuedNotice(
            seq=row.seq,
            id=row.id,
            user=row.owner,
            kind=record.kind,
            subject=record.subject or None,
            meaning=kinds[record.kind].meaning,
            clause=record.clause,
            issued_at=calendar.local(row.at),
            withdrawn=row.id in draft.index.withdrawn,
            facts=record.facts,
            recipients=["user", *record.copies],
            delivery=_overall(record, deliveries.get(row.id, [])),
            deliveries=deliveries.get(row.id, []),
            approved_by=record.approved_by,
        )
        for row, record in zip(rows, records, strict=True)
    ]


def messages(draft: Draft, notices: Sequence[IssuedNotice], recipient: Any) -> list[Message]:
    head, users = draft.head, {notice.user for notice in notices}
    draft.load(users)
    kept = _memos(draft.store, {*users, _AUTHORITY, "details"})
    # Taken out, so that a user who is registered under that key does not share it.
    authority = kept.pop(("contact", _AUTHORITY), {})
    return [
        Message(
            id="msg_" + sha256(f"{head.name}\n{notice.id}\n{recipient}".encode()).hexdigest()[:32],
            book=head.name,
            rulebook=head.rulebook,
            currency=draft.loaded.rulebook.currency,
            recipient=recipient,
            user_name=draft.accounts[notice.user].name,
            notice=notice,
            contact=kept.get(("contact", notice.user), {}),
            authority=authority,
            operator=kept.get(("operator", "details"), {}),
        )
        for notice in notices
    ]


def _memos(store: Store, keys: Collection[str]) -> dict[tuple[str, str], dict[str, Any]]:
    """By topic and key. The database sifts them, or each letter would parse every contact."""
    c = journal.c
    query = sa.select(c.body).where(c.book == store.book, sa.text(MEMOS)).order_by(c.seq)
    if len(keys) < 10:
        spelt = (f'"key":{to_json(key).decode()}' for key in keys)
        query = query.where(sa.or_(*(c.body.contains(text, autoescape=True) for text in spelt)))
    found = map(json.loads, store.connection.scalars(query))
    return {(memo["topic"], memo["key"]): memo.get("value") or {} for memo in found}


def _delivery(found: Any, calendar: Calendar) -> Delivery:
    pending = found.state == "pending"
    return Delivery(
        recipient=found.recipient,
        state="failing" if pending and found.error else found.state,
        attempts=found.attempts,
        error=found.error,
        next_attempt_at=calendar.local(found.next_at) if pending else None,
        delivered_at=None if found.delivered_at is None else calendar.local(found.delivered_at),
    )


def _overall(record: NoticeIssued, deliveries: list[Delivery]) -> Any:
    states = {delivery.state for delivery in deliveries}
    worst = (state for state in ("failing", "pending", "cancelled", "delivered") if state in states)
    if states == {"skipped"}:
        return "cancelled"
    return next(worst, "replayed" if record.replayed or record.awaits_delivery else "manual")
