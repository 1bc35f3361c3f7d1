"""The position at a cut-over: billing, the payment record, the limit, and the stage reached."""

from decimal import Decimal
from typing import Literal, Self, TypeAlias

from pydantic import model_validator

from ...schedules import Day, Instant, month_of
from .. import opening
from ..events import FieldError
from ..fields import Amount, Date
from ..money import ZERO
from . import causes, payment_record, timetable
from .account import Billing, Breach, DcusaAccount, DcusaWorld
from .machines import NOTICES
from .ratio import Position
from .value_at_risk import billing_of

Stage: TypeAlias = Literal["top_up_due", "breached", "cover_default", "mpas_suspended"]

_CAUSE = "the cover was short at the cut-over"


class CoverOpened(opening.StageOpened[Stage]):
    """Dated at the cut-over, it states what the history does not."""

    billed_last_month: Amount | None = None
    billed_this_month: Amount | None = None
    paid_on_time_since: Date | None = None
    reduced_limit_until: Date | None = None

    def needs_date(self) -> bool:
        return self.cover != "top_up_due"

    @model_validator(mode="after")
    def _began(self) -> Self:
        if self.paid_on_time_since and self.paid_on_time_since > self.at.date():
            raise FieldError("paid_on_time_since", "is after the cut-over")
        return self


def open_position(world: DcusaWorld, account: DcusaAccount, event: CoverOpened) -> None:
    opening.open_stage(world, account, event)
    month = month_of(world.today)
    if event.billed_last_month is not None:
        _state_billing(account, month - 1, event.billed_last_month)
    if event.billed_this_month is not None:
        if event.billed_this_month and billing_of(account, month) is None:
            payment_record.first_invoice_of_month(account, world.today)
        _state_billing(account, month, event.billed_this_month)
    if event.paid_on_time_since:
        _state_record(account, event.paid_on_time_since.toordinal(), month)
    if event.reduced_limit_until:
        account.limit_restored = event.reduced_limit_until.toordinal()


def _state_billing(account: DcusaAccount, month: int, total: Decimal) -> None:
    """It is net, so it takes the place of the month's credit notes too."""
    account.credited.pop(month, None)
    if total or billing_of(account, month):
        others = [billing for billing in account.billed if billing.month != month]
        account.billed = sorted([*others, Billing(month, total, [])], key=lambda b: b.month)[-2:]


def _state_record(account: DcusaAccount, start: Day, month: int) -> None:
    account.record_start, account.record_broken = start, 0
    account.first_invoices = [start, *(first for first in account.first_invoices if first > start)]
    # The misses of history stay late payments, but can break the record no more.
    account.ledger.missed = dict.fromkeys(account.ledger.missed, 0)
    # A record starts with an invoice, so the opening sum of 2.3 is past.
    account.billed = account.billed or [Billing(month - 2, ZERO, [])]


def resume(world: DcusaWorld, account: DcusaAccount, position: Position) -> None:
    """Moves the user to the stage that was stated, with its timetable as it stood."""
    if account.stage is None:
        return
    (stage, received), account.stage = account.stage, None
    if why := _obstacle(account, stage, position):
        opening.ignore_stage(account, stage, why)
    elif received is None or stage == "top_up_due":
        causes.start_level(world, account, position, _CAUSE)
        world.move(account, "cover", stage, stated=True)
    else:
        account.breach = breach = Breach(world.now, _CAUSE)
        breach.responded = account.responded_on >= world.calendar.day_of(received)
        opening.running(world, account, "breach", NOTICES["breach"], received)
        if stage != "breached":
            _in_default(world, account, breach, received)
        if stage == "mpas_suspended":
            opening.served(account, "response_overdue", received)
            opening.served(account, "mpas_suspension", received)
        world.move(account, "cover", stage, stated=True)


def _obstacle(account: DcusaAccount, stage: str, position: Position) -> str | None:
    if account.cover == "terminated":
        return "the agreement is terminated"
    if stage != "top_up_due":
        return "the ratio is low enough to cure it" if position.cures else None
    if position.terms.breach_causes == "any":
        return "any excess is a breach (breach_causes)"
    return None if position.exceeds else "the ratio is within its limit"


def _in_default(world: DcusaWorld, account: DcusaAccount, breach: Breach, told: Instant) -> None:
    """Its notice is taken to have come on Day+1. The fee was the office's to charge."""
    calendar = world.calendar
    day_1 = calendar.day_of(told)
    timetable.begin_default(account, breach, calendar.before(day_1, 1), calendar.at(day_1))
    timetable.fix_rate(world, account, breach, day_1)
    notice = opening.running(world, account, "cover_default", NOTICES["cover_default"], told)
    if not world.terms(account).suspends:
        del notice.deadlines["deadline"]
