"""2.11 to 2.14: the Payment Record Factor."""

from decimal import Decimal

from ...schedules import Day, month_of
from .. import allocation
from ..claims import Invoice
from ..events import DisputeResolved
from ..ledger_events import LatePaymentExcused
from .account import DcusaAccount, DcusaWorld
from .parameters import DcusaParameters


def factor(terms: DcusaParameters, months: int) -> Decimal:
    """2.12: so much for each whole month, and the maximum from the 60th on."""
    if months >= terms.record_full_months:
        return terms.record_maximum
    return min(months * terms.record_monthly_factor, terms.record_maximum)


def first_invoice_of_month(account: DcusaAccount, today: Day) -> None:
    """2.13: the record starts at the first invoice, or the first of a month after a miss."""
    if account.record_start is None and month_of(today) > account.record_broken:
        account.record_start = today
    firsts = account.first_invoices
    # The record can only ever start at the very first, or at the first after a miss.
    if len(firsts) > 1 and month_of(firsts[-2]) > account.record_broken:
        for invoice in account.ledger.invoices.values():
            if invoice.dispute:
                break
        else:
            firsts.pop()
    firsts.append(today)


def miss(account: DcusaAccount, invoice: Invoice, day: Day) -> None:
    """2.13: a missed Payment Date for use of system sets the record to zero."""
    if invoice.use_of_system and not invoice.excused and month_of(day) > account.record_broken:
        _start_after(account, month_of(day))


def _start_after(account: DcusaAccount, month: int) -> None:
    account.record_broken = month
    later = (first for first in account.first_invoices if month_of(first) > month)
    account.record_start = next(later, None)


def excuse(world: DcusaWorld, account: DcusaAccount, event: LatePaymentExcused) -> None:
    """The record runs from the latest miss that is not excused."""
    missed = account.ledger.missed.get(event.invoice)
    allocation.excuse_late_payment(world, account, event)
    if missed and month_of(missed) == account.record_broken:
        latest = max(account.ledger.missed.values(), default=0)
        _start_after(account, month_of(latest) if latest else 0)


def resolve_dispute(world: DcusaWorld, account: DcusaAccount, event: DisputeResolved) -> None:
    """2.14: a dispute without merit is a miss on the invoice's own Payment Date, once past."""
    invoice = allocation.open_invoice(account, event.invoice)
    dispute = invoice.dispute
    allocation.resolve_dispute(world, account, event)
    if event.outcome != "without_merit" or dispute is None:
        return
    day = world.calendar.on_or_after(min((due for due, _ in dispute.dates), default=invoice.due))
    deadline = world.calendar.at(day, world.terms(account).payment_time)
    withheld_until = world.now if dispute.unpaid else dispute.cleared_at
    if withheld_until is not None and withheld_until > deadline:
        account.ledger.count_late(invoice, day)
        miss(account, invoice, day)
