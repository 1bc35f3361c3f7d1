"""Drawing on a user's sources of money, in an order that the rulebook gives."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal

from .account import Account
from .claims import Claim
from .events import Event
from .lodging import unpromised
from .money import ZERO
from .world import AnyWorld, Draw

ALREADY = "a later order has recovered what was owed"


def source(world: AnyWorld, user: str, kind: str, name: str | None, amount: Decimal) -> Draw:
    """The most that can be drawn from one source."""
    return Draw(
        user=user, source=kind, name=name, amount=unpromised(world, user, kind, name, amount)
    )


def instruments(world: AnyWorld, account: Account, *kinds: str) -> Iterator[Draw]:
    """What is held and unexpired, at its face value: by kind, what counts first, oldest first."""
    today, collateral = world.today, account.collateral
    for kind in kinds:
        live = (h for h in collateral.values() if h.kind == kind and not h.expired(today))
        for held in sorted(live, key=lambda held: not held.counts(today, collateral)):
            yield source(world, account.user, kind, held.name, held.held)


def plan(need: Decimal, sources: Iterable[Draw]) -> list[Draw]:
    """Takes only what is needed, from each source in turn."""
    draws: list[Draw] = []
    for offer in sources:
        amount = min(need, offer.amount)
        if amount > 0:
            draws.append(offer.model_copy(update={"amount": amount}))
            need -= amount
    return draws


def recovered_later(world: AnyWorld, account: Account, invoices: Collection[str]) -> Decimal:
    """What later-dated orders have drawn for these invoices, which a backdated one need not."""
    orders = (decision for user, decision in world.promised() if user == account.user)
    return sum((drawn(d.draws) for d in orders if not set(d.invoices).isdisjoint(invoices)), ZERO)


def invoices_of(claims: Iterable[Claim]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(claim.invoice for claim in claims))


def drawn(draws: Iterable[Draw]) -> Decimal:
    return sum((draw.amount for draw in draws), ZERO)


def less(account: Account, order: Event, draw: Draw, there: Decimal) -> Decimal:
    """What a source has after a draw. The draw is final, even if corrections emptied the source."""
    if draw.amount > there:
        reason = f"{describe([draw])} was drawn, but only {there} now shows there"
        account.exceptions.append((order.id, reason))
    return max(there - draw.amount, ZERO)


def take(account: Account, order: Event, draw: Draw) -> None:
    """From payables or collateral."""
    if draw.source == "payables":
        account.payables = less(account, order, draw, account.payables)
        return
    held = account.collateral.get(draw.name or "")
    left = less(account, order, draw, held.held if held else ZERO)
    if held:
        held.amount -= held.held - left


def describe(draws: Sequence[Draw]) -> str:
    sources = (f"{d.amount} from {d.source.replace('_', ' ')} {d.name or ''}" for d in draws)
    return ", then ".join(text.strip() for text in sources) or "nothing"


def tell(account: Account, order: Event, draws: Sequence[Draw]) -> None:
    account.require("draw", order.id, {"drawn": str(drawn(draws)), "draws": describe(draws)})
