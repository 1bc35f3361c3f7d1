"""5.1, 5.2 and 6.3: margin call, replenishment, reminder, grace and termination."""

from collections.abc import Iterator
from decimal import Decimal

from ...schedules import Day, Instant
from .. import allocation, charges, periods
from ..account import Deadline
from ..events import AgreementTerminated, BaseRateSet, PayablePaid
from ..money import ZERO
from ..notices import Notice
from ..world import CannotApply
from . import collateral
from .account import AgcsAccount, AgcsWorld, Call
from .events import DefaultImminent
from .parameters import AgcsParameters
from .requirement import shortfall, this_month


def to_meet(world: AgcsWorld, account: AgcsAccount, call: Call) -> Decimal:
    """What is lacking of the lower of the requirement in the notice and the present one."""
    called = account.required if call.called is None else min(call.called, account.required)
    return shortfall(world, account, called - call.spared)


def tolerated(world: AgcsWorld, account: AgcsAccount, call: Call) -> Decimal:
    """No contract ends for less than would have been called."""
    return world.terms(account).call_threshold if call.grace_over and world.revision > 1 else ZERO


def _met(world: AgcsWorld, account: AgcsAccount, call: Call) -> bool:
    return to_meet(world, account, call) <= tolerated(world, account, call)


def _short(world: AgcsWorld, account: AgcsAccount) -> bool:
    """5.1: a shortfall of more than EUR 2,000."""
    return shortfall(world, account) > world.terms(account).call_threshold


def _short_by_a_draw(world: AgcsWorld, account: AgcsAccount) -> bool:
    """Under revision 1 that was a call, however small."""
    return shortfall(world, account) > 0


def judge(world: AgcsWorld, account: AgcsAccount) -> None:
    if (call := account.call) and charges.cured(
        world, account, call.since, call.charges, lambda w, a: _met(w, a, call)
    ):
        world.move(account, "cover", "normal")
        account.withholding = False
        _close(world, account)
    if account.requests:
        # After the cure, which a release must not undo.
        collateral.decide_releases(world, account)
    if account.cover == "terminated":
        _overtake_termination(world, account)
    elif account.call:
        _continue(world, account, account.call)
    else:
        short = _short_by_a_draw if account.drawn_on and world.revision == 1 else _short
        if short(world, account):
            if world.may_begin(account, short):
                _call(world, account)
            return
    if account.drawn_on:
        _ask_to_replenish(world, account, account.drawn_on)


def _call(world: AgcsWorld, account: AgcsAccount) -> None:
    """6.3: after a draw, the notice to replenish is also the call."""
    kind = "replenishment" if account.drawn_on else "margin_call"
    world.move(account, "cover", "margin_call")
    account.call = Call(world.now, kind)
    _forget_draw(account)
    account.require(kind)


def draw_on(
    world: AgcsWorld, account: AgcsAccount, order: str, for_another: Decimal = ZERO
) -> None:
    """The order has drawn on the user's collateral, and so much that counted was for another."""
    _forget_draw(account)
    account.drawn_on = order
    call = account.call or account.unmet
    if call and call.called is not None and world.revision > 1:
        call.spared += for_another
    elif for_another and world.now <= world.cut_over:
        account.spared_before.append((world.now, for_another))


def _ask_to_replenish(world: AgcsWorld, account: AgcsAccount, order: str) -> None:
    """6.3 has no sanction of its own, so this notice starts no clock and stops none."""
    if account.cover == "terminated" or world.revision == 1 or not shortfall(world, account):
        _forget_draw(account)
    elif account.notice("replenishment", order) is None:
        account.require("replenishment", order)


def _forget_draw(account: AgcsAccount) -> None:
    if account.drawn_on:
        account.drop("replenishment", subject=account.drawn_on)
        account.drawn_on = None


def _overtake_termination(world: AgcsWorld, account: AgcsAccount) -> None:
    """5.2(a): the notice takes effect only if the call is still unmet when it arrives."""
    call, notice = account.unmet, account.notice("termination")
    if call and notice and world.revision > 1:
        on_its_way = notice.reached_at is None or world.now <= notice.reached_at
        if on_its_way and _met(world, account, call):
            world.withdraw(account, notice)


def _continue(world: AgcsWorld, account: AgcsAccount, call: Call) -> None:
    if account.cover == "margin_call":
        return
    served = _reminder_served(account)
    if account.cover == "reminder" and served is not None and served <= world.now:
        world.move(account, "cover", "grace")
    if call.grace_over and account.notice("termination") is None:
        account.require("termination")
    # 5.2(c): eight points over each day's base rate. Revision 1 charged the whole shortfall.
    missing = to_meet(world, account, call) if world.revision > 1 else shortfall(world, account)
    terms, base = world.terms(account), world.latest(BaseRateSet)
    account.without_base_rate |= base is None
    rate = terms.interest_margin + (base.rate if base else 0)
    charges.run_interest(world, account, call.charges, missing, rate, terms.interest_basis)


