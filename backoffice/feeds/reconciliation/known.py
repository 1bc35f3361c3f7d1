"""What the book and the batch say, as far as this batch's tables and statements need it.

Only what they ask about is kept, so that a long stream beside them still takes no memory.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from ....engine import Book
from ....rules import (
    AccountRegistered,
    Event,
    EventValidator,
    EventVoided,
    InvoiceIssued,
    Malformed,
    PaymentAssigned,
    PaymentReceived,
    UserRegistered,
)
from .. import ids
from ..bank.statement import Statement, account_key
from ..tables.export import Export
from . import references


class Paid(NamedTuple):
    """All that is kept of a payment that names an invoice; a ledger has one for each row."""

    id: str
    at: datetime
    amount: Decimal


class Known:
    def __init__(
        self,
        validator: EventValidator,
        book: Book | None,
        exports: Collection[Export],
        statements: Collection[Statement],
    ) -> None:
        self.validator, self._book = validator, book
        self.voided: set[str] = set()
        self.registered: dict[str, list[UserRegistered]] = defaultdict(list)
        self.invoices: dict[str, dict[str, list[InvoiceIssued]]] = defaultdict(dict)
        """By `references.key`, then user; only those that some statement may mention."""
        self.accounts: dict[str, list[AccountRegistered]] = defaultdict(list)
        self.credits: dict[str, PaymentReceived] = {}
        """Bank credits by id; only those of an amount that some statement reverses."""
        self.emitted: dict[str, Mapping[str, object]] = {}
        """Events of this batch whose ids were made here."""
        self._payments: dict[tuple[str, str], list[Paid]] = defaultdict(list)
        self._unassigned: dict[str, Paid] = {}
        self._assigned: dict[tuple[str, str], list[PaymentAssigned]] = defaultdict(list)
        entries = [entry for statement in statements for entry in statement.entries]
        self._reversed = {entry.amount for entry in entries if entry.reversal}
        self._mentioned = {
            key
            for entry in entries
            for text in (entry.reference, entry.end_to_end)
            for key, _, _ in references.keys(text)
        }
        self._settled = {
            (row.fields["user"], row.fields["invoice"])
            for export in exports
            for row in (*export.settlements, *export.unpaid)
        }
        self._types = {"event.voided"}
        if any(export.registrations for export in exports):
            self._types |= {"user.registered"}
        if self._settled or entries:
            self._types |= {"payment.received", "payment.assigned"}
        if entries:
            self._types |= {"invoice.issued", "account.registered"}
        for fields in self.journal(self._types):
            self.learn(fields)

    def journal(self, types: Collection[str]) -> Iterable[Mapping[str, Any]]:
        return self._book.journal(types=sorted(types), live_only=True) if self._book else ()

    def stored(self, wanted: Iterable[str]) -> dict[str, Mapping[str, Any]]:
        """Those of these events that the book has, voided or not."""
        return dict(self._book.find(list(wanted))) if self._book else {}

    def find(self, wanted: Collection[str]) -> dict[str, Mapping[str, Any]]:
        """The same, with those that an earlier file of the batch has given."""
        return {id: self.emitted[id] for id in wanted if id in self.emitted} | self.stored(wanted)

    def emit(self, fields: Mapping[str, object]) -> None:
        self.emitted.setdefault(str(fields["id"]), fields)
        self.learn(fields)

    def event(self, fields: Mapping[str, object]) -> Event | None:
        """None if it is malformed, which is for the book to report."""
        try:
            return self.validator.admit(fields)
        except Malformed:
            return None

    def learn(self, fields: Mapping[str, object]) -> None:
        name = fields.get("type")
        if type(name) is not str or name not in self._types or not self._wanted(name, fields):
            return
        match event := self.event(fields):
            case EventVoided():
                self.voided.add(event.event)
            case UserRegistered():
                self.registered[event.user].append(event)
            case InvoiceIssued():
                self.invoices[references.key(event.invoice)].setdefault(event.user, []).append(
                    event
                )
            case AccountRegistered():
                self.accounts[account_key(event.account)].append(event)
            case PaymentAssigned(invoice=str(invoice)):
                self._assigned[event.user, invoice].append(event)
            case PaymentReceived():
                if event.id.startswith(ids.BANK) and event.amount in self._reversed:
                    self.credits[event.id] = event
                paid = Paid(event.id, event.at, event.amount)
                if event.user is None:
                    self._unassigned[event.id] = paid
                elif event.invoice:
                    self._payments[event.user, event.invoice].append(paid)
            case _:
                pass

    def _wanted(self, name: str, fields: Mapping[str, object]) -> bool:
        if name not in ("invoice.issued", "payment.received"):
            return True
        user, invoice = fields.get("user"), str(fields.get("invoice"))
        if self._mentioned and references.key(invoice) in self._mentioned:
            return True
        if name == "invoice.issued":
            return False
        from_bank = bool(self._reversed) and str(fields.get("id")).startswith(ids.BANK)
        return user is None or from_bank or (str(user), invoice) in self._settled

    def payments(self, user: str, invoice: str) -> list[Paid]:
        """The live payments that name this invoice, or were assigned to it."""
        found = {paid.id: paid for paid in self._payments.get((user, invoice), ())}
        for assigned in self._assigned.get((user, invoice), ()):
            if assigned.id not in self.voided and assigned.payment in self._unassigned:
                found[assigned.payment] = self._unassigned[assigned.payment]
        return [payment for payment in found.values() if payment.id not in self.voided]

    def day(self, moment: datetime) -> str:
        return moment.astimezone(self.validator.rulebook.zone).date().isoformat()
