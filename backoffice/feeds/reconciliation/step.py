"""Reconciliation: the one step between all the readers and the book."""

from collections.abc import Iterable, Iterator, Sequence

from ....engine import Book
from ....rules import FINDINGS, EventValidator, Fault, Sourced
from ...people import four_eyes
from .. import ids
from ..bank.statement import Statement
from ..precision import exactly
from ..tables.export import Export
from . import completeness, ledger_checks, references
from .bank_events import BankEvents
from .changes import Rows
from .discrepancies import Discrepancies
from .facts import INVOICE, OTHER_MONEY, PAYMENT, VOID, Facts, Fields
from .findings import findings
from .identity import SentInvoices, Users
from .returns import Returns

_DECIDING = frozenset(
    (
        *("payment.assigned", "payment.linked", "payment.separated", "account.registered"),
        *("debit.booked", "feed.completed", VOID, *FINDINGS),
    )
)
_MONEY = frozenset((PAYMENT, "payable.paid", "recovery.ordered", *OTHER_MONEY))
_FEW_USERS = 20
_MONTHS = 92
"""Days beyond which two sums are not worth reading the whole book for."""


def reconcile(
    events: Iterable[Sourced | Fault], book: Book, *, together: bool = False
) -> Iterator[Sourced | Fault]:
    """The events, and after them whatever must be recorded so that their money counts once.

    With `together`, they are to be recorded all at once, voids that need four eyes included.
    """
    validator = EventValidator(book.rulebook)
    return exactly(reconciled(events, (), (), validator, book, together=together, singly=True))


def reconciled(
    events: Iterable[Sourced | Fault],
    exports: Sequence[Export],
    statements: Sequence[Statement],
    validator: EventValidator,
    book: Book | None,
    *,
    correct: bool = False,
    together: bool = False,
    singly: bool = False,
) -> Iterator[Sourced | Fault]:
    facts, faults = Facts(validator, book), list[Fault]()
    users, files = Users(facts), bool(exports or statements)
    # With no book, a stream alone is passed on as it comes, so that its length costs no memory.
    learning = files or book is not None
    invoices = SentInvoices(facts, book) if book else None
    for item in _identified(events, users, invoices, singly):
        if learning and isinstance(item, Sourced) and isinstance(item.fields, dict):
            if together or correct or not (book and _waits(item, book)):
                facts.learn(item.fields)
            if book and exports:
                facts.batch.setdefault(str(item.fields.get("id")), item.fields)
        if isinstance(item, Fault):
            faults.append(item)
        yield item
    yield from invoices.doubts() if invoices else ()
    if not (files or (book and _may_matter(facts, book))):
        return
    tables = [(export, Rows(export, facts, users, correct=correct)) for export in exports]
    for item in _from_files(tables, statements, facts, faults):
        if isinstance(item, Fault):
            faults.append(item)
        yield item
    discrepancies = Discrepancies(facts)
    yield from Returns(facts).settle(discrepancies)
    yield from findings(facts, discrepancies)
    yield from completeness.statements(facts, discrepancies)
    spoilt = {fault.file for fault in faults}
    for export, rows in tables:
        if book and export.registrations and export.registrations[0].file not in spoilt:
            yield from ledger_checks.dropped(export, rows, facts, book, discrepancies)
            yield from ledger_checks.balances(export, rows, facts, book, discrepancies)
            yield from completeness.complete(facts, "ledger") if rows.current else ()


def _identified(
    events: Iterable[Sourced | Fault], users: Users, invoices: SentInvoices | None, singly: bool
) -> Iterator[Sourced | Fault]:
    """Each event under its user's own id, or a fault if it doubles a user or an invoice."""
    for item in events:
        if isinstance(item, Sourced) and isinstance(item.fields, dict):
            item = users.under_own_id(item)
            item = users.twin(item) or item
            if invoices and isinstance(item, Sourced) and invoices.keeps_back(item):
                continue
        yield item
    yield from invoices.decided(singly=singly) if invoices else ()


def _waits(item: Sourced, book: Book) -> bool:
    """A person's void has no effect until a second confirms it, so nothing may rest on it."""
    by_a_person = not str(item.fields.get("id")).startswith(ids.BANK)
    return item.fields.get("type") == VOID and by_a_person and four_eyes(book)


def _from_files(
    tables: Sequence[tuple[Export, Rows]],
    statements: Sequence[Statement],
    facts: Facts,
    faults: Sequence[Fault],
) -> Iterator[Sourced | Fault]:
    for _, rows in tables:
        yield from rows.documents()
    for _, rows in tables:
        yield from rows.settlements()
    if statements:
        yield from BankEvents(facts).of(statements, faults)


def _may_matter(facts: Facts, book: Book) -> bool:
    """A quick look, so that a few events need not wait for the whole book to be read."""
    batch = list(facts.taken_in())
    if any(event["type"] in _DECIDING for event in batch):
        return True
    money = [event for event in batch if event["type"] in _MONEY]
    numbers = {references.key(e["invoice"]) for e in batch if e["type"] == INVOICE}
    users = {event["user"] for event in batch if event["type"] in (INVOICE, *_MONEY)}
    if None in users or len(users) > _FEW_USERS:
        return True
    known: list[Fields] = [*money]
    if users:
        known += book.journal(types=[PAYMENT, "debit.booked"], shared_only=True)
    for user in users:
        known += book.journal(types=[PAYMENT, *OTHER_MONEY], user=user)
    days = [facts.day(event["at"]) for event in money]
    first, last = min(days, default=0) - _MONTHS, max(days, default=0) + _MONTHS
    sources = {ids.source(event["id"]) for event in money}
    for other in known:
        source = ids.source(other["id"]) if other.get("user") else "bank"
        if source == "bank" and numbers:
            said = f"{other.get('reference', '')} {other.get('note', '')}"
            if not numbers.isdisjoint(key for key, _, _ in references.keys(said)):
                return True
        differs = sources - {source} or (sources and source == "bank")
        if differs and first <= facts.day(other["at"]) <= last:
            return True
    return False
