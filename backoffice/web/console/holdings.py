"""A user's events and invoices, as its page lists them."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from ....engine import Book, OpenInvoice
from ....rules import RESERVED
from ...wording import local

ENVELOPE = {"id", "type", "at", "recorded_at", "actor", "note", "currency"}
"""The fields that every event has."""


class Recorded(NamedTuple):
    at: datetime
    fields: dict[str, Any]
    voided: bool

    @property
    def details(self) -> dict[str, Any]:
        return {k: v for k, v in self.fields.items() if k not in ENVELOPE and v is not None}


class Settled(NamedTuple):
    invoice: str
    issued: date
    due: date
    amount: str


def events_of(book: Book, user: str, until: datetime | None) -> list[Recorded]:
    """Newest first, without the engine's own."""
    standing = {event["id"] for event in book.journal(user=user, live_only=True)}
    found = [
        Recorded(local(event["at"], book.rulebook.zone), event, event["id"] not in standing)
        for event in book.journal(user=user)
        if not event["id"].startswith(RESERVED)
    ]
    found.sort(key=lambda event: event.at.timestamp())
    return [event for event in reversed(found) if until is None or event.at <= until]


def settled(events: Sequence[Recorded], unsettled: Sequence[OpenInvoice]) -> list[Settled]:
    """Newest first."""
    still_open, found = {invoice.invoice for invoice in unsettled}, dict[str, Settled]()
    for at, fields, voided in reversed(events):
        if (
            fields["type"] == "invoice.issued"
            and not voided
            and fields["invoice"] not in still_open
        ):
            number, due = fields["invoice"], date.fromisoformat(fields["due"])
            found.setdefault(number, Settled(number, at.date(), due, fields["amount"]))
    return list(reversed(found.values()))
