"""Interest and fees. Once a default is cured, a late event can only lower what it cost."""

from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from ..schedules import Instant
from .account import Account
from .events import ChargesSettled
from .interest import Interest
from .money import ZERO
from .world import A, AnyWorld, P, Test, World

NO_BASE_RATE = "no base rate was known, so interest ran at the margin alone; record a base_rate.set"


class Charges(Struct, array_like=True, gc=False):
    """Those of one default."""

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


def settle_charges(world: AnyWorld, account: Account, event: ChargesSettled) -> None:
    account.charges_settled += event.amount


def accrued_interest(world: AnyWorld, account: Account) -> Decimal:
    if account.interest is None:
        return ZERO
    # A day has ended at its 23:59:59.
    return account.interest.total(world.calendar.day_of(world.now + 1))


def charges_owed(world: AnyWorld, account: Account) -> Decimal:
    charged = account.charges_brought_forward + accrued_interest(world, account) + account.fees
    return max(charged - account.charges_settled, ZERO)


def meet_charges(world: AnyWorld, account: Account) -> None:
    """After termination, a prepayment also meets interest and fees."""
    if account.ledger.prepayment and world.revision > 1:
        met = min(account.ledger.prepayment, charges_owed(world, account))
        account.ledger.prepayment -= met
        account.charges_settled += met
