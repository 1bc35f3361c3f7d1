"""One step of a book: take in rows, re-run whom they touch, and log what has changed."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from operator import attrgetter, itemgetter

from msgspec.structs import replace

from ...rules import Account
from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from ..model.records import RECORD_TYPES
from ..model.rows import NEVER, Line, Row
from ..storage.draft import Draft
from .affected import Affected
from .circle_queue import CircleQueue
from .instants import Observer, Run
from .world import name_causes

_FIRST = itemgetter(0)
_LOG_ORDER = attrgetter("recorded_at", "at", "user")


@dataclass(frozen=True)
class RunOptions:
    """How a step is taken."""

    live: bool = False
    issuing: bool = True
    focus: Collection[str] | None = None
    """If given, only these users and those that the new rows name are brought up to date."""
    observer: Observer | None = None
    cause: str = "a rebuild"
    """What a retraction names if no new event explains it."""


def step(
    draft: Draft, rows: Sequence[Row], known: Instant, until: Instant, options: RunOptions
) -> Run:
    """Takes the book to `until`, recording what it finds as of `known` at the earliest."""
    index, head, first = draft.index, draft.head, len(draft.rows)
    index.move_to(until)
    come_due = index.timers(head.clock, until)
    for row in rows:
        draft.append(row)
    affected = Affected(draft)
    affected.add(come_due)
    affected.add(rows)
    users = {*affected.fresh, *affected.redo}
    if options.focus is not None:
        users.update(options.focus)
    elif affected.everyone_from < NEVER or not draft.trusting:
        users |= draft.everyone()
    else:
        users |= draft.due(until)
    run = rerun(draft, affected, users, known, until, options)
    if known < until:
        draft.put_in_order(first)
    head.clock = max(head.clock, until)
    return run


def rerun(
    draft: Draft,
    affected: Affected,
    users: set[str],
    known: Instant,
    until: Instant,
    options: RunOptions,
) -> Run:
    run = Run(draft, known, issuing=options.issuing, live=options.live, observer=options.observer)
    restored: dict[str, Instant] = {}
    circles, joints = _restore(draft, affected, users, until, restored)
    queues = [_queue(run, draft, affected, circle, restored) for circle in circles]
    run.play(queues, joints, until)
    for queue in queues:
        next_event_at = queue.rows[-1].at if queue.rows else None
        for member in queue.members:
            member.next_event_at = next_event_at
            draft.changed.add(member.user)
    draft.moved += circles
    lines = run.world.lines
    if restored:
        lines = _corrections(draft, affected, restored, lines, known, until, options.cause)
    lines.sort(key=_LOG_ORDER)
    draft.log(lines)
    return run


def _restore(
    draft: Draft, affected: Affected, users: set[str], until: Instant, restored: dict[str, Instant]
) -> tuple[list[tuple[str, ...]], list[Row]]:
    """Puts each circle back before the first change to it. A joint event brings in everyone."""
    index, accounts, everyone_from = draft.index, draft.accounts, affected.everyone_from
    has_joints, tied = index.has_joints, index.circles
    while True:
        circles = sorted({tied.get(user) or (user,) for user in users}, key=_FIRST)
        draft.load([user for circle in circles for user in circle])
        earliest = NEVER
        for circle in circles:
            start, clock = everyone_from, BEFORE_ALL
            for user in circle:
                if user in affected.redo:
                    start = min(start, affected.redo[user])
                for row in affected.fresh.get(user, ()):
                    if row.at < start:
                        start = row.at
                if accounts[user].clock > clock:
                    clock = accounts[user].clock
            if start <= clock:
                draft.rewind(circle, start)
                restored.update((user, accounts[user].clock) for user in circle)
            if has_joints:
                earliest = min(earliest, *(_resumes_after(draft, user) for user in circle))
        joints = index.joints(earliest, until) if earliest < NEVER else []
        everyone = draft.everyone() if joints else users
        if not joints or (joints[0].at >= everyone_from and users >= everyone):
            return circles, joints
        users, everyone_from = users | everyone, min(everyone_from, joints[0].at)


def _resumes_after(draft: Draft, user: str) -> Instant:
    """A party has no part in the joint events before its own first event."""
    clock = draft.accounts[user].clock
    if clock > BEFORE_ALL:
        return clock
    return min((row.at for row in draft.rows_of(user, BEFORE_ALL)), default=NEVER) - 1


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


def _corrections(
    draft: Draft,
    affected: Affected,
    restored: dict[str, Instant],
    found: list[Line],
    known: Instant,
    until: Instant,
    cause: str,
) -> list[Line]:
    """Retracts what no longer holds and adds what now does. The rest is not logged again."""
    standing: dict[tuple[object, ...], list[Line]] = {}
    for user, since in restored.items():
        for line in draft.standing_lines(user, since):
            if line.at <= until:
                standing.setdefault((user, *line.identity()), []).append(line)
    added: list[Line] = []
    for line in found:
        if same := standing.get((line.user, *line.identity())):
            same.pop(0)
        else:
            added.append(line)
    retractions: list[Line] = []
    for line in sorted(
        (line for lines in standing.values() for line in lines), key=attrgetter("seq")
    ):
        own = (
            row for user in draft.index.circle(line.user) for row in affected.fresh.get(user, ())
        )
        late = [r for r in (*own, *affected.links) if r.type not in RECORD_TYPES]
        text, events = name_causes([r for r in late if r.shared or r.at <= line.at] or late)
        retractions.append(
            replace(
                line,
                kind="retraction",
                retracts=line.seq,
                recorded_at=known,
                cause=text or cause,
                events=events,
                edition=draft.loaded.rulebook.edition,
            )
        )
    return retractions + added
