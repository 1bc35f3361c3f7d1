"""What the book-wide views need of each user, kept in memory until it may have changed."""

import threading
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from heapq import heappop, heappush
from typing import NamedTuple, TypeVar

from ...rules import Account, cents
from ...rules.money import ZERO
from ...schedules import Instant, add_months
from ..model.reports import Problem, Totals, Upcoming
from ..storage.draft import Draft, wake_time
from . import holdings, next_step
from .as_at import AsAt, carry
from .roster import Roster

T = TypeVar("T")

_SUMMED = (
    *("unpaid", "overdue", "prepayment", "written_off", "collateral", "shortfall"),
    *("payables", "charges_owed"),
)


class _Digest(NamedTuple):
    expires: Instant
    amounts: dict[str, Decimal]


class Digests:
    """The first read takes in every account. Later ones take only those that were saved since,
    those whose figures a date has moved, and those with something amiss.
    """

    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._lock = threading.Lock()
        self._forget()

    def _forget(self) -> None:
        self._seen: tuple[int, Instant] | None = None
        self._digests: dict[str, _Digest] = {}
        self._expiries: list[tuple[Instant, str]] = []
        self._sums: defaultdict[str, Decimal] = defaultdict(Decimal)
        self.problems: dict[str, list[Problem]] = {}
        self.deadlines: dict[str, list[Upcoming]] = {}
        """Without the routine ones."""

    def read(self, draft: Draft, now: Instant, work: Callable[[AsAt], T]) -> T:
        with self._lock:
            try:
                view = self._refresh(draft, now)
            except BaseException:
                self._forget()
                raise
            return work(view)

    def totals(self, view: AsAt) -> Totals:
        figures = {name: cents(self._sums[name]) for name in _SUMMED}
        cover = {n: cents(self._sums[n]) for n in ("exposure", "unsecured", "beyond_limit")}
        cover["allowance"] = cents(self._sums["allowance_counted"])
        return Totals(at=view.local(view.world.now), figures=figures, **cover)

    def _refresh(self, draft: Draft, now: Instant) -> AsAt:
        head, seen = draft.head, self._seen
        # Until a tick has saved them, what a timer or an upgrade changes shows in no version.
        unsaved = not draft.trusting or bool(draft.index.timers(head.clock, now))
        if seen is None or unsaved or head.version < seen[0] or now < seen[1]:
            self._forget()
            stale = draft.everyone()
        else:
            stale = self._roster.saved_since(draft.store, seen[0])
        while self._expiries and self._expiries[0][0] <= now:
            expires, user = heappop(self._expiries)
            if self._digests[user].expires == expires:
                stale.add(user)
        carry(draft, stale, now, now)
        view = AsAt(draft, now)
        for user in list(draft.accounts):
            self._take(view, draft.accounts[user])
        self._seen = None if unsaved else (head.version, now)
        return view

    def _take(self, view: AsAt, account: Account) -> None:
        world, user = view.world, account.user
        ahead = next_step.deadlines(world, account) if account.registered else []
        amounts: dict[str, Decimal] = {}
        if account.registered:
            figures = world.rulebook.figures(world, account)
            amounts = {name: Decimal(figures.get(name) or ZERO) for name in _SUMMED}
            amounts |= holdings.cover(view, account, amounts["collateral"])
        if account.entered or account.unsent or account.waiting:
            expires = world.now
        elif len(world.circle(account)) > 1:
            expires = world.calendar.at(world.today + 1)
        else:
            month = world.calendar.at(add_months(world.today, 1))
            expires = min([month, *(at for at, _, _ in ahead if at > world.now)])
        expires = min(expires, wake_time(account))
        old = self._digests.get(user)
        for name, amount in old.amounts.items() if old else ():
            self._sums[name] -= amount
        for name, amount in amounts.items():
            self._sums[name] += amount
        self._digests[user] = _Digest(expires, amounts)
        if old is None or old.expires != expires or expires <= world.now:
            heappush(self._expiries, (expires, user))
        steps = world.loaded.steps
        found = [next_step.upcoming(world, account, d) for d in ahead if not steps[d[1]].routine]
        _keep(self.deadlines, user, found)
        _keep(self.problems, user, view.problems_of(account))


def _keep(kept: dict[str, list[T]], user: str, found: list[T]) -> None:
    if found:
        kept[user] = found
    else:
        kept.pop(user, None)
