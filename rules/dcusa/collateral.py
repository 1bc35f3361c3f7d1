"""1.2, 3.8, 3.9, 3.11 and 6: lodging and releasing collateral."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from .. import charges, lodging, releases
from ..account import Deadline
from ..collateral import Instrument
from ..events import CollateralAmended
from ..money import cents, cents_up
from ..world import CannotApply
from . import letters_of_credit
from .account import DcusaAccount, DcusaWorld
from .events import CoverLodged
from .ratio import Measure, Position


def lodge(world: DcusaWorld, account: DcusaAccount, event: CoverLodged) -> None:
    if event.replaces:
        lodging.instrument(account, event.replaces)
    held = lodging.lodge(account, event, event.kind)
    if event.effectiveness is not None:
        # 1.2(d): other collateral counts at its rating.
        held.effectiveness = event.effectiveness
    if event.kind == "letter_of_credit":
        letters_of_credit.lodge(world, account, held, event)


def amend(world: DcusaWorld, account: DcusaAccount, event: CollateralAmended) -> None:
    held = lodging.instrument(account, event.collateral)
    if held.kind != "other" and event.effectiveness not in (None, 100):
        raise CannotApply("only collateral of kind 'other' is rated (1.2(d))")
    lodging.amend_collateral(world, account, event)
    if held.kind == "letter_of_credit" and event.expires:
        letters_of_credit.review(world, account, held)


def decide_releases(world: DcusaWorld, account: DcusaAccount, measure: Measure) -> None:
    """3.8, 3.11, 6.1: approved whole or not at all."""

    def grant(held: Instrument, amount: Decimal, free: Decimal) -> Decimal | str:
        if amount > free:
            return f"only {free} of {held.name} is held"
        position = measure(world, account)
        left = lodging.cover_left(world, account, held, amount)
        after = replace(position, credit_limit=position.support.amount + left)
        obstacle = _obstacle_after_termination if account.cover == "terminated" else _obstacle
        return obstacle(world, account, after) or amount

    releases.decide(world, account, grant)


def _obstacle(world: DcusaWorld, account: DcusaAccount, after: Position) -> str | None:
    if account.breach is not None:
        return "the user is in breach or Cover Default (3.8)"
    if account.ledger.overdue:
        return "the user is in Payment Default (6.1)"
    # 3.8 allows the limit itself, but that would be a breach under 3.2.
    if after.reaches(after.ratio_limit):
        return f"the ratio would not stay below its limit of {cents(after.ratio_limit)}% (3.8)"
    return None


def _obstacle_after_termination(
    world: DcusaWorld, account: DcusaAccount, after: Position
) -> str | None:
    """3.11: once everything is finally paid, interest and charges not yet billed included."""
    if owed := account.ledger.unpaid + charges.charges_owed(world, account):
        return f"{owed} is still owed (3.11)"
    own = after.own(account)
    unbilled = own.fifteen_days_scaled - account.ledger.prepayment * own.days
    if unbilled > after.credit_limit * own.days:
        amount = cents_up(unbilled / own.days)
        return f"what remained would not cover {amount} of charges that are not yet billed (3.11)"
    return None


def releases_due(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    """3.9, 6.1: the operator has two Working Days."""
    for name, approved in account.returns.items():
        day = world.calendar.after(approved, world.terms(account).release_days)
        yield world.calendar.end_of(day), "release_due", name
