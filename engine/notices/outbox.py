"""Delivers notices at least once, outside the book's lock, and in order for each recipient."""

import json
import re
from collections.abc import Callable, Mapping
from hashlib import sha256
from inspect import isawaitable, iscoroutine
from time import monotonic
from typing import Any, NamedTuple, TypeAlias

import sqlalchemy as sa

from ...schedules import Instant
from ..model.loaded_rulebook import LoadedRulebook
from ..model.records import NoticeDelivered, ReceiptMatched, record_id, stamp
from ..model.reports import IssuedNotice, Message
from ..model.rows import Row
from ..storage.book_store import Store
from ..storage.draft import Draft
from ..storage.schema import outbox
from . import issued

Channel: TypeAlias = Callable[[Message], object]
"""Sends one message or raises. It returns False if it does not serve that recipient.

`TimeoutError` and `ConnectionError` say that the channel as a whole is down.
"""

LEASE = 120
"""Seconds for which a sender has a message. If it dies, another then takes over."""

_FIRST_PAUSE, _LONGEST_PAUSE = 5, 900

_PATIENCE = 30
"""Seconds that one round spends on a channel's failures, whatever they are."""

_NOT_TRIED = "not tried, as the channel has just failed"

_IN_HAND = ""
"""Stands among the channels done while a sender has the message."""

_URL = re.compile(r"\b([a-z][a-z0-9+.-]{1,15}://)(?:\S*@)?([^\s/?#'\"]*)[^\s'\"]*", re.IGNORECASE)


class Claim(NamedTuple):
    message: Message
    attempt: int
    channels_done: list[str]


class Outcome(NamedTuple):
    channels_done: list[str]
    error: str | None


def delivery_row(loaded: LoadedRulebook, user: str, notice: str, at: Instant) -> Row:
    fields = {"id": record_id("delivery", notice), "at": stamp(at), "user": user, "notice": notice}
    return loaded.row(
        loaded.journal_validator.admit({"type": NoticeDelivered.name_of_type, **fields}), at
    )


def message(draft: Draft, notice: IssuedNotice, recipient: Any) -> Message:
    head = draft.head
    draft.load([notice.user])
    return Message(
        id="msg_" + sha256(f"{head.name}\n{notice.id}\n{recipient}".encode()).hexdigest()[:32],
        book=head.name,
        rulebook=head.rulebook,
        currency=draft.loaded.rulebook.currency,
        recipient=recipient,
        user_name=draft.accounts[notice.user].name,
        notice=notice,
    )


def ready(store: Store, now: Instant) -> list[tuple[str, str]]:
    """The first pending message of each user and recipient, if its time has come.

    Later ones wait behind it, so that a reinstatement never overtakes its suspension.
    """
    c = outbox.c
    query = sa.select(c.owner, c.recipient, c.notice, c.next_at, c.error)
    # A notice that was withdrawn on its way must land before its withdrawal does.
    on_its_way = sa.and_(c.next_at > now, c.channels_done.endswith(f"{json.dumps(_IN_HAND)}]"))
    query = query.where(
        c.book == store.book,
        c.state.in_(["pending", "cancelled"]),
        (c.state == "pending") | on_its_way,
    )
    first: dict[tuple[str, str], Any] = {}
    for found in store.connection.execute(query.order_by(c.seq, c.recipient.desc())):
        first.setdefault((found.owner, found.recipient), found)
    due = [found for found in first.values() if found.next_at <= now]
    # Those that failed go last, or one that always times out would shut out all behind it.
    due.sort(key=lambda found: bool(found.error) and _NOT_TRIED not in found.error)
    return [(found.notice, found.recipient) for found in due]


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
    done = [name for name in json.loads(found.channels_done) if name != _IN_HAND]
    taken = {"attempts": attempt, "next_at": now + LEASE}
    store.connection.execute(
        outbox.update().where(*free).values(channels_done=json.dumps([*done, _IN_HAND]), **taken)
    )
    (described,) = issued.describe(draft, store.find([notice]))
    return Claim(message(draft, described, recipient), attempt, done)


