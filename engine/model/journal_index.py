"""The journal's shared rows: what is void, who is tied to whom, and whose each payment is."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable, Iterable
from operator import attrgetter, itemgetter

from msgspec.structs import replace

from ...rules import events as ev
from ...rules.account import BEFORE_ALL
from ...rules.sending import FeedCompleted
from ...schedules import Instant
from .book_terms import BookTerms
from .loaded_rulebook import LoadedRulebook
from .payments import PAYMENT_LINKS, Find, Payments
from .records import DecisionRecorded, NoticeIssued, NoticeSetAside, RulebookRevised
from .rows import NEVER, Row

_AT, _HEARD, _FIRST = attrgetter("at"), attrgetter("heard"), itemgetter(0)

LINKS = PAYMENT_LINKS | {
    kind.name_of_type for kind in (ev.EventVoided, ev.NoticeReceived, FeedCompleted)
}
"""Types that bear on the time before their own, and so must not be known any earlier."""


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
        self._draws_tie_from = BEFORE_ALL if began > 1 else NEVER
        self.upgraded_at = NEVER if self.outdated else BEFORE_ALL
        """When a book that began under an earlier revision first took a later one."""
        self.now = now
        self.rows: dict[str, Row] = {}
        self.voids: dict[str, list[Row]] = {}
        self.had_users: Callable[[Row], bool] = lambda _: False
        """Whether a user was registered before this row was recorded. The draft answers it."""
        self.payments = Payments(self)
        self.withdrawn: set[str] = set()
        self.any_set_aside = False
        self.spent: set[tuple[str, str]] = set()
        """Approvals, each with a subject, whose notice went out and was withdrawn."""
        self.circles: dict[str, tuple[str, ...]] = {}
        self._book_wide: list[Row] = []
        self._joint: list[Row] = []
        self._timers: list[Row] = []
        self._by_heard: list[Row] = []
        self._feeds: dict[str, list[tuple[Instant, Row]]] = {}
        self._book_terms: BookTerms | None = None
        for row in rows:
            self.add(row)

    def add(self, row: Row) -> None:
        self.rows[row.id] = row
        insort(self._by_heard, row, key=_HEARD)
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
            if event.approval:
                self.spent.add((event.approval, event.facts["withdrawn_subject"]))
        elif isinstance(event, NoticeSetAside):
            self.withdrawn.add(event.notice)
            self.any_set_aside = True
            if event.approval:
                self.spent.add((event.approval, event.subject))
        elif isinstance(event, FeedCompleted):
            through = int(event.through.timestamp())
            insort(self._feeds.setdefault(event.feed.casefold(), []), (through, row), key=_FIRST)
        elif isinstance(event, ev.NoticeReceived):
            # It may have to wait for its day to end, to see which notice it is for.
            days = self.loaded.calendar(self.loaded.rulebook.parameters(), {})
            if row.recorded_at < (midnight := days.at(days.day_of(row.at) + 1)):
                insort(self._timers, replace(row, at=midnight), key=_AT)
        elif event.joint:
            insort(self._joint, row, key=_AT)
        elif (other := event.tie()) is not None:
            self._tie(row.owner, other)
        elif isinstance(event, DecisionRecorded):
            # Under revision 1 nothing was repaid to them, and its snapshots were taken apart.
            if row.at >= self._draws_tie_from:
                self._tie(row.owner, *event.bearers())
        elif not row.owner:
            if isinstance(event, RulebookRevised):
                self.revision = event.revision
                self._draws_tie_from = min(self._draws_tie_from, row.at)
                self.upgraded_at = min(self.upgraded_at, row.recorded_at)
            self._book_wide.append(row)
            terms = self._book_terms
            if terms and terms.ends_before(row) and not self.voided(row.id):
                terms.append(row)
            else:
                self._book_terms = None

    def _tie(self, *parties: str) -> None:
        # Ties are for good, so that a circle's snapshots are always taken together.
        members = tuple(sorted({member for party in parties for member in self.circle(party)}))
        self.circles.update(dict.fromkeys(members, members))

    def move_to(self, now: Instant) -> None:
        if self._timers and self.timers(min(now, self.now), max(now, self.now)):
            self._book_terms = None
        self.now = now

    def timers(self, after: Instant, until: Instant = NEVER) -> list[Row]:
        """Shared rows that were recorded ahead of their time, and fall due in this span."""
        rows = self._timers
        return rows[bisect_right(rows, after, key=_AT) : bisect_right(rows, until, key=_AT)]

    def heard_since(self, at: Instant) -> list[Row]:
        """Shared rows that began to count at that time or later, or have yet to."""
        return self._by_heard[bisect_left(self._by_heard, at, key=_HEARD) :]

    def complete_through(self, feed: str, at: Instant) -> Instant:
        """How far a feed was known to be complete at a time."""
        for through, row in reversed(self._feeds.get(feed.casefold(), ())):
            if row.at <= at and not self.voided(row.id):
                return through
        return BEFORE_ALL

    @property
    def book_terms(self) -> BookTerms:
        if self._book_terms is None:
            self._book_terms = BookTerms(
                self.loaded,
                (r for r in self._book_wide if not self.voided(r.id)),
                self.began,
                self.had_users,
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
        """The id that a void, a withdrawal or a link between payments points to."""
        if link.shared and link.type == NoticeIssued.name_of_type:
            return self.loaded.event_as(link, NoticeIssued).subject
        if link.type == NoticeSetAside.name_of_type:
            return self.loaded.event_as(link, NoticeSetAside).notice
        if link.type == ev.EventVoided.name_of_type:
            return self.loaded.event_as(link, ev.EventVoided).event
        return self.payments.target(link) if link.type in PAYMENT_LINKS else None
