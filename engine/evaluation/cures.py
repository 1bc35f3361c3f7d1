"""A cure stands against events that are dated before it but recorded after it."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import TypeAlias

from ...rules import Account
from ...rules.account import BEFORE_ALL
from ...rules.world import AnyWorld
from ...schedules import Instant
from ..model.journal_index import LINKS
from ..model.records import RECORD_TYPES, CureRecorded, record_id, stamp
from ..model.rows import NEVER, Row
from ..storage.draft import Draft

Test: TypeAlias = Callable[[AnyWorld, Account], bool]
Hindsight: TypeAlias = Callable[[str, Instant, Callable[[Row], bool]], tuple[AnyWorld, Account]]
"""Gives a user as it would stand at a time, had the journal held only the rows that pass."""


class Cures:
    def __init__(self, draft: Draft, known: Instant, hindsight: Hindsight | None) -> None:
        self._draft = draft
        self._known = known
        self._hindsight = hindsight
        self._histories: dict[str, dict[str, Row]] = {}
        self.recorded: dict[str, list[Row]] = {}
        """The cures on record for the present instant, by user, oldest first."""
        self.horizon: Instant = NEVER
        """A side calculation knows of no cure after its own time."""
        self.awaited: dict[str, Instant] = {}
        """For each user under a reprieve, the time of the cure that it rests on."""

    def cured(
        self,
        world: AnyWorld,
        account: Account,
        since: Instant,
        cures: Test,
        facts: Callable[[], dict[str, str]] | None,
    ) -> bool:
        on_record = self.recorded.pop(account.user, ()) if self.recorded else ()
        stands = next((c for c in reversed(on_record) if self._stands(account, c, cures)), None)
        if stands is None:
            if not cures(world, account):
                return False
            if self._hindsight is None:
                return True
            stands = self._record(world.now, account, since, facts() if facts else {})
        account.last_cure = stands.id
        return True

    def _record(self, now: Instant, account: Account, since: Instant, facts: dict[str, str]) -> Row:
        ids = (record_id("cure", account.user, now, n) for n in count())
        fields = {"at": stamp(now), "user": account.user, "since": stamp(since)}
        fields["state"] = account.cover
        name = next(name for name in ids if self._draft.find(name) is None)
        return self._draft.record(
            CureRecorded, max(now, self._known), id=name, facts=facts, **fields
        )

    def reprieved(self, world: AnyWorld, account: Account, cures: Test) -> bool:
        def in_time(_world: AnyWorld, then: Account) -> bool:
            return then.cover == account.cover

        if world.now >= self._known:
            return False
        for row in self._draft.rows_of(account.user, world.now):
            if row.type == CureRecorded.name_of_type and row.at <= self.horizon:
                cure = self._draft.loaded.event_as(row, CureRecorded)
                if (
                    cure.state == account.cover
                    and cure.since.timestamp() <= world.now
                    and self._stands(account, row, cures)
                    and self._stands(account, row, in_time, row.at - 1)
                ):
                    self.awaited[account.user] = max(row.at, self.awaited.get(account.user, row.at))
                    return True
        return False

    def _stands(self, account: Account, cure: Row, test: Test, at: Instant | None = None) -> bool:
        """Only voiding an event within the breach, which the cure needed, undoes it."""
        if self._hindsight is None:
            return True
        index = self._draft.index
        later = [v for voids in index.voids.values() for v in voids if _heard_after(v, cure)]
        if not later:
            return True
        since = self._draft.loaded.event_as(cure, CureRecorded).since.timestamp()
        undoing = {
            void.id: void.recorded_at
            for void, origin in self._origins(account, later)
            if origin.seq < cure.seq and since <= origin.at <= cure.at
        }
        if not undoing:
            return True
        # An event is corrected by voiding it and sending the right one along with the void.
        corrected = set(undoing.values())

        def then_known(row: Row) -> bool:
            return row.id in undoing or not _heard_after(row, cure)

        def as_corrected(row: Row) -> bool:
            return then_known(row) or row.recorded_at in corrected

        hindsight, when = self._hindsight, cure.at if at is None else at
        return any(
            test(*hindsight(account.user, when, kept)) for kept in (then_known, as_corrected)
        )

    def may_begin(self, world: AnyWorld, account: Account, short: Test) -> bool:
        if self._hindsight is None or account.last_cure is None or world.now >= self._known:
            return True
        cure = self._draft.find(account.last_cure)
        if cure is None or self._nothing_behind(cure, world.now):
            return True
        history = self._history(account)
        late = (r for r in history.values() if _heard_after(r, cure) and _heard(r) > world.now)
        unheard = {
            row.id: _heard(row)
            for row, origin in self._origins(account, late)
            if origin.at <= cure.at
        }
        if not unheard or short(
            *self._hindsight(account.user, world.now, lambda r: r.id not in unheard)
        ):
            return True
        account.review_at = min(unheard.values())
        return False

    def _nothing_behind(self, cure: Row, now: Instant) -> bool:
        """Spares reading the history if only this step's rows are unheard, and none is old."""
        draft = self._draft
        if now < draft.head.clock or draft.index.timers(now, draft.index.now):
            return False
        return not any(row.at <= cure.at or row.type in LINKS for row in draft.rows)

    def _history(self, account: Account) -> dict[str, Row]:
        """Every row that could bear on the account."""
        if account.user not in self._histories:
            draft = self._draft
            circle = draft.index.circle(account.user)
            own = {row.id: row for user in circle for row in draft.rows_of(user, BEFORE_ALL)}
            self._histories[account.user] = draft.index.rows | own
        return self._histories[account.user]

    def _origins(self, account: Account, rows: Iterable[Row]) -> Iterable[tuple[Row, Row]]:
        """Each of these rows that counts by now, with the event that dates its effect."""
        history, index = self._history(account), self._draft.index
        for row in rows:
            origin = index.origin(row, history.get)
            if origin and _heard(row) <= index.now:
                yield row, origin


def _heard(row: Row) -> Instant:
    """When a row began to count: one dated ahead waits for its time."""
    return max(row.at, row.recorded_at)


def _heard_after(row: Row, cure: Row) -> bool:
    if row.type in RECORD_TYPES:
        return False
    return row.seq > cure.seq or row.at > cure.recorded_at
