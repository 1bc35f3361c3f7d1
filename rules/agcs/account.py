"""What the annex needs to remember about a balance group representative."""

from decimal import Decimal
from typing import TypeAlias

from msgspec import Struct, field

from ...schedules import Instant
from ..account import Account
from ..charges import Charges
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
    spared: Decimal = ZERO
    """The collateral drawn for others' defaults since the notice. It is never missing."""
    grace_over: bool = False
    charges: Charges = field(default_factory=Charges)


class Week(Struct, array_like=True):
    """Payment reminders that were issued and delivered together, so that one deadline serves."""

    issued_at: Instant | None
    delivered_at: Instant | None
    subjects: dict[str, None]


class AgcsAccount(Account, omit_defaults=True):
    estimate: Decimal = ZERO
    estimate_for: str | None = None
    """The month of an estimate for a new balance group, until that month is cleared."""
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
    called_before: Decimal | None = None
    """The requirement in a call that the office made before the cut-over."""
    spared_before: list[tuple[Instant, Decimal]] = []
    """What was drawn for others up to the cut-over, and when."""
    unmet: Call | None = None
    """The call that led to termination. A cure before that notice arrives undoes it."""
    drawn_on: str | None = None
    """The order that has left the user short, until the user is told to replenish."""
    withholding: bool = False
    imminent_since: Instant | None = None
    without_base_rate: bool = False
    weeks: list[Week] = []
    realisable: dict[str, Instant] = {}
    """Overdue claims whose week of grace has run, with when it did."""
    terminated_in: str = ""
    second_cleared: str = ""
    """With `terminated_in`, a month: the latest that has had its second clearing."""
    borne: dict[str, Decimal] = {}
    """What each other user has borne for this one, and has not been repaid."""
    borne_for_good: dict[str, Decimal] = {}
    """The same under revision 1, when it was not owed. It still counts towards the limits."""

    @property
    def required(self) -> Decimal:
        return self.requirement.required if self.requirement else ZERO


AgcsWorld: TypeAlias = World[AgcsParameters, AgcsAccount]
