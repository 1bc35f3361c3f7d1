"""Matches the notices that rules find due with those on record, and issues the rest."""

from collections.abc import Iterable
from itertools import count

from ...rules import Account, Notice
from ...rules.events import NoticeReceived
from ...schedules import Instant
from ..model.records import (
    WITHDRAWAL,
    NoticeDelivered,
    NoticeIssued,
    ReceiptMatched,
    record_id,
    stamp,
)
from ..model.rows import Row
from .world import BookWorld


class NoticeIssuer:
    """Unless `issuing`, it only matches, and keeps what it would withdraw in `unfounded`."""

    def __init__(self, world: BookWorld, *, issuing: bool, live: bool) -> None:
        self._world = world
        self._loaded = world.loaded
        self._kinds = world.rulebook.notices
        self._issuing = issuing
        self._live = live
        self.on_record: list[Row] = []
        """Notices issued at this instant that nothing has matched yet."""
        self._taken: set[str] = set()
        self._delivered: set[str] = set()
        self._receipts: dict[str, Instant] = {}
        self.unfounded: list[Row] = []

    def take(self, row: Row) -> None:
        """Takes in one of the engine's records about notices, at its instant."""
        world, record = self._world, self._loaded.event(row)
        if isinstance(record, NoticeIssued):
            self._taken.add(row.id)
            if row.id not in world.index.withdrawn:
                self.on_record.append(row)
        elif isinstance(record, NoticeDelivered):
            self._delivered.add(record.notice)
            for notice in world.accounts[row.owner].notices.values():
                if notice.id == record.notice and notice.delivered_at is None:
                    notice.delivered_at = row.at
        elif isinstance(record, ReceiptMatched):
            index = world.index
            if record.event in index.rows and not index.voided(record.event):
                # The one recorded last stands.
                self._receipts[record.notice] = int(record.received_at.timestamp())

    def due(self, account: Account) -> Iterable[Notice]:
        for notice in account.notices.values():
            if notice.id is None and not (account.hold and self._kinds[notice.kind].sanction):
                yield notice

    def send_one(self, account: Account) -> bool:
        """Sends the first due notice that is on record for this instant or can be issued now."""
        world = self._world
        for notice in self.due(account):
            row = self._matching(account, notice)
            if row is None and self._issuing and world.now >= world.known:
                row = self._issue(account, notice)
            if row is not None:
                self._stand(account, notice, row)
                return True
        return False

    def withdraw_the_rest(self) -> None:
        """A notice that was not due when it was issued is withdrawn for good."""
        for row in self.on_record:
            self.unfounded.append(row)
            if self._issuing:
                self._withdraw(row)
        self.on_record.clear()

    def _matching(self, account: Account, notice: Notice) -> Row | None:
        for row in self.on_record:
            record = self._loaded.event_as(row, NoticeIssued)
            if (row.owner, record.kind, record.subject) == (
                account.user,
                notice.kind,
                notice.subject,
            ):
                self.on_record.remove(row)
                return row
        return None

    def _issue(self, account: Account, notice: Notice) -> Row:
        world, kind = self._world, self._kinds[notice.kind]
        figures = world.rulebook.figures(world, account)
        # The dates in a notice are those of its arriving now. Delay only makes them later.
        notice.issued_at = notice.delivered_at = world.now
        notice.received_at = self._early_receipt(account, notice.kind)
        said = world.rulebook.notice_facts(world, account, notice)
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
            facts={n: str(v) for n, v in figures.items() if v is not None} | notice.facts | said,
            copies=kind.copies,
            awaits_delivery=self._live and bool(world.draft.head.delivers),
            replayed=not self._live,
        )

    def _stand(self, account: Account, notice: Notice, row: Row) -> None:
        record = self._loaded.event_as(row, NoticeIssued)
        notice.id, notice.issued_at, notice.facts = row.id, row.at, record.facts
        waits = record.awaits_delivery and row.id not in self._delivered
        notice.delivered_at = None if waits else row.at
        early = self._early_receipt(account, notice.kind, use=True)
        notice.received_at = self._receipts.get(row.id, early)
        if not self._kinds[notice.kind].kept:
            account.drop(notice.kind, subject=notice.subject)
        self._world.reason = f"notice {notice.kind} {notice.subject}".strip()
        self._world.rulebook.issued(self._world, account, notice)
        notice.facts = {}

    def _early_receipt(self, account: Account, kind: str, *, use: bool = False) -> Instant | None:
        """A receipt that gives only today's date is timed before the notice that it is for."""
        for waiting in account.waiting:
            today = self._world.calendar.day_of(waiting.at) == self._world.today
            if today and waiting.type == NoticeReceived.name_of_type:
                event = self._loaded.validator.reread(waiting.type, waiting.body)
                if isinstance(event, NoticeReceived) and event.kind == kind:
                    if use:
                        account.waiting.remove(waiting)
                    return waiting.at
        return None

    def _withdraw(self, row: Row) -> None:
        world, record = self._world, self._loaded.event_as(row, NoticeIssued)
        now = max(world.now, world.known)
        replayed = record.replayed or not self._live
        facts = {
            "withdrawn_kind": record.kind,
            "withdrawn_subject": record.subject,
            "withdrawn_issued_at": world.calendar.local(row.at).isoformat(),
        }
        world.draft.record(
            NoticeIssued,
            now,
            id=record_id("notice", WITHDRAWAL, row.id),
            at=stamp(now),
            user=row.owner,
            kind=WITHDRAWAL,
            subject=row.id,
            clause=record.clause,
            facts=facts,
            copies=record.copies,
            awaits_delivery=not replayed and bool(world.draft.head.delivers),
            replayed=replayed,
        )
