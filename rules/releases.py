"""Requests for the release of collateral. Each rulebook says how much may go."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any, TypeAlias

from . import lodging
from .account import Account, Deadline
from .collateral import Instrument, Request
from .events import CollateralReleased, Event, ReleaseRequested
from .money import ZERO
from .world import AnyWorld, CannotApply, Decision, Draw, Missing

Grant: TypeAlias = Callable[[Instrument, Decimal, Decimal], Decimal | str]
"""Given an instrument, what is asked and what is free of it: an amount, or why nothing goes."""


def request(world: AnyWorld, account: Account, event: ReleaseRequested) -> None:
    """It is decided when the user is judged, so after the instant's other events and a cure."""
    held = lodging.instrument(account, event.collateral)
    account.requests.append(Request(event.id, held.name, event.amount, world.decides_at(event.id)))


def decide(world: AnyWorld, account: Account, grant: Grant) -> None:
    """A request that came late gets only what it would get both on its date and now."""
    for asked in list(account.requests):
        held = account.collateral[asked.instrument]
        if asked.decided_at <= world.now:
            account.requests.remove(asked)
            decision = partial(_decision, world, account, asked, grant)
            _answer(world, account, asked, world.decide(account, asked.event, decision))
        elif asked.grantable is None:
            answer = _assess(world, account, held, asked.amount, grant)
            refused = isinstance(answer, str)
            asked.grantable, asked.refusal = (ZERO, answer) if refused else (answer, None)


def _assess(
    world: AnyWorld, account: Account, held: Instrument, amount: Decimal, grant: Grant
) -> Decimal | str:
    # In history, the office has released it already.
    if (excess := account.ledger.over_refunded) and world.now >= world.cut_over:
        return f"{excess} more was refunded than was prepaid"
    return grant(
        held, amount, lodging.unpromised(world, account.user, held.kind, held.name, held.held)
    )


def _decision(world: AnyWorld, account: Account, asked: Request, grant: Grant) -> Decision:
    held = account.collateral[asked.instrument]
    answer = _assess(world, account, held, asked.grantable or asked.amount, grant)
    if isinstance(answer, str):
        return Decision(refusal=answer)
    if asked.refusal:
        return Decision(refusal=f"on the date of the request, {asked.refusal}")
    draw = Draw(user=account.user, source=held.kind, name=held.name, amount=answer)
    return Decision(draws=(draw,))


def _answer(world: AnyWorld, account: Account, asked: Request, decision: Decision) -> None:
    held = account.collateral[asked.instrument]
    facts = {"instrument": held.name, "requested": str(asked.amount)}
    if not decision.draws:
        account.require("release_refused", asked.event, facts | {"reason": decision.refusal or ""})
        if asked.returned_by:
            reason = f"{held.name} was returned, but its release was refused: {decision.refusal}"
            account.exceptions.append((asked.returned_by, reason))
        return
    granted = decision.draws[0].amount
    if granted > held.held:
        reason = f"{granted} of {held.name} was released, but it now shows only {held.held}"
        account.exceptions.append((asked.event, reason))
    held.releasing += min(granted, held.held)
    if held.name not in account.returns:
        account.returns[held.name], held.requested_by = world.today, asked.event
    account.require("release_approved", asked.event, facts | {"granted": str(granted)})
    if asked.returned_by:
        _hand_back(account, held)


def return_collateral(world: AnyWorld, account: Account, event: CollateralReleased) -> None:
    held = lodging.instrument(account, event.collateral)
    undecided = [r for r in account.requests if r.instrument == held.name and not r.returned_by]
    if held.name in account.returns:
        _hand_back(account, held)
    elif undecided:
        # The request is of this instant, or both were recorded late.
        undecided[-1].returned_by = event.id
    else:
        # As for disputes, a repeat must not wait for the next release.
        raise (CannotApply if held.returned else Missing)(f"no release of {held.name} is approved")


def _hand_back(account: Account, held: Instrument) -> None:
    del account.returns[held.name]
    held.amount, held.releasing, held.returned = held.held, ZERO, True


def deadlines(account: Account) -> Iterator[Deadline]:
    for asked in account.requests:
        yield asked.decided_at, "release_decision", asked.instrument


HANDLERS: dict[type[Event], Callable[[Any, Any, Any], None]] = {
    CollateralReleased: return_collateral
}
