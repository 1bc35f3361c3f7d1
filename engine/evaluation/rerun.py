"""Runs users from their snapshots, and logs how the result differs from what was logged."""

from collections.abc import Iterable
from functools import partial
from operator import attrgetter

from ...rules import Account
from ...schedules import Instant
from ..model.rows import NEVER, Row
from ..storage.draft import Draft
from .affected import Affected
from .as_known import AsKnown, Knowledge
from .circle_queue import CircleQueue
from .corrections import corrections
from .instants import Run, RunOptions
from .restore import restore
from .world import BookWorld, RunAgain

_LOG_ORDER = attrgetter("recorded_at", "at", "user")


def rerun(
    draft: Draft,
    affected: Affected,
    users: set[str],
    known: Instant,
    until: Instant,
    options: RunOptions,
) -> Run:
    while True:
        circles, joints, restored = restore(draft, affected, users, until)
        run = Run(draft, known, options, partial(look_back, draft, known))
        queues = [_queue(run, draft, affected, circle, restored) for circle in circles]
        starts = [(member, member.clock) for queue in queues for member in queue.members]
        try:
            run.play(queues, joints, until)
            break
        except RunAgain as again:
            if again.overtaken:
                run.issuer.withdraw(again.overtaken)
                affected.redo_from(again.overtaken.owner, again.overtaken.at)
            for member, clock in starts:
                affected.redo_from(member.user, clock + 1)
                member.clock = NEVER  # which makes it go back to a snapshot
            users = {member.user for member, _ in starts}
    for queue in queues:
        next_event_at = queue.rows[-1].at if queue.rows else None
        for member in queue.members:
            member.next_event_at = next_event_at
            draft.changed.add(member.user)
    draft.moved += circles
    lines = run.world.lines
    if restored:
        lines = corrections(draft, affected, restored, lines, known, until, options.cause)
    lines.sort(key=_LOG_ORDER)
    draft.log(lines)
    return run


def look_back(
    draft: Draft,
    known: Instant,
    user: str,
    at: Instant,
    knowledge: Knowledge,
    unapplied: Iterable[Row] = (),
) -> tuple[BookWorld, Account]:
    """A user at a time, on only part of the journal. It is an ordinary re-run, then dropped."""
    then = AsKnown(draft, knowledge, draft.index.now, unapplied)
    affected = Affected(then)
    affected.redo_from(user, at)
    run = rerun(then, affected, {user}, known, at, RunOptions(issuing=False))
    return run.world.go_to(at), then.accounts[user]


def _queue(
    run: Run,
    draft: Draft,
    affected: Affected,
    circle: tuple[str, ...],
    restored: dict[str, Instant],
) -> CircleQueue:
    members: list[Account] = []
    reread = False
    for user in circle:
        members.append(member := draft.accounts[user])
        if member.next_event_at is not None or user in restored or user in affected.redo:
            reread = True
    rows: list[Row] = []
    index = draft.index
    for member in members:
        if reread:
            own = draft.rows_of(member.user, member.clock)
            rows += index.stream(member.user, own, member.clock, draft.find)
        else:
            for row in affected.fresh.get(member.user, ()):
                if row.id not in index.voids or not index.voided(row.id):
                    rows.append(row)
    return run.queue(members, rows)
