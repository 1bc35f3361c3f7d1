"""A clock that follows the events: the way a replay and a forecast move through time."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

from ...schedules import Instant
from ..model.cut_over import sets_cut_over
from ..model.journal_index import LINKS
from ..model.records import ClockTicked, record_id, stamp
from ..model.rows import NEVER, Row
from ..storage.draft import Draft
from .affected import Affected
from .instants import RunOptions
from .rerun import rerun
from .step import step

_STRETCH = 10_000
"""How many events that arrive on time are run together."""


def mark_clock(draft: Draft, at: Instant, *, live: bool, batch: int | None = None) -> None:
    name = record_id("clock", draft.head.journal_hash, len(draft.rows), at)
    draft.record(ClockTicked, at, id=name, at=stamp(at), live=live, batch=batch)


class SimulatedClock:
    """Notices go out the moment they are known to be due.

    An export brings its own notices, up to `exported_to`, and marks where its book ran live.
    There the clock moves only when that book's did, so that downtime and every retraction come
    out as they were.
    """

    def __init__(
        self,
        draft: Draft,
        options: RunOptions,
        rest: Callable[[], None] | None = None,
        exported_to: Instant | None = None,
    ) -> None:
        self._draft = draft
        self._options = replace(options, issuing=exported_to is None)
        self._exported_to = NEVER if exported_to is None else exported_to
        self._made: set[str] = set()
        self._unfounded: list[Row] = []
        self._rest = rest
        self._on_time: list[Row] = []

    def feed(self, rows: Iterable[Row]) -> None:
        """Takes rows in order of `recorded_at`."""
        for now, together in groupby(rows, attrgetter("recorded_at")):
            if not self._options.issuing and now > self._exported_to:
                self._take_over(now)
            batch: list[Row] = []
            for row in together:
                if row.type != ClockTicked.name_of_type:
                    batch.append(row)
                    continue
                mark = self._draft.loaded.event_as(row, ClockTicked)
                earlier = 0 if mark.batch is None else max(len(batch) - mark.batch, 0)
                if earlier:
                    self._arrive(batch[:earlier], now)
                self._arrive(batch[earlier:], now)
                self._catch_up(now)
                batch = []
                if mark.live is not None:
                    self._draft.append(row)
                    self._options = replace(self._options, live=mark.live)
            if batch:
                self._arrive(batch, now)
            if self._rest and len(self._draft.rows) >= _STRETCH:
                self._rest()

    def run_to(self, until: Instant) -> None:
        if not self._options.issuing:
            self._take_over(until)
        self._pass_links(until)
        self._catch_up(until)

    def _arrive(self, rows: list[Row], now: Instant) -> None:
        if self._options.live:
            self._step(rows, now, now)
            return
        self._pass_links(now - 1)
        if self._links(now) or any(self._looks_back(row, now) for row in rows):
            self._catch_up(now - 1)
            self._step(rows, now, now)
            return
        self._on_time += rows
        if len(self._on_time) >= _STRETCH:
            self._catch_up(now)

    def _looks_back(self, row: Row, now: Instant) -> bool:
        return row.at < now or row.type in LINKS or sets_cut_over(self._draft.loaded, row)

    def _links(self, until: Instant) -> list[Instant]:
        come_due = self._draft.index.timers(self._draft.head.clock, until)
        return [row.at for row in come_due if row.type in LINKS]

    def _pass_links(self, until: Instant) -> None:
        """A void that was dated ahead rewrites the past when its time comes, and not before."""
        for at in sorted(set(self._links(until))):
            self._catch_up(at - 1)
            self._step([], at, at)

    def _catch_up(self, until: Instant) -> None:
        rows, clock = self._on_time, self._draft.head.clock
        if rows or until > clock:
            self._on_time = []
            known = min(clock + 1, rows[0].recorded_at) if rows else clock + 1
            self._step(rows, known, until)

    def _step(self, rows: list[Row], known: Instant, until: Instant) -> None:
        draft = self._draft
        if self._options.issuing:
            step(draft, rows, known, until, self._options)
            return
        # Under other rules than the export's, a cure or decision may be recorded ahead of its copy.
        rows = [row for row in rows if row.id not in self._made]
        first, given = len(draft.rows), {row.id for row in rows}
        run = step(draft, rows, known, until, self._options)
        self._made.update(row.id for row in draft.rows[first:] if row.id not in given)
        self._unfounded += run.world.unfounded.values()

    def _take_over(self, bound_for: Instant) -> None:
        """The export ends. Whatever it left unissued or unwithdrawn is seen to now."""
        draft, at = self._draft, min(bound_for, self._exported_to)
        self._pass_links(at)
        self._catch_up(at)
        if self._options.live and bound_for > at:
            mark_clock(draft, at, live=False)
        self._options = replace(self._options, issuing=True, live=False, cause="the export's end")
        affected = Affected(draft)
        for row in self._unfounded:
            if row.id not in draft.index.withdrawn:
                affected.redo_from(row.owner, row.at)
        draft.load(everyone := draft.everyone())
        for user in everyone:
            if draft.accounts[user].unsent:
                affected.redo_from(user, at)
        rerun(draft, affected, set(affected.redo), at, at, self._options)
