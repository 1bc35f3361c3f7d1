"""Lodging and amending collateral, and what of it is still free, under every rulebook."""

from decimal import Decimal

from msgspec.structs import replace

from . import events as ev
from .account import Account
from .collateral import Instrument, counted
from .money import ZERO
from .world import AnyWorld, CannotApply, Missing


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
