"""What reconciliation finds, and keeps in the journal. No rule reads these events."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from .events import Event, UserEvent
from .fields import Amount, Date, Name, SignedAmount, Text
from .payments import PaymentAssigned, PaymentLinked, PaymentSeparated, Purpose


class _Item(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Part(_Item):
    """So much of a payment is this user's. It meets the invoices in turn."""

    user: Name
    amount: Amount
    invoices: tuple[Name, ...] = ()
    purpose: Purpose | Literal["set_off"] = "payment"
    """`set_off` is what a credit note or a payable met, and a ledger shows as settled."""


class Repeat(_Item):
    """So much of that event is the same money, and does not count again."""

    event: Name
    amount: Amount
    set_off: bool = False
    """It is that event which counts, and this payment's `set_off` part which does not."""


class AdviceLine(_Item):
    """What a remittance advice gives to one invoice."""

    invoice: Name
    amount: Amount


class AliasRegistered(UserEvent):
    """Another name or id under which feeds know this user."""

    name_of_type = "alias.registered"
    alias: Name


class Finding(Event):
    """Made by reconciliation, and not by a person or a feed."""


class PaymentReconciled(Finding):
    """How a sum of money counts, and why. The one recorded last stands."""

    name_of_type = "payment.reconciled"
    payment: Name
    outcome: Literal["counted", "linked", "held", "unassigned"]
    reason: Text
    amount: Amount
    payer: Name | None = None
    """The user that the payment itself names."""
    parts: tuple[Part, ...] | None = None
    """Left out if it counts as it was recorded."""
    repeats: tuple[Repeat, ...] = ()
    booked: bool = False
    """It is the bank's entry, so that voiding it undoes its repeats too."""
    held: Amount | None = None
    candidates: tuple[Name, ...] = ()
    """The events that could be the same money."""
    likely: tuple[Name, ...] = ()
    """The users that something points to, while it counts for nobody."""


class RemittanceAdvised(Finding):
    """What a statement says of a credit beyond the fields of its `payment.received`."""

    name_of_type = "remittance.advised"
    payment: Name
    lines: tuple[AdviceLine, ...] = ()
    reference: Text | None = None
    account: Name | None = None


class DebitBooked(Event):
    """Money out on a statement: a return whose credit is not known, or a debit to a user."""

    name_of_type = "debit.booked"
    amount: Amount
    returned: bool = False
    original: Amount | None = None
    """What had been credited, if the bank adds a fee and says so."""
    booked_on: Date
    reference: Text = ""
    account: Text = ""
    end_to_end: Text = ""
    bank_reference: Text = ""
    lumped: bool = False


class StatementRead(Finding):
    """A bank statement's span and balances, by which a missing one is noticed."""

    name_of_type = "statement.read"
    account: Text
    format: Name
    label: Text = ""
    first: Date
    last: Date
    final: bool = True
    opening: SignedAmount | None = None
    closing: SignedAmount | None = None
    movement: SignedAmount
    entries: tuple[Name, ...] = ()


class DiscrepancyNoted(Finding):
    """An exception about a feed. The last on a subject stands; with no `reason` it is over."""

    name_of_type = "discrepancy.noted"
    subject: Name
    reason: Text | None = None
    user: Name | None = None
    invoice: Name | None = None
    """It is over once this invoice is settled."""
    balance: SignedAmount | None = None
    """It is over while the user owes just this."""
    debit: Name | None = None
    """The `debit.booked` that may be a refund."""

    def owner(self) -> str | None:
        return self.user


EVENTS: tuple[type[Event], ...] = (
    *(PaymentAssigned, PaymentLinked, PaymentSeparated, AliasRegistered, PaymentReconciled),
    *(RemittanceAdvised, DebitBooked, StatementRead, DiscrepancyNoted),
)
FINDINGS = frozenset(kind.name_of_type for kind in EVENTS if issubclass(kind, Finding))
