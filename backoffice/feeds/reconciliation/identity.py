"""Keeps one user from becoming two, and one invoice from becoming two debts."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property

from ....engine import Book
from ....rules import Fault, Sourced, quoted
from .. import ids
from ..tables.aliases import aliases
from ..tables.cells import spelling
from . import references
from .discrepancies import Discrepancies
from .facts import INVOICE, Facts, Fields, Invoice

_FEW_USERS = 20
"""So many are looked up one by one, before all the registrations are read."""


class Users:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._spelt: dict[str, str] | None = None
        self._registered: dict[str, list[Fields]] = {}
        self._looked_up: set[str] = set()

    def _take(self, event: Fields) -> None:
        self._registered.setdefault(event["user"], []).append(event)
        self._spellings().setdefault(spelling(event["user"]), event["user"])

    def _spellings(self) -> dict[str, str]:
        if self._spelt is None:
            self._spelt = {}
            for event in self._facts.live("user.registered"):
                self._take(event)
        return self._spelt

    @cached_property
    def _aliases(self) -> dict[str, str]:
        book = self._facts.book
        return aliases(book) if book else {}

    def under_own_id(self, row: Sourced) -> Sourced:
        """An event that names a user by an alias, and that the book does not have as it is."""
        user = row.fields.get("user")
        if not (self._aliases and isinstance(user, str) and spelling(user) in self._aliases):
            return row
        stored = self._facts.stored([str(row.fields.get("id"))]).values()
        if any(event.get("user") == user for event in stored):
            return row
        return row._replace(fields={**row.fields, "user": self._aliases[spelling(user)]})

    def twin(self, row: Sourced, *, take: bool = True) -> Fault | None:
        """`ACME` beside `acme` would be a second user, with no allowance."""
        fields = row.fields
        user, registers = fields.get("user"), fields.get("type") == "user.registered"
        # An export is taken as it is.
        if not isinstance(user, str) or "recorded_at" in fields:
            return None
        if not registers and (self._facts.book is None or self._is_known(user, self._facts.book)):
            return None
        other = self._spellings().get(spelling(user))
        is_twin = other and user not in self._registered
        if is_twin and (registers or not self._facts.stored([str(fields.get("id"))])):
            cause = (
                f"{quoted(user)} is spelt {quoted(other)} in the book; use that spelling"
                " or record an alias.registered. Another user needs an id that differs by more"
            )
            return Fault(cause, "user", row.file, row.line)
        if registers and take and (event := self._facts.written(fields)):
            self._take(event)
        return None

    def _is_known(self, user: str, book: Book) -> bool:
        if self._spelt is not None or len(self._looked_up) >= _FEW_USERS:
            return user in self._registered
        if user not in self._looked_up and user and user.isprintable():
            if not any(book.journal(types=["user.registered"], user=user)):
                return False
            self._looked_up.add(user)
        return True

    def registration(self, row: Sourced, *, current: bool) -> Iterator[Sourced]:
        """A ledger's customer, unless it is registered in time. A `current` ledger renames it."""
        facts, event = self._facts, self._facts.written(row.fields)
        known = self._registered.get(event["user"], []) if event else []
        others = [other for other in known if event and other["id"] != event["id"]]
        repeated = len(known) > len(others)
        if not event or repeated or all(facts.instant(o) > facts.instant(event) for o in others):
            if event:
                self._take(event)
            yield row
        elif current and (name := event.get("name")) and all(o.get("name") != name for o in others):
            # A name that the user has had before would come from an old export.
            at = max(facts.now or facts.instant(event), *map(facts.instant, others))
            # One instant's events go by id, and this has to come last.
            id = ids.named("user", event["user"], f"name{len(others):04}", ids.digest(name)[:6])
            yield row._replace(fields={**row.fields, "id": id, "at": at.isoformat()})


def same_invoice(
    row: Sourced, known: Iterable[Invoice], listed: set[tuple[object, object]], facts: Facts
) -> Invoice | None:
    """The debt that a new row repeats under another customer, or with its number respelt.

    `listed` are the file's own invoices: two that stand side by side are two debts.
    """
    user = row.fields.get("user")
    for other in known:
        if (other.user, other.number) in listed or facts.voided(other.id):
            continue
        event = facts.written(row.fields)
        same_day = event and other.day == facts.day(event["at"])
        if event and same_day and (other.user == user or other.amount == Decimal(event["amount"])):
            return other
    return None


