"""The reads of `Book` that run the rules: where users stand, and what lies ahead."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from datetime import date, datetime
from itertools import chain
from typing import TypeAlias, TypeVar

from ...rules import Account, Fault
from ...rules.account import BEFORE_ALL
from ...rules.fields import read_time
from ...rules.rulebook import AnyRulebook
from ...schedules import Instant, local_time
from ..evaluation.world import BookWorld
from ..model import reports as r
from ..model.clock_reports import ScheduledEvent
from ..model.errors import Refused
from ..model.holdings import Charges, Duty, Holding, OpenInvoice, Position
from ..model.rows import NEVER
from ..model.sending_reports import WaitingNotice
from ..notices import issued
from ..storage import paging
from ..storage.draft import Draft
from ..writing.commit import label
from ..writing.intake import Input, admit, refuse_if, sift
from . import as_at, holdings, next_step, to_send
from .as_at import AsAt, carry
from .digests import Digests
from .duties import duties
from .forecast import forecast, touched
from .journal_reader import JournalReader, only, printable
from .scheduled import scheduled

When: TypeAlias = datetime | date | str
"""Without an offset it is the rulebook's local time; a date alone is the start of that day."""

T = TypeVar("T")

_DAY = 86400
_USER_HORIZON, _BOOK_HORIZON = 731 * _DAY, 92 * _DAY


def instant(rulebook: AnyRulebook, when: When, field: str) -> Instant:
    try:
        return int(read_time(when, rulebook.zone).timestamp())
    except ValueError as error:
        raise Refused([Fault(str(error), field)]) from None


def _world(draft: Draft, now: Instant) -> BookWorld:
    """The book's terms at a time, with no account loaded."""
    draft.index.move_to(now)
    return BookWorld(draft, now).go_to(now)


