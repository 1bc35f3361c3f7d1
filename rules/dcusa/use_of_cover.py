"""4.2 and 5.1: what an order draws, after a Payment Default or termination."""

from collections.abc import Iterator
from decimal import Decimal

from ...schedules import Day
from .. import charges, recovery
from ..events import RecoveryOrdered
from ..money import ZERO
from ..world import Decision, Draw
from . import guarantees
from .account import DcusaAccount, DcusaWorld, Guarantee

_CLAUSES = {
    "payables": "4.2(a)",
    "escrow": "4.2(b)",
    "cash": "4.2(b)",
    "letter_of_credit": "4.2(c)",
    "guarantee": "4.2(d)",
    "other": "4.2(e)",
}
_CHARGES = "(interest and fees)"
"""Stands among the invoices that an order was for."""


def _invoices(account: DcusaAccount) -> tuple[str, ...]:
    if account.cover == "terminated":
        return *recovery.invoices_of(account.ledger.claims()), _CHARGES
    return recovery.invoices_of(account.ledger.overdue)


def _recoverable(world: DcusaWorld, account: DcusaAccount) -> Decimal:
    """5.1: after termination all that is undisputed, due or not, and interest and fees."""
    owed = account.ledger.overdue_total
    if account.cover == "terminated":
        owed = account.ledger.undisputed + charges.charges_owed(world, account)
        # A prepayment of this same instant has yet to meet the charges.
        owed -= account.ledger.prepayment
    # Each invoice's notice asks this, so the invoices are listed only where they matter.
    if world.promised():
        owed -= recovery.recovered_later(world, account, _invoices(account))
    return max(owed, ZERO)


def _outstanding(account: DcusaAccount, today: Day) -> list[Guarantee]:
    """4.2(d): the guarantee that stands, then the others, oldest first."""
    standing = guarantees.standing(account, today)
    live = (g for g in account.guarantees.values() if not guarantees.lapsed(g, today))
    return sorted((g for g in live if g.enforceable), key=lambda g: g is not standing)


def recovery_plan(world: DcusaWorld, account: DcusaAccount) -> list[Draw]:
    need = _recoverable(world, account)

    def sources() -> Iterator[Draw]:
        """4.2(a) to (e), in that order."""
        yield recovery.source(world, account.user, "payables", None, account.payables)
        yield from recovery.instruments(world, account, "escrow", "cash", "letter_of_credit")
        for guarantee in _outstanding(account, world.today):
            name, cap = guarantee.name, guarantee.amount
            if cap is None:
                yield Draw(user=account.user, source="guarantee", name=name, amount=need)
            else:
                yield recovery.source(world, account.user, "guarantee", name, cap)
        yield from recovery.instruments(world, account, "other")

    return recovery.plan(need, sources())


def recover(world: DcusaWorld, account: DcusaAccount, order: RecoveryOrdered) -> None:
    def decide() -> Decision:
        need, invoices = _recoverable(world, account), _invoices(account)
        if not need:
            return Decision(refusal=_why_nothing(world, account, invoices))
        if draws := recovery_plan(world, account):
            return Decision(draws=tuple(draws), invoices=invoices)
        return Decision(refusal="there was no cover (4.2)")

    decision = world.decide(account, order, decide)
    if not decision.draws:
        account.exceptions.append((order.id, f"the order drew nothing: {decision.refusal}"))
        return
    terminated = account.cover == "terminated"
    for draw in decision.draws:
        world.log_draw(draw, order, "5.1" if terminated else _CLAUSES[draw.source])
        _take(account, order, draw)
    ledger = account.ledger
    claims = ledger.claims() if terminated else ledger.overdue
    # Revision 1 drew for disputed amounts too.
    disputes_at = world.now if terminated and world.revision == 1 else None
    spare = ledger.recover(recovery.drawn(decision.draws), claims, disputes_at)
    ledger.receive(spare, None, world.now, cash=True)
    recovery.tell(account, order, decision.draws)


def _why_nothing(world: DcusaWorld, account: DcusaAccount, invoices: tuple[str, ...]) -> str:
    if recovery.recovered_later(world, account, invoices):
        return recovery.ALREADY
    if account.cover == "terminated":
        return "nothing undisputed was owed (5.1)"
    return "nothing was overdue (4.1)"


def _take(account: DcusaAccount, order: RecoveryOrdered, draw: Draw) -> None:
    if draw.source != "guarantee":
        recovery.take(account, order, draw)
    elif (guarantee := account.guarantees.get(draw.name or "")) is None:
        recovery.less(account, order, draw, ZERO)
    elif guarantee.amount is not None:
        guarantee.amount = recovery.less(account, order, draw, guarantee.amount)
