"""What events do to an account under every rulebook."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from . import events as ev
from .account import Account
from .collateral import Instrument, counted
from .money import ZERO
from .world import AnyWorld, CannotApply, Missing

NO_BASE_RATE = "no base rate was known, so interest ran at the margin alone; record a base_rate.set"


def nothing(world: AnyWorld, account: Account, event: ev.Event) -> None:
    """For events that rules read from the book's history; the user is still judged afresh."""


def register(world: AnyWorld, account: Account, event: ev.UserRegistered) -> None:
    account.registered = True
    account.name = event.name or account.name
    account.email = event.email or account.email


def instrument(account: Account, name: str) -> Instrument:
    held = account.collateral.get(name)
    if held is None:
        raise Missing(f"collateral {name} is unknown")
    return held


def lodge(account: Account, event: ev.CollateralLodged, kind: str) -> Instrument:
    if event.collateral in account.collateral:
        raise CannotApply(
            f"collateral {event.collateral} was lodged already; amend it, or use a new name"
        )
    expires = event.expires.toordinal() if event.expires else None
    held = Instrument(event.collateral, event.id, kind, event.amount, expires)
    account.collateral[held.name] = held
    return held


def rule_on(world: AnyWorld, account: Account, held: Instrument, fault: str | None) -> None:
    """Says whether an instrument is eligible. The user is told if it is not, and why."""
    if fault is None:
        account.drop("collateral_ineligible", subject=held.name)
    elif fault != held.ineligible and world.revision > 1:
        facts = {"instrument": held.name, "amount": str(held.held), "reason": fault}
        account.require("collateral_ineligible", held.name, facts)
    held.ineligible = fault


def amend_collateral(world: AnyWorld, account: Account, event: ev.CollateralAmended) -> None:
    held = instrument(account, event.collateral)
    if event.amount is not None:
        if event.amount == held.held and world.revision > 1:
            # It carries out the release that was approved, which must not come off again.
            held.releasing = ZERO
        held.amount = event.amount
    if event.expires is not None:
        held.expires = event.expires.toordinal()
    if event.effectiveness is not None:
        held.effectiveness = event.effectiveness


def unpromised(
    world: AnyWorld, user: str, source: str, name: str | None, amount: Decimal
) -> Decimal:
    """What a source has left once later-dated decisions have had their share."""
    for _, decision in world.promised():
        for draw in decision.draws:
            if (draw.user, draw.source, draw.name) == (user, source, name):
                amount -= draw.amount
    return max(amount, ZERO)


def cover_left(
    world: AnyWorld, account: Account, less: Instrument | None = None, amount: Decimal = ZERO
) -> Decimal:
    """What counts without what later-dated decisions gave up, and so much of one instrument."""
    left: dict[str, Instrument] = {}
    for name, held in account.collateral.items():
        free = unpromised(world, account.user, held.kind, name, held.held)
        left[name] = replace(held, amount=free, releasing=amount if held is less else ZERO)
    return counted(left, world.today)


def settle_charges(world: AnyWorld, account: Account, event: ev.ChargesSettled) -> None:
    account.charges_settled += event.amount


def place_hold(world: AnyWorld, account: Account, event: ev.HoldPlaced) -> None:
    account.hold = event.reason or "no reason given"


def lift_hold(world: AnyWorld, account: Account, event: ev.HoldLifted) -> None:
    if account.hold is None:
        raise CannotApply("no hold stands")
    account.hold = None


def agree_term(world: AnyWorld, account: Account, event: ev.ParameterSet) -> None:
    if event.user is not None:
        account.terms[event.name] = event.value


def accrued_interest(world: AnyWorld, account: Account) -> Decimal:
    if account.interest is None:
        return ZERO
    # A day has ended at its 23:59:59.
    return account.interest.total(world.calendar.day_of(world.now + 1))


def charges_owed(world: AnyWorld, account: Account) -> Decimal:
    charged = account.charges_brought_forward + accrued_interest(world, account) + account.fees
    return max(charged - account.charges_settled, ZERO)


HANDLERS: dict[type[ev.Event], Callable[[Any, Any, Any], None]] = {
    ev.UserRegistered: register,
    ev.AccountRegistered: nothing,
    ev.CollateralAmended: amend_collateral,
    ev.ChargesSettled: settle_charges,
    ev.HoldPlaced: place_hold,
    ev.HoldLifted: lift_hold,
    ev.BaseRateSet: nothing,
    ev.CalendarChanged: nothing,
    ev.ParameterSet: agree_term,
}