def why_refused(
    row: Sourced, other: Invoice, remedy: str = "load the file with --correct"
) -> Fault:
    user, number = str(row.fields["user"]), row.fields.get("invoice", "its number")
    what = "invoice" if row.fields["type"] == INVOICE else "credit note"
    if other.user == user:
        cause = (
            f"{quoted(number)} is {quoted(other.number)} in the book; if a spreadsheet has changed"
            f" it, export the numbers as text. To renumber the {what}, {remedy}"
        )
        return Fault(cause, "invoice", row.file, row.line)
    cause = (
        f"the book has {what} {other.number}, of that date and amount, for {quoted(other.user)}."
        f" If {quoted(user)} is that user, record an alias"
        f" (--alias {quoted(f'{user}={other.user}')}); to move the {what}, {remedy}"
    )
    return Fault(cause, "user", row.file, row.line)


class SentInvoices:
    """Checks invoices that come as events against the book's of the same day.

    One that may be a repeat is kept back to the end, since the rest of the batch may void the
    other or stand beside it.
    """

    def __init__(self, facts: Facts, book: Book) -> None:
        self._facts, self._book = facts, book
        self._asked: set[date] = set()
        self._days: dict[date, dict[str, list[Invoice]]] = {}
        self._kept: list[tuple[Sourced, list[Invoice]]] = []
        self._doubted: list[tuple[Fields, Invoice]] = []

    def keeps_back(self, row: Sourced) -> bool:
        fields = row.fields
        if fields.get("type") != INVOICE or "recorded_at" in fields:
            return False
        try:
            day = date.fromisoformat(str(fields.get("at"))[:10])
        except ValueError:
            return False
        own = fields.get("user"), fields.get("invoice")
        alike = self._numbered(day, references.key(str(own[1])))
        if not alike or any(i.id == fields.get("id") or (i.user, i.number) == own for i in alike):
            return False
        if len({invoice.user for invoice in alike}) > 1:
            # Each user has its own series of numbers.
            alike = [invoice for invoice in alike if invoice.user == own[0]]
        if same_invoice(row, alike, set(), self._facts) is None:
            return False
        self._kept.append((row, alike))
        return True

    def _numbered(self, day: date, key: str) -> list[Invoice]:
        """The first invoice of a day is looked up alone, and with the second the day is read."""
        if day in self._days:
            return self._days[day].get(key, [])
        digits = [run for run in key.split() if run.isdigit() and day not in self._asked]
        found: dict[str, list[Invoice]] = {}
        for event in self._book.invoiced_on(day, containing=max(digits, key=len, default="")):
            invoice = self._facts.as_invoice(event)
            found.setdefault(references.key(invoice.number), []).append(invoice)
        self._asked.add(day)
        if not digits:
            self._days[day] = found
        return found.get(key, [])

    def decided(self, *, singly: bool) -> Iterator[Sourced | Fault]:
        """Where invoices come `singly`, two users' real ones cannot stand side by side."""
        facts = self._facts
        sent = (e for e in facts.taken_in() if e["type"] == INVOICE) if self._kept else ()
        listed: set[tuple[object, object]] = {(e["user"], e["invoice"]) for e in sent}
        for row, alike in self._kept:
            other = same_invoice(row, alike, listed, facts)
            if other is None:
                yield row
            elif singly and other.user != row.fields["user"]:
                self._doubted.append((row.fields, other))
                yield row
            else:
                both = "If both are real, send the two in one batch"
                yield why_refused(row, other, f"correct {quoted(other.id)}. {both}")

    def doubts(self) -> Iterator[Sourced]:
        """An exception for each that was let in beside its like. Letters that rest on it wait."""
        if not self._doubted:
            return
        discrepancies = Discrepancies(self._facts)
        for fields, other in self._doubted:
            user, number = fields["user"], fields["invoice"]
            reason = (
                f"invoice {number} has the number, date and amount of one for {quoted(other.user)};"
                " letters that rest on it wait. Void the one that is wrong, or dismiss this"
            )
            about = f"{user} {number}"
            yield from discrepancies.note("twice", about, user=user, invoice=number, reason=reason)
