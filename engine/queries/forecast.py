"""What follows if nothing more arrives, or if given events do. It is a step that is not saved."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from ...rules import Account, Deadline, Event
from ...rules.claims import total
from ...schedules import Instant
from ..evaluation.instants import RunOptions
from ..evaluation.simulated_clock import SimulatedClock
from ..evaluation.step import step
from ..evaluation.world import BookWorld, plain
from ..model.payments import PAYMENT_LINKS
from ..model.records import NoticeIssued
from ..model.reports import Cure, Forecast, ForecastStep, Point
from ..model.rows import Line
from ..notices import issued
from ..notices.outbox import delivery_row
from ..storage.draft import Draft
from . import to_send
from .as_at import AsAt, carry, point

_ORDER = "retraction", "deadline", "approval", "decline", "draw", "transition", "notice"


def touched(draft: Draft, events: Sequence[Event]) -> list[str] | None:
    """The parties that these events can bear on, or None if that may be anyone."""
    owners = [event.owner() for event in events]
    moving = any(event.type in PAYMENT_LINKS for event in events)
    if None in owners or moving or draft.index.has_joints or any(event.joint for event in events):
        return None
    named = filter(None, [*owners, *(event.tie() for event in events)])
    return sorted({member for party in named for member in draft.index.circle(party)})


def forecast(
    draft: Draft,
    user: str | None,
    among: Collection[str] | None,
    events: Sequence[Event],
    now: Instant,
    until: Instant,
) -> Forecast:
    """For one `user`, else for those `among` that are registered, else for all."""
    wanted = {user} if user is not None else None if among is None else set(among)
    steps: list[ForecastStep] = []
    points: list[Point] = []

    def asked(name: str) -> bool:
        return wanted is None or name in wanted

    def observe(world: BookWorld, account: Account, passed: Sequence[Deadline]) -> None:
        if world.now > now and asked(account.user):
            # A deadline that only sends its notice shows as that notice.
            shown = (d for d in passed if d[1] not in world.rulebook.notices or account.hold)
            steps.extend(_deadline(world, account, deadline) for deadline in shown)
            if user is not None:
                points.append(point(world, account))

    # A joint event needs everyone at its own time.
    focus = None if draft.index.has_joints or any(e.joint for e in events) else wanted
    step(
        draft, [draft.loaded.row(event, now) for event in events], now, now, RunOptions(focus=focus)
    )
    if focus is None:
        focus = draft.everyone() | (wanted or set())
        carry(draft, focus, now, now)
    options = RunOptions(focus=focus, observer=observe, on_time=True)

    view = AsAt(draft, now)
    accounts = view.registered(wanted) if user is None else [view.account(user)]
    backlog = issued.backlog(draft.store)
    statuses = {account.user: view.status(account, backlog) for account in accounts}
    cures = {a.user: cure for a in accounts if (cure := _cure(view, a)) is not None}
    problems = view.problems(wanted, book_wide=user is None)
    assumes = to_send.assumption(view.world, accounts)
    points += [point(view.world, account) for account in accounts if user is not None]

    _assume_delivery(draft, now, options)
    SimulatedClock(draft, options).run_to(until)
    steps += [_logged(view, line) for line in draft.lines if asked(line.user)]
    sent = [r for r in draft.rows if isinstance(r.event, NoticeIssued) and asked(r.owner)]
    steps += [
        ForecastStep(
            at=notice.issued_at,
            user=notice.user,
            kind="notice",
            name=notice.kind,
            subject=notice.facts.get("withdrawn_kind") or notice.subject,
            meaning=notice.meaning,
            clause=notice.clause,
            figures=notice.facts,
        )
        for notice in issued.describe(draft, sent)
    ]
    return Forecast(
        at=view.local(now),
        until=view.local(until),
        users=statuses,
        cures=cures,
        exceptions=problems,
        steps=sorted(steps, key=lambda s: (s.at.timestamp(), s.user, _ORDER.index(s.kind))),
        timeline=points,
        assumes=assumes,
    )


def _assume_delivery(draft: Draft, now: Instant, options: RunOptions) -> None:
    """Notices that wait or are on their way are taken to arrive now, the earliest they can."""
    rows = [
        delivery_row(draft.loaded, account.user, notice.id, now)
        for account in draft.accounts.values()
        for notice in account.notices.values()
        if notice.id is not None and notice.served_at is None
    ]
    step(draft, rows, now, now, options)


def _cure(view: AsAt, account: Account) -> Cure | None:
    remedy = view.rulebook.remedy(view.world, account)
    overdue = total(account.ledger.overdue)
    if not remedy.collateral and not overdue:
        return None
    return Cure(least_payment=remedy.payment, least_collateral=remedy.collateral, overdue=overdue)


def _deadline(world: BookWorld, account: Account, deadline: Deadline) -> ForecastStep:
    kind = world.loaded.steps[deadline[1]]
    return ForecastStep(
        at=world.calendar.local(world.now),
        user=account.user,
        kind="deadline",
        name=deadline[1],
        subject=deadline[2] or None,
        meaning=kind.meaning,
        clause=kind.clause,
        figures=plain(world.rulebook.figures(world, account)),
    )


def _logged(view: AsAt, line: Line) -> ForecastStep:
    meaning = f"{line.machine}: {line.source} to {line.to}"
    if line.machine == "notice":
        meaning = f"the {line.source} notice is {line.to}"
    elif line.machine not in view.draft.loaded.machines:
        meaning = f"{Decimal(line.figures['amount']):,} drawn from {line.source.replace('_', ' ')}"
    return ForecastStep(
        at=view.local(line.at),
        user=line.user,
        kind=line.kind,
        name=line.to,
        subject=line.figures.get("instrument"),
        meaning=meaning,
        clause=line.clause,
        figures=line.figures,
    )
