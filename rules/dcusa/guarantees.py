"""2.18, 2.19: credit support from a third party."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec import Struct

from ...schedules import Day, iso
from ..account import Deadline
from ..world import CannotApply, Missing
from . import rav
from .account import DcusaAccount, DcusaWorld, Guarantee
from .allowance import Allowance, allowance
from .events import GuaranteeEnded, GuaranteeLodged


class Support(Struct, gc=False):
    """Where a user's allowance comes from, and whose Value at Risk stands against it."""

    amount: Decimal
    own: Allowance | None = None
    guarantee: Guarantee | None = None
    provider: Allowance | None = None
    pool: Sequence[DcusaAccount] = ()
    """Empty where the user's Value at Risk is its own alone."""
    grants: Sequence[tuple[str, Decimal]] = ()
    """What the entitlement behind the pool or the guarantee has been granted to, by user."""
    own_grants: Sequence[tuple[str, Decimal]] = ()


def lodge(world: DcusaWorld, account: DcusaAccount, event: GuaranteeLodged) -> Guarantee:
    if event.guarantee in account.guarantees:
        raise CannotApply(f"guarantee {event.guarantee} was lodged already; use a new name")
    expires = event.expires.toordinal() if event.expires else None
    lodged = Guarantee(event.guarantee, event.id, event.provider, world.now, event.amount, expires)
    account.guarantees[lodged.name] = lodged
    return lodged


def end(world: DcusaWorld, account: DcusaAccount, event: GuaranteeEnded) -> None:
    if event.guarantee not in account.guarantees:
        raise Missing(f"guarantee {event.guarantee} is unknown")
    account.guarantees[event.guarantee].ended = True


def lapsed(guarantee: Guarantee, today: Day) -> str | None:
    if guarantee.ended:
        return "it has ended"
    if guarantee.expires is not None and today > guarantee.expires:
        return f"it expired at the end of {iso(guarantee.expires)}"
    return None


def standing(account: DcusaAccount, today: Day) -> Guarantee | None:
    """The newest guarantee stands, even if it lowers the allowance."""
    for guarantee in reversed(account.guarantees.values()):
        if not lapsed(guarantee, today):
            return guarantee
    return None


def guaranteed(world: DcusaWorld, account: DcusaAccount) -> dict[str, list[DcusaAccount]]:
    """For each provider in the account's circle, the users whose standing guarantee is from it."""
    circle = world.circle(account)
    key = "guaranteed", circle[0].user
    if key not in world.memo:
        found: dict[str, list[DcusaAccount]] = {}
        for member in circle:
            if guarantee := standing(member, world.today):
                found.setdefault(guarantee.provider, []).append(member)
        world.memo[key] = found
    return world.memo[key]


def provider_of(world: DcusaWorld, account: DcusaAccount, guarantee: Guarantee) -> DcusaAccount:
    key = "party", guarantee.provider
    if key not in world.memo:
        world.memo[key] = next(m for m in world.circle(account) if m.user == guarantee.provider)
    return world.memo[key]


def support(world: DcusaWorld, account: DcusaAccount) -> Support:
    value = rav.in_force(world, account) if account.rav_changes else account.rav
    guarantee = standing(account, world.today) if account.guarantees else None
    if guarantee is None:
        own = allowance(world, account, value)
        return Support(own.amount, own)
    # 2.18: the provider's allowance, capped at the guarantee's amount.
    theirs = allowance(world, provider_of(world, account, guarantee), value)
    amount = theirs.amount if guarantee.amount is None else min(theirs.amount, guarantee.amount)
    # 2.19: against the Value at Risk of every user that the provider guarantees.
    return Support(amount, None, guarantee, theirs, guaranteed(world, account)[guarantee.provider])


def expiries(world: DcusaWorld, account: DcusaAccount) -> Iterator[Deadline]:
    for guarantee in account.guarantees.values():
        if guarantee.expires is not None and not lapsed(guarantee, world.today):
            yield world.calendar.at(guarantee.expires + 1), "guarantee_expiry", guarantee.name
