"""The position at a cut-over: what is overdue, and a call that is running."""

from typing import Literal, Self

from pydantic import model_validator

from .. import opening, timing
from ..events import FieldError
from ..fields import Amount
from ..money import ZERO
from . import margin_call, requirement
from .account import AgcsAccount, AgcsWorld, Call
from .machines import NOTICES
from .payment_grace import REMINDER


class CallOpened(opening.StageOpened[Literal["margin_call", "grace"]]):
    """Dated at the cut-over, it states what the history does not."""

    called: Amount | None = None

    @model_validator(mode="after")
    def _of_a_call(self) -> Self:
        if self.called is not None and self.cover is None:
            raise FieldError("cover", "is missing; name the stage that the call has reached")
        return self


def open_position(world: AgcsWorld, account: AgcsAccount, event: CallOpened) -> None:
    opening.open_stage(world, account, event)
    if event.cover:
        account.called_before = event.called


def keep_history(world: AgcsWorld, account: AgcsAccount) -> None:
    """The office told the user of each requirement, and asked it to replenish after a draw."""
    requirement.refresh(world, account)
    account.told, account.drawn_on = account.required, None
    timing.stop_chasing_what_is_paid(account, REMINDER)


def remind_afresh(world: AgcsWorld, account: AgcsAccount) -> None:
    """No cover is realised on a reminder that the book has not seen."""
    for claim in account.ledger.overdue:
        account.drop(REMINDER, subject=claim.subject)
        account.ledger.to_chase[claim.subject] = world.today


def resume(world: AgcsWorld, account: AgcsAccount) -> None:
    """Moves the user to the stage that was stated, with its timetable as it stood."""
    if account.stage is None:
        return
    (stage, received), account.stage = account.stage, None
    assert received is not None
    requirement.refresh(world, account)
    called = account.called_before
    call = Call(world.now, called=account.required if called is None else called)
    call.spared = sum((drawn for at, drawn in account.spared_before if at > received), ZERO)
    if account.cover == "terminated":
        opening.ignore_stage(account, stage, "the agreement is terminated")
    elif not margin_call.to_meet(world, account, call):
        opening.ignore_stage(account, stage, "the collateral meets the call")
    else:
        account.call = call
        opening.running(world, account, "margin_call", NOTICES["margin_call"], received)
        if stage == "grace":
            opening.running(world, account, "reminder", NOTICES["reminder"], received)
            margin_call.begin_grace(world, account, call, received)
            account.withholding = True
        world.move(account, "cover", stage, stated=True)
