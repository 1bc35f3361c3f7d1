"""6.1: an unpaid invoice, its reminder, and the week of grace."""

from collections.abc import Iterator
from itertools import islice

from ...schedules import Instant
from .. import periods, timing
from ..account import Deadline
from ..claims import Claim
from ..notices import Notice
from .account import AgcsAccount, AgcsWorld, Week
from .parameters import AgcsParameters

REMINDER = "payment_reminder"


def due_date(world: AgcsWorld, claim: Claim) -> Deadline:
    return world.calendar.end_of(world.calendar.on_or_after(claim.due)), "due_date", claim.subject


def week_ends(world: AgcsWorld, account: AgcsAccount, subject: str) -> Instant | None:
    def ends(terms: AgcsParameters, had: Instant) -> Instant:
        return world.calendar.same_time_after(had, terms.payment_grace_days)

    return periods.from_having(world, account, account.notice(REMINDER, subject), "deadline", ends)


def start_week(account: AgcsAccount, reminder: Notice) -> None:
    times = reminder.issued_at, reminder.delivered_at
    week = next((w for w in account.weeks if (w.issued_at, w.delivered_at) == times), None)
    if week is None:
        account.weeks.append(week := Week(*times, {}))
    week.subjects[reminder.subject] = None


def weeks_running(
    world: AgcsWorld, account: AgcsAccount, each: int | None = 1
) -> Iterator[Deadline]:
    """Of reminders that went together, the first is all that the engine need wake for."""
    for week in account.weeks:
        for subject in islice(week.subjects, each):
            if (ends := week_ends(world, account, subject)) is not None:
                yield ends, "payment_grace", subject


def end_week(world: AgcsWorld, account: AgcsAccount, subject: str) -> None:
    account.realisable[subject] = world.now
    account.drop(REMINDER, subject=subject)
    _leave_week(account, subject)


def _leave_week(account: AgcsAccount, subject: str) -> None:
    for week in account.weeks:
        week.subjects.pop(subject, None)
    account.weeks = [week for week in account.weeks if week.subjects]


def _note_deliveries(world: AgcsWorld, account: AgcsAccount) -> None:
    waiting = [w for w in account.weeks if w.delivered_at is None and w.issued_at != world.now]
    for subject in [subject for week in waiting for subject in week.subjects]:
        if (reminder := account.notice(REMINDER, subject)) and reminder.delivered_at is not None:
            _leave_week(account, subject)
            start_week(account, reminder)


def judge(world: AgcsWorld, account: AgcsAccount) -> None:
    for paid in timing.stop_chasing_what_is_paid(account, REMINDER):
        account.realisable.pop(paid, None)
        _leave_week(account, paid)
    if account.weeks:
        _note_deliveries(world, account)
    state = (
        "realisable" if account.realisable else "overdue" if account.ledger.overdue else "current"
    )
    if account.payment != state:
        world.move(account, "payment", state)
