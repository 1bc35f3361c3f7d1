"""What a rulebook is made from. The rulebooks themselves are in the folders beside this."""

from .account import Account, Deadline
from .events import (
    RESERVED,
    AccountRegistered,
    Event,
    EventVoided,
    InvoiceIssued,
    Order,
    UserEvent,
    UserRegistered,
)
from .faults import Fault, Sourced, quoted, suggestion, unquoted
from .fields import Amount, Count, Date, Name, Percent, read_time
from .machine import Move, StateMachine
from .money import EXACT, ZERO, cents
from .notices import Notice, NoticeKind, Recipient
from .parameters import Parameters, parameter
from .payments import PaymentAssigned, PaymentReceived
from .reconciliation import FINDINGS
from .rulebook import AnyRulebook, Concern, Figures, Handlers, Remedy, Rulebook, Step
from .validation import EventValidator, Malformed
from .working import Working
from .world import CannotApply, Decision, Draw, Missing, World

__all__ = [
    "EXACT",
    "FINDINGS",
    "RESERVED",
    "ZERO",
    "Account",
    "AccountRegistered",
    "Amount",
    "AnyRulebook",
    "CannotApply",
    "Concern",
    "Count",
    "Date",
    "Deadline",
    "Decision",
    "Draw",
    "Event",
    "EventValidator",
    "EventVoided",
    "Fault",
    "Figures",
    "Handlers",
    "InvoiceIssued",
    "Malformed",
    "Missing",
    "Move",
    "Name",
    "Notice",
    "NoticeKind",
    "Order",
    "Parameters",
    "PaymentAssigned",
    "PaymentReceived",
    "Percent",
    "Recipient",
    "Remedy",
    "Rulebook",
    "Sourced",
    "StateMachine",
    "Step",
    "UserEvent",
    "UserRegistered",
    "Working",
    "World",
    "cents",
    "parameter",
    "quoted",
    "read_time",
    "suggestion",
    "unquoted",
]
