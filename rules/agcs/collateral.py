"""Section 3 and 5.3: which collateral is eligible, and its release."""

from decimal import ROUND_FLOOR, Decimal

from ...schedules import add_months
from .. import charges, lodging, releases
from ..collateral import Instrument
from ..events import ReleaseRequested
from ..money import CENT
from . import requirement
from .account import AgcsAccount, AgcsWorld
from .events import CollateralPosted


def lodge(world: AgcsWorld, account: AgcsAccount, event: CollateralPosted) -> None:
    held = lodging.lodge(account, event, event.kind)
    lodging.rule_on(world, account, held, _ineligible(world, account, event))


def _ineligible(world: AgcsWorld, account: AgcsAccount, event: CollateralPosted) -> str | None:
    terms = world.terms(account)
    # 3.1(b), 3.2: in the EU or Switzerland.
    if event.country not in terms.eligible_countries.split():
        return f"{event.country} is outside the EU and Switzerland (3.1(b), 3.2)"
    if event.kind == "cash":
        return None
    # 3.1(b): an independent, rated bank, and two years to run.
    if event.cross_holding > terms.cross_holding_limit:
        limit = terms.cross_holding_limit
        return f"the cross-holding of {event.cross_holding}% is over {limit}% (3.1(b))"
    if not event.rated:
        return "the bank is unrated (3.1(b))"
    if event.expires and event.expires.toordinal() < add_months(
        world.today, terms.guarantee_months
    ):
        return f"under {terms.guarantee_months} months remained when it was lodged (3.1(b))"
    return None


def request_release(world: AgcsWorld, account: AgcsAccount, event: ReleaseRequested) -> None:
    releases.request(world, account, event)
    # 5.3(a): assess first.
    account.stale = True
    if world.revision == 1:
        # It decided before the user was judged.
        requirement.refresh(world, account)
        decide_releases(world, account)


def decide_releases(world: AgcsWorld, account: AgcsAccount) -> None:
    def grant(held: Instrument, asked: Decimal, free: Decimal) -> Decimal | str:
        amount = min(asked, free)
        if not amount:
            return f"nothing of {held.name} is held" if asked else "nothing was asked for"
        if account.cover == "terminated":
            return _obstacle_after_termination(world, account) or amount
        if account.call is not None:
            return "the user is under a margin call (5.3(b))"
        if account.ledger.overdue:
            return "the user has overdue invoices (6.1)"
        if shares := account.ledger.mutualised:
            return f"{shares} is still owed (6.1(b))"
        if not held.counts(world.today, account.collateral):
            return amount
        # 5.3(b): up to the excess.
        cover = lodging.cover_left(world, account)
        spare = ((cover - account.required) * 100 / held.effectiveness).quantize(CENT, ROUND_FLOOR)
        return min(amount, spare) if spare > 0 else "there is no excess cover (5.3(b))"

    releases.decide(world, account, grant)


def _obstacle_after_termination(world: AgcsWorld, account: AgcsAccount) -> str | None:
    """5.3(c): in full, once the user's last month has had its second clearing round."""
    if account.second_cleared < account.terminated_in:
        return "the month of termination has not had its second clearing (5.3(c))"
    owed = account.ledger.unpaid + account.ledger.mutualised + charges.charges_owed(world, account)
    return f"{owed} is still owed (5.3(c))" if owed else None
