"""Carries accounts through time, instant by instant. Every state in the book is made here."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import TypeAlias

from ...rules import Account, CannotApply, Deadline, Missing
from ...rules.account import BEFORE_ALL, Waiting
from ...rules.events import InvoiceIssued, NoticeReceived, ParameterSet
from ...schedules import Instant
from ..model.loaded_rulebook import CUT_OVER, REVIEW
from ..model.records import RECORD_TYPES, CureRecorded, DecisionRecorded, record_id
from ..model.rows import NEVER, Row
from ..storage.draft import Draft
from . import far_dates
from .approvals import APPROVAL_TYPES
from .circle_queue import CircleQueue
from .cures import Cures, LookBack
from .issue_notices import NoticeIssuer
from .waits import unknown_kinds
from .world import BookWorld, name_deadline

Observer: TypeAlias = Callable[[BookWorld, Account, Sequence[Deadline]], None]
"""Told of each account after each instant, with the deadlines that passed."""

_RECEIVED, _DECISION = NoticeReceived.name_of_type, DecisionRecorded.name_of_type
_CURE = CureRecorded.name_of_type

_SNAPSHOT_EVERY = 12
"""Steps: events, deadlines and notices. A late event re-runs half as many on average."""


@dataclass(frozen=True)
class RunOptions:
    live: bool = False
    issuing: bool = True
    """Whether due notices go out, from the time that they are known of."""
    on_time: bool = False
    """Feeds and approvals are taken to come when they are wanted, as a forecast assumes."""
    focus: Collection[str] | None = None
    """If given, only these users and those that the new rows name are brought up to date."""
    observer: Observer | None = None
    cause: str = "a rebuild"
    """What a retraction names if no new event explains it."""


class Run:
    def __init__(
        self, draft: Draft, known: Instant, options: RunOptions, look_back: LookBack
    ) -> None:
        self.world = BookWorld(draft, known, issuing=options.issuing)
        self.world.cures = self._cures = Cures(draft, known, look_back)
        self.issuer = NoticeIssuer(self.world, live=options.live, on_time=options.on_time)
        self._issuing = options.issuing
        self._observer = options.observer
        self._loaded = draft.loaded
        self._rulebook = draft.loaded.rulebook

    def queue(self, members: list[Account], rows: list[Row]) -> CircleQueue:
        for row in rows:
            if row.type == _DECISION:
                self.world.later_decisions[self._loaded.event_as(row, DecisionRecorded).event] = row
            elif row.type == _CURE:
                self._cures.ahead.setdefault(row.owner, []).append(row)
        if self._observer:
            for member in members:
                if member.registered:
                    self.world.go_to(member.clock)
                    self._schedule(member)
        return CircleQueue(members, rows, self.world.book_terms)

    def play(self, queues: Sequence[CircleQueue], joints: Sequence[Row], until: Instant) -> None:
        """Circles go their own ways, and meet only at joint events."""
        for at, rows in groupby(joints, attrgetter("at")):
            together = {row.id: row for row in rows}
            for queue in queues:
                self._advance(queue, at - 1)
                together.update((row.id, row) for row in queue.take(at))
            members = [member for queue in queues for member in queue.members]
            self._instant(members, list(together.values()), at)
            # From here on, each state may rest on anyone's events.
            heard = max((member.heard for member in members), default=BEFORE_ALL)
            for member in members:
                member.heard = heard if member.registered else member.heard
            # So that no later re-run has to pass this way, and bring everyone with it.
            self._snapshot(members)
        for queue in queues:
            self._advance(queue, until)

    def _advance(self, queue: CircleQueue, until: Instant) -> None:
        members, rows, known = queue.members, queue.rows, self.world.known
        while True:
            now = rows[-1].at if rows else NEVER
            if queue.book_wide_at < now:
                now = queue.book_wide_at
            owing = False
            for member in members:
                if member.deadlines and member.deadlines[0][0] < now:
                    now = member.deadlines[0][0]
                if member.unsent and member.clock < known:
                    owing = self._issuing
            # A notice found due in the past goes out when that is known.
            if owing and known < now:
                now = known
            if now > until:
                return
            # A party that a later event ties in may have been restored to a later time.
            present = members if len(members) == 1 else [m for m in members if m.clock < now]
            self._instant(present, queue.take(now), now)
            if present and present[0].since_snapshot >= _SNAPSHOT_EVERY:
                self._snapshot_if_all_are_ready(present)

    def _snapshot_if_all_are_ready(self, members: list[Account]) -> None:
        """A circle is copied together, so its largest state sets the pace."""
        draft = self.world.draft
        if all(m.since_snapshot >= _SNAPSHOT_EVERY + draft.respite(m) for m in members):
            self._snapshot(members)

    def _snapshot(self, members: list[Account]) -> None:
        # A reprieve looks ahead, so a re-run must never start from the middle of one.
        awaited = self._cures.awaited
        if awaited and any(awaited.get(m.user, BEFORE_ALL) > m.clock for m in members):
            return
        for member in members:
            self.world.draft.snapshot(member)

    def _instant(self, members: list[Account], rows: list[Row], now: Instant) -> None:
        """Events apply; users are judged; deadlines fire; notices go out, each judged again."""
        world = self.world.go_to(now)
        world.reason, steps = None, len(rows) or 1
        if len(rows) > 1 or (rows and rows[0].type in RECORD_TYPES):
            rows = self._sort(rows)
        world.causes = rows
        if rows:
            self._apply(members, rows)
        if now == world.cut_over:
            for member in members:
                if member.registered:
                    self._rulebook.take_over(world, member)
        passed = self._passed(members, now) if self._observer else None
        self._judge(members)
        self._fire(members, passed)
        if self.issuer.approvals:
            self.issuer.apply_approvals()
        for member in members:
            if member.unsent:
                self._notify(members, passed)
                break
        if self._cures.here:
            self._last_call(members, passed)
        if self.issuer.on_record:
            self.issuer.withdraw_the_rest()
        for member in members:
            member.clock = now
            member.since_snapshot += steps
            if self._observer and passed is not None and member.registered:
                self._observer(world, member, passed[member.user])

    def _passed(self, members: list[Account], now: Instant) -> dict[str, list[Deadline]]:
        steps = self._loaded.steps
        return {
            member.user: [d for d in member.deadlines if d[0] == now and steps[d[1]].passive]
            for member in members
        }

    def _sort(self, rows: list[Row]) -> list[Row]:
        """The instant's events in their order; the engine's own records are set by."""
        events: list[Row] = []
        for row in rows:
            if row.type not in RECORD_TYPES:
                events.append(row)
            elif row.type == _CURE:
                self._cures.here.setdefault(row.owner, []).append(row)
            else:
                self.issuer.take(row)
        self.issuer.mark_delivered()
        if len(events) > 1:
            events.sort(key=self._order)
        return events

    def _order(self, row: Row) -> tuple[int, Instant, str]:
        return self._loaded.event(row).order, row.at, row.id

    def _apply(self, members: list[Account], events: list[Row]) -> None:
        accounts = self.world.accounts
        for member in members:
            if member.waiting:
                events = self._with_waiting(members, events)
                break
        failed: list[tuple[Row, str]] = []
        for row in events:
            if row.owner:
                account = accounts[row.owner]
                if row.recorded_at > account.heard:
                    account.heard = row.recorded_at
                if reason := self._try(account, row):
                    failed.append((row, reason))
            else:
                for member in members:
                    if member.registered:
                        self._try(member, row)
        self.world.causes = events
        if failed:
            self._retry(events, failed)

    def _retry(self, events: list[Row], failed: list[tuple[Row, str]]) -> None:
        """What an event names may come later in the same instant. If not, the event waits."""
        accounts, tried = self.world.accounts, len(events)
        while 0 < len(failed) < tried:
            tried = len(failed)
            failed = [(r, why) for r, _ in failed if (why := self._try(accounts[r.owner], r))]
        idle = {row.id for row, _ in failed}
        self.world.causes = [row for row in events if row.id not in idle]
        for row, reason in failed:
            accounts[row.owner].waiting.append(Waiting(row.id, row.type, row.at, row.body, reason))

    def _with_waiting(self, members: list[Account], events: list[Row]) -> list[Row]:
        """Events that were waiting take their turn among this instant's."""
        joined = list(events)
        for member in members:
            own = [row for row in events if row.owner == member.user] if member.waiting else []
            if any(member.registered or not self._loaded.event(row).needs_user for row in own):
                for waiting in member.waiting:
                    name, kind, at, body = waiting.id, waiting.type, waiting.at, waiting.body
                    joined.append(Row(0, name, kind, member.user, at, at, False, body))
                member.waiting = []
        return sorted(joined, key=self._order)

    def _try(self, account: Account, row: Row) -> str | None:
        """Applies an event, or gives the reason why it must wait."""
        event = row.event or self._loaded.event(row)
        if row.type in APPROVAL_TYPES:
            self.issuer.approvals.append(row)
            return None
        if row.type in far_dates.DATED_TYPES and (slip := far_dates.slip(self.world, row, event)):
            account.exceptions.append((row.id, slip))
            return None
        if not account.registered and event.needs_user:
            return f"user {account.user} is not registered"
        if row.type == _RECEIVED:
            if self.world.draft.find(record_id("receipt", row.id)):
                return None
            return "it is matched to no notice"
        if type(event) is ParameterSet and event.user and event.name == "approve":
            wrong = unknown_kinds(self._rulebook, event.value)
            account.exceptions += [(row.id, wrong)] if wrong else []
        elif type(event) is InvoiceIssued and (remark := far_dates.remark(event)):
            account.exceptions.append((row.id, remark))
        self.world.causes = (row,)
        try:
            self._loaded.handlers[row.type](self.world, account, event)
        except Missing as missing:
            return str(missing)
        except CannotApply as cannot:
            account.exceptions.append((row.id, str(cannot)))
        finally:
            self.world.memo.clear()
        return None

    def _judge(self, members: Sequence[Account]) -> None:
        world = self.world
        for member in members:
            if member.registered and member.clock < world.now:
                member.review_at = None
                if world.now < world.cut_over:
                    self._rulebook.keep_history(world, member)
                else:
                    self._rulebook.judge(world, member)

    def _fire(self, members: list[Account], passed: dict[str, list[Deadline]] | None) -> None:
        """Fires what is due, and leaves each account with the deadlines that lie ahead."""
        world, again = self.world, True
        while again:
            again = False
            for member in members:
                fired = None
                while (deadline := self._schedule(member)) is not None:
                    if deadline == fired:
                        raise RuntimeError(f"{self._rulebook.name} never clears {deadline[1]}")
                    fired, again = deadline, len(members) > 1
                    world.reason = name_deadline(deadline)
                    self._rulebook.fire(world, member, deadline[1], deadline[2])
                    member.since_snapshot += 1
                    self._judge_again(member)
                    if passed is not None:
                        passed[member.user].append(deadline)

    def _schedule(self, account: Account) -> Deadline | None:
        """Works out the account's deadlines, and gives the first if it is due."""
        if not account.registered:
            return None
        account.deadlines = deadlines = self._rulebook.deadlines(self.world, account)
        if account.review_at is not None:
            deadlines.append((account.review_at, REVIEW, ""))
        if self.world.now < self.world.cut_over:
            deadlines.append((self.world.cut_over, CUT_OVER, ""))
        if self._observer:
            # An observer also wants the dates on which figures move and states cannot.
            steps, outlook = self._loaded.steps, self._rulebook.outlook(self.world, account)
            deadlines += (d for d in outlook if steps[d[1]].passive and d not in deadlines)
        deadlines.sort()
        return deadlines[0] if deadlines and deadlines[0][0] <= self.world.now else None

    def _judge_again(self, account: Account) -> None:
        self.world.memo.clear()
        self._judge(self.world.circle(account))

    def _notify(self, members: list[Account], passed: dict[str, list[Deadline]] | None) -> None:
        sent = True
        while sent:
            sent = False
            for member in members:
                for _ in self.issuer.send(member) if member.unsent else ():
                    sent = True
                    member.since_snapshot += 1
                    self._judge_again(member)
            if sent:
                self._fire(members, passed)

    def _last_call(self, members: list[Account], passed: dict[str, list[Deadline]] | None) -> None:
        """A cure stands even if the deadline or notice that it followed no longer happens."""
        cures = self._cures
        if any(cures.here.values()):
            cures.last_call = True
            self.world.memo.clear()
            self._judge(members)
            cures.last_call = False
            self._fire(members, passed)
            self._notify(members, passed)
        cures.here.clear()
