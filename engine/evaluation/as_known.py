"""The book as it was known at an earlier time."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from msgspec.structs import replace

from ...rules import Account
from ...schedules import Instant
from ..model.journal_index import JournalIndex
from ..model.rows import NEVER, Line, Row
from ..storage.draft import Draft
from .affected import Affected


@dataclass(frozen=True)
class Knowledge:
    """Part of the journal: all that was heard before a time, and what `keeps` passes."""

    before: Instant
    keeps: Callable[[Row], bool]

    def has(self, row: Row) -> bool:
        return row.heard < self.before or self.keeps(row)


class AsKnown(Draft):
    """A draft over another, with rows hidden. It is run like any other, and never saved.

    It borrows each snapshot from before the first thing that a hidden row changed. `unapplied`
    are rows that the other draft holds but has not run yet, so that its snapshots lack them.
    """

    def __init__(
        self, whole: Draft, knowledge: Knowledge, now: Instant, unapplied: Iterable[Row] = ()
    ) -> None:
        index, head = whole.index, whole.head
        shared = filter(knowledge.has, index.rows.values())
        super().__init__(whole.store, JournalIndex(index.loaded, index.began, shared, now))
        last = head.journal_seq + len(whole.rows)
        self.head = replace(head, journal_seq=last, clock=min(head.clock, now))
        self.trusting = False
        self._whole, self._knowledge, self._now = whole, knowledge, now
        # A snapshot says when its user's own rows were heard. Shared ones have to be followed.
        later = index.heard_since(knowledge.before)
        self._differs = Affected(whole)
        self._differs.add(row for row in later if row.at > now or not knowledge.keeps(row))
        self._differs.add(unapplied)

    def earlier(
        self, circle: Collection[str], before: Instant, heard_before: Instant = NEVER
    ) -> list[Account]:
        # A hidden tie is no tie here, but the borrowed snapshots were taken with it.
        tied = self._whole.index.circle(next(iter(circle)))
        before = min(before, self._now + 1, self._differs.first_change(tied))
        return super().earlier(circle, before, min(heard_before, self._knowledge.before))

    def had_users(self, by: Row) -> bool:
        return self._whole.had_users(by)

    def everyone(self) -> set[str]:
        return self._whole.everyone() | self._whole.accounts.keys()

    def standing_lines(self, user: str, after: Instant) -> list[Line]:
        return []

    def _saved_row(self, event_id: str) -> Row | None:
        row = self._whole.find(event_id)
        return row if row and self._knowledge.has(row) else None

    def _saved_rows(self, owner: str, after: Instant) -> Iterable[Row]:
        return filter(self._knowledge.has, self._whole.rows_of(owner, after))

    def _saved_snapshot(self, user: str, before: Instant) -> bytes | None:
        return self._whole.last_snapshot(user, before)
