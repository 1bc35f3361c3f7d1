"""Interest and fees of one default. Once it is cured, a late event can only lower them."""

from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from ..schedules import Instant
from .account import Account
from .interest import Interest
from .money import ZERO
from .world import A, AnyWorld, P, Test, World


class Charges(Struct, array_like=True, gc=False):
    interest_before: str | None = None
    """The account's exact interest when this default's began to run."""
    fee: Decimal = ZERO


def run_interest(
    world: AnyWorld, account: Account, charges: Charges, amount: Decimal, rate: Decimal, basis: int
) -> None:
    account.interest = account.interest or Interest()
    if charges.interest_before is None:
        charges.interest_before = str(account.interest.exact(world.today))
    account.interest.run(world.today, amount, rate, basis)


def _interest(world: AnyWorld, account: Account, charges: Charges) -> Fraction:
    if account.interest is None or charges.interest_before is None:
        return Fraction(0)
    return account.interest.exact(world.today) - Fraction(charges.interest_before)


def cured(
    world: World[P, A], account: A, since: Instant, charges: Charges, cures: Test[P, A]
) -> bool:
    """Whether the default ends now. If so, it costs no more than it did when first cured."""

    def facts() -> dict[str, str]:
        return {"interest": str(_interest(world, account, charges)), "fee": str(charges.fee)}

    if not world.cured(account, since, cures, facts):
        return False
    then = world.cure_facts(account)
    if account.interest:
        account.interest.stop(world.today)
    if then:
        excess = _interest(world, account, charges) - Fraction(then["interest"])
        if account.interest and excess > 0:
            account.interest.forgo(excess)
        fee = min(charges.fee, Decimal(then["fee"]))
        account.fees -= charges.fee - fee
        charges.fee = fee
    return True
