"""2.2, 2.3: what the operator stands to lose on one user."""

from decimal import Decimal

from msgspec import Struct

from ...schedules import days_in, first_day, month_of
from .. import allocation
from ..account import Deadline
from ..events import InvoiceIssued
from ..money import ZERO
from . import payment_record
from .account import Billing, DcusaAccount, DcusaWorld


class ValueAtRisk(Struct, gc=False):
    """`scaled` is the value times `days`, so that thresholds compare it with nothing rounded."""

    user: str
    scaled: Decimal
    days: int
    """In the previous calendar month."""
    billed: Billing | None
    fifteen_days_scaled: Decimal
    initial: bool = False

    @property
    def value(self) -> Decimal:
        return self.scaled / self.days


def value_at_risk(world: DcusaWorld, account: DcusaAccount, month: int) -> ValueAtRisk:
    """Unpaid undisputed charges, plus the Fifteen Days' Value, less prepayments; not below zero."""
    terms = world.terms(account)
    days = days_in(month - 1)
    if not account.billed:
        # 2.3: a fixed sum until there are charges to go by.
        return ValueAtRisk(account.user, terms.initial_value_at_risk * days, days, None, ZERO, True)
    previous, fifteen_days = None, ZERO
    for billing in account.billed:
        if billing.month == month - 1:
            # 2.2(b): last month's daily average, disputed or not, before credit notes.
            previous, fifteen_days = billing, billing.total * terms.value_days
    ledger = account.ledger
    scaled = (ledger.use_of_system - ledger.prepayment) * days + fifteen_days
    return ValueAtRisk(
        account.user, scaled if scaled > ZERO else ZERO, days, previous, fifteen_days
    )


def issue_invoice(world: DcusaWorld, account: DcusaAccount, event: InvoiceIssued) -> None:
    allocation.issue_invoice(world, account, event)
    if event.category != "use_of_system":
        return
    month, billed, amount = month_of(world.today), account.billed, event.amount
    if billed and billed[-1].month == month:
        billed[-1].total += amount
        billed[-1].invoices.append((event.invoice, amount))
    else:
        account.billed = [*billed[-1:], Billing(month, amount, [(event.invoice, amount)])]
        payment_record.first_invoice_of_month(account, world.today)


def changes_next_month(world: DcusaWorld, account: DcusaAccount) -> bool:
    return account.billed[-1].month >= month_of(world.today) - 1 if account.billed else False


def next_month(world: DcusaWorld) -> Deadline:
    return world.calendar.at(first_day(month_of(world.today) + 1)), "fifteen_days_value", ""
