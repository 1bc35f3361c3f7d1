"""Which guarantees count, and how a provider's entitlement is shared among them."""

from decimal import Decimal
from typing import cast

from msgspec import Struct

from ..dcusa import guarantees, rav
from ..dcusa.account import DcusaAccount, DcusaWorld, Guarantee
from ..dcusa.allowance import Allowance, allowance
from ..dcusa.guarantees import Support
from ..ratings import at_least, lowest
from .events import GroupGuaranteeLodged, SovereignRatingSet
from .parameters import UncParameters


def lodge(world: DcusaWorld, account: DcusaAccount, event: GroupGuaranteeLodged) -> None:
    guarantee = guarantees.lodge(world, account, event)
    guarantee.additional = event.mode == "additional"
    guarantee.country = event.country
    guarantee.legal_opinion = event.legal_opinion
    guarantee.enforceable = event.enforceable


def ineligible(world: DcusaWorld, account: DcusaAccount, guarantee: Guarantee) -> str | None:
    """The proposal's four conditions, in its order."""
    terms = cast(UncParameters, world.parameters)
    country, abroad = guarantee.country, guarantee.country != "GB"
    # Conditions 1 and 2: enforceable in the UK, by a provider that gives what is asked of it.
    if not guarantee.enforceable:
        return "it is not unconditional and enforceable in the UK (0112 conditions 1 and 2)"
    if abroad and not guarantee.legal_opinion:
        return f"a provider in {country} needs a legal opinion (0112 condition 1)"
    # Condition 3: a country rated A2 or better. GB passes unless a rating says otherwise.
    sovereign, minimum = _sovereign_rating(world, country), terms.sovereign_minimum_rating
    if (abroad or sovereign) and not at_least(sovereign, minimum):
        rated = f"is rated {sovereign}" if sovereign else "has no rating on file"
        return f"{country} {rated}, and needs {minimum} or better (0112 condition 3)"
    # Condition 4: a provider rated Ba3 or better.
    rating = lowest(guarantees.provider_of(world, account, guarantee).ratings)
    if not at_least(rating, minimum := terms.guarantor_minimum_rating):
        rated = f"is rated {rating}" if rating else "has no rating on file"
        return f"{guarantee.provider} {rated}, and needs {minimum} or better (0112 condition 4)"
    return None


def _sovereign_rating(world: DcusaWorld, country: str) -> str | None:
    ratings: dict[str, str] = {}
    for event in world.history(SovereignRatingSet):
        if event.country == country:
            event.file_in(ratings)
    return lowest(ratings)


def _counting(world: DcusaWorld, account: DcusaAccount) -> Guarantee | None:
    guarantee = guarantees.standing(account, world.today)
    return None if guarantee is None or ineligible(world, account, guarantee) else guarantee


class _Shares(Struct):
    entitlement: Allowance
    grants: dict[str, Decimal]
    left: Decimal
    pool: list[DcusaAccount]


def _shares(world: DcusaWorld, provider: DcusaAccount) -> _Shares:
    key = "shares", provider.user
    if key not in world.memo:
        world.memo[key] = _share_out(world, provider)
    return world.memo[key]


def _share_out(world: DcusaWorld, provider: DcusaAccount) -> _Shares:
    """A provider's guarantees together never exceed its entitlement."""
    named = guarantees.guaranteed(world, provider).get(provider.user, [])
    users = [(g, user) for user in named if (g := _counting(world, user))]
    # A new RAV reaches users one by one, as each is told. None may lose by it before then.
    values = [rav.in_force(world, party) for party in (provider, *(user for _, user in users))]
    entitlement = allowance(
        world, provider, max((v for v in values if v is not None), default=None)
    )
    shares = _Shares(entitlement, {}, entitlement.amount, [])
    for guarantee, user in sorted(users, key=lambda pair: (pair[0].lodged_at, pair[0].event)):
        if guarantee.amount is None:
            shares.pool.append(user)
        else:
            shares.grants[user.user] = min(guarantee.amount, shares.left)
            shares.left -= shares.grants[user.user]
    # A provider that is a user keeps what is left, unless another's allowance replaces its own.
    own = _counting(world, provider)
    if provider.registered and (own is None or own.additional):
        shares.pool.append(provider)
    return shares


def support(world: DcusaWorld, account: DcusaAccount) -> Support:
    guarantee = _counting(world, account) if account.guarantees else None
    if guarantee is None:
        return _own(world, account)
    shares = _shares(world, guarantees.provider_of(world, account, guarantee))
    if guarantee.amount is None:
        found = Support(shares.left, pool=shares.pool)
    elif guarantee.additional:
        found = _own(world, account)
        found.amount += shares.grants[account.user]
    else:
        found = Support(shares.grants[account.user])
    found.guarantee, found.provider = guarantee, shares.entitlement
    found.grants = list(shares.grants.items())
    return found


def _own(world: DcusaWorld, account: DcusaAccount) -> Support:
    if len(world.circle(account)) == 1:
        own = allowance(world, account, rav.in_force(world, account))
        return Support(own.amount, own)
    shares = _shares(world, account)
    grants = list(shares.grants.items())
    return Support(shares.left, shares.entitlement, pool=shares.pool, own_grants=grants)
