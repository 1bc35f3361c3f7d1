"""Part 8: disputes about the cover itself. They stop no timetable; a hold does that."""

from collections.abc import Iterator

from ..account import Deadline
from ..world import CannotApply
from .account import DcusaAccount, DcusaWorld
from .events import CoverDisputeRaised, CoverDisputeSettled


def raise_dispute(world: DcusaWorld, account: DcusaAccount, event: CoverDisputeRaised) -> None:
    if account.dispute_since is not None:
        raise CannotApply("a cover dispute is open already")
    account.dispute_since = world.now


def settle_dispute(world: DcusaWorld, account: DcusaAccount, event: CoverDisputeSettled) -> None:
    if account.dispute_since is None:
        raise CannotApply("no cover dispute is open")
    account.dispute_since = None
    account.drop("referral_open")


def referral(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    """8.2: after 14 days either party may refer it to the Authority."""
    if account.dispute_since is not None and account.notice("referral_open") is None:
        days = world.terms(account).referral_days
        yield world.calendar.same_time_after(account.dispute_since, days), "referral_open", ""
