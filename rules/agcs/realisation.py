"""6.1 and 6.2: realisation of collateral, mutualisation, and repayment of those who bore it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from .. import allocation, lodging, recovery
from ..claims import Claim, total
from ..collateral import counted
from ..money import CENT, ZERO, apportion
from ..world import Decision, Draw
from . import margin_call, requirement
from .account import AgcsAccount, AgcsWorld
from .events import RealisationOrdered

_KINDS = "cash", "bank_guarantee"
_SHARES = "(mutualised shares)"
"""Stands among the invoices that an order was for."""


def _realisable(world: AgcsWorld, account: AgcsAccount) -> list[Claim]:
    if world.now < world.cut_over:
        return list(account.ledger.overdue)
    return [claim for claim in account.ledger.overdue if claim.subject in account.realisable]


def realise(world: AgcsWorld, account: AgcsAccount, order: RealisationOrdered) -> None:
    users = {user.user: user for user in world.everyone()}
    for user in users.values():
        if user.registered:
            requirement.refresh(world, user)
    decision = world.decide(account, order, lambda: _decide(world, account))
    if not decision.draws:
        account.exceptions.append((order.id, f"the order drew nothing: {decision.refusal}"))
        return
    by_user: dict[str, list[Draw]] = defaultdict(list)
    for draw in decision.draws:
        by_user[draw.user].append(draw)
    for name, draws in by_user.items():
        _draw(world, users[name], order, draws)
    shares = {name: recovery.drawn(d) for name, d in by_user.items() if name != account.user}
    _credit(world, account, decision, shares, users)


def _draw(
    world: AgcsWorld, user: AgcsAccount, order: RealisationOrdered, draws: list[Draw]
) -> None:
    own, before = user.user == order.user, counted(user.collateral, world.today)
    for draw in draws:
        clause = "5.2(b)" if draw.source == "payables" else "6.1(a)" if own else "6.1(b)"
        world.log_draw(draw, order, clause)
        recovery.take(user, order, draw)
    if any(draw.source != "payables" for draw in draws):
        lost = before - counted(user.collateral, world.today)
        margin_call.draw_on(world, user, order.id, ZERO if own else lost)
    recovery.tell(user, order, draws)
    if notice := user.notice("draw", order.id):
        notice.facts["drawn_for"] = "own" if own else "another"


def _credit(
    world: AgcsWorld,
    account: AgcsAccount,
    decision: Decision,
    shares: dict[str, Decimal],
    users: dict[str, AgcsAccount],
) -> None:
    """A correction can show a draw too large. Those who bore this one are owed theirs first."""
    ledger, named = account.ledger, set(decision.invoices)
    # Revision 1 also met what was not yet due.
    owed = ledger.overdue if world.revision > 1 else ledger.claims()
    claims = (c for c in owed if c.invoice in named or c.subject in account.realisable)
    spare = ledger.recover(recovery.drawn(decision.draws), claims)
    needless = apportion(min(spare, sum(shares.values(), ZERO)), shares)
    borne = account.borne if world.revision > 1 else account.borne_for_good
    for name, share in shares.items():
        back = needless.get(name, ZERO)
        allocation.owe(users[name], back)
        spare -= back
        if share > back:
            borne[name] = borne.get(name, ZERO) + share - back
    ledger.mutualised = sum(account.borne.values(), ZERO)
    if _SHARES in named:
        repaid = min(spare, ledger.mutualised)
        ledger.mutualised -= repaid
        spare -= repaid
    ledger.receive(spare, None, world.now, cash=True)
    _pass_on(account, users.values())


def repaying(handler: Callable[[Any, Any, Any], object]) -> Callable[[Any, Any, Any], None]:
    """For an event that can bring money, which the ledger may put towards the shares."""

    def handle(world: AgcsWorld, account: AgcsAccount, event: Any) -> None:
        handler(world, account, event)
        if account.borne:
            _pass_on(account, world.circle(account))

    return handle


def _pass_on(account: AgcsAccount, users: Iterable[AgcsAccount]) -> None:
    """What the defaulter has repaid is owed to those who bore it, pro rata."""
    borne = account.borne
    if repaid := sum(borne.values(), ZERO) - account.ledger.mutualised:
        shares = apportion(repaid, borne)
        for user in users:
            if share := shares.get(user.user):
                allocation.owe(user, share)
                borne[user.user] -= share
        account.borne = {name: left for name, left in borne.items() if left}


def _decide(world: AgcsWorld, account: AgcsAccount) -> Decision:
    if not account.registered:
        return Decision(refusal=f"user {account.user} was not registered")
    claims, shares = _realisable(world, account), account.ledger.mutualised
    if not claims and not shares:
        return Decision(refusal="no invoice was unpaid a week after its reminder (6.1)")
    invoices = recovery.invoices_of(claims)
    unpaid = max(total(claims) - recovery.recovered_later(world, account, invoices), ZERO)
    invoices += (_SHARES,) if shares else ()
    need = total(claims) + shares - recovery.recovered_later(world, account, invoices)
    if need <= 0 and not unpaid:
        return Decision(refusal=recovery.ALREADY)
    draws = recovery.plan(max(need, unpaid), _own_sources(world, account))
    # The others bear invoices, and never each other's shares.
    draws += _mutualise(world, account, unpaid - recovery.drawn(draws))
    if draws:
        return Decision(draws=tuple(draws), invoices=invoices)
    return Decision(refusal="there was no collateral (6.1)")


def _own_sources(world: AgcsWorld, account: AgcsAccount) -> Iterator[Draw]:
    """6.1(a), 6.2, 5.2(b): its cash, its guarantees, then what the operator owes it."""
    yield from recovery.instruments(world, account, *_KINDS)
    yield recovery.source(world, account.user, "payables", None, account.payables)


def _mutualise(world: AgcsWorld, defaulter: AgcsAccount, need: Decimal) -> Sequence[Draw]:
    """6.1(b): the others' base collateral, in proportion, up to EUR 10 million in all."""
    borne: dict[str, Decimal] = defaultdict(Decimal, defaulter.borne)
    for name, amount in defaulter.borne_for_good.items():
        borne[name] += amount
    for user, later in world.promised():
        for draw in later.draws:
            if user == defaulter.user != draw.user:
                borne[draw.user] += draw.amount
    room = world.parameters.mutualisation_cap - sum(borne.values(), ZERO)
    others = {u.user: u for u in world.everyone() if u.registered and u is not defaulter}
    furnished = {name: _base_furnished(world, user, borne[name]) for name, user in others.items()}
    shared = max(min(need, room, sum(furnished.values(), ZERO)), ZERO)
    return [
        draw
        for name, share in apportion(shared, furnished).items()
        for draw in recovery.plan(share, recovery.instruments(world, others[name], *_KINDS))
    ]


def _base_furnished(world: AgcsWorld, account: AgcsAccount, borne: Decimal) -> Decimal:
    """A user bears at most its base for one defaulter, however many orders there are."""
    base = account.requirement.base if account.requirement else ZERO
    return max(min(base - borne, lodging.cover_left(world, account)), ZERO) // CENT * CENT
