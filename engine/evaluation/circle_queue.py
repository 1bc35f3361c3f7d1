"""One circle of accounts, with the rows that are still to be applied to it."""

from bisect import bisect_right
from operator import attrgetter

from ...rules import Account
from ...rules.account import BEFORE_ALL
from ...schedules import Instant
from ..model.book_terms import BookTerms
from ..model.rows import NEVER, Row

_ORDER = attrgetter("at", "seq")


class CircleQueue:
    __slots__ = "_book_terms", "_next", "book_wide_at", "members", "rows"

    def __init__(self, members: list[Account], rows: list[Row], book_terms: BookTerms) -> None:
        self.members = members
        if len(rows) > 1:
            rows.sort(key=_ORDER, reverse=True)
        self.rows = rows
        """Last first."""
        # Book-wide events mean nothing to a party before its first event of its own.
        start = rows[-1].at - 1 if rows else NEVER
        for member in members:
            if BEFORE_ALL < member.clock < start:
                start = member.clock
        self._book_terms = book_terms
        self._pass(start)

    def _pass(self, at: Instant) -> None:
        times = self._book_terms.times
        self._next = following = bisect_right(times, at)
        self.book_wide_at = times[following] if following < len(times) else NEVER

    def take(self, now: Instant) -> list[Row]:
        """The rows of this instant, book-wide ones included."""
        rows = self.rows
        taken: list[Row] = []
        while rows and rows[-1].at == now:
            taken.append(rows.pop())
        if self.book_wide_at == now:
            first = self._next
            self._pass(now)
            taken += self._book_terms.rows[first : self._next]
        return taken
