"""2.17 and 3.2 to 3.5: warning, breach, Cover Default and suspension."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from typing import TypeAlias

from ...schedules import Day, Instant, add_months
from ..account import Deadline
from ..events import AgreementTerminated, BaseRateSet
from ..interest import Interest
from ..timing import morning, receipt
from ..world import CannotApply
from .account import Breach, DcusaAccount, DcusaWorld
from .events import ResponseReceived
from .parameters import DcusaParameters
from .ratio import Position

Measure: TypeAlias = Callable[[DcusaWorld, DcusaAccount], Position]

_UNTIL_CURED = date.max.toordinal()


def judge(world: DcusaWorld, account: DcusaAccount, measure: Measure) -> None:
    position = measure(world, account)
    breach = account.breach
    if breach is not None:
        # 3.2: a ratio of 80% or less cures, at any stage.
        if not world.cured(account, breach.since, lambda w, a: measure(w, a).cures):
            _accrue(world, account, breach, position)
            return
        _cure(world, account, breach, position)
    if not position.warns:
        if account.cover == "warned":
            world.move(account, "cover", "normal")
        if account.notices:
            account.drop("warning")
    elif (
        position.breaches
        and world.calendar.is_working(world.today)
        and world.may_begin(account, lambda w, a: measure(w, a).breaches)
    ):
        # 3.2: at or above the limit on a Working Day.
        world.move(account, "cover", "breached")
        account.breach = Breach(world.now)
    elif account.cover == "normal":
        # 2.17: at or above 85% of the limit.
        world.move(account, "cover", "warned")
        account.require("warning")


def _cure(world: DcusaWorld, account: DcusaAccount, breach: Breach, position: Position) -> None:
    if account.cover == "mpas_suspended":
        account.require("mpas_reinstatement")
    world.move(account, "cover", "warned" if position.warns else "normal")
    if breach.day_0 is not None:
        # 3.4: the limit stays low for a year from the cure.
        account.limit_restored = add_months(world.today, position.terms.reduced_limit_months)
    _close(world, account)


def _close(world: DcusaWorld, account: DcusaAccount) -> None:
    account.breach = None
    account.drop("breach", "cover_default", "response_overdue", "mpas_suspension")
    if account.interest:
        account.interest.stop(world.today)


def terminate(world: DcusaWorld, account: DcusaAccount, event: AgreementTerminated) -> None:
    if account.cover == "terminated":
        raise CannotApply("the agreement is terminated already")
    world.move(account, "cover", "terminated")
    account.drop("warning")
    _close(world, account)


def respond(world: DcusaWorld, account: DcusaAccount, event: ResponseReceived) -> None:
    if account.breach is not None:
        account.breach.responded = True
        notice = account.notice("response_overdue")
        if notice and notice.id is None:
            account.drop("response_overdue")


def cure_deadline(world: DcusaWorld, account: DcusaAccount) -> Instant | None:
    """3.3: the end of the second Working Day after receipt of the notice of breach."""
    received = receipt(world, account, "breach")
    if received is None:
        return None
    return world.calendar.end_of(world.calendar.after(received, world.terms(account).cure_days))


def day_3_and_5(world: DcusaWorld, account: DcusaAccount) -> tuple[Instant, Instant] | None:
    """3.5: both run from receipt of the default notice, so a late notice moves them."""
    received = receipt(world, account, "cover_default")
    if received is None:
        return None
    calendar, terms = world.calendar, world.terms(account)
    return (
        calendar.end_of(calendar.after(received, terms.response_days)),
        morning(world, account, calendar.after(received, terms.suspension_days)),
    )


def deadlines(world: DcusaWorld, account: DcusaAccount, measure: Measure) -> Iterator[Deadline]:
    calendar, breach = world.calendar, account.breach
    if world.today < account.limit_restored < _UNTIL_CURED:
        yield calendar.at(account.limit_restored), "limit_restored", ""
    if breach is None:
        closed = account.cover == "warned" and not calendar.is_working(world.today)
        if closed and measure(world, account).breaches:
            yield calendar.at(calendar.after(world.today)), "working_day", ""
    elif breach.day_0 is not None:
        yield from _after_default(world, account, breach, calendar.after(breach.day_0))
    elif account.notice("breach") is None:
        # 3.2: notice on the following Working Day.
        yield morning(world, account, calendar.after(calendar.day_of(breach.since))), "breach", ""
    elif not breach.reprieved and (ends := cure_deadline(world, account)) is not None:
        yield ends, "cure_period", ""


def _after_default(
    world: DcusaWorld, account: DcusaAccount, breach: Breach, day_1: Day
) -> Iterator[Deadline]:
    if breach.rate is None:
        yield world.calendar.at(day_1), "interest_and_fee", ""
    if account.notice("cover_default") is None:
        yield morning(world, account, day_1), "cover_default", ""
    elif later := day_3_and_5(world, account):
        if not breach.responded and account.notice("response_overdue") is None:
            yield later[0], "response_overdue", ""
        if account.notice("mpas_suspension") is None:
            yield later[1], "mpas_suspension", ""


def default(world: DcusaWorld, account: DcusaAccount, breach: Breach, measure: Measure) -> None:
    """3.3: the breach is not remedied in time. This is Day 0."""
    if world.reprieved(account, lambda w, a: measure(w, a).cures):
        breach.reprieved = True
        return
    world.move(account, "cover", "cover_default")
    breach.day_0 = world.today
    account.limit_restored = _UNTIL_CURED


def charge(world: DcusaWorld, account: DcusaAccount, breach: Breach, position: Position) -> None:
    """3.5, Day+1. The text names no rate or fee; the defaults are the Late Payment Act's."""
    today = date.fromordinal(world.today)
    half_year = date(today.year, 7 if today.month >= 7 else 1, 1).toordinal()
    base = world.latest(BaseRateSet, world.calendar.end_of(half_year - 1))
    account.without_base_rate |= base is None
    breach.rate = position.terms.interest_margin + (base.rate if base else 0)
    fee = _fee(position.terms, position.shortfall)
    account.fees += fee
    account.fee_items.append((world.today, position.shortfall, fee))


def _fee(terms: DcusaParameters, shortfall: Decimal) -> Decimal:
    if shortfall < terms.fee_middle_from:
        return terms.fee_low
    return terms.fee_middle if shortfall < terms.fee_high_from else terms.fee_high


def _accrue(world: DcusaWorld, account: DcusaAccount, breach: Breach, position: Position) -> None:
    if breach.rate is not None:
        account.interest = account.interest or Interest()
        basis = position.terms.interest_basis
        account.interest.run(world.today, position.shortfall, breach.rate, basis)
