"""What events do to an account under every rulebook."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from . import events as ev
from .account import Account
from .collateral import Instrument
from .money import PERCENT, ZERO
from .world import AnyWorld, CannotApply, Decision, Draw, Missing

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


def amend_collateral(world: AnyWorld, account: Account, event: ev.CollateralAmended) -> None:
    held = instrument(account, event.collateral)
    if event.amount is not None:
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


def promised_cover(world: AnyWorld, account: Account) -> Decimal:
    """Collateral that counts now, but that later-dated decisions have already given up."""
    lost = ZERO
    for held in account.collateral.values():
        if not held.why_not(world.today, account.collateral):
            free = unpromised(world, account.user, held.kind, held.name, held.held)
            lost += (held.held - free) * held.effectiveness * PERCENT
    return lost


def answer_release(
    world: AnyWorld,
    account: Account,
    event: ev.ReleaseRequested,
    grant: Callable[[Instrument, Decimal], Decimal | str],
) -> None:
    """`grant` gets the instrument and how much of it is free, and gives an amount or a refusal."""
    held = instrument(account, event.collateral)

    def decide() -> Decision:
        if excess := account.ledger.over_refunded:
            return Decision(refusal=f"{excess} more was refunded than was prepaid")
        answer = grant(held, unpromised(world, account.user, held.kind, held.name, held.held))
        if isinstance(answer, str):
            return Decision(refusal=answer)
        draw = Draw(user=account.user, source=held.kind, name=held.name, amount=answer)
        return Decision(draws=(draw,))

    decision = world.decide(account, event, decide)
    facts = {"instrument": held.name, "requested": str(event.amount)}
    if not decision.draws:
        account.require("release_refused", event.id, facts | {"reason": decision.refusal or ""})
        return
    granted = decision.draws[0].amount
    if granted > held.held:
        reason = f"{granted} of {held.name} was released, but it now shows only {held.held}"
        account.exceptions.append((event.id, reason))
    held.releasing += min(granted, held.held)
    account.returns.setdefault(held.name, world.today)
    account.require("release_approved", event.id, facts | {"granted": str(granted)})


def return_collateral(world: AnyWorld, account: Account, event: ev.CollateralReleased) -> None:
    held = instrument(account, event.collateral)
    if account.returns.pop(held.name, None) is None:
        # As for disputes, a repeat must not wait for the next release.
        raise (CannotApply if held.returned else Missing)(f"no release of {held.name} is approved")
    held.amount, held.releasing, held.returned = held.held, ZERO, True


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
    ev.CollateralReleased: return_collateral,
    ev.ChargesSettled: settle_charges,
    ev.HoldPlaced: place_hold,
    ev.HoldLifted: lift_hold,
    ev.BaseRateSet: nothing,
    ev.CalendarChanged: nothing,
    ev.ParameterSet: agree_term,
}
