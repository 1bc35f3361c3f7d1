"""Matches the notices that rules find due with those on record, and issues the rest."""

from collections.abc import Iterator
from itertools import count
from operator import attrgetter

from ...rules import Account, Notice
from ...rules.account import notice_key
from ...rules.events import NoticeReceived
from ...schedules import Instant
from ..model.records import (
    WITHDRAWAL,
    ApprovalMatched,
    NoticeDelivered,
    NoticeIssued,
    NoticeSetAside,
    ReceiptMatched,
    record_id,
    stamp,
)
from ..model.rows import Row
from .approvals import apply_approval
from .waits import approval_of, held, waits
from .world import BookWorld


def facts_now(
    world: BookWorld, account: Account, notice: Notice, received_at: Instant | None = None
) -> dict[str, str]:
    """What a due notice says if it goes now. Its dates suppose that it arrives at once."""
    if notice.kind == WITHDRAWAL:
        return notice.facts
    figures = world.rulebook.figures(world, account)
    notice.issued_at, notice.delivered_at, notice.received_at = world.now, world.now, received_at
    said = world.rulebook.notice_facts(world, account, notice)
    notice.issued_at = notice.delivered_at = notice.received_at = None
    return {name: str(v) for name, v in figures.items() if v is not None} | notice.facts | said


def _withdrawal_facts(world: BookWorld, withdrawn: Row) -> dict[str, str]:
    record = world.loaded.event_as(withdrawn, NoticeIssued)
    return {
        "withdrawn_kind": record.kind,
        "withdrawn_subject": record.subject,
        "withdrawn_issued_at": world.calendar.local(withdrawn.at).isoformat(),
    }