def _close(world: AgcsWorld, account: AgcsAccount) -> None:
    account.call = None
    account.drop("margin_call", "replenishment", "reminder")
    if account.unmet is None:
        account.drop("termination")
    if account.interest:
        account.interest.stop(world.today)


def _reminder_served(account: AgcsAccount) -> Instant | None:
    reminder = account.notice("reminder")
    return reminder.served_at if reminder else None


def call_deadline(world: AgcsWorld, account: AgcsAccount, call: Call) -> Instant | None:
    """5.1: by 11:00 on the banking day after next."""
    calendar, notice = world.calendar, account.notice(call.kind)
    if notice and call.kind == "replenishment" and world.revision == 1:
        return replenish_by(world, account, notice)

    def ends(terms: AgcsParameters, received: Day) -> Instant:
        return calendar.at(calendar.after(received, terms.call_days), terms.call_time)

    fact = "call_deadline" if call.kind == "replenishment" else "deadline"
    return periods.from_receipt(world, account, notice, fact, ends)


def replenish_by(world: AgcsWorld, account: AgcsAccount, notice: Notice) -> Instant | None:
    """6.3: within one banking day."""

    def ends(terms: AgcsParameters, received: Day) -> Instant:
        return world.calendar.end_of(world.calendar.after(received, terms.replenishment_days))

    return periods.from_receipt(world, account, notice, "deadline", ends)


def grace_ends(world: AgcsWorld, account: AgcsAccount, hours: int) -> Instant | None:
    """5.2(a): elapsed hours, whatever the clocks do."""
    notice = account.notice("reminder")
    return periods.from_having(world, account, notice, "deadline", lambda _, at: at + hours * 3600)


def grace_hours(world: AgcsWorld, account: AgcsAccount, begins: Instant) -> int:
    """5.2(a): the short period, if a default was foreseen before it begins."""
    terms, since = world.terms(account), account.imminent_since
    return terms.grace_hours if since is None or since > begins else terms.imminent_grace_hours


def begin_grace(
    world: AgcsWorld, account: AgcsAccount, call: Call, at: Instant, stated: int = 0
) -> None:
    call.grace_hours = max(stated, grace_hours(world, account, at))
    if account.imminent_since is not None and account.imminent_since <= at:
        account.imminent_since = None


def deadlines(world: AgcsWorld, account: AgcsAccount, call: Call) -> Iterator[Deadline]:
    served = _reminder_served(account)
    if account.cover == "margin_call":
        if not call.reprieved and (ends := call_deadline(world, account, call)) is not None:
            yield ends, "call_period", ""
    elif served is not None and call.grace_hours is not None:
        if served > world.now:
            yield served, "grace_start", ""
        if not call.grace_over and (ends := grace_ends(world, account, call.grace_hours)):
            yield ends, "termination", ""


def remind(world: AgcsWorld, account: AgcsAccount, call: Call) -> None:
    """5.2: a reminder, and (b) the user's credit balances are withheld."""
    if world.reprieved(account, lambda w, a: _met(w, a, call)):
        call.reprieved = True
        return
    world.move(account, "cover", "reminder")
    account.withholding = True
    account.require("reminder")


def issued(world: AgcsWorld, account: AgcsAccount, notice: Notice) -> None:
    """The user is held to what the notice said, whatever a later correction would have said."""
    if notice.subject or (call := account.call) is None:
        _forget_draw(account)
    elif notice.kind == call.kind:
        call.called = Decimal(notice.facts["required"])
    elif notice.kind == "reminder":
        begin_grace(world, account, call, world.now, int(notice.facts["grace_hours"]))
    elif notice.kind == "termination":
        account.unmet = call
        _terminate(world, account)


def terminate(world: AgcsWorld, account: AgcsAccount, event: AgreementTerminated) -> None:
    if account.cover == "terminated":
        raise CannotApply("the agreement is terminated already")
    _terminate(world, account)


def _terminate(world: AgcsWorld, account: AgcsAccount) -> None:
    world.move(account, "cover", "terminated")
    account.terminated_in = this_month(world)
    _close(world, account)


def foresee_default(world: AgcsWorld, account: AgcsAccount, event: DefaultImminent) -> None:
    if account.imminent_since is None:
        account.imminent_since = world.now


def pay_payable(world: AgcsWorld, account: AgcsAccount, event: PayablePaid) -> None:
    if account.withholding and account.cover != "terminated":
        account.exceptions.append((event.id, "this was paid out while withheld (5.2(b))"))
    allocation.pay_payable(world, account, event)
