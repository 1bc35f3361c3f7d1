"""Dates so many years off that they are taken for slips. They go to a person."""

from collections.abc import Iterator

from ...rules import Account, Event
from ...rules import events as ev
from ...rules.payments import PaymentReceived
from ...schedules import Instant, local_time
from ..model.payments import Doubt
from ..model.rows import Row
from .world import BookWorld

_YEAR = 31_557_600
FAR = 5 * _YEAR
_HISTORY = 25 * _YEAR
"""How far back a ledger that is taken over, or loaded late, may reach."""

_MONEY = ev.InvoiceIssued, ev.CreditNoteIssued, PaymentReceived
DATED_TYPES = frozenset(kind.name_of_type for kind in (*_MONEY, ev.CollateralAmended))
"""Others may well be old: a rating, a deed or a base rate stands until it is replaced."""

ADVICE = "if that is a slip, correct it"


def slip(world: BookWorld, row: Row, event: Event) -> str | None:
    """Why an event is held back, if it would do harm by counting."""
    reach, cause = _HISTORY if row.at <= world.cut_over else FAR, None
    if isinstance(event, ev.CollateralAmended):
        if event.expires and _ago(event.expires.toordinal(), event) > reach:
            cause = f"it gives an expiry in {event.expires.year}, years before its own date"
    elif row.recorded_at - row.at > _HISTORY:
        cause = (
            f"it is dated {event.at.year}, and was recorded in {local_time(row.recorded_at).year}"
        )
    elif world.now - row.at > reach:
        cause = f"it is dated {event.at.year}, years before what it belongs to"
    elif isinstance(event, ev.InvoiceIssued) and _ago(event.due.toordinal(), event) > reach:
        cause = f"it is an invoice of {event.at.year} that is due in {event.due.year}"
    return cause and f"{cause}, so it does not count; {ADVICE}"


def remark(event: ev.InvoiceIssued) -> str | None:
    """An invoice that would never fall due still counts towards exposure."""
    if _ago(event.due.toordinal(), event) < -2 * FAR:
        return (
            f"it is an invoice of {event.at.year} that is not due until {event.due.year}; {ADVICE}"
        )
    return None


def misdated(world: BookWorld, account: Account, *, collateral: bool) -> Iterator[Doubt]:
    """What would count in the user's favour but for its date."""
    draft, user, now = world.draft, account.user, max(world.now, world.known)
    if user not in world.far_ahead:
        rows = draft.rows_of(user, now + FAR)
        world.far_ahead[user] = world.index.stream(user, rows, now + FAR, draft.find)
    ahead = (r for r in world.far_ahead[user] if r.recorded_at <= now < r.at - FAR)
    behind = (draft.find(name) for name, why in account.exceptions if why.endswith(ADVICE))
    for row in (*ahead, *filter(None, behind)):
        event = world.loaded.event(row)
        if isinstance(event, ev.CreditNoteIssued | PaymentReceived) or (
            collateral and isinstance(event, ev.CollateralLodged)
        ):
            yield Doubt(row.id, row.at, event.amount, likely=True)


def _ago(day: int, event: Event) -> Instant:
    return (event.at.toordinal() - day) * 86400
