"""What each notice of Schedule 1 says beyond the figures, and what it rests on."""

from collections.abc import Iterable
from decimal import Decimal

from ...schedules import Instant
from .. import timing
from ..holdings import HeldGuarantee
from ..money import CENT
from ..notices import Notice
from . import ratio, timetable
from .account import DcusaAccount, DcusaWorld
from .ratio import Position

ABOUT_COVER = "warning", "top_up", "breach", "cover_default", "response_overdue", "mpas_suspension"


def _yes(value: bool) -> str:
    return "yes" if value else "no"


def pooling(account: DcusaAccount, position: Position) -> dict[str, str]:
    """2.19: the user is told that the figure is not its own alone, but not whose the rest is."""
    if len(position.at_risk) < 2:
        return {}
    guarantee = position.support.guarantee
    return {
        "pooled_users": str(len(position.at_risk)),
        "pool_provider": guarantee.provider if guarantee and not guarantee.additional else "",
        "own_value_at_risk": str(position.own(account).shown),
    }


def not_counted(
    world: DcusaWorld, account: DcusaAccount, guarantees: Iterable[HeldGuarantee]
) -> dict[str, str]:
    """Cover that is held but counts nothing: a line for each, with the reason."""
    today, collateral = world.today, account.collateral
    lines = [
        f"Collateral {held.name}: {why}"
        for held in collateral.values()
        if held.held and not held.expired(today) and (why := held.why_not(today, collateral))
    ]
    lines += (
        f"Guarantee {g.name}: {g.why_not}"
        for g in guarantees
        if g.why_not and (g.expires is None or today <= g.expires + 1)
    )
    return {"not_counted": "\n".join(lines)} if lines else {}


def cover(
    world: DcusaWorld, account: DcusaAccount, kind: str, position: Position
) -> dict[str, str]:
    terms, breach = position.terms, account.breach
    level = position.ratio_limit if kind == "top_up" else position.cure_ratio
    facts: dict[str, str] = {}
    if collateral := position.collateral_for(level):
        payment = ratio.least_payment(account, position, level)
        facts["cure"] = (
            f"Bring the ratio to {level}% or less: lodge GBP {collateral:,} of collateral"
            + (f", or pay GBP {payment:,}." if payment else ".")
        )
    if kind == "top_up":
        facts |= {"top_up": str(collateral), "cause": account.cause or ""}
    elif kind == "warning":
        facts["breach_causes"] = terms.breach_causes
    elif kind == "breach" and breach:
        facts |= {"cause": breach.cause or "", "suspends": _yes(terms.suspends)}
        facts |= timing.dated(world, deadline=timetable.cure_deadline(world, account))
    elif kind in ("cover_default", "response_overdue"):
        day_3, day_5 = timetable.day_3(world, account), timetable.day_5(world, account)
        facts |= timing.dated(world, response_due=day_3, deadline=day_5)
    return facts


def cause_arose(world: DcusaWorld, account: DcusaAccount, notice: Notice) -> Instant | None:
    breach = account.breach
    if breach and notice.kind == "breach":
        return breach.since
    if breach and notice.kind in ("cover_default", "mpas_suspension"):
        return breach.defaulted_at
    return notice.missed_at


def least_to_lift(account: DcusaAccount, kind: str, position: Position) -> Decimal | None:
    """As a payment that names a use-of-system invoice or as cash cover, whichever is less."""
    levels = {"warning": position.warning_ratio, "top_up": position.ratio_limit}
    level = levels.get(kind, position.cure_ratio)
    excess = position.excess(level)
    if excess < 0 or not level:
        return None
    amounts = [excess * 100 / (level * position.days)]
    if ratio.payable_down(account, position, excess):
        amounts.append(excess / position.days)
    whole, part = divmod(min(amounts), CENT)
    # A warning stands at its level, and the others end there.
    return (whole + (kind == "warning" or part > 0)) * CENT or None
