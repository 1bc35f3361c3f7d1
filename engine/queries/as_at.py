"""The book as it stands at one time, worked out in memory from what is stored."""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from itertools import chain

from ...rules import Account, EventVoided
from ...rules.account import BEFORE_ALL, Waiting
from ...rules.events import NoticeReceived
from ...rules.faults import quoted
from ...schedules import Instant
from ..evaluation.affected import Affected
from ..evaluation.instants import RunOptions
from ..evaluation.match_receipts import notice_for
from ..evaluation.rerun import rerun
from ..evaluation.simulated_clock import SimulatedClock
from ..evaluation.step import step
from ..evaluation.world import BookWorld
from ..model.cut_over import TOO_LATE
from ..model.errors import NotFound
from ..model.reports import Point, Problem, Status
from ..model.rows import NEVER
from ..notices.issued import Backlog
from ..storage.draft import Draft, wake_time
from . import next_step, to_send
from .scheduled import far_ahead


def carry(
    draft: Draft,
    users: Collection[str] | None,
    now: Instant,
    at: Instant,
) -> None:
    """Brings a draft's accounts to `at`. Past `now`, notices are taken to go out on time."""
    focus = draft.everyone() if users is None else users
    step(draft, [], now, now, RunOptions(issuing=at > now, focus=_behind(draft, focus, now)))
    if at < now:
        affected = Affected(draft)
        affected.redo = dict.fromkeys(focus, at + 1)
        rerun(draft, affected, set(focus), now, at, RunOptions(issuing=False))
    elif at > now:
        SimulatedClock(draft, RunOptions(focus=focus, on_time=True)).run_to(at)


def _behind(draft: Draft, users: Collection[str], now: Instant) -> Collection[str]:
    """Loads the users' circles, and gives those of them that a tick would have to run."""
    index = draft.index
    members = {member for user in users for member in index.circle(user)}
    draft.load(members)
    if index.timers(draft.head.clock, now):
        return members
    accounts = (draft.accounts[member] for member in members)
    return [a.user for a in accounts if wake_time(a) <= now or a.clock == NEVER]


