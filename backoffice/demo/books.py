"""Builds live books whose users are at every stage today, whatever day that is.

In a book.toml, `at`, `due`, `expires` and `billed` count Working Days from today, or from the
next Working Day if today is none. An event with no `at` is there from the start.
"""

import os
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from ...engine import Book, load_rulebook
from ...schedules import Calendar, Day, add_months, iso
from ..delivery import set_contact, set_operator_details
from ..people import Person, record
from . import bundle

Fields = dict[str, Any]

_EARLIER_BILLS = (98, 93, 88, 91, 84, 87, 95, 99, 96, 90, 86)
"""Percent of a user's usual bill, from last month's backwards."""

_PAID_AFTER, _DUE_AFTER = 20, 28


def build_books(
    database: str | os.PathLike[str], *, clock: Callable[[], datetime] | None = None
) -> list[str]:
    """Makes one live book for each bundled rulebook, named after it, and gives their names."""
    now = clock() if clock else datetime.now(UTC)
    names = bundle.names()
    for name in names:
        rulebook = load_rulebook(name)
        calendar = Calendar(rulebook.zone, rulebook.holidays(rulebook.parameters()))
        today = calendar.on_or_after(calendar.day_of(int(now.timestamp())))
        cast = bundle.settings(name, "book")
        history = _history(cast, calendar, today)
        events = ({"id": f"demo:{n:012}", **event} for n, event in enumerate(history, 1))
        with Book.replay(
            events, rulebook=name, until=now, database=database, name=name, clock=clock
        ) as book:
            record(book, _statement(now, calendar, today), Person(None))
            set_operator_details(book, cast["letterhead"])
            for user in cast["users"]:
                set_contact(book, user["id"], {"email": f"credit@{user['id']}.example"})
    return names


def _statement(now: datetime, calendar: Calendar, today: Day) -> list[Fields]:
    """The office waits for its bank, and has loaded this morning's statement."""
    through = min(now, calendar.local(calendar.end_of(calendar.before(today, 1))))
    return [
        {"id": "wait", "type": "parameter.set", "at": now, "name": "wait_for", "value": "bank"},
        {
            "id": "statement",
            "type": "feed.completed",
            "at": now,
            "feed": "bank",
            "through": through,
        },
    ]


def _history(cast: Fields, calendar: Calendar, today: Day) -> Iterator[Fields]:
    start = iso(calendar.on_or_after(add_months(today, -len(_EARLIER_BILLS) - 2)))

    def day(offset: int) -> Day:
        return calendar.before(today, -offset) if offset < 0 else calendar.after(today, offset)

    def dated(event: Fields) -> Fields:
        days = {name: iso(day(event[name])) for name in ("due", "expires") if name in event}
        return event | days | {"at": f"{iso(day(event['at']))}T10:00" if "at" in event else start}

    # The base rate that applies to a default can be the one of half a year before.
    yield from ({"at": iso(add_months(today, -24))} | event for event in cast["market"])
    yield from map(dated, cast["events"])
    for number, user in enumerate(cast["users"], 1):
        own = {"user": user["id"]}
        yield dated({"type": "user.registered", **own, "name": user["name"]})
        yield from (dated(e if "party" in e else e | own) for e in user.get("events", []))
        yield from (e | own for e in _bills(user, number, day(user["billed"]), calendar))


def _bills(user: Fields, number: int, last: Day, calendar: Calendar) -> Iterator[Fields]:
    """A year of monthly invoices, each paid on time but the latest, which is not due yet."""
    usual = Decimal(user["monthly"])
    amounts = [Decimal(user.get("latest", usual)), *(usual * p / 100 for p in _EARLIER_BILLS)]
    for months_ago, amount in enumerate(amounts):
        issued = add_months(last, -months_ago)
        bill = {
            "invoice": f"INV-{iso(issued)[:7].replace('-', '')}-{number:02}",
            "amount": f"{amount:.2f}",
        }
        due = iso(issued + _DUE_AFTER)
        yield {"type": "invoice.issued", "at": f"{iso(issued)}T10:00", "due": due, **bill}
        if months_ago:
            paid = calendar.on_or_after(issued + _PAID_AFTER)
            yield {"type": "payment.received", "at": f"{iso(paid)}T14:00", **bill}
