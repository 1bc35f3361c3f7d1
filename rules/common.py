"""What events do to an account under every rulebook."""

from collections.abc import Callable
from typing import Any

from . import charges, lodging
from . import events as ev
from .account import Account
from .world import AnyWorld, CannotApply


def nothing(world: AnyWorld, account: Account, event: ev.Event) -> None:
    """For events that rules read from the book's history; the user is still judged afresh."""


def register(world: AnyWorld, account: Account, event: ev.UserRegistered) -> None:
    account.registered = True
    account.name = event.name or account.name
    account.email = event.email or account.email


def place_hold(world: AnyWorld, account: Account, event: ev.HoldPlaced) -> None:
    account.hold = event.reason or "no reason given"


def lift_hold(world: AnyWorld, account: Account, event: ev.HoldLifted) -> None:
    if account.hold is None:
        raise CannotApply("no hold stands")
    account.hold = None


def agree_term(world: AnyWorld, account: Account, event: ev.ParameterSet) -> None:
    if event.user is not None:
        account.terms[event.name] = event.value


HANDLERS: dict[type[ev.Event], Callable[[Any, Any, Any], None]] = {
    ev.UserRegistered: register,
    ev.AccountRegistered: nothing,
    ev.CollateralAmended: lodging.amend_collateral,
    ev.ChargesSettled: charges.settle_charges,
    ev.HoldPlaced: place_hold,
    ev.HoldLifted: lift_hold,
    ev.BaseRateSet: nothing,
    ev.CalendarChanged: nothing,
    ev.ParameterSet: agree_term,
}
