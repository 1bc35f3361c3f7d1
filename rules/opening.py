"""Taking over a running book: history before the cut-over, and the position stated at it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Generic, Self, TypeVar

from pydantic import model_validator

from ..schedules import Instant
from . import periods, releases
from .account import BEFORE_ALL, Account, notice_key
from .collateral import Instrument
from .events import FieldError, Order, UserEvent
from .fields import Amount, Time
from .money import ZERO
from .notices import Notice, NoticeKind
from .world import AnyWorld, CannotApply

Stage = TypeVar("Stage", bound=str)

SERVED_BEFORE = "before the cut-over"
"""Stands for the id of a notice that was the office's own to send."""


class PositionOpened(UserEvent):
    """Dated at the cut-over, it states what the history does not."""

    name_of_type = "position.opened"
    # An invoice of the cut-over's own day is no part of the billing that is stated.
    order = Order.OPENING
    charges_owed: Amount | None = None


class StageOpened(PositionOpened, Generic[Stage]):
    """A rulebook names its own stages."""

    cover: Stage | None = None
    notice_received: Time | None = None

    @model_validator(mode="after")
    def _dated(self) -> Self:
        if self.notice_received is None:
            if self.cover is not None and self.needs_date():
                raise FieldError("notice_received", f"is missing; {self.cover} runs from a notice")
        elif self.cover is None:
            raise FieldError("cover", "is missing; name the stage that the notice was of")
        elif self.notice_received > self.at:
            raise FieldError("notice_received", "is after the cut-over")
        return self

    def needs_date(self) -> bool:
        return True


def open_position(world: AnyWorld, account: Account, event: PositionOpened) -> None:
    """Several events may each state a part, so that what was not known at first can be added."""
    if world.cut_over == BEFORE_ALL:
        raise CannotApply("the book has no cut_over, so there is no position to open")
    if world.now != world.cut_over:
        day = world.calendar.local(world.cut_over).date()
        raise CannotApply(f"it is not dated at the cut-over; date it {day}, with no time")
    about_itself = UserEvent.model_fields
    stated = [name for name, value in event if value is not None and name not in about_itself]
    for name in stated:
        if name in account.opened:
            raise CannotApply(f"{name} is stated by {account.opened[name]} too; void one of them")
    account.opened |= dict.fromkeys(stated, event.id)
    if event.charges_owed is not None:
        account.charges_brought_forward = event.charges_owed


def open_stage(world: AnyWorld, account: Account, event: StageOpened[Stage]) -> None:
    open_position(world, account, event)
    if event.cover:
        received = event.notice_received
        account.stage = event.cover, int(received.timestamp()) if received else None


def leave_to_the_office(world: AnyWorld, account: Account, kinds: Mapping[str, NoticeKind]) -> None:
    """What falls due in history is taken as sent then, and its charges as the office's affair."""
    if account.requests:
        releases.decide(world, account, _as_asked)
    for notice in account.due():
        account.drop(notice.kind, subject=notice.subject)
        if kinds[notice.kind].kept:
            served(account, notice.kind, world.now, subject=notice.subject)
    account.charges_settled = ZERO


def _as_asked(held: Instrument, amount: Decimal, free: Decimal) -> Decimal | str:
    return min(amount, free) or f"nothing of {held.name} is held"


def served(account: Account, kind: str, received: Instant, *, subject: str = "") -> Notice:
    """Puts on the account a notice that the office served itself."""
    notice = Notice(kind, subject, id=SERVED_BEFORE)
    notice.issued_at = notice.delivered_at = notice.received_at = received
    account.notices[notice_key(kind, subject)] = notice
    return notice


def running(
    world: AnyWorld, account: Account, name: str, kind: NoticeKind, received: Instant
) -> Notice:
    """A served notice whose periods last the first Working Day, so the import sanctions nobody."""
    notice, calendar = served(account, name, received), world.calendar
    soonest = calendar.end_of(calendar.on_or_after(world.today))
    notice.terms = periods.stated_terms(world.terms(account), kind)
    notice.deadlines = dict.fromkeys(kind.deadlines, soonest)
    return notice


def ignore_stage(account: Account, stage: str, why: str) -> None:
    reason = f"the stage {stage} is ignored, since {why}"
    account.exceptions.append((account.opened["cover"], reason))
