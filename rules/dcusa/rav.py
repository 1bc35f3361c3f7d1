"""3.6: a new RAV applies to each user a month after that user was told."""

from collections.abc import Iterator
from decimal import Decimal

from ...schedules import Day, Instant, add_months, iso
from .. import common, periods
from ..account import Deadline
from ..events import UserRegistered
from .account import DcusaAccount, DcusaWorld, RavChange
from .events import RavSet
from .parameters import DcusaParameters


def set_rav(world: DcusaWorld, account: DcusaAccount, event: RavSet) -> None:
    if world.history(RavSet)[0].id == event.id:
        account.rav = event.amount
    else:
        effective = event.effective.toordinal() if event.effective else 0
        change = RavChange(event.id, event.amount, effective)
        if world.now < world.cut_over:
            change.not_before, change.joined = max(effective, world.today), world.today
        _announce(account, change)


def register(world: DcusaWorld, account: DcusaAccount, event: UserRegistered) -> None:
    """A newcomer starts on the RAV in force, and is told of a change that is on its way."""
    known = account.registered
    common.register(world, account, event)
    if known:
        return
    months = world.parameters.rav_notice_months
    for earlier in world.history(RavSet):
        at = int(earlier.at.timestamp())
        if at == world.now:
            break  # It applies to this user next, as to any other.
        effective = earlier.effective.toordinal() if earlier.effective else 0
        notice = 0 if at < world.cut_over else months
        start = max(add_months(world.calendar.day_of(at), notice), effective)
        if account.rav is None or start <= world.today:
            _adopt(account, earlier.amount, len(account.rav_changes))
        else:
            _announce(account, RavChange(earlier.id, earlier.amount, start, world.today))


def starts(world: DcusaWorld, account: DcusaAccount, change: RavChange) -> Day | None:
    notice = account.notice("rav_change", change.event)
    if notice is None or (served := notice.served_at) is None:
        return None
    if world.revision > 1:
        served = max(served, notice.received_at or served)
    told = world.calendar.day_of(served)

    def ends(terms: DcusaParameters) -> Instant:
        noticed = 0 if told == change.joined else add_months(told, terms.rav_notice_months)
        return world.calendar.at(max(noticed, change.not_before))

    return world.calendar.day_of(periods.end(world, account, notice, "effective", ends))


def in_force(world: DcusaWorld, account: DcusaAccount) -> Decimal | None:
    """Of changes whose day has come, the one set last."""
    for index in reversed(range(len(account.rav_changes))):
        change = account.rav_changes[index]
        start = starts(world, account, change)
        if start is not None and start <= world.today:
            _adopt(account, change.amount, index + 1)
            break
    return account.rav


def deadlines(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    in_force(world, account)
    for change in account.rav_changes:
        start = starts(world, account, change)
        if start is not None:
            yield world.calendar.at(start), "new_rav", change.event


def notice_facts(world: DcusaWorld, account: DcusaAccount, event: str) -> dict[str, str]:
    change = next(change for change in account.rav_changes if change.event == event)
    start = starts(world, account, change)
    return {"rav": str(change.amount), "effective": iso(start or change.not_before)}


def _announce(account: DcusaAccount, change: RavChange) -> None:
    account.rav_changes.append(change)
    account.require("rav_change", change.event)


def _adopt(account: DcusaAccount, amount: Decimal, superseded: int) -> None:
    account.rav = amount
    for change in account.rav_changes[:superseded]:
        account.drop("rav_change", subject=change.event)
    del account.rav_changes[:superseded]
