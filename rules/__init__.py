"""What a rulebook is made from. The rulebooks themselves are in the folders beside this."""

from .account import Account, Deadline
from .events import Event, Order, UserEvent
from .faults import Fault, Sourced
from .fields import Amount, Count, Date, Name, Percent
from .machine import Move, StateMachine
from .notices import Notice, NoticeKind
from .parameters import Parameters, parameter
from .rulebook import Concern, Figures, Handlers, Remedy, Rulebook, Step
from .working import Working
from .world import CannotApply, Decision, Draw, Missing, World

__all__ = [
    "Account",
    "Amount",
    "CannotApply",
    "Concern",
    "Count",
    "Date",
    "Deadline",
    "Decision",
    "Draw",
    "Event",
    "Fault",
    "Figures",
    "Handlers",
    "Missing",
    "Move",
    "Name",
    "Notice",
    "NoticeKind",
    "Order",
    "Parameters",
    "Percent",
    "Remedy",
    "Rulebook",
    "Sourced",
    "StateMachine",
    "Step",
    "UserEvent",
    "Working",
    "World",
    "parameter",
]