class Round:
    """One call of `deliver`. A channel that is found down is left alone for the rest of it."""

    def __init__(self, channels: Mapping[str, Channel]) -> None:
        self._channels = channels
        self._down: dict[str, str] = {}
        self._wasted = dict.fromkeys(channels, 0.0)

    def send(self, claimed: Claim) -> Outcome:
        """Through each channel that has not carried it yet."""
        done, errors = list(claimed.channels_done), list[str]()
        for name in self._channels:
            if name in done:
                continue
            if name in self._down:
                errors.append(f"{name}: {_NOT_TRIED}: {self._down[name]}")
                continue
            began = monotonic()
            try:
                if _carried(self._channels[name](claimed.message)):
                    done.append(name)
            except Exception as error:  # whatever a host's channel raises is a failed delivery
                errors.append(f"{name}: {_fit_to_show(error)}")
                self._wasted[name] += monotonic() - began
                down = isinstance(error, TimeoutError | ConnectionError)
                if down or self._wasted[name] >= _PATIENCE:
                    self._down[name] = _fit_to_show(error)
        recipient = claimed.message.recipient
        # An operator need not have asked for copies.
        if not done and not errors and recipient != "operator":
            errors.append(f"no channel has an address for the {recipient}")
        return Outcome(done, "; ".join(errors) or None)


def _carried(answer: object) -> bool:
    if isawaitable(answer):
        # Nothing was sent yet, so counting it would start a clock against a user who was not told.
        if iscoroutine(answer):
            answer.close()
        raise TypeError("a channel must send before it returns, so it cannot be async")
    return answer is not False


def _fit_to_show(error: Exception) -> str:
    """One short line. Of a URL only the host is kept, since any other part may be a secret."""
    text = _URL.sub(r"\1\2", str(error)[:5000] or type(error).__name__)[:300]
    return "".join(c if c.isprintable() else " " for c in text)


def _received(draft: Draft, notice: IssuedNotice) -> bool:
    """Whether a `notice.received` stands for it. Its match is dated at the notice."""
    since = int(notice.issued_at.timestamp()) - 1
    rows = (
        r for r in draft.store.rows(notice.user, since) if r.type == ReceiptMatched.name_of_type
    )
    matches = (draft.loaded.event_as(row, ReceiptMatched) for row in rows)
    return any(m.notice == notice.id and not draft.index.voided(m.event) for m in matches)


def settle(draft: Draft, claimed: Claim, outcome: Outcome, now: Instant) -> list[Row]:
    """Notes how it went, and gives the record that starts the user's clock, if one is due."""
    notice, recipient = claimed.message.notice, claimed.message.recipient
    values: dict[str, object] = {
        "channels_done": json.dumps(outcome.channels_done),
        "error": outcome.error,
    }
    where = *_one(draft.store, notice.id, recipient), outbox.c.state != "delivered"
    if outcome.error:
        # A sender whose lease ran out must not free a message that another now has.
        where = *where, outbox.c.attempts == claimed.attempt
        pause = _FIRST_PAUSE * 2 ** min(claimed.attempt - 1, 10)
        values["next_at"] = now + min(pause, _LONGEST_PAUSE)
        if recipient == "user" and _received(draft, notice):
            # Or it would hold up the user's later notices, and show as failing, for ever.
            error = f"not tried again, as its receipt is recorded: {outcome.error}"
            values |= {"state": "cancelled", "error": error}
    elif outcome.channels_done:
        values |= {"state": "delivered", "delivered_at": now}
    else:
        values["state"] = "skipped"
    changed = draft.store.connection.execute(outbox.update().where(*where).values(values)).rowcount
    if changed and not outcome.error and recipient == "user":
        return [delivery_row(draft.loaded, notice.user, notice.id, now)]
    return []
