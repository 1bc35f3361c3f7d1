"""Carries accounts through time, instant by instant. Every state in the book is made here."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import TypeAlias

from ..rules import Account, CannotApply, Deadline, Missing
from ..rules.account import BEFORE_ALL, Waiting
from ..rules.events import NoticeReceived
from ..rules.world import AnyWorld
from ..schedules import Instant
from .context import Context
from .draft import Draft
from .kit import REVIEW
from .post import Post
from .records import RECORD_TYPES, CureRecorded, DecisionRecorded, record_id
from .rows import NEVER, Row
from .scene import Scene, name_deadline
from .strand import Strand

Observer: TypeAlias = Callable[[Scene, Account, Sequence[Deadline]], None]
"""Told of each account after each instant, with the deadlines that passed."""

_RECEIVED, _DECISION = NoticeReceived.name_of_type, DecisionRecorded.name_of_type

_SNAPSHOT_EVERY = 12
"""Instants. A late event re-runs half as many on average."""


class Run:
    """With `issuing`, due notices go out from the time `known` on."""

    def __init__(
        self,
        draft: Draft,
        known: Instant,
        *,
        issuing: bool,
        live: bool = False,
        observer: Observer | None = None,
        aside: Context | None = None,
    ) -> None:
        if aside is None:
            self.scene = Scene(
                draft, draft.context, draft.accounts, known, partial(hindsight, draft)
            )
        else:
            self.scene = Scene(draft, aside, {}, known)
        self.post = Post(self.scene, issuing=issuing, live=live)
        self._issuing = issuing
        self._observer = observer
        self._kit = draft.kit
        self._rulebook = draft.kit.rulebook

    def strand(self, members: list[Account], rows: list[Row]) -> Strand:
        for row in rows:
            if row.type == _DECISION:
                self.scene.later_decisions[self._kit.event_as(row, DecisionRecorded).event] = row
        if self._observer:
            for member in members:
                if member.registered:
                    self.scene.go_to(member.clock)
                    self._schedule(member)
        return Strand(members, rows, self.scene.market)

    def play(self, strands: Sequence[Strand], joints: Sequence[Row], until: Instant) -> None:
        """Circles go their own ways, and meet only at joint events."""
        for at, rows in groupby(joints, attrgetter("at")):
            together = {row.id: row for row in rows}
            for strand in strands:
                self._advance(strand, at - 1)
                together.update((row.id, row) for row in strand.take(at))
            members = [member for strand in strands for member in strand.members]
            self._instant(members, list(together.values()), at)
            # So that no later re-run has to pass this way, and bring everyone with it.
            self._snapshot(members)
        for strand in strands:
            self._advance(strand, until)

    def _advance(self, strand: Strand, until: Instant) -> None:
        members, rows, known = strand.members, strand.rows, self.scene.known
        while True:
            now = rows[-1].at if rows else NEVER
            if strand.book_wide_at < now:
                now = strand.book_wide_at
            owing = False
            for member in members:
                if member.deadlines and member.deadlines[0][0] < now:
                    now = member.deadlines[0][0]
                if member.notices and member.clock < known and self._issuing:
                    owing = owing or any(self.post.due(member))
            # A notice found due in the past goes out when that is known.
            if owing and known < now:
                now = known
            if now > until:
                return
            # A party that a later event ties in may have been restored to a later time.
            present = members if len(members) == 1 else [m for m in members if m.clock < now]
            self._instant(present, strand.take(now), now)
            if present and present[0].since_snapshot >= _SNAPSHOT_EVERY:
                self._snapshot(present)

    def _snapshot(self, members: list[Account]) -> None:
        # A reprieve looks ahead, so a re-run must never start from the middle of one.
        awaited = self.scene.cures.awaited
        if awaited and any(awaited.get(m.user, BEFORE_ALL) > m.clock for m in members):
            return
        if self.scene.recording:
            for member in members:
                self.scene.draft.snapshot(member)

    def _instant(self, members: list[Account], rows: list[Row], now: Instant) -> None:
        """Events apply; users are judged; deadlines fire; notices go out, each judged again."""
        scene = self.scene.go_to(now)
        scene.reason = None
        if len(rows) > 1 or (rows and rows[0].type in RECORD_TYPES):
            rows = self._sort(rows)
        scene.causes = rows
        if rows:
            self._apply(members, rows)
        passed = self._passed(members, now) if self._observer else None
        self._judge(members)
        self._fire(members, passed)
        for member in members:
            if member.notices:
                self._notify(members, passed)
                break
        if self.post.on_record:
            self.post.withdraw_the_rest()
        if scene.cures.recorded:
            scene.cures.recorded.clear()
        for member in members:
            member.clock = now
            member.since_snapshot += 1
            if self._observer and passed is not None and member.registered:
                self._observer(scene, member, passed[member.user])

    def _passed(self, members: list[Account], now: Instant) -> dict[str, list[Deadline]]:
        steps = self._kit.steps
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
            elif row.type == CureRecorded.name_of_type:
                self.scene.cures.recorded.setdefault(row.owner, []).append(row)
            else:
                self.post.take(row)
        if len(events) > 1:
            events.sort(key=self._order)
        return events

    def _order(self, row: Row) -> tuple[int, Instant, str]:
        return self._kit.event(row).order, row.at, row.id

    def _apply(self, members: list[Account], events: list[Row]) -> None:
        accounts = self.scene.accounts
        for member in members:
            if member.waiting:
                events = self._with_waiting(members, events)
                break
        failed: list[tuple[Row, str]] = []
        for row in events:
            if row.owner:
                if reason := self._try(accounts[row.owner], row):
                    failed.append((row, reason))
            else:
                for member in members:
                    if member.registered:
                        self._try(member, row)
        self.scene.causes = events
        if failed:
            self._retry(events, failed)

    def _retry(self, events: list[Row], failed: list[tuple[Row, str]]) -> None:
        """What an event names may come later in the same instant. If not, the event waits."""
        accounts, tried = self.scene.accounts, len(events)
        while 0 < len(failed) < tried:
            tried = len(failed)
            failed = [(r, why) for r, _ in failed if (why := self._try(accounts[r.owner], r))]
        idle = {row.id for row, _ in failed}
        self.scene.causes = [row for row in events if row.id not in idle]
        for row, reason in failed:
            accounts[row.owner].waiting.append(Waiting(row.id, row.type, row.at, row.body, reason))

    def _with_waiting(self, members: list[Account], events: list[Row]) -> list[Row]:
        """Events that were waiting take their turn among this instant's."""
        joined = list(events)
        for member in members:
            own = [row for row in events if row.owner == member.user] if member.waiting else []
            if any(member.registered or not self._kit.event(row).needs_user for row in own):
                for waiting in member.waiting:
                    name, kind, at, body = waiting.id, waiting.type, waiting.at, waiting.body
                    joined.append(Row(0, name, kind, member.user, at, at, False, body))
                member.waiting = []
        return sorted(joined, key=self._order)

    def _try(self, account: Account, row: Row) -> str | None:
        """Applies an event, or gives the reason why it must wait."""
        event = row.event or self._kit.event(row)
        if not account.registered and event.needs_user:
            return f"user {account.user} is not registered"
        if row.type == _RECEIVED:
            if self.scene.draft.find(record_id("receipt", row.id)):
                return None
            kind = self._kit.event_as(row, NoticeReceived).kind
            return f"it matches no {kind} notice that was issued on or before that day"
        self.scene.causes = (row,)
        try:
            self._kit.handlers[row.type](self.scene, account, event)
        except Missing as missing:
            return str(missing)
        except CannotApply as cannot:
            account.exceptions.append((row.id, str(cannot)))
        finally:
            self.scene.memo.clear()
        return None

    def _judge(self, members: Sequence[Account]) -> None:
        scene = self.scene
        for member in members:
            if member.registered and member.clock < scene.now:
                member.review_at = None
                self._rulebook.judge(scene, member)

    def _fire(self, members: list[Account], passed: dict[str, list[Deadline]] | None) -> None:
        """Fires what is due, and leaves each account with the deadlines that lie ahead."""
        scene, again = self.scene, True
        while again:
            again = False
            for member in members:
                fired = None
                while (deadline := self._schedule(member)) is not None:
                    if deadline == fired:
                        raise RuntimeError(f"{self._rulebook.name} never clears {deadline[1]}")
                    fired, again = deadline, len(members) > 1
                    scene.reason = name_deadline(deadline)
                    self._rulebook.fire(scene, member, deadline[1], deadline[2])
                    self._judge_again(member)
                    if passed is not None:
                        passed[member.user].append(deadline)

    def _schedule(self, account: Account) -> Deadline | None:
        """Works out the account's deadlines, and gives the first if it is due."""
        if not account.registered:
            return None
        account.deadlines = deadlines = self._rulebook.deadlines(self.scene, account)
        if account.review_at is not None:
            deadlines.append((account.review_at, REVIEW, ""))
        if self._observer:
            # An observer also wants the dates on which figures move and states cannot.
            steps, outlook = self._kit.steps, self._rulebook.outlook(self.scene, account)
            deadlines += (d for d in outlook if steps[d[1]].passive and d not in deadlines)
        deadlines.sort()
        return deadlines[0] if deadlines and deadlines[0][0] <= self.scene.now else None

    def _judge_again(self, account: Account) -> None:
        self.scene.memo.clear()
        self._judge(self.scene.circle(account))

    def _notify(self, members: list[Account], passed: dict[str, list[Deadline]] | None) -> None:
        sent = True
        while sent:
            sent = False
            for member in members:
                while member.notices and self.post.send_one(member):
                    sent = True
                    self._judge_again(member)
            if sent:
                self._fire(members, passed)


def hindsight(
    draft: Draft, user: str, at: Instant, kept: Callable[[Row], bool]
) -> tuple[AnyWorld, Account]:
    """The user at a time, run from the start on only some of the journal."""
    context = Context(draft.kit, filter(kept, draft.context.rows.values()), draft.context.now)
    aside = Run(draft, NEVER, issuing=False, aside=context)
    aside.scene.cures.horizon = at
    joints = context.joints(BEFORE_ALL, at)
    users = draft.everyone() | draft.accounts.keys() if joints else {user}
    strands: list[Strand] = []
    for circle in sorted({context.circle(name) for name in users}):
        members = [draft.kit.rulebook.account(name) for name in circle]
        aside.scene.accounts.update(zip(circle, members, strict=True))
        rows = [
            row
            for name in circle
            for row in context.stream(
                name, filter(kept, draft.rows_of(name, BEFORE_ALL)), BEFORE_ALL
            )
        ]
        strands.append(aside.strand(members, rows))
    aside.play(strands, joints, at)
    return aside.scene.go_to(at), aside.scene.accounts[user]
