"""Section 6: unpaid invoices, realisation of collateral, and mutualisation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ...schedules import Instant
from .. import allocation, common, recovery, timing
from ..account import Deadline
from ..collateral import counted
from ..ledger import Claim, total
from ..money import CENT, ZERO, apportion
from ..world import Decision, Draw
from . import requirement
from .account import AgcsAccount, AgcsWorld
from .events import RealisationOrdered

_KINDS = "cash", "bank_guarantee"


def due_date(world: AgcsWorld, claim: Claim) -> Deadline:
    return world.calendar.end_of(world.calendar.on_or_after(claim.due)), "due_date", claim.subject


def week_ends(world: AgcsWorld, account: AgcsAccount, subject: str) -> Instant | None:
    """6.1: a reminder, and one week's grace from it."""
    reminder = account.notice("payment_reminder", subject)
    served = reminder.served_at if reminder else None
    days = world.terms(account).payment_grace_days
    return None if served is None else world.calendar.same_time_after(served, days)


def weeks_running(world: AgcsWorld, account: AgcsAccount) -> Iterator[Deadline]:
    for notice in account.notices.values():
        if notice.kind == "payment_reminder" and notice.id is not None:
            ends = week_ends(world, account, notice.subject)
            if ends is not None:
                yield ends, "payment_grace", notice.subject


def end_week(world: AgcsWorld, account: AgcsAccount, subject: str) -> None:
    account.realisable[subject] = world.now
    account.drop("payment_reminder", subject=subject)


def _realisable(account: AgcsAccount) -> list[Claim]:
    return [claim for claim in account.ledger.overdue if claim.subject in account.realisable]


def judge(world: AgcsWorld, account: AgcsAccount) -> None:
    for paid in timing.stop_chasing_what_is_paid(account, "payment_reminder"):
        account.realisable.pop(paid, None)
    state = (
        "realisable" if account.realisable else "overdue" if account.ledger.overdue else "current"
    )
    if account.payment != state:
        world.move(account, "payment", state)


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
        for draw in draws:
            world.log_draw(draw, order, "6.1(a)" if name == account.user else "6.1(b)")
            recovery.take_collateral(users[name], order, draw)
        users[name].drawn_on = True
        recovery.tell(users[name], order, draws)

    for name, draws in by_user.items():
        if name != account.user:
            account.borne[name] = account.borne.get(name, ZERO) + recovery.drawn(draws)
    _credit(world, account, decision, users)


def _credit(
    world: AgcsWorld, account: AgcsAccount, decision: Decision, users: dict[str, AgcsAccount]
) -> None:
    """A correction can show a draw too large. Those who bore a share are owed theirs first."""
    ledger, named = account.ledger, set(decision.invoices)
    claims = (c for c in ledger.claims() if c.invoice in named or c.subject in account.realisable)
    spare = ledger.recover(recovery.drawn(decision.draws), claims, None)
    owed_back = min(spare, sum(account.borne.values(), ZERO))
    for name, share in apportion(owed_back, account.borne).items():
        allocation.owe(users[name], share)
        account.borne[name] -= share
    ledger.receive(spare - owed_back, None, world.now, cash=True)


def _decide(world: AgcsWorld, account: AgcsAccount) -> Decision:
    if not account.registered:
        return Decision(refusal=f"user {account.user} was not registered")
    claims = _realisable(account)
    if not claims:
        return Decision(refusal="no invoice was unpaid a week after its reminder (6.1)")
    invoices = recovery.invoices_of(claims)
    need = total(claims) - recovery.recovered_later(world, account, invoices)
    if need <= 0:
        return Decision(refusal=recovery.ALREADY)
    # 6.1(a), 6.2: the defaulter's own cash, then its guarantees.
    draws = recovery.plan(need, recovery.instruments(world, account, *_KINDS))
    draws += _mutualise(world, account, need - recovery.drawn(draws))
    if draws:
        return Decision(draws=tuple(draws), invoices=invoices)
    return Decision(refusal="there was no collateral (6.1)")


def _mutualise(world: AgcsWorld, defaulter: AgcsAccount, need: Decimal) -> Sequence[Draw]:
    """6.1(b): the others' base collateral, in proportion, up to EUR 10 million in all."""
    others = {u.user: u for u in world.everyone() if u.registered and u is not defaulter}
    furnished = {name: _base_furnished(world, user) for name, user in others.items()}
    orders = (decision for user, decision in world.promised() if user == defaulter.user)
    later = recovery.drawn(d for order in orders for d in order.draws if d.user != defaulter.user)
    room = world.parameters.mutualisation_cap - sum(defaulter.borne.values(), later)
    shared = max(min(need, room, sum(furnished.values(), ZERO)), ZERO)
    return [
        draw
        for name, share in apportion(shared, furnished).items()
        for draw in recovery.plan(share, recovery.instruments(world, others[name], *_KINDS))
    ]


def _base_furnished(world: AgcsWorld, account: AgcsAccount) -> Decimal:
    cover = counted(account.collateral, world.today) - common.promised_cover(world, account)
    base = account.requirement.base if account.requirement else ZERO
    return min(base, cover) // CENT * CENT
