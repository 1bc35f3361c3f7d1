"""What the annex needs to remember about a balance group representative."""

from decimal import Decimal
from typing import TypeAlias

from msgspec import Struct

from ...schedules import Instant
from ..account import Account
from ..money import ZERO
from ..world import World
from .parameters import AgcsParameters


class Clearing(Struct, array_like=True):
    period: str
    turnover: Decimal
    balancing_cost: Decimal
    call_off_cost: Decimal
    second: bool


class Lift(Struct, array_like=True):
    """An open position above the collateral (2.4)."""

    amount: Decimal
    days: int
    posted: Decimal
    """The collateral when the lift began."""


class Requirement(Struct):
    """One recalculation: its results, to the cent, and the working behind them."""

    at: Instant
    required: Decimal
    base: Decimal
    variation: Decimal
    allowance: Decimal
    price: str
    """An exact fraction."""
    price_basis: str
    forecast: bool
    turnover: Decimal
    turnover_amount: Decimal
    cost_floor: Decimal
    call_offs: Decimal
    lifted_to: Decimal | None
    terms: dict[str, str]
    """The parameters as they were, since a change to one waits for the next recalculation."""


class Call(Struct, omit_defaults=True):
    """From a margin call to its cure."""

    since: Instant
    kind: str = "margin_call"
    called: Decimal | None = None
    """The requirement in the notice, once that is issued."""
    grace_hours: int | None = None
    reprieved: bool = False
    """It is known to have been met in time."""


class AgcsAccount(Account, omit_defaults=True):
    estimate: Decimal = ZERO
    clearings: list[Clearing] = []
    credit_class: int = 5
    equity: Decimal = ZERO
    open_call_offs: Decimal = ZERO
    lift: Lift | None = None
    stale: bool = False
    """A recalculation is due once this instant's events have all applied."""
    forecast_price: Decimal | None = None
    requirement: Requirement | None = None
    told: Decimal | None = None
    """The requirement in the last notice of it."""
    call: Call | None = None
    drawn_on: bool = False
    withholding: bool = False
    imminent: bool = False
    without_base_rate: bool = False
    realisable: dict[str, Instant] = {}
    """Overdue claims whose week of grace has run, with when it did."""
    finally_cleared: bool = False
    borne: dict[str, Decimal] = {}
    """What each other user has borne for this one, and is not owed back."""

    @property
    def required(self) -> Decimal:
        return self.requirement.required if self.requirement else ZERO


AgcsWorld: TypeAlias = World[AgcsParameters, AgcsAccount]
