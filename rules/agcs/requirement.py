"""Section 2: the collateral requirement, fixed to the cent at each recalculation."""

from decimal import Decimal
from fractions import Fraction

from ...schedules import iso
from .. import common
from ..collateral import counted
from ..events import UserRegistered
from ..money import ZERO, cents, cents_up
from . import events as ev
from .account import AgcsAccount, AgcsWorld, Clearing, Lift, Requirement

_WORST_CLASS = 5
_PERIODS_KEPT = 36
_TERMS_USED = (
    *("minimum_base", "position_days", "clearing_fee", "tax_rate", "turnover_periods"),
    *("turnover_days", "month_days", "cost_periods", "cost_multiple", "call_off_multiple"),
    "equity_share",
)


def register(world: AgcsWorld, account: AgcsAccount, event: UserRegistered) -> None:
    account.stale |= not account.registered
    common.register(world, account, event)


def this_month(world: AgcsWorld) -> str:
    return iso(world.today)[:7]


def estimate_turnover(world: AgcsWorld, account: AgcsAccount, event: ev.TurnoverEstimated) -> None:
    account.estimate, account.stale = event.monthly_mwh, True
    if account.clearings and world.revision > 1:
        account.estimate_for = this_month(world)


def complete_clearing(world: AgcsWorld, account: AgcsAccount, event: ev.ClearingCompleted) -> None:
    """2.2: after each clearing round. A first round never overwrites the second."""
    second = event.round == "second"
    periods = {clearing.period: clearing for clearing in account.clearings}
    known = periods.get(event.period)
    if second or known is None or not known.second:
        costs = event.balancing_cost, event.call_off_cost or ZERO
        periods[event.period] = Clearing(event.period, event.turnover_mwh, *costs, second)
    terms = world.terms(account)
    keep = max(_PERIODS_KEPT, terms.turnover_periods, terms.cost_periods)
    account.clearings = [periods[period] for period in sorted(periods)[-keep:]]
    if second:
        account.second_cleared = max(account.second_cleared, event.period)
    if account.estimate_for and event.period >= account.estimate_for:
        account.estimate_for = None
    account.lift, account.stale = None, True


def set_credit_class(world: AgcsWorld, account: AgcsAccount, event: ev.CreditClassSet) -> None:
    account.credit_class, account.equity, account.stale = event.credit_class, event.equity, True


def observe_call_offs(world: AgcsWorld, account: AgcsAccount, event: ev.CallOffsObserved) -> None:
    account.open_call_offs, account.stale = event.amount, True


def observe_position(world: AgcsWorld, account: AgcsAccount, event: ev.PositionObserved) -> None:
    """2.4. While a lift stands, the comparison is with the collateral when it began."""
    posted = account.lift.posted if account.lift else counted(account.collateral, world.today)
    account.lift = Lift(event.amount, event.days, posted) if event.amount > posted else None
    account.stale = True


def recalculate(world: AgcsWorld, account: AgcsAccount, event: ev.RequirementRecalculated) -> None:
    """2.3: at any time."""
    account.stale = True
    if event.price is not None:
        account.forecast_price = event.price


def publish_price(world: AgcsWorld, account: AgcsAccount, event: ev.PricePublished) -> None:
    """2.2: only if the mean has moved more than 10% from the price last used."""
    if account.requirement is not None:
        last = Fraction(account.requirement.price)
        allowed = abs(last) * Fraction(world.terms(account).price_move) / 100
        account.stale |= abs(_price(world, account)[0] - last) > allowed


def _price(world: AgcsWorld, account: AgcsAccount) -> tuple[Fraction, str]:
    """2.5(a): the mean of the last 30 days, else the latest, else zero."""
    days = world.terms(account).price_days
    recent = world.history(ev.PricePublished, world.calendar.same_time_after(world.now, -days))
    if recent:
        mean = Fraction(sum(event.price for event in recent)) / len(recent)
        return mean, f"The mean of {len(recent)} published in {days} days"
    latest = world.latest(ev.PricePublished)
    if latest is None:
        return Fraction(0), "None has been published"
    return Fraction(latest.price), f"The latest; none was published in {days} days"


def refresh(world: AgcsWorld, account: AgcsAccount) -> None:
    """Section 5, first sentence: recalculate, and tell the user of a change."""
    if account.stale:
        account.requirement = _calculate(world, account)
        account.stale, account.forecast_price = False, None
    # After a correction the last notice may have named another figure, and a new one is due.
    if account.required == account.told:
        account.drop("requirement")
    elif account.notice("requirement") is None:
        account.require("requirement")


def _calculate(world: AgcsWorld, account: AgcsAccount) -> Requirement:
    terms = world.terms(account)
    taxed, fee = 1 + Fraction(terms.tax_rate) / 100, Fraction(terms.clearing_fee)
    price, price_basis = _price(world, account)
    if account.forecast_price is not None:
        price, price_basis = Fraction(account.forecast_price), "A forecast"

    # 2.5(a): four days of the mean monthly turnover, or of the estimate until there is one.
    observed = [c.turnover for c in account.clearings[-terms.turnover_periods :]]
    turnover = Fraction(sum(observed)) / len(observed) if observed else Fraction(account.estimate)
    if account.estimate_for:
        # The clearings do not show a new balance group yet.
        turnover = max(turnover, Fraction(account.estimate))
    turnover_amount = turnover * terms.turnover_days / terms.month_days * (price + fee) * taxed

    # 2.5(a): at least twice the highest cost of the last three periods.
    recent = account.clearings[-terms.cost_periods :]
    costs = (Fraction(c.balancing_cost) + Fraction(c.turnover) * fee for c in recent)
    cost_floor = Fraction(terms.cost_multiple) * max(costs, default=Fraction(0)) * taxed

    # 1.3, 2.1: equal halves, of which the base is at least EUR 50,000.
    half = max(turnover_amount / 2, cost_floor / 2, Fraction(terms.minimum_base))

    # 2.5(b): call-offs add to the base.
    highest = max((c.call_off_cost for c in recent), default=ZERO)
    call_offs = Fraction(max(account.open_call_offs, terms.call_off_multiple * highest)) * taxed

    # 2.5(c) to (e): a share of equity for each class better than the worst, off the variation.
    classes = _WORST_CLASS - account.credit_class
    allowance = min(Fraction(max(account.equity, ZERO) * terms.equity_share * classes) / 100, half)

    # 2.4: an open position is extrapolated to 68 days.
    lift = account.lift
    lifted_to = Fraction(lift.amount) / lift.days * terms.position_days if lift else None

    return Requirement(
        at=world.now,
        required=cents(max(2 * half + call_offs - allowance, lifted_to or Fraction(0))),
        base=cents(half + call_offs),
        variation=cents(half),
        allowance=cents(allowance),
        price=str(price),
        price_basis=price_basis,
        forecast=account.forecast_price is not None,
        turnover=cents(turnover),
        turnover_amount=cents(turnover_amount),
        cost_floor=cents(cost_floor),
        call_offs=cents(call_offs),
        lifted_to=None if lifted_to is None else cents(lifted_to),
        terms={name: str(getattr(terms, name)) for name in _TERMS_USED},
    )


def shortfall(world: AgcsWorld, account: AgcsAccount, required: Decimal | None = None) -> Decimal:
    target = account.required if required is None else required
    return cents_up(max(target - counted(account.collateral, world.today), ZERO))
