"""3.2 and 1.5: why the ratio is at its limit. Only a rise in Value at Risk makes a breach."""

from collections.abc import Iterator
from decimal import Decimal

from ...schedules import days_in, iso, month_of
from ..money import ZERO
from ..rulebook import Concern
from .account import DcusaAccount, DcusaWorld, Exposure, Judged
from .ratio import Measure, Position
from .value_at_risk import fifteen_days

_NOTHING = Exposure(ZERO)
_LOST_BEHIND_A_CURE = "a fall in cover or in that limit came to light after a breach was cured"


def watch(world: DcusaWorld, account: DcusaAccount, position: Position) -> None:
    """Notes what has changed since the last judgement, and remembers a rise that matters."""
    last, exposure = account.judged, _exposure(account, position)
    if position.warns and position.breaches:
        if not account.risen and (rise := _rise(world, account, position)):
            account.risen, account.cause = True, rise
        if position.exceeds or in_breach(account, position):
            account.cause = account.cause or _loss(world, account, position)
        else:
            account.cause = None
    elif account.cause:
        account.risen, account.cause = False, None
    cover = position.collateral, position.ratio_limit
    # Kept only when it changes, so that it is the same whichever idle instants were judged.
    if last is None or last.exposure != exposure or (last.collateral, last.ratio_limit) != cover:
        before = last.before if last and last.at == world.now else last and last.exposure
        account.judged = Judged(world.now, exposure, before, *cover)


def start_level(world: DcusaWorld, account: DcusaAccount, position: Position, cause: str) -> None:
    """No judgement of this instant is to find a rise."""
    before, cover = Exposure(position.billed / position.days), position.collateral
    exposure, account.cause = _exposure(account, position), cause
    account.judged = Judged(world.now, exposure, before, cover, position.ratio_limit)


def answer_rise(
    world: DcusaWorld, account: DcusaAccount, position: Position, measure: Measure
) -> None:
    """A cure stands, though late events leave the ratio at its limit.

    The cure answered every rise that was known. Only if the late events raised the Value at
    Risk is there another.
    """
    if world.may_begin(account, lambda w, then: measure(w, then).billed < position.billed):
        return
    account.risen = False
    start_level(world, account, position, _LOST_BEHIND_A_CURE)
    watch(world, account, position)


def in_breach(account: DcusaAccount, position: Position) -> bool:
    """3.2: at or above the limit because of an increase in Value at Risk."""
    return (account.risen or position.terms.breach_causes == "any") and position.breaches


def concerns(world: DcusaWorld, account: DcusaAccount) -> Iterator[Concern]:
    """An upgrade lifts no breach, so a person is asked about one that 3.2 would not have begun."""
    breach, notice = account.breach, account.notice("breach")
    if breach is None or not breach.without_rise or account.hold:
        return
    if world.revision == 1 or world.terms(account).breach_causes != "any":
        yield Concern(
            notice.id if notice else None,
            f"the breach by {account.user} on {iso(world.calendar.day_of(breach.since))} began with"
            " no rise in Value at Risk, so today's rules would ask only for a top-up (3.2), but its"
            " timetable runs on; place a hold, or confirm it by setting breach_causes to any for"
            " this user",
        )


def _exposure(account: DcusaAccount, position: Position) -> Exposure:
    """The opening sum of 2.3 counts as zero: it is no increase."""
    if len(position.at_risk) > 1:
        # A pool is judged at each month's start, so its value needs no date.
        return Exposure(position.billed / position.days)
    if not account.billed:
        return _NOTHING
    ledger, month, terms = account.ledger, account.billed[-1].month, position.terms
    ahead = fifteen_days(terms, account, month), fifteen_days(terms, account, month + 1)
    return Exposure(ledger.use_of_system - ledger.prepayment, month, *ahead)


def _value(exposure: Exposure, month: int) -> Decimal:
    later = month - exposure.month
    if later > 1:
        return max(exposure.balance, ZERO)
    days = days_in(month - 1)
    scaled = exposure.balance * days + (exposure.next_month if later else exposure.this_month)
    return max(scaled, ZERO) / days


def _rise(world: DcusaWorld, account: DcusaAccount, position: Position) -> str | None:
    """Why Value at Risk is higher than at the instant before, if it is."""
    last = account.judged
    before = (last and (last.before if last.at == world.now else last.exposure)) or _NOTHING
    month = month_of(world.calendar.day_of(world.now - 1))
    if position.billed / position.days <= _value(before, month):
        return None
    if len(position.at_risk) > 1:
        return "the pooled Value at Risk rose"
    if month < month_of(world.today) and _exposure(account, position).balance <= before.balance:
        return "the Value at Risk rose with the new month's Fifteen Days' Value"
    return "the Value at Risk rose"


def _loss(world: DcusaWorld, account: DcusaAccount, position: Position) -> str:
    last, yesterday = account.judged, world.today - 1
    if last is None:
        return "the cover in place at the start of the agreement is less than the Value at Risk"
    if position.collateral < last.collateral:
        gone = [h.name for h in account.collateral.values() if h.expires == yesterday and h.held]
        if gone and world.now == world.calendar.at(world.today):
            return f"collateral {' and '.join(gone)} expired"
        return "the collateral that counts fell"
    if position.ratio_limit < last.ratio_limit:
        return "the Indebtedness Ratio Limit was lowered"
    if position.billed < position.scaled:
        return "the cover does not meet the opening Value at Risk of clause 2.3"
    return "the Credit Allowance fell"
