"""What follows if nothing more arrives, or if given events do. It is a step that is not saved."""

from collections.abc import Sequence
from decimal import Decimal

from ..rules import Account, Deadline, Event
from ..rules.ledger import total
from ..schedules import Instant
from . import mailbag
from .draft import Draft
from .outbox import delivery_row
from .records import NoticeIssued
from .reports import Cure, Forecast, ForecastStep, Point
from .rows import Line
from .scene import Scene, plain
from .simulation import Simulation
from .step import Manner, step
from .viewpoint import Viewpoint, carry, point

_ORDER = "retraction", "deadline", "draw", "transition", "notice"


def forecast(
    draft: Draft, user: str | None, events: Sequence[Event], now: Instant, until: Instant
) -> Forecast:
    steps: list[ForecastStep] = []
    points: list[Point] = []

    def observe(scene: Scene, account: Account, passed: Sequence[Deadline]) -> None:
        if scene.now > now and user in (None, account.user):
            # A deadline that only sends its notice shows as that notice.
            shown = (d for d in passed if d[1] not in scene.rulebook.notices or account.hold)
            steps.extend(_deadline(scene, account, deadline) for deadline in shown)
            if user is not None:
                points.append(point(scene, account))

    # A joint event needs everyone at its own time.
    alone = user is not None and not draft.context.has_joints and not any(e.joint for e in events)
    focus = [user] if user is not None and alone else None
    manner = Manner(focus=focus, observer=observe)
    step(draft, [draft.kit.row(event, now) for event in events], now, now, manner)
    if focus is None:
        manner = Manner(focus=draft.everyone(), observer=observe)
        carry(draft, manner.focus, now, now)

    view = Viewpoint(draft, now)
    accounts = view.registered() if user is None else [view.account(user)]
    backlog = mailbag.backlog(draft.store)
    statuses = {account.user: view.status(account, backlog) for account in accounts}
    cures = {a.user: cure for a in accounts if (cure := _cure(view, a)) is not None}
    problems = view.problems(None if user is None else [user])
    points += [point(view.scene, account) for account in accounts if user is not None]

    _assume_delivery(draft, now, manner)
    Simulation(draft, manner).run_to(until)
    steps += [_logged(view, line) for line in draft.lines if user in (None, line.user)]
    issued = [
        r for r in draft.rows if isinstance(r.event, NoticeIssued) and user in (None, r.owner)
    ]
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
        for notice in mailbag.describe(draft, issued)
    ]
    return Forecast(
        at=view.local(now),
        until=view.local(until),
        users=statuses,
        cures=cures,
        exceptions=problems,
        steps=sorted(steps, key=lambda s: (s.at.timestamp(), s.user, _ORDER.index(s.kind))),
        timeline=points,
    )


def _assume_delivery(draft: Draft, now: Instant, manner: Manner) -> None:
    """Notices still on their way are taken to arrive now: the earliest that each step can come."""
    rows = [
        delivery_row(draft.kit, account.user, notice.id, now)
        for account in draft.accounts.values()
        for notice in account.notices.values()
        if notice.id is not None and notice.served_at is None
    ]
    if rows:
        step(draft, rows, now, now, manner)


def _cure(view: Viewpoint, account: Account) -> Cure | None:
    remedy = view.rulebook.remedy(view.scene, account)
    overdue = total(account.ledger.overdue)
    if not remedy.collateral and not overdue:
        return None
    return Cure(least_payment=remedy.payment, least_collateral=remedy.collateral, overdue=overdue)


def _deadline(scene: Scene, account: Account, deadline: Deadline) -> ForecastStep:
    kind = scene.kit.steps[deadline[1]]
    return ForecastStep(
        at=scene.calendar.local(scene.now),
        user=account.user,
        kind="deadline",
        name=deadline[1],
        subject=deadline[2] or None,
        meaning=kind.meaning,
        clause=kind.clause,
        figures=plain(scene.rulebook.figures(scene, account)),
    )


def _logged(view: Viewpoint, line: Line) -> ForecastStep:
    meaning = f"{line.machine}: {line.source} to {line.to}"
    if line.machine not in view.draft.kit.machines:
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
