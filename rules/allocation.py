"""What invoices, money and their corrections do to a ledger, under every rulebook.

Revision 1 allocated in fewer steps, and a book's past keeps the figures that it gave.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from ..schedules import iso
from . import events as ev
from .account import Account
from .claims import Invoice
from .ledger_events import (
    InvoiceRescheduled,
    InvoiceWrittenOff,
    LatePaymentExcused,
    PayableOffset,
    PaymentRefunded,
)
from .money import ZERO
from .payments import PaymentApplied, PaymentReceived
from .world import AnyWorld, CannotApply, Missing


def issue_invoice(world: AnyWorld, account: Account, event: ev.InvoiceIssued) -> None:
    if account.ledger.knows(event.invoice):
        raise CannotApply(f"invoice {event.invoice} was issued already; void one of the two")
    category = event.category == "use_of_system"
    invoice = Invoice(event.invoice, category, world.today, event.due.toordinal())
    account.ledger.issue(invoice, event.amount)


def _note_if_early(world: AnyWorld, account: Account, amount: Decimal, number: str | None) -> None:
    """A statement gives only the day, so money may be timed before the invoice that it names."""
    ledger = account.ledger
    if ledger.early is not None:
        ledger.turn_to(world.today)
    if number and number not in ledger.invoices and world.revision > 1 and not ledger.knows(number):
        ledger.expect(number, amount, world.today)


def receive_payment(world: AnyWorld, account: Account, event: PaymentReceived) -> None:
    if isinstance(event, PaymentApplied):
        _receive_shares(world, account, event)
        return
    _note_if_early(world, account, event.amount, event.invoice)
    account.ledger.receive(event.amount, event.invoice, world.now, cash=True)


def _receive_shares(world: AnyWorld, account: Account, event: PaymentApplied) -> None:
    """Each invoice named takes what it lacks before any of the money goes elsewhere."""
    ledger, spare = account.ledger, list[tuple[Decimal, str | None]]()
    for amount, numbers in event.shares:
        for number in numbers:
            if invoice := ledger.invoices.get(number):
                met = min(amount, invoice.undisputed + invoice.disputed)
                _note_if_early(world, account, met, number)
                ledger.receive(met, number, world.now, cash=True)
                amount -= met
        unmet = [n for n in numbers if n in ledger.write_offs or not ledger.knows(n)]
        spare.append((amount, unmet[0] if unmet else None))
    for amount, number in spare:
        _note_if_early(world, account, amount, number)
        ledger.receive(amount, number, world.now, cash=True)


def issue_credit_note(world: AnyWorld, account: Account, event: ev.CreditNoteIssued) -> None:
    _note_if_early(world, account, event.amount, event.invoice)
    if world.revision > 1:
        account.ledger.credit(event.amount, event.invoice, world.now)
    else:
        account.ledger.receive(event.amount, event.invoice, world.now, cash=False)


def refund_payment(world: AnyWorld, account: Account, event: PaymentRefunded) -> None:
    ledger = account.ledger
    if event.amount > ledger.prepayment:
        reason = (
            f"{event.amount} was refunded, but only {ledger.prepayment} was prepaid;"
            " nothing is released until the missing payment is recorded or the refund is voided"
        )
        account.exceptions.append((event.id, reason))
        ledger.over_refunded += event.amount - ledger.prepayment
    ledger.prepayment = max(ledger.prepayment - event.amount, ZERO)


def open_invoice(account: Account, number: str) -> Invoice:
    invoice = account.ledger.invoices.get(number)
    if invoice is None:
        raise Missing(f"invoice {number} is unknown or settled")
    return invoice


def dispute_invoice(world: AnyWorld, account: Account, event: ev.InvoiceDisputed) -> None:
    account.ledger.dispute(open_invoice(account, event.invoice), event.amount)


def resolve_dispute(world: AnyWorld, account: Account, event: ev.DisputeResolved) -> None:
    invoice = open_invoice(account, event.invoice)
    if invoice.dispute is None:
        # A repeat must not wait, or it would decide the next dispute the moment that is raised.
        fault = CannotApply if invoice.resolutions else Missing
        raise fault(f"invoice {event.invoice} is not in dispute")
    due = max(world.calendar.after(world.today), invoice.due)
    account.ledger.resolve(invoice, invoice.dispute, None if event.outcome == "upheld" else due)


def reschedule_invoice(world: AnyWorld, account: Account, event: InvoiceRescheduled) -> None:
    invoice, due = open_invoice(account, event.invoice), event.due.toordinal()
    claims = account.ledger.claims_of(invoice)
    if not claims:
        raise CannotApply(f"nothing of invoice {invoice.number} is unpaid and undisputed")
    first = claims[0]
    if due < first.due:
        raise CannotApply(
            f"nothing of invoice {invoice.number} is due before {iso(first.due)},"
            " and no date is brought forward"
        )
    if first.overdue and due > first.due and world.calendar.on_or_after(due) < world.today:
        # It would be missed again at once, and chased a second time.
        raise CannotApply(
            f"{iso(due)} has passed, so invoice {invoice.number} stays overdue;"
            " date the event when the new date was agreed"
        )
    account.ledger.reschedule(invoice, event.amount, due)


def write_off_invoice(world: AnyWorld, account: Account, event: InvoiceWrittenOff) -> None:
    account.ledger.write_off(open_invoice(account, event.invoice), event.amount, world.now)


def excuse_late_payment(world: AnyWorld, account: Account, event: LatePaymentExcused) -> None:
    ledger, number = account.ledger, event.invoice
    if number not in ledger.invoices and number not in ledger.missed:
        fault = CannotApply if ledger.knows(number) else Missing
        raise fault(f"invoice {number} is unknown, or settled with no miss on record")
    ledger.excuse(number)


def owe(account: Account, amount: Decimal) -> None:
    """Adds to what the operator owes. What it has paid out ahead meets that first."""
    ahead = min(amount, account.ledger.paid_out_ahead)
    account.ledger.paid_out_ahead -= ahead
    account.payables += amount - ahead


def record_payable(world: AnyWorld, account: Account, event: ev.PayableRecorded) -> None:
    owe(account, event.amount)


def pay_payable(world: AnyWorld, account: Account, event: ev.PayablePaid) -> None:
    if event.amount > account.payables:
        reason = f"{event.amount} was paid out, but only {account.payables} was payable"
        account.exceptions.append((event.id, reason))
        if world.revision > 1:
            account.ledger.paid_out_ahead += event.amount - account.payables
    account.payables = max(account.payables - event.amount, ZERO)


def offset_payable(world: AnyWorld, account: Account, event: PayableOffset) -> None:
    amount = min(event.amount, account.payables)
    if amount < event.amount:
        reason = f"{event.amount} was to be set off, but only {amount} was payable"
        account.exceptions.append((event.id, reason))
    account.payables -= amount
    _note_if_early(world, account, amount, event.invoice)
    account.ledger.receive(amount, event.invoice, world.now, cash=True)


HANDLERS: dict[type[ev.Event], Callable[[Any, Any, Any], None]] = {
    ev.InvoiceIssued: issue_invoice,
    PaymentReceived: receive_payment,
    ev.CreditNoteIssued: issue_credit_note,
    PaymentRefunded: refund_payment,
    ev.InvoiceDisputed: dispute_invoice,
    ev.DisputeResolved: resolve_dispute,
    InvoiceRescheduled: reschedule_invoice,
    InvoiceWrittenOff: write_off_invoice,
    LatePaymentExcused: excuse_late_payment,
    ev.PayableRecorded: record_payable,
    ev.PayablePaid: pay_payable,
    PayableOffset: offset_payable,
}
