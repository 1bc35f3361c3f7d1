"""2.17 and 3.2 to 3.5: warning, breach, Cover Default and suspension."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from ...schedules import Day, Instant, add_months
from .. import charges, periods
from ..account import Deadline
from ..events import AgreementTerminated, BaseRateSet
from ..timing import morning
from ..world import CannotApply
from . import causes, collateral
from .account import Breach, DcusaAccount, DcusaWorld
from .events import ResponseReceived
from .parameters import DcusaParameters
from .ratio import Measure, Position

_UNTIL_CURED = date.max.toordinal()


def judge(world: DcusaWorld, account: DcusaAccount, measure: Measure) -> None:
    position = measure(world, account)
    causes.watch(world, account, position)
    # 3.2: a ratio of 80% or less cures, at any stage.
    if (breach := account.breach) and charges.cured(
        world, account, breach.since, breach.charges, lambda w, a: measure(w, a).cures
    ):
        _cure(world, account, breach, position)
        if account.risen:
            causes.answer_rise(world, account, position, measure)
    if account.requests:
        # After the cure, which a release must not undo.
        collateral.decide_releases(world, account, measure)
        position = measure(world, account)
        causes.watch(world, account, position)
    if account.breach:
        _continue(world, account, account.breach, position)
    else:
        _place(world, account, position, measure)


def _called_for(
    world: DcusaWorld, account: DcusaAccount, position: Position, measure: Measure
) -> str:
    """The state of a user who is at or above the warning level."""
    if not causes.in_breach(account, position):
        # 1.5: any other excess is to be made good, but starts no timetable.
        due = position.exceeds and world.may_begin(account, lambda w, a: measure(w, a).exceeds)
        return "top_up_due" if due else "warned"
    if not world.calendar.is_working(world.today):
        return "top_up_due" if account.cover == "top_up_due" and position.exceeds else "warned"
    if world.may_begin(account, lambda w, a: causes.in_breach(a, measure(w, a))):
        return "breached"
    # The rise came in behind a cure. A top-up that was due without it stays due.
    due = position.exceeds and world.may_begin(account, lambda _, then: then.cover == "top_up_due")
    return "top_up_due" if due else "warned"


def _place(world: DcusaWorld, account: DcusaAccount, position: Position, measure: Measure) -> None:
    """Moves a user who is under no timetable to where the figures put it."""
    was = account.cover
    state = _called_for(world, account, position, measure) if position.warns else "normal"
    if state == "normal" and account.notices:
        account.drop("warning")
    if state == was:
        return
    world.move(account, "cover", state)
    account.drop("top_up")
    if state == "breached":
        inherited = world.revision == 1 and not account.risen
        account.breach = Breach(world.now, account.cause, without_rise=inherited)
    elif state == "top_up_due":
        account.require("top_up")
    elif was == "normal":
        # 2.17: at or above 85% of the limit.
        account.require("warning")


def _continue(world: DcusaWorld, account: DcusaAccount, breach: Breach, position: Position) -> None:
    if breach.rate is not None:
        basis = position.terms.interest_basis
        charges.run_interest(world, account, breach.charges, position.shortfall, breach.rate, basis)
    if account.cover == "cover_default" and not position.terms.suspends:
        account.drop("mpas_suspension")


def _cure(world: DcusaWorld, account: DcusaAccount, breach: Breach, position: Position) -> None:
    if account.cover == "mpas_suspended":
        account.require("mpas_reinstatement")
    world.move(account, "cover", "warned" if position.warns else "normal")
    if breach.day_0 is not None:
        # 3.4: the limit stays low for a year from the cure.
        account.limit_restored = add_months(world.today, position.terms.reduced_limit_months)
    if breach.rate is not None and account.fee_items:
        account.fee_items[-1] = *account.fee_items[-1][:2], breach.charges.fee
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
    account.drop("warning", "top_up")
    _close(world, account)


def respond(world: DcusaWorld, account: DcusaAccount, event: ResponseReceived) -> None:
    if world.now <= world.cut_over:
        account.responded_on = world.today
    elif account.breach is not None:
        account.breach.responded = True
        notice = account.notice("response_overdue")
        if notice and notice.id is None:
            account.drop("response_overdue")


def cure_deadline(world: DcusaWorld, account: DcusaAccount) -> Instant | None:
    """3.3: the end of the second Working Day after receipt of the notice of breach."""
    calendar = world.calendar

    def ends(terms: DcusaParameters, received: Day) -> Instant:
        return calendar.end_of(calendar.after(received, terms.cure_days))

    return periods.from_receipt(world, account, account.notice("breach"), "deadline", ends)


def day_3(world: DcusaWorld, account: DcusaAccount) -> Instant | None:
    """3.5. Like Day+5 it runs from receipt of the default notice, so a late notice moves it."""
    calendar, notice = world.calendar, account.notice("cover_default")

    def ends(terms: DcusaParameters, received: Day) -> Instant:
        return calendar.end_of(calendar.after(received, terms.response_days))

    return periods.from_receipt(world, account, notice, "response_due", ends)


def day_5(world: DcusaWorld, account: DcusaAccount) -> Instant | None:
    """3.5. A default notice that named no suspension leads to none."""
    notice = account.notice("cover_default")
    silent = notice is not None and notice.id is not None and "deadline" not in notice.deadlines
    if silent or not world.terms(account).suspends:
        return None

    def ends(terms: DcusaParameters, received: Day) -> Instant:
        return morning(world, account, world.calendar.after(received, terms.suspension_days))

    return periods.from_receipt(world, account, notice, "deadline", ends)


def deadlines(world: DcusaWorld, account: DcusaAccount, measure: Measure) -> Iterator[Deadline]:
    calendar, breach = world.calendar, account.breach
    if world.today < account.limit_restored < _UNTIL_CURED:
        yield calendar.at(account.limit_restored), "limit_restored", ""
    if breach is None:
        closed = (
            account.cause and account.cover != "terminated" and not calendar.is_working(world.today)
        )
        if closed and causes.in_breach(account, measure(world, account)):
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
        return
    chased = breach.responded or account.notice("response_overdue")
    if not chased and (at := day_3(world, account)):
        yield at, "response_overdue", ""
    if account.notice("mpas_suspension") is None and (at := day_5(world, account)):
        yield at, "mpas_suspension", ""


def default(world: DcusaWorld, account: DcusaAccount, breach: Breach, measure: Measure) -> None:
    """3.3: the breach is not remedied in time. This is Day 0."""
    if world.reprieved(account, lambda w, a: measure(w, a).cures):
        breach.reprieved = True
        return
    world.move(account, "cover", "cover_default")
    begin_default(account, breach, world.today, world.now)


def begin_default(account: DcusaAccount, breach: Breach, day_0: Day, at: Instant) -> None:
    breach.day_0, breach.defaulted_at = day_0, at
    account.limit_restored = _UNTIL_CURED


def fix_rate(world: DcusaWorld, account: DcusaAccount, breach: Breach, day_1: Day) -> None:
    first = date.fromordinal(day_1)
    half_year = date(first.year, 7 if first.month >= 7 else 1, 1).toordinal()
    base = world.latest(BaseRateSet, world.calendar.end_of(half_year - 1))
    account.without_base_rate |= base is None
    breach.rate = world.terms(account).interest_margin + (base.rate if base else 0)


def charge(world: DcusaWorld, account: DcusaAccount, breach: Breach, position: Position) -> None:
    """3.5, Day+1. The text names no rate or fee; the defaults are the Late Payment Act's."""
    fix_rate(world, account, breach, world.today)
    fee = breach.charges.fee = _fee(position.terms, position.shortfall)
    account.fees += fee
    account.fee_items.append((world.today, position.shortfall, fee))


def _fee(terms: DcusaParameters, shortfall: Decimal) -> Decimal:
    if shortfall < terms.fee_middle_from:
        return terms.fee_low
    return terms.fee_middle if shortfall < terms.fee_high_from else terms.fee_high