class AsAt:
    """Reports on a draft whose accounts stand at `at`."""

    def __init__(self, draft: Draft, at: Instant) -> None:
        self.draft = draft
        self.rulebook = draft.loaded.rulebook
        self.world = BookWorld(draft, at).go_to(at)

    def local(self, at: Instant) -> datetime:
        return self.world.calendar.local(at)

    def account(self, user: str) -> Account:
        account = self.draft.accounts.get(user)
        if account is None or not account.registered:
            when = f"{self.local(self.world.now):%Y-%m-%d %H:%M}"
            raise NotFound(f"no user {quoted(user)} is registered in this book as of {when}")
        return account

    def registered(self, users: Collection[str] | None = None) -> list[Account]:
        accounts = self.draft.accounts
        return [
            accounts[u]
            for u in sorted(accounts if users is None else users)
            if accounts[u].registered
        ]

    def status(self, account: Account, backlog: Backlog) -> Status:
        world, (undelivered, error) = self.world, backlog.get(account.user, (0, None))
        unconfirmed, attention = to_send.unconfirmed(world, account)
        return Status(
            user=account.user,
            name=account.name,
            at=self.local(world.now),
            cover=account.cover,
            payment=account.payment,
            attention=attention,
            hold=account.hold,
            next=next_step.choose(world, account),
            blocked=to_send.blocked(world, account),
            unconfirmed=unconfirmed,
            undelivered=undelivered,
            delivery_error=error,
            **self.rulebook.figures(world, account),
        )

    def problems(self, users: Collection[str] | None, *, book_wide: bool) -> list[Problem]:
        """Those of these users, and with `book_wide` those of events that name nobody."""
        accounts = self.draft.accounts
        own = (self.problems_of(accounts[u]) for u in sorted(accounts if users is None else users))
        return self.with_loose_ends(chain.from_iterable(own), None if book_wide else users)

    def with_loose_ends(
        self, own: Iterable[Problem], users: Collection[str] | None
    ) -> list[Problem]:
        """Adds the problems that no account holds: these users', or with None the whole book's."""
        found = [*self._loose_links(users), *own]
        for user in [None] if users is None else users:
            found += far_ahead(self.draft, self.world.now, user)
        found += to_send.misspelt_approvals(self.world) if users is None else ()
        late = self.world.book_terms.cut_over.refused if users is None else ()
        found += (Problem(event=event, user=None, reason=TOO_LATE) for event in late)
        return sorted(dict.fromkeys(found), key=lambda problem: problem.event is not None)

    def problems_of(self, account: Account) -> list[Problem]:
        world, user = self.world, account.user
        reasons: list[tuple[str | None, str]] = [*account.exceptions]
        reasons += ((waiting.id, self._why(account, waiting)) for waiting in account.waiting)
        if account.registered:
            reasons += self.rulebook.concerns(world, account)
            reasons += self.draft.index.payments.discrepancies.of(account)
        found = [Problem(event=e, user=user if e else None, reason=why) for e, why in reasons]
        return [*found, *to_send.overdue_waits(world, account)] if account.unsent else found

    def _why(self, account: Account, waiting: Waiting) -> str:
        """Why an event has not applied. For a receipt, that changes as notices go out."""
        receipt = self.draft.index.rows.get(waiting.id)
        if receipt is None or receipt.type != NoticeReceived.name_of_type or not account.registered:
            return waiting.reason
        kind = self.draft.loaded.event_as(receipt, NoticeReceived).kind
        if notice_for(self.draft, receipt) is None:
            return f"it matches no {kind} notice that was issued on or before that day"
        if self.world.calendar.day_of(receipt.at) == self.world.today:
            return (
                f"the last {kind} notice was about a closed matter; this is matched to it when the"
                " day ends, unless another goes out first"
            )
        return f"it was not matched to the {kind} notice before it; void it and record it again"

    def _loose_links(self, users: Collection[str] | None) -> Iterator[Problem]:
        """Payments that are nobody's, and voids and assignments that point at nothing."""
        index = self.draft.index
        found = (
            {row.id for row in self.draft.store.find(list(index.voids))} if users is None else ()
        )
        for row in index.rows.values():
            if row.at > self.world.now or (users is not None and row.owner not in users):
                continue
            if index.voided(row.id):
                continue
            if index.payments.concerns(row):
                yield from filter(None, [index.payments.problem(row, self.draft.find)])
            elif row.type == EventVoided.name_of_type:
                target = index.target(row) or ""
                if target not in found and not self.draft.has_unsaved(target):
                    reason = f"the event to be voided, {target}, is unknown"
                    yield Problem(event=row.id, user=None, reason=reason)


def point(world: BookWorld, account: Account) -> Point:
    return Point(
        at=world.calendar.local(world.now),
        cover=account.cover,
        payment=account.payment,
        amounts=world.rulebook.gauge(world, account),
    )


def timeline(draft: Draft, user: str, now: Instant, since: Instant, until: Instant) -> list[Point]:
    """The user after each instant in a span that does not pass `now`."""
    carry(draft, [user], now, now)
    points: list[Point] = []

    def observe(world: BookWorld, account: Account, _passed: object) -> None:
        if account.user == user:
            points.append(point(world, account))

    if since > BEFORE_ALL:
        carry(draft, [user], now, since)
        if (account := draft.accounts[user]).registered:
            points.append(point(AsAt(draft, since).world, account))
    affected = Affected(draft)
    affected.redo = {user: since + 1}
    rerun(draft, affected, {user}, now, until, RunOptions(issuing=False, observer=observe))
    view = AsAt(draft, until)
    points.append(point(view.world, view.account(user)))
    return list({p.at: p for p in points if p.at.timestamp() >= since}.values())
