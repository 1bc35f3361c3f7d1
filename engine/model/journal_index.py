"""The journal's shared rows: what is void, who is tied to whom, and whose each payment is."""

from bisect import bisect_right, insort
from collections.abc import Iterable
from operator import attrgetter

from ...rules import events as ev
from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from .book_terms import BookTerms
from .loaded_rulebook import LoadedRulebook
from .payments import PAYMENT_LINKS, Find, Payments
from .records import NoticeIssued, RulebookRevised
from .rows import NEVER, Row

_AT = attrgetter("at")

LINKS = PAYMENT_LINKS | {ev.EventVoided.name_of_type, ev.NoticeReceived.name_of_type}
"""Types whose effect falls at the time of what they point to, not at their own."""


class JournalIndex:
    """As known at `now`: a link that is dated later has no effect yet."""

    def __init__(
        self,
        loaded: LoadedRulebook,
        began: int,
        rows: Iterable[Row] = (),
        now: Instant = BEFORE_ALL,
    ) -> None:
        self.loaded = loaded
        self.began = self.revision = began
        """The rulebook's revision that the book began under, and the last that it has taken."""
        self.now = now
        self.rows: dict[str, Row] = {}
        self.voids: dict[str, list[Row]] = {}
        self.payments = Payments(self)
        self.withdrawn: set[str] = set()
        self.circles: dict[str, tuple[str, ...]] = {}
        self._book_wide: list[Row] = []
        self._joint: list[Row] = []
        self._timers: list[Row] = []
        self._book_terms: BookTerms | None = None
        for row in rows:
            self.add(row)

    def add(self, row: Row) -> None:
        self.rows[row.id] = row
        if row.at > row.recorded_at:
            insort(self._timers, row, key=_AT)
        if self.payments.concerns(row):
            self.payments.add(row)
            return
        event = self.loaded.event(row)
        if isinstance(event, ev.EventVoided):
            self.voids.setdefault(event.event, []).append(row)
            self._book_terms = None
        elif isinstance(event, NoticeIssued):
            self.withdrawn.add(event.subject)
        elif event.joint:
            insort(self._joint, row, key=_AT)
        elif (other := event.tie()) is not None:
            # Ties are for good, so that a circle's snapshots are always taken together.
            members = tuple(sorted({*self.circle(row.owner), *self.circle(other)}))
            self.circles.update(dict.fromkeys(members, members))
        elif not row.owner:
            if isinstance(event, RulebookRevised):
                self.revision = event.revision
            self._book_wide.append(row)
            self._book_terms = None

    def move_to(self, now: Instant) -> None:
        if self._timers and self.timers(min(now, self.now), max(now, self.now)):
            self._book_terms = None
        self.now = now

    def timers(self, after: Instant, until: Instant = NEVER) -> list[Row]:
        """Shared rows that were recorded ahead of their time, and fall due in this span."""
        rows = self._timers
        return rows[bisect_right(rows, after, key=_AT) : bisect_right(rows, until, key=_AT)]

    @property
    def book_terms(self) -> BookTerms:
        if self._book_terms is None:
            self._book_terms = BookTerms(
                self.loaded, (r for r in self._book_wide if not self.voided(r.id)), self.began
            )
        return self._book_terms

    @property
    def outdated(self) -> bool:
        """Whether the book has yet to record that it takes the installed revision."""
        former = self.loaded.rulebook.former_defaults
        return bool(former) and self.revision <= max(former)

    def circle(self, user: str) -> tuple[str, ...]:
        return self.circles.get(user) or (user,)

    @property
    def has_joints(self) -> bool:
        return bool(self._joint)

    def joints(self, after: Instant, until: Instant) -> list[Row]:
        rows = self._joint
        span = rows[bisect_right(rows, after, key=_AT) : bisect_right(rows, until, key=_AT)]
        return [row for row in span if not self.voided(row.id)]

    def voided(self, event: str) -> bool:
        """A void can itself be voided, which brings its event back."""
        if event not in self.voids:
            return False
        chain, seen = [event], {event}
        for target in chain:
            fresh = [v.id for v in self.voids.get(target, ()) if v.at <= self.now]
            chain += [void for void in fresh if void not in seen]
            seen.update(fresh)
        # From the far end back. Of voids that name each other, the first stands.
        standing: set[str] = set()
        for target in reversed(chain):
            if not any(void.id in standing for void in self.voids.get(target, ())):
                standing.add(target)
        return event not in standing

    def stream(self, user: str, rows: Iterable[Row], after: Instant, find: Find) -> list[Row]:
        """What a run applies to a user, from that user's rows later than `after`."""
        found = [
            row
            for row in rows
            if (not row.shared or self._runs_alone(row))
            and (row.id not in self.voids or not self.voided(row.id))
        ]
        return self.payments.stream(user, found, after, find)

    def _runs_alone(self, row: Row) -> bool:
        event = self.loaded.event(row)
        return not (event.joint or isinstance(event, NoticeIssued) or self.payments.concerns(row))

    def origin(self, row: Row, find: Find) -> Row | None:
        """The event that a row's effect is dated by: itself, or the end of what it points to."""
        origin, seen = row, {row.id}
        while origin and (target := self.target(origin)) is not None:
            origin = None if target in seen else find(target)
            seen.add(target)
        return origin

    def target(self, link: Row) -> str | None:
        """The id that a void or an assignment points to."""
        if link.type == ev.EventVoided.name_of_type:
            return self.loaded.event_as(link, ev.EventVoided).event
        return self.payments.target(link) if link.type in PAYMENT_LINKS else None
