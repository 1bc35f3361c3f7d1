"""A user's invoices, collateral, guarantees and events, from the explanation and the journal."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from ....engine import Book, Explanation, Working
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


class Invoice(NamedTuple):
    number: str
    issued: date
    due: date
    amount: str
    unpaid: str | None
    overdue: bool
    note: str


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


def items(explanation: Explanation, figure: str, kind: str) -> dict[str, Working]:
    """The parts of a figure that are named `KIND ID`, by id."""
    return _named([w for w in explanation.figures if w.name == figure], kind)


def guarantees(explanation: Explanation) -> dict[str, Working]:
    return _named(explanation.figures, "guarantee")


def invoices(explanation: Explanation, events: Sequence[Recorded]) -> list[Invoice]:
    """Unpaid ones by due date, then the settled, newest first."""
    unpaid, late = items(explanation, "unpaid", "invoice"), items(explanation, "overdue", "invoice")
    found: dict[str, Invoice] = {}
    for at, fields, voided in reversed(events):
        if fields["type"] == "invoice.issued" and not voided and at <= explanation.at:
            number, line = fields["invoice"], unpaid.get(fields["invoice"])
            invoice = Invoice(
                number=number,
                issued=at.date(),
                due=date.fromisoformat(fields["due"]),
                amount=fields["amount"],
                unpaid=line.value if line else None,
                overdue=number in late,
                note=(line.note or "").partition("; ")[2] if line else "",
            )
            found.setdefault(number, invoice)
    owed = sorted((i for i in found.values() if i.unpaid), key=lambda invoice: invoice.due)
    return [*owed, *(i for i in reversed(found.values()) if not i.unpaid)]


def _named(figures: Sequence[Working], kind: str) -> dict[str, Working]:
    lead = f"{kind} "
    return {w.name.removeprefix(lead): w for w in _walk(figures) if w.name.startswith(lead)}


def _walk(figures: Sequence[Working]) -> Iterator[Working]:
    for working in figures:
        yield working
        yield from _walk(working.parts)
