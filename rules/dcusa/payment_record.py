"""2.11 to 2.14: the Payment Record Factor."""

from decimal import Decimal

from ...schedules import Day, month_of
from .. import common
from ..events import DisputeResolved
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
    for invoice in account.ledger.invoices.values():
        if invoice.dispute:
            account.first_invoices.append(today)
            return
    account.first_invoices = [today]


def miss(account: DcusaAccount, day: Day) -> None:
    """2.13: a missed Payment Date sets the record to zero."""
    month = month_of(day)
    if month > account.record_broken:
        account.record_broken = month
        later = (first for first in account.first_invoices if month_of(first) > month)
        account.record_start = next(later, None)


def resolve_dispute(world: DcusaWorld, account: DcusaAccount, event: DisputeResolved) -> None:
    """2.14: a dispute without merit is a miss on the invoice's own Payment Date, once past."""
    invoice = common.open_invoice(account, event.invoice)
    dispute = invoice.dispute
    common.resolve_dispute(world, account, event)
    if event.outcome != "without_merit" or dispute is None:
        return
    day = world.calendar.on_or_after(invoice.due)
    deadline = world.calendar.at(day, world.terms(account).payment_time)
    withheld_until = world.now if dispute.unpaid else dispute.cleared_at
    if withheld_until is not None and withheld_until > deadline:
        account.ledger.count_late(invoice)
        if invoice.use_of_system:
            miss(account, day)
