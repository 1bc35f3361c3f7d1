"""Chooses, of all that lies ahead of a user, the step that matters."""

from ...rules import Account, Deadline
from ..evaluation import waits
from ..evaluation.world import BookWorld
from ..model.reports import Upcoming

_MONTH = 31 * 86400

_WITHOUT_TIMETABLE = {
    "payment": ("overdue", "Payment is overdue; the operator may order recovery"),
    "cover": ("cover_short", "Cover must be restored"),
}


def upcoming(world: BookWorld, account: Account, deadline: Deadline) -> Upcoming:
    at, name, subject = deadline
    kind = world.loaded.steps[name]
    return Upcoming(
        user=account.user,
        at=world.calendar.local(at),
        step=name,
        subject=subject or None,
        meaning=kind.meaning,
        clause=kind.clause,
        party=kind.party,
        overdue=at <= world.now,
    )


def deadlines(world: BookWorld, account: Account) -> list[Deadline]:
    rulebook = world.rulebook
    shown = *rulebook.outlook(world, account), *rulebook.invoice_dates(world, account)
    return sorted({*account.deadlines, *shown})


def choose(world: BookWorld, account: Account) -> Upcoming | None:
    """The timetable of a default comes first, then the default itself, then what is soonest."""
    steps, ahead = world.loaded.steps, deadlines(world, account)
    someones = [d for d in ahead if steps[d[1]].party]
    grave = [d for d in someones if d[0] <= world.now + _MONTH and not steps[d[1]].routine]
    if account.entered:
        for deadline in grave:
            if _in_timetable(world, deadline[1]):
                return upcoming(world, account, deadline)
        if step := _notice_to_send(world, account) or _standing_default(world, account):
            return step
    first = next(iter(grave or someones or ahead), None)
    return first and upcoming(world, account, first)


def _in_timetable(world: BookWorld, name: str) -> bool:
    step = world.loaded.steps[name]
    if name in world.rulebook.notices:
        return waits.adverse(world, name)
    return step.party == "user" and not step.passive


def _notice_to_send(world: BookWorld, account: Account) -> Upcoming | None:
    for notice in account.due():
        if waits.adverse(world, notice.kind) and not notice.declined:
            kind = world.rulebook.notices[notice.kind]
            return Upcoming(
                user=account.user,
                at=world.calendar.local(notice.due_at or world.now),
                step=notice.kind,
                subject=notice.subject or None,
                meaning=f"Notice to send: {kind.meaning}",
                clause=kind.clause,
                party="operator",
                overdue=True,
            )
    return None


def _standing_default(world: BookWorld, account: Account) -> Upcoming | None:
    """A state that no deadline ends: only the user's money does."""
    cover, payment = world.rulebook.machines
    short = cover.states.index(account.cover) > 1 and account.cover != "terminated"
    for machine, amiss in (payment, bool(account.ledger.overdue)), (cover, short):
        if amiss and machine.name in account.entered:
            state, (step, meaning) = (
                getattr(account, machine.name),
                _WITHOUT_TIMETABLE[machine.name],
            )
            return Upcoming(
                user=account.user,
                at=world.calendar.local(max(account.entered[machine.name][0], world.cut_over)),
                step=step,
                subject=None,
                meaning=meaning,
                clause=next(move.clause for move in machine.moves if move.to == state),
                party="user",
                overdue=True,
            )
    return None
