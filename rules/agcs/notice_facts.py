"""What each notice about cover says beyond the figures, and what would lift its cause."""

from decimal import Decimal

from .. import timing
from ..money import CENT
from ..notices import Notice
from .account import AgcsAccount, AgcsWorld
from .margin_call import call_deadline, grace_ends, grace_hours, replenish_by, to_meet, tolerated
from .requirement import shortfall


def cover(world: AgcsWorld, account: AgcsAccount, notice: Notice) -> dict[str, str]:
    call = None if notice.subject else account.call
    missing = to_meet(world, account, call) if call else shortfall(world, account)
    facts = {"missing": str(missing), "cure": f"Lodge EUR {missing:,} of collateral."}
    if notice.kind == "termination":
        return {"missing": str(missing)}
    if notice.kind == "reminder":
        hours = grace_hours(world, account, world.now)
        facts["grace_hours"] = str(hours)
        return facts | timing.dated(world, deadline=grace_ends(world, account, hours))
    ends = call_deadline(world, account, call) if call else None
    if notice.kind == "margin_call":
        return facts | timing.dated(world, deadline=ends)
    facts["call"] = "this" if call else "running" if account.call else "none"
    due = replenish_by(world, account, notice)
    return facts | timing.dated(world, deadline=due, call_deadline=ends)


def least_to_lift(world: AgcsWorld, account: AgcsAccount, notice: Notice) -> Decimal:
    """As cash collateral, since payments do not bear on the requirement."""
    if notice.subject or (call := account.call) is None:
        return shortfall(world, account)
    return max(to_meet(world, account, call) - tolerated(world, account, call), CENT)
