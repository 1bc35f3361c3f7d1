"""Whether to believe the host's clock. A book's time never goes back, so a wrong one sticks."""

import time

import sqlalchemy as sa

from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from ..model.records import stamp
from ..storage.book_store import Store

SLACK = 3600
"""Seconds by which two clocks may differ before one of them is wrong."""

HEARTBEAT = 30 * 86400
"""A tick moves even an idle book on this often, so that a longer silence is downtime."""

_LONGEST_DOWNTIME = 364 * 86400
"""Just short of a year, which is the least that a wrong year adds."""

_SKEW = 300
"""Seconds for which a book may be ahead of a host unremarked, since hosts differ a little."""


def _timers() -> tuple[float, ...]:
    """Neither can be set. The second also counts while the machine sleeps."""
    asleep_too = getattr(time, "CLOCK_BOOTTIME", getattr(time, "CLOCK_MONOTONIC", None))
    return time.monotonic(), 0.0 if asleep_too is None else time.clock_gettime(asleep_too)


def server_time(store: Store) -> Instant | None:
    if store.connection.dialect.name != "postgresql":
        return None
    now = sa.select(sa.extract("epoch", sa.func.clock_timestamp()))
    return int(store.connection.execute(now).scalar_one())


class ClockGuard:
    """Only the `real` clock has witnesses: one that a host passes in may run as it likes."""

    def __init__(self, *, real: bool) -> None:
        self._real = real
        self._believed: tuple[Instant, tuple[float, ...]] | None = None

    def believe(self, now: Instant) -> None:
        if self._real:
            self._believed = now, _timers()

    def fault(self, store: Store, now: Instant, *, downtime: bool = True) -> str | None:
        return ahead(store, now) or self.jump(store, now, downtime=downtime)

    def jump(self, store: Store, now: Instant, *, downtime: bool = True) -> str | None:
        """Why the book should not move on to `now`. The words stay the same while that lasts."""
        head = store.head
        if now < head.clock:
            return None
        if now - head.clock > SLACK and (cause := self._doubt(store, now, downtime)):
            return (
                f"this host's clock {cause}, so the book {head.name} takes no writes and fires no"
                " deadline. Put the clock right or, if it is right, run `gridcover clock --confirm`"
            )
        if self._believed is None or now >= self._expected():
            self.believe(now)
        return None

    def _expected(self) -> float:
        then, timers = self._believed or (0, _timers())
        return then + max(new - old for new, old in zip(_timers(), timers, strict=True))

    def _doubt(self, store: Store, now: Instant, downtime: bool) -> str | None:
        head, server = store.head, server_time(store) if self._real else None
        if server is not None and now - server > SLACK:
            return "is more than an hour ahead of the database server's"
        if self._believed and now - self._expected() > SLACK:
            return "leapt ahead by more than an hour while this process ran"
        written = head.live and head.clock > BEFORE_ALL
        if downtime and written and now - head.clock > _LONGEST_DOWNTIME:
            days = _LONGEST_DOWNTIME // 86400
            return f"is more than {days} days past the last write, at {stamp(head.clock)}"
        return None


def ahead(store: Store, now: Instant, by: int = _SKEW) -> str | None:
    head = store.head
    if not head.live or head.clock - now <= by:
        return None
    return (
        f"the book {head.name} stands at {stamp(head.clock)}, ahead of this host's clock, and fires"
        " no deadline until then. Put the clock right or, if it is right, see `gridcover clock`"
    )
