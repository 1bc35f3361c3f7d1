"""5.1 and 5.2: margin call, reminder, grace and termination."""

from collections.abc import Iterator
from decimal import Decimal

from ...schedules import Instant
from .. import allocation, timing
from ..account import Deadline
from ..events import AgreementTerminated, BaseRateSet, PayablePaid
from ..interest import Interest
from ..notices import Notice
from ..world import CannotApply
from .account import AgcsAccount, AgcsWorld, Call
from .events import DefaultImminent
from .requirement import shortfall


def to_meet(world: AgcsWorld, account: AgcsAccount, call: Call) -> Decimal:
    """What is lacking of the lower of the requirement in the notice and the present one."""
    present = account.required
    return shortfall(world, account, present if call.called is None else min(call.called, present))


def _short(world: AgcsWorld, account: AgcsAccount) -> bool:
    """5.1: a shortfall of more than EUR 2,000."""
    return shortfall(world, account) > world.terms(account).call_threshold


def judge(world: AgcsWorld, account: AgcsAccount) -> None:
    drawn_on, account.drawn_on = account.drawn_on, False
    if account.cover == "terminated":
        return
    if (call := account.call) is not None:
        if not world.cured(account, call.since, lambda w, a: not to_meet(w, a, call)):
            _continue(world, account)
            return
        world.move(account, "cover", "normal")
        account.withholding = False
        _close(world, account)
    # 6.3: whoever a draw leaves short, by any amount, must replenish.
    if drawn_on and shortfall(world, account):
        _call(world, account, "replenishment")
    elif _short(world, account) and world.may_begin(account, _short):
        _call(world, account, "margin_call")


def _call(world: AgcsWorld, account: AgcsAccount, kind: str) -> None:
    world.move(account, "cover", "margin_call")
    account.call = Call(world.now, kind)
    account.require(kind)


def _continue(world: AgcsWorld, account: AgcsAccount) -> None:
    if account.cover == "margin_call":
        return
    served = _reminder_served(account)
    if account.cover == "reminder" and served is not None and served <= world.now:
        world.move(account, "cover", "grace")
    # 5.2(c): eight points over each day's base rate.
    terms, base = world.terms(account), world.latest(BaseRateSet)
    account.without_base_rate |= base is None
    rate = terms.interest_margin + (base.rate if base else 0)
    account.interest = account.interest or Interest()
    account.interest.run(world.today, shortfall(world, account), rate, terms.interest_basis)


def _close(world: AgcsWorld, account: AgcsAccount) -> None:
    account.call = None
    account.drop("margin_call", "replenishment", "reminder", "termination")
    if account.interest:
        account.interest.stop(world.today)


def _reminder_served(account: AgcsAccount) -> Instant | None:
    reminder = account.notice("reminder")
    return reminder.served_at if reminder else None


def call_deadline(world: AgcsWorld, account: AgcsAccount, call: Call) -> Instant | None:
    received = timing.receipt(world, account, call.kind)
    if received is None:
        return None
    calendar, terms = world.calendar, world.terms(account)
    if call.kind == "replenishment":
        # 6.3: within one banking day.
        return calendar.end_of(calendar.after(received, terms.replenishment_days))
    # 5.1: by 11:00 on the banking day after next.
    return calendar.at(calendar.after(received, terms.call_days), terms.call_time)


def grace_hours(world: AgcsWorld, account: AgcsAccount) -> int:
    terms = world.terms(account)
    return terms.imminent_grace_hours if account.imminent else terms.grace_hours


def deadlines(world: AgcsWorld, account: AgcsAccount, call: Call) -> Iterator[Deadline]:
    served = _reminder_served(account)
    if account.cover == "margin_call":
        if not call.reprieved and (ends := call_deadline(world, account, call)) is not None:
            yield ends, "call_period", ""
    elif served is not None and call.grace_hours is not None:
        if served > world.now:
            yield served, "grace_start", ""
        if account.notice("termination") is None:
            # 5.2(a): elapsed hours, whatever the clocks do.
            yield served + call.grace_hours * 3600, "termination", ""


def remind(world: AgcsWorld, account: AgcsAccount, call: Call) -> None:
    """5.2: a reminder, and (b) the user's credit balances are withheld."""
    if world.reprieved(account, lambda w, a: not to_meet(w, a, call)):
        call.reprieved = True
        return
    world.move(account, "cover", "reminder")
    account.withholding = True
    account.require("reminder")


def issued(world: AgcsWorld, account: AgcsAccount, call: Call, notice: Notice) -> None:
    """The user is held to what the notice said, whatever a later correction would have said."""
    if notice.kind == call.kind:
        call.called = Decimal(notice.facts["required"])
    elif notice.kind == "reminder":
        call.grace_hours = max(int(notice.facts["grace_hours"]), grace_hours(world, account))
        account.imminent = False
    elif notice.kind == "termination":
        _terminate(world, account)


def terminate(world: AgcsWorld, account: AgcsAccount, event: AgreementTerminated) -> None:
    if account.cover == "terminated":
        raise CannotApply("the agreement is terminated already")
    _terminate(world, account)


def _terminate(world: AgcsWorld, account: AgcsAccount) -> None:
    world.move(account, "cover", "terminated")
    _close(world, account)


def foresee_default(world: AgcsWorld, account: AgcsAccount, event: DefaultImminent) -> None:
    account.imminent = True


def pay_payable(world: AgcsWorld, account: AgcsAccount, event: PayablePaid) -> None:
    if account.withholding and account.cover != "terminated":
        account.exceptions.append((event.id, "this was paid out while withheld (5.2(b))"))
    allocation.pay_payable(world, account, event)