class NoticeIssuer:
    """Unless the world is `issuing`, it only matches, and notes what it would withdraw."""

    def __init__(self, world: BookWorld, *, live: bool, on_time: bool) -> None:
        self._world = world
        self._loaded = world.loaded
        self._kinds = world.rulebook.notices
        self._live = live
        self._on_time = on_time
        self.on_record: dict[tuple[str, str, str], list[Row]] = {}
        """This instant's notices that nothing has matched yet, by user, kind and subject."""
        self.approvals: list[Row] = []
        """This instant's approvals and declines, until its deadlines have fired."""
        self._matches: dict[str, ApprovalMatched] = {}
        self._taken: set[str] = set()
        self._delivered: set[str] = set()
        self._took_early: set[tuple[str, str, Instant]] = set()
        self._deliveries: set[str] = set()
        self._receipts: dict[tuple[str, str, Instant], Instant] = {}

    def take(self, row: Row) -> None:
        """Takes in one of the engine's records about notices, at its instant."""
        world, record = self._world, self._loaded.event(row)
        if isinstance(record, NoticeIssued):
            self._taken.add(row.id)
            if row.id not in world.index.withdrawn:
                self.on_record.setdefault((row.owner, record.kind, record.subject), []).append(row)
        elif isinstance(record, NoticeSetAside):
            if notice := world.draft.find(record.notice):
                facts = _withdrawal_facts(world, notice)
                world.accounts[row.owner].require(WITHDRAWAL, notice.id, facts)
        elif isinstance(record, NoticeDelivered):
            self._delivered.add(record.notice)
            self._deliveries.add(row.owner)
        elif isinstance(record, ApprovalMatched):
            self._matches[record.event] = record
        elif isinstance(record, ReceiptMatched):
            account, receipt = world.accounts[row.owner], world.index.rows.get(record.event)
            account.heard = max(account.heard, row.recorded_at)
            if receipt and not world.index.voided(receipt.id):
                # For all of that kind that were issued together. The one recorded last stands.
                kind = self._loaded.event_as(receipt, NoticeReceived).kind
                self._receipts[row.owner, kind, row.at] = receipt.at

    def mark_delivered(self) -> None:
        """Once for an instant's records, since one letter may carry thousands of notices."""
        while self._deliveries:
            for notice in self._world.accounts[self._deliveries.pop()].notices.values():
                if notice.delivered_at is None and notice.id in self._delivered:
                    notice.delivered_at = self._world.now

    def apply_approvals(self) -> None:
        for row in self.approvals:
            self._note_due(self._world.accounts[row.owner])
            apply_approval(self._world, row, self._matches.pop(row.id, None))
        self.approvals.clear()

    def _note_due(self, account: Account) -> None:
        now = self._world.now
        for key in reversed(account.unsent):
            notice = account.notices.get(key)
            if notice and notice.due_at is not None:
                break
            if notice:
                notice.due_at, notice.known_at = now, max(now, account.heard)

    def send(self, account: Account) -> Iterator[Notice]:
        """Sends, one by one, the due notices that are on record here or can be issued now."""
        world = self._world
        self._note_due(account)
        issuing = world.issuing and world.now >= world.known
        wanted = issuing or self.on_record or world.index.any_set_aside
        for notice in account.due() if wanted else ():
            if notice.kind == WITHDRAWAL:
                self._send_withdrawal(account, notice, issuing)
                continue
            # The judgement after an earlier one may have dropped it.
            if account.notice(notice.kind, notice.subject) is not notice:
                continue
            if held(world, account, notice):
                continue
            row = self._matching(account, notice)
            if row is None and issuing and self.free(account, notice):
                row = self._issue(account, notice)
            if row is not None:
                self._stand(account, notice, row)
                yield notice

    def _send_withdrawal(self, account: Account, notice: Notice, issuing: bool) -> None:
        world = self._world
        done = record_id("notice", WITHDRAWAL, notice.subject) in world.index.rows
        if not done and issuing and self.free(account, notice):
            withdrawn, approval = world.draft.find(notice.subject), approval_of(world, notice)
            assert withdrawn is not None and approval is not None
            self.withdraw(withdrawn, approval.actor)
            done = True
        # Unlike a sanction, one that is declined has nothing to come back for.
        if done or notice.declined:
            account.drop(WITHDRAWAL, subject=notice.subject)

    def free(self, account: Account, notice: Notice) -> bool:
        return not any(waits(self._world, account, notice, on_time=self._on_time))

    def withdraw_the_rest(self) -> None:
        """A notice that was not due when it was issued is withdrawn for good."""
        rest = [row for rows in self.on_record.values() for row in rows]
        for row in sorted(rest, key=attrgetter("seq")):
            self._world.unfounded[row.id] = row
            if self._world.issuing:
                self.withdraw(row)
        self.on_record.clear()

    def _matching(self, account: Account, notice: Notice) -> Row | None:
        key = account.user, notice.kind, notice.subject
        rows = self.on_record.get(key)
        if not rows:
            return None
        if len(rows) == 1:
            del self.on_record[key]
        return rows.pop(0)

    def _issue(self, account: Account, notice: Notice) -> Row:
        world, kind = self._world, self._kinds[notice.kind]
        facts = facts_now(world, account, notice, self._receipt(account, notice.kind))
        approval = approval_of(world, notice)
        ids = (
            record_id("notice", account.user, notice.kind, notice.subject, world.now, n)
            for n in count()
        )
        return world.draft.record(
            NoticeIssued,
            world.now,
            id=next(n for n in ids if n not in self._taken and not world.draft.has_unsaved(n)),
            at=stamp(world.now),
            user=account.user,
            kind=notice.kind,
            subject=notice.subject,
            clause=kind.clause,
            facts=facts,
            copies=kind.copies,
            awaits_delivery=self._live and bool(world.draft.head.delivers),
            replayed=not self._live,
            approval=notice.approval,
            approved_by=approval and approval.actor,
        )

    def _stand(self, account: Account, notice: Notice, row: Row) -> None:
        record = self._loaded.event_as(row, NoticeIssued)
        notice.id, notice.issued_at, notice.facts = row.id, row.at, record.facts
        on_its_way = record.awaits_delivery and row.id not in self._delivered
        notice.delivered_at = None if on_its_way else row.at
        notice.received_at = self._receipt(account, notice.kind)
        notice.due_at = notice.known_at = None
        notice.approval = notice.declined = notice.declined_on = None
        account.unsent.pop(notice_key(notice.kind, notice.subject), None)
        if not self._kinds[notice.kind].kept:
            account.drop(notice.kind, subject=notice.subject)
        by = f", approved by {record.approved_by}" if record.approved_by else ""
        self._world.reason = f"notice {notice.kind} {notice.subject}".strip() + by
        self._world.rulebook.issued(self._world, account, notice)
        notice.facts = {}

    def _receipt(self, account: Account, kind: str) -> Instant | None:
        """Real receipt of the notices of this kind that go out now, if one is recorded."""
        world = self._world
        key = account.user, kind, world.now
        # One that gives only today's date is timed before the notice that it is for.
        for waiting in account.waiting if key not in self._took_early else ():
            today = world.calendar.day_of(waiting.at) == world.today
            if today and waiting.type == NoticeReceived.name_of_type:
                event = self._loaded.validator.reread(waiting.type, waiting.body)
                if isinstance(event, NoticeReceived) and event.kind == kind:
                    account.waiting.remove(waiting)
                    self._took_early.add(key)
                    return self._receipts.setdefault(key, waiting.at)
        return self._receipts.get(key)

    def withdraw(self, row: Row, approved_by: str | None = None) -> None:
        world, record = self._world, self._loaded.event_as(row, NoticeIssued)
        now = max(world.now, world.known)
        replayed = record.replayed or not self._live
        world.draft.record(
            NoticeIssued,
            now,
            id=record_id("notice", WITHDRAWAL, row.id),
            at=stamp(now),
            user=row.owner,
            kind=WITHDRAWAL,
            subject=row.id,
            clause=record.clause,
            facts=_withdrawal_facts(world, row),
            copies=record.copies,
            awaits_delivery=not replayed and bool(world.draft.head.delivers),
            replayed=replayed,
            approval=record.approval,
            approved_by=approved_by,
        )
