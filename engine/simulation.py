"""A clock that follows the events: the way a replay and a forecast move through time."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

from ..schedules import Instant
from .context import LINKS
from .draft import Draft
from .records import ClockTicked, record_id, stamp
from .rows import Row
from .step import Manner, step

_STRETCH = 10_000
"""How many events that arrive on time are run together."""


def mark_clock(draft: Draft, at: Instant, *, live: bool, batch: int | None = None) -> None:
    name = record_id("clock", draft.head.journal_hash, len(draft.rows), at)
    draft.record(ClockTicked, at, id=name, at=stamp(at), live=live, batch=batch)


class Simulation:
    """Notices go out the moment they are known to be due.

    An export marks where its book ran live. There the clock moves only when that book's did,
    so that downtime and every retraction come out as they were.
    """

    def __init__(
        self, draft: Draft, manner: Manner, rest: Callable[[], None] | None = None
    ) -> None:
        self._draft = draft
        self._manner = manner
        self._rest = rest
        self._on_time: list[Row] = []

    def feed(self, rows: Iterable[Row]) -> None:
        """Takes rows in order of `recorded_at`."""
        for now, together in groupby(rows, attrgetter("recorded_at")):
            batch: list[Row] = []
            for row in together:
                if row.type != ClockTicked.name_of_type:
                    batch.append(row)
                    continue
                mark = self._draft.kit.event_as(row, ClockTicked)
                earlier = 0 if mark.batch is None else max(len(batch) - mark.batch, 0)
                if earlier:
                    self._arrive(batch[:earlier], now)
                self._arrive(batch[earlier:], now)
                self._catch_up(now)
                self._draft.append(row)
                self._manner, batch = replace(self._manner, live=mark.live), []
            if batch:
                self._arrive(batch, now)
            if self._rest and len(self._draft.rows) >= _STRETCH:
                self._rest()

    def run_to(self, until: Instant) -> None:
        if self._manner.live and until > self._draft.head.clock:
            mark_clock(self._draft, self._draft.head.clock, live=False)
            self._manner = replace(self._manner, live=False)
        self._pass_links(until)
        self._catch_up(until)

    def _arrive(self, rows: list[Row], now: Instant) -> None:
        if self._manner.live:
            step(self._draft, rows, now, now, self._manner)
            return
        self._pass_links(now - 1)
        if self._links(now) or any(row.at < now or row.type in LINKS for row in rows):
            self._catch_up(now - 1)
            step(self._draft, rows, now, now, self._manner)
            return
        self._on_time += rows
        if len(self._on_time) >= _STRETCH:
            self._catch_up(now)

    def _links(self, until: Instant) -> list[Instant]:
        come_due = self._draft.context.timers(self._draft.head.clock, until)
        return [row.at for row in come_due if row.type in LINKS]

    def _pass_links(self, until: Instant) -> None:
        """A void that was dated ahead rewrites the past when its time comes, and not before."""
        for at in sorted(set(self._links(until))):
            self._catch_up(at - 1)
            step(self._draft, [], at, at, self._manner)

    def _catch_up(self, until: Instant) -> None:
        rows, clock = self._on_time, self._draft.head.clock
        if rows or until > clock:
            self._on_time = []
            known = min(clock + 1, rows[0].recorded_at) if rows else clock + 1
            step(self._draft, rows, known, until, self._manner)
