"""2.2, 2.3: what the operator stands to lose on one user."""

from decimal import Decimal

from msgspec import Struct

from ...schedules import days_in, first_day, month_of
from .. import allocation
from ..account import Deadline
from ..events import CreditNoteIssued, DisputeResolved, InvoiceIssued
from ..money import ZERO, cents
from . import payment_record
from .account import Billing, DcusaAccount, DcusaWorld
from .parameters import DcusaParameters


class ValueAtRisk(Struct, gc=False):
    """`scaled` is the value times `days`, so that thresholds compare it with nothing rounded."""

    user: str
    scaled: Decimal
    days: int
    """In the previous calendar month."""
    fifteen_days_scaled: Decimal
    initial: bool = False

    @property
    def value(self) -> Decimal:
        return self.scaled / self.days

    @property
    def shown(self) -> Decimal:
        return cents(self.value)


def value_at_risk(world: DcusaWorld, account: DcusaAccount, month: int) -> ValueAtRisk:
    """Unpaid undisputed charges, plus the Fifteen Days' Value, less prepayments; not below zero."""
    terms = world.terms(account)
    days = days_in(month - 1)
    if not account.billed:
        # 2.3: a fixed sum until there are charges to go by.
        return ValueAtRisk(account.user, terms.initial_value_at_risk * days, days, ZERO, True)
    ledger, ahead = account.ledger, fifteen_days(terms, account, month)
    scaled = (ledger.use_of_system - ledger.prepayment) * days + ahead
    return ValueAtRisk(account.user, scaled if scaled > ZERO else ZERO, days, ahead)


def billing_of(account: DcusaAccount, month: int) -> Billing | None:
    for billing in account.billed:
        if billing.month == month:
            return billing
    return None


def net_billing(account: DcusaAccount, month: int) -> Decimal:
    """It is below zero if more was credited than billed."""
    billing = billing_of(account, month)
    net = billing.total - billing.cancelled if billing else ZERO
    return net - account.credited[month] if month in account.credited else net


def fifteen_days(terms: DcusaParameters, account: DcusaAccount, month: int) -> Decimal:
    """2.2(b): so many times the previous month's billing. Over its days, that is the value."""
    previous = billing_of(account, month - 1)
    if previous is None:
        return ZERO
    billed = previous.total
    if (account.credited or previous.cancelled) and terms.value_basis == "net":
        # A credit that this month's billing cannot meet was for last month's.
        billed = max(net_billing(account, month - 1) + min(net_billing(account, month), ZERO), ZERO)
    return billed * terms.value_days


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


def issue_credit_note(world: DcusaWorld, account: DcusaAccount, event: CreditNoteIssued) -> None:
    """It comes off this month's billing, but for what an upheld dispute has taken off already."""
    ledger, number = account.ledger, event.invoice or ""
    named, cancelled = ledger.invoices.get(number), ledger.cancelled.get(number, ZERO)
    allocation.issue_credit_note(world, account, event)
    if named is None or named.use_of_system:
        month = month_of(world.today)
        account.credited = {m: amount for m, amount in account.credited.items() if m >= month - 1}
        fresh = event.amount - (cancelled - ledger.cancelled.get(number, ZERO))
        account.credited[month] = account.credited.get(month, ZERO) + fresh


def resolve_dispute(world: DcusaWorld, account: DcusaAccount, event: DisputeResolved) -> None:
    """What is upheld comes off the billing of the invoice's own month."""
    invoice, cancelled = allocation.open_invoice(account, event.invoice), account.ledger.cancelled
    before = cancelled.get(invoice.number, ZERO)
    payment_record.resolve_dispute(world, account, event)
    if invoice.use_of_system and (billing := billing_of(account, month_of(invoice.issued))):
        billing.cancelled += cancelled.get(invoice.number, ZERO) - before


def changes_next_month(world: DcusaWorld, account: DcusaAccount) -> bool:
    return account.billed[-1].month >= month_of(world.today) - 1 if account.billed else False


def next_month(world: DcusaWorld) -> Deadline:
    return world.calendar.at(first_day(month_of(world.today) + 1)), "fifteen_days_value", ""
