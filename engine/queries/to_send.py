"""The notices that are due and wait, and how the feeds stand."""

from collections.abc import Iterator

from msgspec.structs import replace

from ...rules import Account, Notice
from ...rules.account import BEFORE_ALL
from ...rules.events import ParameterSet
from ...rules.sending import names
from ...schedules import Instant
from ..evaluation import waits
from ..evaluation.issue_notices import facts_now
from ..evaluation.world import BookWorld
from ..model.records import WITHDRAWAL, NoticeIssued
from ..model.reports import Feed, IssuedNotice, Problem
from ..model.rows import NEVER
from ..model.sending_reports import Obstacle, WaitingNotice

_AWAITED = {"feed": "a feed", "credit": "a doubtful credit"}


def waiting_notices(world: BookWorld, account: Account) -> Iterator[WaitingNotice]:
    local, fingerprint = world.calendar.local, waits.fingerprint(world, account)
    for notice in account.due():
        kind, since = world.loaded.notices[notice.kind], min(_since(world, notice), world.now)
        approval, clause, copies = waits.approval_of(world, notice), kind.clause, kind.copies
        if notice.kind == WITHDRAWAL and (withdrawn := world.draft.find(notice.subject)):
            record = world.loaded.event_as(withdrawn, NoticeIssued)
            clause, copies = record.clause, record.copies
        yield WaitingNotice(
            user=account.user,
            kind=notice.kind,
            subject=notice.subject or None,
            since=local(since),
            waited=world.now - since,
            waits=[Obstacle(on=w.on, reason=w.reason) for w in waits.waits(world, account, notice)],
            approved_by=approval and approval.actor,
            fingerprint=fingerprint,
            draft=IssuedNotice(
                seq=0,
                id="",
                user=account.user,
                kind=notice.kind,
                subject=notice.subject or None,
                meaning=kind.meaning,
                clause=clause,
                issued_at=local(world.now),
                withdrawn=False,
                facts=facts_now(world, account, notice),
                recipients=["user", *copies],
                delivery="pending",
                deliveries=[],
            ),
        )


def _since(world: BookWorld, notice: Notice) -> Instant:
    return world.now if notice.known_at is None else notice.known_at


def blocked(world: BookWorld, account: Account) -> str | None:
    """Why a user's timetable stands still, if it does."""
    for notice in account.notices.values():
        if notice.id is not None and notice.served_at is None:
            return f"the {notice.kind} notice is not delivered, so its clock has not started"
    due = (notice for notice in account.due() if notice.kind != WITHDRAWAL)
    # A declined notice is told of only if no other waits.
    for notice in sorted(due, key=lambda notice: notice.declined is not None)[:1]:
        if reasons := [wait.reason for wait in waits.waits(world, account, notice)]:
            return f"the {notice.kind} notice is due, and waits {', and '.join(reasons)}"
        return f"the {notice.kind} notice is due, and goes out at the next tick"
    return None


def overdue_waits(world: BookWorld, account: Account) -> Iterator[Problem]:
    """Notices that have waited a whole Working Day for something other than a person."""
    calendar, told = world.calendar, set[str]()
    for notice in account.due():
        if notice.kind in told or notice.declined:
            continue
        since = _since(world, notice)
        day = calendar.day_of(since)
        # The same time on the next Working Day; from a holiday, that day's end.
        days = calendar.after(day) - day
        whole_day = calendar.same_time_after(since, days)
        if world.now < (whole_day if calendar.is_working(day) else calendar.end_of(day + days)):
            continue
        for wait in waits.waits(world, account, notice):
            if wait.on in _AWAITED:
                told.add(notice.kind)
                reason = (
                    f"the {notice.kind} notice has waited a whole Working Day for"
                    f" {_AWAITED[wait.on]}, and its deadlines slip: it waits {wait.reason}"
                )
                yield Problem(event=None, user=account.user, reason=reason)


def misspelt_approvals(world: BookWorld) -> Iterator[Problem]:
    for event in world.history(ParameterSet):
        if event.name == "approve" and (why := waits.unknown_kinds(world.rulebook, event.value)):
            yield Problem(event=event.id, user=None, reason=why)


def confirmed_through(world: BookWorld) -> Instant:
    """The time up to which every awaited feed is complete."""
    feeds = names(world.parameters.wait_for)
    return min((world.index.complete_through(feed, world.now) for feed in feeds), default=NEVER)


def unconfirmed(world: BookWorld, account: Account) -> tuple[list[str], int]:
    """The machines whose state a feed could still undo, and the attention that is left."""
    through = confirmed_through(world) if account.entered else NEVER
    doubted = [
        machine
        for machine, (_, moved) in account.entered.items()
        if moved > through and getattr(account, machine) != "terminated"
    ]
    calm = {
        m: world.loaded.machines[m].states[0] for m in doubted if account.entered[m][0] > through
    }
    return doubted, world.rulebook.attention(replace(account, **calm) if calm else account)


def feeds(world: BookWorld) -> list[Feed]:
    local, found = world.calendar.local, list[Feed]()
    overdue = waits.wanted_through(world, 2)
    # Nothing was awaited in history, so a book that has just taken over has no late feed.
    then = world.book_terms.terms_at(overdue)[0].wait_for if overdue > world.cut_over else ""
    awaited_then = names(then)
    for feed in names(world.parameters.wait_for):
        through = world.index.complete_through(feed, world.now)
        found.append(
            Feed(
                feed=feed,
                through=local(through) if through > BEFORE_ALL else None,
                wanted_through=local(waits.wanted_through(world)),
                late=through < overdue and (through > BEFORE_ALL or feed in awaited_then),
            )
        )
    return found


def assumption(world: BookWorld, accounts: list[Account]) -> str | None:
    """What a forecast takes for granted."""
    awaited = [
        *(["feeds come on time"] if world.parameters.wait_for else []),
        *(["notices are approved at once"] * any(world.terms(a).approve for a in accounts)),
    ]
    return f"It assumes that {' and '.join(awaited)}." if awaited else None
