"""Parts 4 and 5: Payment Default, and the use of cover."""

from collections.abc import Iterator
from decimal import Decimal

from .. import recovery, timing
from ..account import Deadline
from ..events import RecoveryOrdered
from ..ledger import Claim
from ..money import ZERO
from ..world import Decision, Draw
from . import payment_record
from .account import DcusaAccount, DcusaWorld, Guarantee

_CLAUSES = {
    "payables": "4.2(a)",
    "escrow": "4.2(b)",
    "cash": "4.2(b)",
    "letter_of_credit": "4.2(c)",
    "guarantee": "4.2(d)",
    "other": "4.2(e)",
}


def deadline(world: DcusaWorld, account: DcusaAccount, claim: Claim) -> Deadline:
    """4.1: 17:30 on the Payment Date."""
    calendar = world.calendar
    at = calendar.at(calendar.on_or_after(claim.due), world.terms(account).payment_time)
    return at, "payment_date", claim.subject


def miss(world: DcusaWorld, account: DcusaAccount) -> None:
    if invoice := timing.miss(world, account):
        payment_record.miss(account, invoice, world.today)


def judge(world: DcusaWorld, account: DcusaAccount) -> None:
    """4.1: in default until nothing is overdue."""
    state = "payment_default" if account.ledger.overdue else "current"
    if account.payment != state:
        world.move(account, "payment", state)
    timing.stop_chasing_what_is_paid(account, "payment_default")


def _invoices(account: DcusaAccount) -> tuple[str, ...]:
    if account.cover == "terminated":
        return tuple(account.ledger.invoices)
    return recovery.invoices_of(account.ledger.overdue)


def _recoverable(world: DcusaWorld, account: DcusaAccount) -> Decimal:
    """5.1: after termination everything unpaid, due or not, disputed or not."""
    ledger = account.ledger
    owed = ledger.unpaid if account.cover == "terminated" else ledger.overdue_total
    # Each invoice's notice asks this, so the invoices are listed only where they matter.
    if world.promised():
        owed -= recovery.recovered_later(world, account, _invoices(account))
    return max(owed, ZERO)


def recovery_plan(
    world: DcusaWorld, account: DcusaAccount, guarantee: Guarantee | None
) -> list[Draw]:
    need = _recoverable(world, account)

    def sources() -> Iterator[Draw]:
        """4.2(a) to (e), in that order."""
        yield recovery.source(world, account.user, "payables", None, account.payables)
        yield from recovery.instruments(world, account, "escrow", "cash", "letter_of_credit")
        if guarantee is not None:
            name, cap = guarantee.name, guarantee.amount
            if cap is None:
                yield Draw(user=account.user, source="guarantee", name=name, amount=need)
            else:
                yield recovery.source(world, account.user, "guarantee", name, cap)
        yield from recovery.instruments(world, account, "other")

    return recovery.plan(need, sources())


def recover(
    world: DcusaWorld, account: DcusaAccount, order: RecoveryOrdered, guarantee: Guarantee | None
) -> None:
    def decide() -> Decision:
        need, invoices = _recoverable(world, account), _invoices(account)
        if not need:
            return Decision(refusal=recovery.ALREADY if invoices else "nothing was overdue (4.1)")
        if draws := recovery_plan(world, account, guarantee):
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
    spare = ledger.recover(
        recovery.drawn(decision.draws), claims, world.now if terminated else None
    )
    ledger.receive(spare, None, world.now, cash=True)
    recovery.tell(account, order, decision.draws)


def _take(account: DcusaAccount, order: RecoveryOrdered, draw: Draw) -> None:
    if draw.source == "payables":
        account.payables = recovery.less(account, order, draw, account.payables)
    elif draw.source != "guarantee":
        recovery.take_collateral(account, order, draw)
    elif (guarantee := account.guarantees.get(draw.name or "")) is None:
        recovery.less(account, order, draw, ZERO)
    elif guarantee.amount is not None:
        guarantee.amount = recovery.less(account, order, draw, guarantee.amount)
