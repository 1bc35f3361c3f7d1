"""1.2, 3.8 to 3.11 and 6: lodging, renewing and releasing collateral."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from ...schedules import add_months
from .. import common, timing
from ..account import Deadline
from ..collateral import Instrument
from ..events import CollateralAmended, CollateralReleased, ReleaseRequested
from ..money import PERCENT, cents
from ..ratings import at_least
from ..world import CannotApply
from .account import DcusaAccount, DcusaWorld, Renewal
from .events import CoverLodged
from .ratio import Position


def lodge(world: DcusaWorld, account: DcusaAccount, event: CoverLodged) -> None:
    if event.replaces:
        common.instrument(account, event.replaces)
    held = common.lodge(account, event, event.kind)
    if event.effectiveness is not None:
        # 1.2(d): other collateral counts at its rating.
        held.effectiveness = event.effectiveness
    if event.kind != "letter_of_credit":
        return
    held.replaces = event.replaces
    held.ineligible = _ineligible(world, account, event)
    if not held.ineligible and held.expires is not None:
        account.renewals[held.name] = Renewal(held.expires)


def _ineligible(world: DcusaWorld, account: DcusaAccount, event: CoverLodged) -> str | None:
    terms = world.terms(account)
    months, minimum = terms.letter_of_credit_months, terms.bank_minimum_rating
    # 1.2(a): an initial period of not less than six months.
    if event.expires and event.expires.toordinal() < add_months(world.today, months):
        return f"it was first lodged for under {months} months (1.2(a))"
    # 10.1: a bank rated single A, or one that the operator approves.
    if event.bank_rating and not event.bank_approved and not at_least(event.bank_rating, minimum):
        return f"its bank is rated {event.bank_rating}, below {minimum}, and not approved (10.1)"
    return None


def amend(world: DcusaWorld, account: DcusaAccount, event: CollateralAmended) -> None:
    """3.10: only an extension of six months or more is a renewal."""
    held = common.instrument(account, event.collateral)
    if held.kind != "other" and event.effectiveness not in (None, 100):
        raise CannotApply("only collateral of kind 'other' is rated (1.2(d))")
    common.amend_collateral(world, account, event)
    if held.kind != "letter_of_credit" or held.ineligible or held.expires is None:
        return
    # A letter that was lodged with no expiry has its first now.
    renewal = account.renewals.setdefault(held.name, Renewal(held.expires))
    if held.expires >= add_months(renewal.expires, world.terms(account).letter_of_credit_months):
        account.drop("renewal", subject=held.name)
        account.renewals[held.name] = Renewal(held.expires)
    else:
        renewal.expires = min(renewal.expires, held.expires)


def _replaced(account: DcusaAccount, old: Instrument) -> bool:
    """3.10: by an eligible letter that is still held, and will be there when the old has gone."""
    return any(
        new.replaces == old.name
        and not new.ineligible
        and new.held > 0
        and (new.expires is None or new.expires > (old.expires or 0))
        for new in account.collateral.values()
    )


def _outstanding(world: DcusaWorld, account: DcusaAccount, name: str) -> bool:
    held = account.collateral[name]
    live = held.expires is None or held.expires >= world.today
    return live and held.held > 0 and account.cover != "terminated" and not _replaced(account, held)


def drop_moot_renewals(world: DcusaWorld, account: DcusaAccount) -> None:
    for name in account.renewals:
        if not _outstanding(world, account, name):
            account.drop("renewal", subject=name)


def renewals(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    """3.10: ten Working Days before the original expiry."""
    for name, renewal in account.renewals.items():
        if not renewal.chased and _outstanding(world, account, name):
            day = world.calendar.before(renewal.expires, world.terms(account).renewal_days)
            yield timing.morning(world, account, day), "renewal", name


def request_release(
    world: DcusaWorld, account: DcusaAccount, event: ReleaseRequested, position: Position
) -> None:
    """3.8, 3.11, 6.1: approved whole or not at all."""

    def grant(held: Instrument, free: Decimal) -> Decimal | str:
        if event.amount > free:
            return f"only {free} of {held.name} is held"
        return _obstacle(world, account, held, event.amount, position) or event.amount

    common.answer_release(world, account, event, grant)
    if event.collateral in account.returns:
        account.release_requests.setdefault(event.collateral, event.id)


def _obstacle(
    world: DcusaWorld, account: DcusaAccount, held: Instrument, amount: Decimal, position: Position
) -> str | None:
    if account.cover == "terminated":
        # 3.11: once everything is paid, interest included.
        owed = account.ledger.unpaid + common.charges_owed(world, account)
        return f"{owed} is still owed (3.11)" if owed else None
    if account.breach is not None:
        return "the user is in breach or Cover Default (3.8)"
    if account.ledger.overdue:
        return "the user is in Payment Default (6.1)"
    lost = common.promised_cover(world, account)
    if not held.why_not(world.today, account.collateral):
        lost += amount * held.effectiveness * PERCENT
    after = replace(position, credit_limit=position.credit_limit - lost)
    # 3.8 allows the limit itself, but that would be a breach under 3.2.
    if after.reaches(after.ratio_limit):
        return f"the ratio would not stay below its limit of {cents(after.ratio_limit)}% (3.8)"
    return None


def releases_due(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    """3.9, 6.1: the operator has two Working Days."""
    for name, approved in account.returns.items():
        day = world.calendar.after(approved, world.terms(account).release_days)
        yield world.calendar.end_of(day), "release_due", name


def return_collateral(world: DcusaWorld, account: DcusaAccount, event: CollateralReleased) -> None:
    common.return_collateral(world, account, event)
    del account.release_requests[event.collateral]
