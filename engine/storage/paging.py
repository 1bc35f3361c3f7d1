"""Reads that page through what is stored: the log, the journal, and users by urgency."""

import json
from collections.abc import Collection
from operator import attrgetter
from typing import Any

import sqlalchemy as sa
from msgspec.structs import asdict

from ...rules.account import BEFORE_ALL
from ...rules.rulebook import AnyRulebook
from ...schedules import Instant, local_time
from ..model.records import stamp
from ..model.reports import Entry
from ..model.rows import NEVER, Row, decode_line
from .book_store import ROW_COLUMNS, Store, as_row
from .schema import AMISS, NOTICES_DUE, accounts, journal, log


def entries(
    store: Store, rulebook: AnyRulebook, user: str | None, after: int, limit: int | None
) -> list[Entry]:
    other = log.alias()
    retracted = sa.exists().where(other.c.book == log.c.book, other.c.retracts == log.c.seq)
    query = sa.select(log.c.body, log.c.hash, retracted).where(log.c.book == store.book)
    found: list[Entry] = []
    # The sum keeps the planner on the user's index, and off the whole book's order.
    seq = log.c.seq if user is None else log.c.seq + 0
    query = query if user is None else query.where(log.c.owner == user)
    rows: Any = store.connection.execute(query.where(seq > after).order_by(seq).limit(limit))
    for body, digest, gone in rows:
        line = decode_line(body)
        fields: dict[str, Any] = asdict(line)
        for name in ("at", "recorded_at"):
            fields[name] = local_time(fields[name], rulebook.zone)
        found.append(Entry(**fields, from_=line.source, retracted=gone, hash=digest))
    return found


def journal_page(
    store: Store, types: Collection[str] | None, user: str | None, after: int, until: int
) -> list[Row]:
    if user is not None:
        rows = sorted(store.rows(user, BEFORE_ALL), key=attrgetter("seq"))
        return [r for r in rows if after < r.seq <= until and (types is None or r.type in types)]
    c = journal.c
    query = sa.select(*(c[name] for name in ROW_COLUMNS)).order_by(c.seq).limit(5000)
    query = query.where(c.book == store.book, c.seq > after, c.seq <= until)
    if types is not None:
        query = query.where(c.type.in_(types))
    return [as_row(found) for found in store.connection.execute(query)]


def as_fields(row: Row) -> dict[str, Any]:
    """An event as `replay` takes it."""
    return {**json.loads(row.body), "recorded_at": stamp(row.recorded_at)}


def _matching(store: Store, search: str | None) -> list[Any]:
    c = accounts.c
    conditions = [c.book == store.book, c.registered == 1]
    if search:
        conditions.append(c.label.contains(search.casefold(), autoescape=True))
    return conditions


def _attention(confirmed: Instant) -> sa.ColumnElement[int]:
    """What went amiss only after the feeds' last word needs none yet."""
    return sa.case((accounts.c.amiss_since <= confirmed, accounts.c.attention), else_=0)


def users_by_urgency(
    store: Store,
    search: str | None,
    needing_attention: bool,
    offset: int,
    limit: int | None,
    confirmed: Instant = NEVER,
) -> list[str]:
    c = accounts.c
    query = sa.select(c.owner).where(*_matching(store, search))
    attention = _attention(confirmed)
    query = query.where(sa.text(AMISS), attention > 0) if needing_attention else query
    query = query.order_by(attention.desc(), c.urgency.desc(), c.owner)
    return list(store.connection.scalars(query.offset(offset).limit(limit)))


def users_by_state(store: Store, search: str) -> list[tuple[str, str, int, int]]:
    """Cover, payment, attention, and how many of the users found have just those."""
    states = accounts.c.cover, accounts.c.payment, accounts.c.attention
    query = sa.select(*states, sa.func.count()).where(*_matching(store, search))
    return [(c, p, a, n) for c, p, a, n in store.connection.execute(query.group_by(*states))]


def unconfirmed_and_due(store: Store, search: str | None, confirmed: Instant) -> tuple[int, int]:
    """How many users only a feed could still clear, and how many notices are due and unsent."""
    c = accounts.c
    amiss = sa.select(sa.func.count()).where(
        *_matching(store, search), sa.text(AMISS), c.amiss_since > confirmed
    )
    due = sa.select(sa.func.sum(c.notices_due)).where(c.book == store.book, sa.text(NOTICES_DUE))
    scalar = store.connection.scalar
    return (scalar(amiss) or 0) if confirmed < NEVER else 0, int(scalar(due) or 0)
