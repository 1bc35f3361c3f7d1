"""4.1: Payment Default."""

from functools import partial

from ...schedules import Day, Instant
from .. import timing
from ..account import Deadline
from ..claims import Claim
from . import payment_record
from .account import DcusaAccount, DcusaWorld


def _payment_time(world: DcusaWorld, account: DcusaAccount, day: Day) -> Instant:
    return world.calendar.at(day, world.terms(account).payment_time)


def deadline(world: DcusaWorld, account: DcusaAccount, claim: Claim) -> Deadline:
    """4.1: 17:30 on the Payment Date."""
    at = _payment_time(world, account, world.calendar.on_or_after(claim.due))
    return at, "payment_date", claim.subject


def miss(world: DcusaWorld, account: DcusaAccount) -> None:
    if invoice := timing.miss(world, account):
        payment_record.miss(account, invoice, world.today)


def miss_what_is_past(world: DcusaWorld, account: DcusaAccount) -> None:
    """An opening balance that is dated at the cut-over is overdue then, as history's are."""
    pending = account.ledger.pending
    while pending and deadline(world, account, pending[0])[0] < world.now:
        miss(world, account)
    world.memo.clear()


def chase(world: DcusaWorld, account: DcusaAccount, subject: str) -> None:
    timing.chase(account, "payment_default", subject, partial(_payment_time, world, account))


def judge(world: DcusaWorld, account: DcusaAccount) -> None:
    """4.1: in default until nothing is overdue."""
    state = "payment_default" if account.ledger.overdue else "current"
    if account.payment != state:
        world.move(account, "payment", state)
    timing.stop_chasing_what_is_paid(account, "payment_default")
