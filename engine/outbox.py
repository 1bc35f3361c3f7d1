"""Delivers notices at least once, outside the book's lock, and in order for each recipient."""

import json
from collections.abc import Callable, Mapping
from hashlib import sha256
from typing import Any, NamedTuple, TypeAlias

import sqlalchemy as sa

from ..schedules import Instant
from . import mailbag
from .draft import Draft
from .kit import Kit
from .records import NoticeDelivered, record_id, stamp
from .reports import IssuedNotice, Message
from .rows import Row
from .schema import outbox
from .store import Store

Channel: TypeAlias = Callable[[Message], object]
"""Sends one message or raises. It returns False if it does not serve that recipient."""

LEASE = 120
"""Seconds for which a sender has a message. If it dies, another then takes over."""

_FIRST_PAUSE, _LONGEST_PAUSE = 5, 900


class Claim(NamedTuple):
    message: Message
    attempt: int
    channels_done: list[str]


class Outcome(NamedTuple):
    channels_done: list[str]
    error: str | None


def delivery_row(kit: Kit, user: str, notice: str, at: Instant) -> Row:
    fields = {"id": record_id("delivery", notice), "at": stamp(at), "user": user, "notice": notice}
    return kit.row(kit.back_door.admit({"type": NoticeDelivered.name_of_type, **fields}), at)


def message(draft: Draft, notice: IssuedNotice, recipient: Any) -> Message:
    head = draft.head
    draft.load([notice.user])
    return Message(
        id="msg_" + sha256(f"{head.name}\n{notice.id}\n{recipient}".encode()).hexdigest()[:32],
        book=head.name,
        rulebook=head.rulebook,
        currency=draft.kit.rulebook.currency,
        recipient=recipient,
        user_name=draft.accounts[notice.user].name,
        notice=notice,
    )


def ready(store: Store, now: Instant) -> list[tuple[str, str]]:
    """The first pending message of each user and recipient, if its time has come.

    Later ones wait behind it, so that a reinstatement never overtakes its suspension.
    """
    c = outbox.c
    query = sa.select(c.owner, c.recipient, c.notice, c.next_at).order_by(c.seq, c.recipient.desc())
    first: dict[tuple[str, str], tuple[str, Instant]] = {}
    for user, recipient, notice, next_at in store.connection.execute(
        query.where(c.book == store.book, c.state == "pending")
    ):
        first.setdefault((user, recipient), (notice, next_at))
    return [(notice, to) for (_, to), (notice, next_at) in first.items() if next_at <= now]


def _one(store: Store, notice: str, recipient: str) -> tuple[sa.ColumnElement[bool], ...]:
    return outbox.c.book == store.book, outbox.c.notice == notice, outbox.c.recipient == recipient


def claim(draft: Draft, notice: str, recipient: str, now: Instant) -> Claim | None:
    """None if another sender was first."""
    store = draft.store
    free = *_one(store, notice, recipient), outbox.c.state == "pending", outbox.c.next_at <= now
    found = store.connection.execute(sa.select(outbox).where(*free)).first()
    if found is None:
        return None
    attempt = found.attempts + 1
    store.connection.execute(
        outbox.update().where(*free).values(attempts=attempt, next_at=now + LEASE)
    )
    (issued,) = mailbag.describe(draft, store.find([notice]))
    return Claim(message(draft, issued, recipient), attempt, json.loads(found.channels_done))


def send(claimed: Claim, channels: Mapping[str, Channel]) -> Outcome:
    """Through each channel that has not carried it yet."""
    done, errors = list(claimed.channels_done), list[str]()
    for name, channel in channels.items():
        if name not in done:
            try:
                if channel(claimed.message) is not False:
                    done.append(name)
            except Exception as error:  # whatever a host's channel raises is a failed delivery
                errors.append(f"{name}: {str(error) or type(error).__name__}")
    recipient = claimed.message.recipient
    # An operator need not have asked for copies.
    if not done and not errors and recipient != "operator":
        errors.append(f"no channel has an address for the {recipient}")
    text = "; ".join(errors)[:500]
    return Outcome(done, "".join(c if c.isprintable() else " " for c in text) or None)


def settle(draft: Draft, claimed: Claim, outcome: Outcome, now: Instant) -> list[Row]:
    """Notes how it went, and gives the record that starts the user's clock, if one is due."""
    notice, recipient = claimed.message.notice, claimed.message.recipient
    values: dict[str, object] = {
        "channels_done": json.dumps(outcome.channels_done),
        "error": outcome.error,
    }
    where = *_one(draft.store, notice.id, recipient), outbox.c.state != "delivered"
    if outcome.error:
        pause = _FIRST_PAUSE * 2 ** min(claimed.attempt - 1, 10)
        values["next_at"] = now + min(pause, _LONGEST_PAUSE)
    elif outcome.channels_done:
        values |= {"state": "delivered", "delivered_at": now}
    else:
        values["state"] = "skipped"
    changed = draft.store.connection.execute(outbox.update().where(*where).values(values)).rowcount
    if changed and not outcome.error and recipient == "user":
        return [delivery_row(draft.kit, notice.user, notice.id, now)]
    return []
