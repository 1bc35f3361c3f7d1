"""The operator's own deadlines and what became of each, found by watching a re-run."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from ...rules import Account
from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from ..evaluation import waits
from ..evaluation.affected import Affected
from ..evaluation.instants import RunOptions
from ..evaluation.rerun import rerun
from ..evaluation.world import BookWorld
from ..model.holdings import Duty
from ..model.records import WITHDRAWAL, ReceiptMatched
from ..model.reports import IssuedNotice
from ..model.rows import NEVER
from ..notices import issued
from ..storage.draft import Draft
from .as_at import AsAt, carry


@dataclass
class _Seen:
    notice: bool
    step: str
    subject: str
    arose: Instant | None
    due: Instant
    excuse: str | None = None
    ended: Instant | None = None


def _timed(world: BookWorld, kind: str) -> bool:
    """The notices of a timetable: those against the user, and those that the authority gets."""
    if kind == WITHDRAWAL:
        return False
    return waits.adverse(world, kind) or "authority" in world.loaded.notices[kind].copies


def _send_by(world: BookWorld, arose: Instant) -> Instant:
    """The end of the first Working Day on which it could go. A day has ended at its 23:59:59."""
    calendar = world.book_terms.terms_at(arose)[1]
    return calendar.end_of(calendar.on_or_after(calendar.day_of(arose + 1)))


class _Watch:
    """Notes what stands to be done after each instant, and when it ceased to."""

    def __init__(self, since: Instant) -> None:
        self._since = since
        self.seen: dict[str, list[_Seen]] = {}
        self._open: dict[str, dict[object, _Seen]] = {}

    def __call__(self, world: BookWorld, account: Account, _passed: object) -> None:
        # A joint event can take a run back to before the span.
        if world.now >= self._since:
            self.look(world, account)

    def look(self, world: BookWorld, account: Account) -> None:
        before, standing = self._open.get(account.user, {}), dict[object, _Seen]()
        for notice in account.due():
            if _timed(world, notice.kind):
                arose = notice.due_at or world.now
                key = notice.kind, notice.subject, arose
                standing[key] = one = before.get(key) or _Seen(True, *key, _send_by(world, arose))
                held = waits.held(world, account, notice)
                if one.excuse:
                    # Its time starts afresh once the hold or the refusal is lifted.
                    one.due = one.due if held or notice.declined else _send_by(world, world.now)
                one.excuse = "declined" if notice.declined else "held" if held else None
        arose = world.now if world.now >= self._since else None
        for due, step, subject in (*account.deadlines, *world.rulebook.outlook(world, account)):
            if world.loaded.steps[step].party == "operator":
                one = before.get((step, subject)) or _Seen(False, step, subject, arose, due)
                standing[step, subject], one.due = one, due
        for key, one in before.items():
            one.ended = None if key in standing else world.now
        new = (one for key, one in standing.items() if key not in before)
        self.seen.setdefault(account.user, []).extend(new)
        self._open[account.user] = standing


def duties(
    draft: Draft, users: Collection[str], now: Instant, since: Instant, until: Instant
) -> list[Duty]:
    watch = _Watch(since)
    carry(draft, users, now, since - 1 if since > BEFORE_ALL else now)
    if since > BEFORE_ALL:
        view = AsAt(draft, since - 1)
        for account in view.registered(users):
            watch.look(view.world, account)
    affected = Affected(draft)
    affected.redo = dict.fromkeys(users, since)
    rerun(draft, affected, set(users), now, until, RunOptions(issuing=False, observer=watch))
    view = AsAt(draft, until)
    found = [
        _duty(view, user, one, done, outcome)
        for user in (account.user for account in view.registered(users))
        for one, done, outcome in _settled(view, user, watch.seen.get(user, []))
        if one.ended is None or max(one.ended, done or one.ended) >= since or outcome == "overdue"
    ]
    return sorted(found, key=lambda duty: (duty.user, duty.due))


def _settled(
    view: AsAt, user: str, seen: list[_Seen]
) -> Iterator[tuple[_Seen, Instant | None, str]]:
    """Each duty with when it was done and its outcome. A notice that went at once never waited."""
    world = view.world
    waited = {(one.step, one.subject, one.ended): one for one in seen if one.notice}
    notices = issued.notices(view.draft, user, 0, None, False)
    receipts = _receipts(view, user, notices)
    for notice in notices:
        at, subject = int(notice.issued_at.timestamp()), notice.subject or ""
        if at <= world.now and _timed(world, notice.kind):
            one = waited.pop((notice.kind, subject, at), None)
            one = one or _Seen(True, notice.kind, subject, at, _send_by(world, at), ended=at)
            if one.excuse:
                one.due = _send_by(world, at)
            sent = min(_sent(notice), max(receipts.get((notice.kind, at), NEVER), at))
            done = sent if sent <= world.now else None
            yield one, done, "withdrawn" if notice.withdrawn else _outcome(one, done, world.now)
    for one in waited.values():
        if one.excuse or one.ended is None:
            yield one, None, one.excuse or _outcome(one, None, world.now)
        elif one.ended > one.due:
            yield one, None, "lapsed"
    for one in seen:
        if not one.notice:
            yield one, one.ended, _outcome(one, one.ended, world.now)


def _sent(notice: IssuedNotice) -> Instant:
    """When a channel took it for the user; in a book without channels, when it was issued."""
    delivery = next((d for d in notice.deliveries if d.recipient == "user"), None)
    moment = notice.issued_at if delivery is None else delivery.delivered_at
    return NEVER if moment is None else int(moment.timestamp())


def _receipts(
    view: AsAt, user: str, notices: list[IssuedNotice]
) -> dict[tuple[str, Instant], Instant]:
    """Recorded receipts, by kind and time of issue. They show that a letter went by hand."""
    if not any(notice.deliveries for notice in notices):
        return {}
    draft, kinds = view.draft, {notice.id: notice.kind for notice in notices}
    rows = (r for r in draft.rows_of(user, BEFORE_ALL) if r.type == ReceiptMatched.name_of_type)
    return {
        (kinds[match.notice], row.at): int(match.received_at.timestamp())
        for row in rows
        if (match := draft.loaded.event_as(row, ReceiptMatched)).notice in kinds
        and not draft.index.voided(match.event)
    }


def _outcome(one: _Seen, done: Instant | None, now: Instant) -> str:
    if done is None:
        return "overdue" if now >= one.due else "open"
    return "met" if done <= one.due else "late"


def _duty(view: AsAt, user: str, one: _Seen, done: Instant | None, outcome: Any) -> Duty:
    loaded = view.world.loaded
    kind = (loaded.notices if one.notice else loaded.steps)[one.step]
    return Duty(
        user=user,
        step=one.step,
        notice=one.notice,
        subject=one.subject or None,
        meaning=kind.meaning,
        clause=kind.clause,
        arose=None if one.arose is None else view.local(one.arose),
        due=view.local(one.due),
        done=None if done is None else view.local(done),
        outcome=outcome,
    )
