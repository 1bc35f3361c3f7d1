"""Works out whom new events touch, and from when."""

from collections.abc import Iterable

from ...rules.account import BEFORE_ALL
from ...rules.events import NoticeReceived
from ...rules.sending import FeedCompleted
from ...schedules import Instant
from ..model.cut_over import sets_cut_over
from ..model.payments import MONEY, RECONCILING
from ..model.records import record_id
from ..model.rows import NEVER, Row
from ..storage.draft import Draft


class Affected:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self.fresh: dict[str, list[Row]] = {}
        """New rows by owner. An account that they all lie ahead of needs no other."""
        self.redo: dict[str, Instant] = {}
        """Accounts whose rows must be read again, with the first time that may have changed."""
        self.everyone_from: Instant = NEVER
        self.links: list[Row] = []
        """The shared rows behind `redo` and `everyone_from`."""

    def add(self, rows: Iterable[Row]) -> None:
        """Rows that are new, or shared ones whose time has just come."""
        for row in rows:
            if not row.shared:
                if row.id in self._draft.index.payments.redirected:
                    self._follow_payment(row)
                if row.owner:
                    self.fresh.setdefault(row.owner, []).append(row)
            elif row.at <= self._draft.index.now or sets_cut_over(self._draft.loaded, row):
                self.links.append(row)
                self._follow(row)
            elif row.owner:
                self.redo_from(row.owner, row.at)

    def first_change(self, circle: Iterable[str]) -> Instant:
        """The earliest time at which anything has changed for these users."""
        first = self.everyone_from
        for user in circle:
            if user in self.redo:
                first = min(first, self.redo[user])
            for row in self.fresh.get(user, ()):
                if row.at < first:
                    first = row.at
        return first

    def redo_from(self, user: str, at: Instant) -> None:
        self.redo[user] = min(at, self.redo.get(user, NEVER))

    def _follow_payment(self, payment: Row) -> None:
        if payment.owner:
            self.redo_from(payment.owner, payment.at)
        for user, at in self._draft.index.payments.touched(payment, self._draft.find):
            self.redo_from(user, at)

    def _follow(self, link: Row) -> None:
        draft, index = self._draft, self._draft.index
        row = index.origin(link, draft.find)
        if row is None or row.type == FeedCompleted.name_of_type:
            return
        if row.type in MONEY:
            self._follow_payment(row)
        elif row.type in RECONCILING:
            if row.owner:
                self.redo_from(row.owner, max(row.at, draft.head.clock))
        elif sets_cut_over(draft.loaded, row):
            self.everyone_from = BEFORE_ALL + 1
        elif not row.owner or draft.loaded.event(row).joint:
            if row.at <= index.now:
                self.everyone_from = min(self.everyone_from, row.at)
            if row.owner:
                self.redo_from(row.owner, row.at)
        else:
            self.redo_from(row.owner, row.at)
            if row.type == NoticeReceived.name_of_type:
                matched = draft.find(record_id("receipt", row.id))
                self.redo_from(row.owner, matched.at if matched else NEVER)
