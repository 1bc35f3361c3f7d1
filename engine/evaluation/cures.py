"""A cure stands against events that are dated before it but recorded after it.

Each cure is recorded in the journal, and a re-run asks three things of those records:

- `cured`: does a cure on record end this breach here, whatever the figures now say?
- `reprieved`: does one lie ahead that was in time, so that this deadline must not fire?
- `may_begin`: is the user short only by what came in behind a cure and is not heard yet?

Where the answer depends on what was known when, `look_back` runs the user on that knowledge.
docs/architecture.md has a worked timeline.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import TypeAlias

from ...rules import Account, EventVoided
from ...rules.world import AnyWorld
from ...schedules import Instant
from ..model.records import RECORD_TYPES, CureRecorded, NoticeIssued, record_id, stamp
from ..model.rows import Row
from ..storage.draft import Draft
from .as_known import Knowledge

Test: TypeAlias = Callable[[AnyWorld, Account], bool]
LookBack: TypeAlias = Callable[[str, Instant, Knowledge], tuple[AnyWorld, Account]]
"""Gives a user as it would stand at a time, on that knowledge alone."""

_CONSEQUENCES = CureRecorded.name_of_type, NoticeIssued.name_of_type


class Cures:
    def __init__(self, draft: Draft, known: Instant, look_back: LookBack) -> None:
        self._draft = draft
        self._known = known
        self._look_back = look_back
        self._origins: dict[str, Row | None] = {}
        self._recorded_late: dict[str, list[Row]] = {}
        self.ahead: dict[str, list[Row]] = {}
        """The cures on record that this run will pass, by user."""
        self.here: dict[str, list[Row]] = {}
        """Those of the present instant that have not had their turn."""
        self.last_call = False
        """Set at the end of an instant, for a cure whose turn never came."""
        self.latest: dict[str, Row] = {}
        self.awaited: dict[str, Instant] = {}
        """For each user whose deadline looked ahead to a cure, the time of that cure."""

    def _record_of(self, cure: Row) -> CureRecorded:
        return self._draft.loaded.event_as(cure, CureRecorded)

    def cured(
        self,
        world: AnyWorld,
        account: Account,
        since: Instant,
        cures: Test,
        facts: Callable[[], dict[str, str]] | None,
        after: str | None,
    ) -> bool:
        """`after` is the deadline or notice of this instant that has just been dealt with."""
        by_figures = cures(world, account)
        cure = self._on_record(account, cures, after, by_figures) if self.here else None
        if cure is None:
            if not by_figures:
                return False
            ids = (record_id("cure", account.user, world.now, n) for n in count())
            cure = self._draft.record(
                CureRecorded,
                max(world.now, self._known),
                id=next(name for name in ids if self._draft.find(name) is None),
                at=stamp(world.now),
                user=account.user,
                since=stamp(since),
                state=account.cover,
                after=after,
                facts=facts() if facts else {},
            )
        account.last_cure, self.latest[account.user] = cure.id, cure
        return True

    def _on_record(
        self, account: Account, cures: Test, after: str | None, by_figures: bool
    ) -> Row | None:
        """A record has its turn where it had it the first time, or as soon as the figures cure."""
        waiting = self.here.get(account.user, [])
        turns = {cure.id: self._record_of(cure).after for cure in waiting}
        for cure in sorted(waiting, key=lambda cure: (turns[cure.id] != after, cure.seq)):
            turn = turns[cure.id]
            if turn == after or by_figures or (self.last_call and turn):
                waiting.remove(cure)
                if self._stands(account, cure, cures, cure.at):
                    # It was undone, made again, and then both came to stand: they are one cure.
                    waiting[:] = [c for c in waiting if turn is None or turns[c.id] != turn]
                    return cure
        return None

    def reprieved(self, world: AnyWorld, account: Account, cures: Test) -> bool:
        def in_time(_world: AnyWorld, then: Account) -> bool:
            return then.cover == account.cover

        for cure in self.ahead.get(account.user, ()):
            if cure.at <= world.now:
                continue
            record = self._record_of(cure)
            if record.state == account.cover and record.since.timestamp() <= world.now:
                self.awaited[account.user] = max(cure.at, self.awaited.get(account.user, cure.at))
                if self._stands(account, cure, cures, cure.at) and self._stands(
                    account, cure, in_time, cure.at - 1
                ):
                    return True
        return False

    def _stands(self, account: Account, cure: Row, test: Test, at: Instant) -> bool:
        """Only voiding an event within the breach, which the cure needed, undoes it."""
        later = self._draft.index.heard_since(cure.recorded_at)
        voids = [row for row in later if row.type == EventVoided.name_of_type]
        since = self._record_of(cure).since.timestamp()
        undoing = {
            void.id: void.recorded_at
            for void, origin in self._heard_after(cure, account, voids)
            if origin.seq < cure.seq and since <= origin.at <= cure.at
        }
        if not undoing:
            return True
        # An event is corrected by voiding it and sending the right one along with the void.
        corrected = set(undoing.values())

        def then_known(row: Row) -> bool:
            return row.id in undoing or not _after(row, cure)

        def as_corrected(row: Row) -> bool:
            sent_along = row.recorded_at in corrected and row.type not in _CONSEQUENCES
            return sent_along or then_known(row)

        return any(
            test(*self._look_back(account.user, at, Knowledge(cure.recorded_at, keeps)))
            for keeps in (then_known, as_corrected)
        )

    def may_begin(self, world: AnyWorld, account: Account, short: Test) -> bool:
        now = world.now
        if account.last_cure is None or now >= self._known:
            return True
        shared = self._draft.index.heard_since(now + 1)
        own = self._own_heard_after(world.circle(account), now)
        cure = self._draft.find(account.last_cure) if shared or own else None
        if cure is None:
            return True
        behind = {
            row.id: row.heard
            for row, origin in self._heard_after(cure, account, [*shared, *own])
            if origin.at <= cure.at
        }
        heard = Knowledge(now + 1, lambda row: row.id not in behind)
        if not behind or short(*self._look_back(account.user, now, heard)):
            return True
        account.review_at = min(behind.values())
        return False

    def _own_heard_after(self, circle: Sequence[Account], now: Instant) -> list[Row]:
        """The circle's own rows that were recorded after now."""
        found: list[Row] = []
        for user in (member.user for member in circle if member.heard > now):
            if user not in self._recorded_late:
                (settled,) = self._draft.earlier([user], now, now + 1)
                rows = self._draft.rows_of(user, settled.clock)
                self._recorded_late[user] = [row for row in rows if row.recorded_at > row.at]
            found += (row for row in self._recorded_late[user] if row.recorded_at > now)
        return found

    def _heard_after(
        self, cure: Row, account: Account, rows: Iterable[Row]
    ) -> Iterable[tuple[Row, Row]]:
        """Those events that came after the cure, count by now and can bear on the user.

        Each comes with the event that dates its effect.
        """
        draft, index = self._draft, self._draft.index
        near = {"", *index.circle(account.user)}
        for row in rows:
            if row.type in RECORD_TYPES or row.heard > index.now or not _after(row, cure):
                continue
            if row.id not in self._origins:
                self._origins[row.id] = index.origin(row, draft.find)
            origin = self._origins[row.id]
            if origin and (
                origin.owner in near
                or origin.id in index.payments.redirected
                or draft.loaded.event(origin).joint
            ):
                yield row, origin


def _after(row: Row, cure: Row) -> bool:
    """Whether the book did not have this row when it made the cure."""
    return row.seq >= cure.seq or row.at > cure.recorded_at
