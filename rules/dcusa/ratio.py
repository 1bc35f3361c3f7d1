"""2.15 to 2.17: the Indebtedness Ratio, and where it stands against each threshold."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TypeAlias

from msgspec import Struct

from ...schedules import month_of
from ..collateral import counted
from ..money import PERCENT, ZERO, cents_up
from .account import DcusaAccount, DcusaWorld
from .guarantees import Support
from .parameters import DcusaParameters
from .value_at_risk import ValueAtRisk, value_at_risk

Supporter: TypeAlias = Callable[[DcusaWorld, DcusaAccount], Support]

_TWO_HUNDREDS = Decimal(100 * 100)


class Position(Struct, gc=False):
    """The working of one judgement. Reports, the log and explanations all read from it."""

    terms: DcusaParameters
    at_risk: Sequence[ValueAtRisk]
    scaled: Decimal
    billed: Decimal
    """`scaled` without any opening sum (2.3)."""
    days: int
    support: Support
    collateral: Decimal
    credit_limit: Decimal
    ratio_limit: Decimal

    @property
    def value_at_risk(self) -> Decimal:
        return self.scaled / self.days

    def own(self, account: DcusaAccount) -> ValueAtRisk:
        return next(one for one in self.at_risk if one.user == account.user)

    @property
    def ratio(self) -> Decimal | None:
        """2.16. None where the credit limit is zero."""
        return self.scaled * 100 / (self.credit_limit * self.days) if self.credit_limit else None

    @property
    def warning_ratio(self) -> Decimal:
        return self.ratio_limit * self.terms.warning_share * PERCENT

    @property
    def cure_ratio(self) -> Decimal:
        """A limit agreed below 80% is the cure's too, or the user could never be in breach."""
        return min(self.terms.cure_ratio, self.ratio_limit)

    def excess(self, ratio: Decimal) -> Decimal:
        """Value at Risk above a ratio, times `days`."""
        return self.scaled - self.credit_limit * self.days * ratio * PERCENT

    def reaches(self, ratio: Decimal) -> bool:
        return self.scaled > 0 and self.excess(ratio) >= 0

    @property
    def warns(self) -> bool:
        """2.17: at or above 85% of the limit."""
        return self.would_warn(self.scaled, self.days)

    def would_warn(self, scaled: Decimal, days: int) -> bool:
        share = self.ratio_limit * self.terms.warning_share
        return scaled * _TWO_HUNDREDS >= self.credit_limit * days * share and scaled > ZERO

    @property
    def cures(self) -> bool:
        """3.2: at or below 80%."""
        return self.excess(self.cure_ratio) <= 0

    @property
    def breaches(self) -> bool:
        """3.2: at or above the limit. Where that is also a cure, the cure wins."""
        return self.reaches(self.ratio_limit) and not self.cures

    @property
    def exceeds(self) -> bool:
        """1.5: over the limit, and not merely at it."""
        return self.excess(self.ratio_limit) > 0

    @property
    def shortfall(self) -> Decimal:
        """The collateral that would cure."""
        return self.collateral_for(self.cure_ratio)

    def collateral_for(self, ratio: Decimal) -> Decimal:
        excess = self.excess(ratio)
        return cents_up(excess * 100 / (ratio * self.days)) if excess > 0 else ZERO


Measure: TypeAlias = Callable[[DcusaWorld, DcusaAccount], Position]


def measure(world: DcusaWorld, account: DcusaAccount, supporter: Supporter) -> Position:
    terms = world.terms(account)
    support = supporter(world, account)
    month = month_of(world.today)
    if support.pool:
        at_risk, scaled, billed = _pooled(world, support.pool, month)
    else:
        at_risk = (value_at_risk(world, account, month),)
        scaled = at_risk[0].scaled
        billed = ZERO if at_risk[0].initial else scaled
    collateral = counted(account.collateral, world.today) if account.collateral else ZERO
    limit = terms.ratio_limit
    # 3.4: lowered from a Cover Default until a year after its cure.
    if world.today < account.limit_restored:
        limit = min(limit, terms.reduced_ratio_limit)
    credit_limit = support.amount + collateral
    world.memo[account.user] = position = Position(
        terms, at_risk, scaled, billed, at_risk[0].days, support, collateral, credit_limit, limit
    )
    return position


def _pooled(
    world: DcusaWorld, pool: Sequence[DcusaAccount], month: int
) -> tuple[Sequence[ValueAtRisk], Decimal, Decimal]:
    # A user is in one pool at most, so its first member names it.
    key = "pool", pool[0].user
    if key not in world.memo:
        each = [value_at_risk(world, member, month) for member in pool]
        billed = sum((one.scaled for one in each if not one.initial), ZERO)
        world.memo[key] = each, sum((one.scaled for one in each), ZERO), billed
    return world.memo[key]


def next_month_matters(world: DcusaWorld, account: DcusaAccount, supporter: Supporter) -> bool:
    """Whether next month's Fifteen Days' Value could move this user, or another in its pool."""
    position: Position = world.memo.get(account.user) or measure(world, account, supporter)
    if len(position.at_risk) > 1 or account.cover not in ("normal", "terminated"):
        return True
    month = month_of(world.today)
    if account.cover == "terminated" or account.billed[-1].month < month:
        return False
    ahead = value_at_risk(world, account, month + 1)
    return position.would_warn(ahead.scaled, ahead.days)


def payable_down(account: DcusaAccount, position: Position, excess: Decimal) -> bool:
    """Whether the user's own payments could take so much off."""
    own = position.own(account)
    return not own.initial and own.scaled >= excess


def least_payment(account: DcusaAccount, position: Position, ratio: Decimal) -> Decimal | None:
    """The least payment that reaches a ratio, naming no invoice. None if only collateral can."""
    excess = position.excess(ratio)
    if excess <= 0:
        return ZERO
    if not payable_down(account, position, excess):
        return None
    needed, diverted = cents_up(excess / position.days), ZERO
    left = needed
    for claim in account.ledger.claims():
        if left <= 0:
            break
        if account.ledger.invoices[claim.invoice].use_of_system:
            left -= claim.amount
        else:
            diverted += claim.amount
    return needed + diverted
