"""What Schedule 1 needs to remember about a party."""

from decimal import Decimal
from typing import TypeAlias

from msgspec import Struct, field

from ...schedules import Day, Instant
from ..account import Account
from ..charges import Charges
from ..money import ZERO
from ..world import World
from .parameters import DcusaParameters


class Billing(Struct, array_like=True, gc=False):
    """One month's use-of-system invoices."""

    month: int
    total: Decimal
    invoices: list[tuple[str, Decimal]]
    cancelled: Decimal = ZERO
    """Of those invoices, by upheld disputes."""


class Exposure(Struct, array_like=True, gc=False, frozen=True):
    """Enough to give the Value at Risk in any month, for as long as no event changes it."""

    balance: Decimal
    month: int = 0
    this_month: Decimal = ZERO
    next_month: Decimal = ZERO
    """With `this_month`, the Fifteen Days' Value, times the days of the month before."""


class Judged(Struct, array_like=True, gc=False):
    """What the user was last judged on, and since when that has been so."""

    at: Instant
    exposure: Exposure
    before: Exposure | None
    collateral: Decimal
    ratio_limit: Decimal


class Guarantee(Struct, omit_defaults=True, gc=False):
    name: str
    event: str
    provider: str
    lodged_at: Instant
    amount: Decimal | None = None
    expires: Day | None = None
    ended: bool = False
    # Only `unc0112` sets the rest.
    additional: bool = False
    country: str = "GB"
    legal_opinion: bool = False
    enforceable: bool = True


class RavChange(Struct, array_like=True, gc=False):
    event: str
    amount: Decimal
    not_before: Day
    joined: Day | None = None
    """The day of registration, for a user who came after the others were told; or of the
    change, in history. A notice of that day starts no period."""


class Breach(Struct, omit_defaults=True, gc=False):
    """From the breach to its cure."""

    since: Instant
    cause: str | None = None
    without_rise: bool = False
    """It began under revision 1, where today's rules would have asked for a top-up."""
    responded: bool = False
    reprieved: bool = False
    """It is known to have been cured in time."""
    day_0: Day | None = None
    defaulted_at: Instant | None = None
    rate: Decimal | None = None
    """Set when interest starts, and fixed for this default."""
    charges: Charges = field(default_factory=Charges)


class Renewal(Struct, array_like=True, gc=False):
    expires: Day
    chased: bool = False


class DcusaAccount(Account, omit_defaults=True):
    billed: list[Billing] = []
    """The last two months in which there was any."""
    credited: dict[int, Decimal] = {}
    """Credit notes for use of system, by month: the last with any, and the one before."""
    rav: Decimal | None = None
    rav_changes: list[RavChange] = []
    ratings: dict[str, str] = {}
    score: int | None = None
    assessment_requested: Day | None = None
    assessment_owed: str | None = None
    """The request that the operator has yet to meet."""
    record_elected: bool = False
    record_start: Day | None = None
    record_broken: int = 0
    """The month of the latest miss."""
    first_invoices: list[Day] = []
    """Each month's first, kept while a dispute could yet break the record in the past."""
    guarantees: dict[str, Guarantee] = {}
    renewals: dict[str, Renewal] = {}
    old_letters: bool = False
    """It has letters that were last ruled on under revision 1."""
    judged: Judged | None = None
    risen: bool = False
    """A rise in Value at Risk left the ratio at or above its limit, and it has stayed there."""
    cause: str | None = None
    """Why the ratio is there."""
    breach: Breach | None = None
    responded_on: Day = 0
    """The latest formal response before the cut-over."""
    limit_restored: Day = 0
    """The reduced limit of 3.4 lasts until this day starts."""
    fee_items: list[tuple[Day, Decimal, Decimal]] = []
    """Day+1, the shortfall then, and the fee."""
    without_base_rate: bool = False
    dispute_since: Instant | None = None


DcusaWorld: TypeAlias = World[DcusaParameters, DcusaAccount]