class BookReader(JournalReader):
    @property
    def _digests(self) -> Digests:
        return self._cache(Digests, lambda: Digests(self._roster))

    def _instant(self, when: When | None, field: str) -> Instant | None:
        return None if when is None else instant(self.rulebook, when, field)

    def _view(
        self, draft: Draft, users: Collection[str] | None, now: Instant, at: When | None
    ) -> AsAt:
        then = now if at is None else instant(self.rulebook, at, "at")
        carry(draft, users, now, then)
        return AsAt(draft, then)

    def now(self) -> datetime:
        """The book's time: the clock's, or for a replayed book the end of its replay."""
        now = self._unit.query(lambda store: self._unit.now(store.head))
        return local_time(now, self.rulebook.zone)

    def clock_fault(self) -> str | None:
        """Why no deadline fires, if the book is ahead of the clock or the clock has leapt."""
        return self._unit.query(self._unit.clock_fault)

    def next_deadline(self) -> datetime | None:
        """When the book next needs a tick, for a host that does its own scheduling."""
        due = self._unit.read(lambda d, _: self._unit.next_due(d.store, d.index))
        return local_time(due, self.rulebook.zone) if due < NEVER else None

    def status(
        self, user: str, *, at: When | None = None, known_at: When | None = None
    ) -> r.Status:
        """Where a user stands at `at`, as the book believed at `known_at`. Both default to now."""

        def read(draft: Draft, now: Instant) -> r.Status:
            view = self._view(draft, only(user), now, at)
            return view.status(view.account(user), issued.backlog(draft.store, [user]))

        return self._unit.read(read, known_at=self._instant(known_at, "known_at"))

    def users(
        self,
        *,
        at: When | None = None,
        known_at: When | None = None,
        search: str | None = None,
        needing_attention: bool = False,
        offset: int = 0,
        limit: int | None = None,
    ) -> list[r.Status]:
        """Each user's status, gravest first. `search` looks in ids and names."""

        def read(draft: Draft, now: Instant) -> list[r.Status]:
            paged = limit is not None and at is None and known_at is None
            names = None
            if paged:
                confirmed = to_send.confirmed_through(_world(draft, now))
                names = paging.users_by_urgency(
                    draft.store, search, needing_attention, offset, limit, confirmed
                )
            view, backlog = self._view(draft, names, now, at), issued.backlog(draft.store)
            found = [
                view.status(account, backlog)
                for account in view.registered(names)
                if (search or "").casefold() in label(account)
            ]
            found = [status for status in found if status.attention or not needing_attention]
            found.sort(
                key=lambda s: (-s.attention, -(s["shortfall"] + s["overdue"]) * bool(s.attention))
            )
            return found if paged else found[offset:][:limit]

        if not printable(search):
            return []
        return self._unit.read(
            read, known_at=self._instant(known_at, "known_at"), apart=limit is None
        )

    def overview(self, *, search: str | None = None) -> r.Overview:
        """Counts from the stored states, loading no account. `search` narrows those of users."""

        def read(draft: Draft, now: Instant) -> r.Overview:
            head, zone = draft.head, self.rulebook.zone
            states = {m.name: Counter(dict.fromkeys(m.states, 0)) for m in self.rulebook.machines}
            if search:
                rows = paging.users_by_state(draft.store, search) if printable(search) else []
            else:
                rows = self._roster.by_state(draft.store)
            for cover, payment, _, count in rows:
                states["cover"][cover] += count
                states["payment"][payment] += count
            due = self._unit.next_due(draft.store, draft.index)
            backlog = issued.backlog(draft.store).values()
            world = _world(draft, now)
            unconfirmed, notices_due = paging.unconfirmed_and_due(
                draft.store, search if rows else None, to_send.confirmed_through(world)
            )
            unconfirmed *= bool(rows)
            return r.Overview(
                book=head.name,
                rulebook=head.rulebook,
                edition=self.rulebook.edition,
                currency=self.rulebook.currency,
                live=bool(head.live),
                delivers=bool(head.delivers),
                at=local_time(now, zone),
                total=sum(row[3] for row in rows),
                needing_attention=sum(row[3] for row in rows if row[2]) - unconfirmed,
                users={machine: dict(counts) for machine, counts in states.items()},
                next_deadline=local_time(due, zone) if due < NEVER else None,
                lag=max(now - due, 0),
                undelivered=sum(count for count, _ in backlog),
                failing=issued.failing(draft.store),
                journal_seq=head.journal_seq,
                log_seq=head.log_seq,
                feeds=to_send.feeds(world),
                unconfirmed=unconfirmed,
                notices_due=notices_due,
                clock_fault=self._unit.clock_fault(draft.store),
            )

        return self._unit.read(read)

    def feeds(self) -> list[r.Feed]:
        """How far each feed that notices wait for is complete."""
        return self._unit.read(lambda draft, now: to_send.feeds(_world(draft, now)))

    def totals(self) -> r.Totals:
        """The book's sums. After the first call it reads only the users that have changed."""
        digests = self._digests
        return self._unit.read(lambda draft, now: digests.read(draft, now, digests.totals))

    def to_send(self, user: str | None = None) -> list[WaitingNotice]:
        """The notices that are due and have not gone, oldest first, each with why it waits."""

        def read(draft: Draft, now: Instant) -> list[WaitingNotice]:
            users = only(user) or draft.with_notices_due() | draft.due(now)
            view = self._view(draft, users, now, None)
            accounts = view.registered(users) if user is None else [view.account(user)]
            found = (n for a in accounts for n in to_send.waiting_notices(view.world, a))
            return sorted(found, key=lambda notice: notice.since)

        return self._unit.read(read)

    def explain(self, user: str, *, at: When | None = None) -> r.Explanation:
        """Every figure with its inputs, parameters and clauses."""

        def read(draft: Draft, now: Instant) -> r.Explanation:
            view = self._view(draft, only(user), now, at)
            account = view.account(user)
            return r.Explanation(
                user=user,
                at=view.local(view.world.now),
                edition=self.rulebook.edition,
                currency=self.rulebook.currency,
                cover=account.cover,
                payment=account.payment,
                figures=self.rulebook.explain(view.world, account),
            )

        return self._unit.read(read)

    def _listed(
        self, rows: Callable[[AsAt, list[Account]], Iterable[T]], user: str | None, at: When | None
    ) -> list[T]:
        def read(draft: Draft, now: Instant) -> list[T]:
            view = self._view(draft, only(user), now, at)
            return list(rows(view, view.registered() if user is None else [view.account(user)]))

        return self._unit.read(read, apart=user is None)

    def invoices(self, user: str | None = None, *, at: When | None = None) -> list[OpenInvoice]:
        """The invoices that are not settled, by user and then by due date."""
        return self._listed(holdings.invoices, user, at)

    def collateral(self, user: str | None = None, *, at: When | None = None) -> list[Holding]:
        """The instruments and guarantees that are held, whether or not they count."""
        return self._listed(holdings.collateral, user, at)

    def positions(self, user: str | None = None, *, at: When | None = None) -> list[Position]:
        """Each user's own exposure against its cover, under the same names for every rulebook."""
        return self._listed(holdings.positions, user, at)

    def charges(self, user: str | None = None, *, at: When | None = None) -> list[Charges]:
        """Each user's interest and fees to date, and what is left to pay of them."""
        return self._listed(holdings.charges, user, at)

    def duties(
        self, user: str | None = None, *, since: When | None = None, until: When | None = None
    ) -> list[Duty]:
        """The operator's own deadlines in a span of the past, and how each stood at its end.

        It runs the users through that span again, so its cost grows with the span.
        """
        start, end = self._instant(since, "since"), self._instant(until, "until")

        def read(draft: Draft, now: Instant) -> list[Duty]:
            last = now if end is None else min(end, now)
            first = BEFORE_ALL if start is None else min(start, last)
            return duties(draft, only(user) or draft.everyone(), now, first, last)

        return self._unit.read(read, apart=user is None)

    def forecast(
        self,
        user: str | None = None,
        *,
        events: Iterable[Input] = (),
        until: When | None = None,
        among: Collection[str] | None = None,
    ) -> r.Forecast:
        """The steps that follow if only `events` arrive, now. Nothing is stored.

        It looks two years ahead for one user and three months for all, unless told `until`.
        `among` narrows a forecast for all to those users.
        """
        faults: list[Fault] = []
        admitted = list(admit(self._unit.loaded.validator, events, faults))
        end = self._instant(until, "until")

        def read(draft: Draft, now: Instant) -> r.Forecast:
            new, _ = sift(draft, admitted, faults, None)
            refuse_if(faults)
            last = max([now, *(int(event.at.timestamp()) for event in new)])
            horizon = last + (_USER_HORIZON if only(user) else _BOOK_HORIZON)
            return forecast(draft, user, among, new, now, horizon if end is None else max(end, now))

        return self._unit.read(read, apart=user is None or bool(admitted))

    def touched(self, events: Iterable[Input]) -> list[str] | None:
        """The users that these events can bear on, or None if that may be any."""
        admitted = [one.event for one in admit(self._unit.loaded.validator, events, [])]
        return self._unit.read(lambda draft, _: touched(draft, admitted))

    def timeline(
        self, user: str, *, since: When | None = None, until: When | None = None
    ) -> list[r.Point]:
        """A user's exposure and thresholds after each instant at which anything happened to it."""
        start, end = self._instant(since, "since"), self._instant(until, "until")

        def read(draft: Draft, now: Instant) -> list[r.Point]:
            last = now if end is None else min(end, now)
            first = BEFORE_ALL if start is None else min(start, last)
            return as_at.timeline(draft, user, now, first, last)

        only(user)
        return self._unit.read(read)

    def deadlines(
        self,
        user: str | None = None,
        *,
        until: When | None = None,
        working_days: int | None = None,
        routine: bool = True,
        limit: int | None = None,
    ) -> list[r.Upcoming]:
        """What lies ahead, soonest first, to `until` or through so many Working Days.

        Without `routine`, Payment Dates and the like are left out.
        """
        end, steps = self._instant(until, "until"), self._unit.loaded.steps
        digests = self._digests

        def soonest(view: AsAt, found: Iterable[r.Upcoming]) -> list[r.Upcoming]:
            last, calendar = NEVER if end is None else end, view.world.calendar
            if working_days is not None:
                last = min(last, calendar.end_of(calendar.after(view.world.today, working_days)))
            kept = (d for d in found if d.at.timestamp() <= last)
            return sorted(kept, key=lambda d: (d.at.timestamp(), d.user))[:limit]

        def from_digests(view: AsAt) -> list[r.Upcoming]:
            return soonest(view, chain.from_iterable(digests.deadlines.values()))

        def read(draft: Draft, now: Instant) -> list[r.Upcoming]:
            if user is None and not routine:
                return digests.read(draft, now, from_digests)
            view = self._view(draft, only(user), now, None)
            found = (
                next_step.upcoming(view.world, account, deadline)
                for account in (view.registered() if user is None else [view.account(user)])
                for deadline in next_step.deadlines(view.world, account)
                if routine or not steps[deadline[1]].routine
            )
            return soonest(view, found)

        return self._unit.read(read, apart=user is None and routine)

    def exceptions(self, user: str | None = None) -> list[r.Problem]:
        """Events that could not apply, cover that does not count, and the like."""
        digests = self._digests

        def from_digests(view: AsAt) -> list[r.Problem]:
            kept = digests.problems
            return view.with_loose_ends((p for user in sorted(kept) for p in kept[user]), None)

        def read(draft: Draft, now: Instant) -> list[r.Problem]:
            if user is None:
                return digests.read(draft, now, from_digests)
            return self._view(draft, only(user), now, None).problems([user], book_wide=False)

        return self._unit.read(read)

    def scheduled(self, user: str | None = None) -> list[ScheduledEvent]:
        """The events that are dated ahead and wait for their time, soonest first."""
        only(user)

        def read(draft: Draft, now: Instant) -> list[ScheduledEvent]:
            draft.index.move_to(now)
            return scheduled(draft, now, user)

        return self._unit.read(read)

    def parameters(self, user: str | None = None, *, at: When | None = None) -> list[r.Setting]:
        """The values in force, with any terms agreed with `user`."""

        def read(draft: Draft, now: Instant) -> list[r.Setting]:
            view = self._view(draft, only(user) or [], now, at)
            world, defaults = view.world, self.rulebook.parameters()
            terms = world.parameters if user is None else world.terms(view.account(user))
            return [
                r.Setting(
                    name=name,
                    value=str(getattr(terms, name)),
                    default=str(getattr(defaults, name)),
                    clause=terms.clause(name),
                    meaning=field.description or "",
                    per_user=terms.per_user(name),
                )
                for name, field in type(terms).model_fields.items()
            ]

        return self._unit.read(read)
