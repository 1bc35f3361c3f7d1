"""Whose each payment is and how it counts, where other events have a say in that."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple, Protocol, TypeAlias

from ...rules import PaymentAssigned, PaymentReceived, quoted
from ...schedules import Instant
from .loaded_rulebook import LoadedRulebook
from .reports import Problem
from .rows import Row

Find: TypeAlias = Callable[[str], Row | None]
"""Looks an event up in the whole journal. Only shared rows are at hand without it."""

PAYMENT_LINKS = frozenset({PaymentAssigned.name_of_type})
"""Types that change how a payment counts, from the payment's own time. They are shared rows."""


class Journal(Protocol):
    """What is needed of the journal's index."""

    loaded: LoadedRulebook
    now: Instant
    rows: dict[str, Row]

    def voided(self, event: str) -> bool: ...


class Doubt(NamedTuple):
    """A credit that counts for nobody yet. `likely` if something points to the user asked about."""

    event: str
    at: Instant
    amount: Decimal
    likely: bool


class Payments:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._loaded = journal.loaded
        self._unmatched: dict[str, Row] = {}
        self._assignments: dict[str, list[Row]] = {}
        self._assigned_to: dict[str, set[str]] = {}
        self.redirected: set[str] = set()
        """Payments with a user that may not count as they stand. Their runs go through `stream`."""

    @staticmethod
    def concerns(row: Row) -> bool:
        """Whether a shared row is one of ours. No run applies such a row as it stands."""
        unmatched = not row.owner and row.type == PaymentReceived.name_of_type
        return unmatched or row.type in PAYMENT_LINKS

    def add(self, row: Row) -> None:
        if row.type not in PAYMENT_LINKS:
            self._unmatched[row.id] = row
            return
        event = self._loaded.event_as(row, PaymentAssigned)
        self._assignments.setdefault(event.payment, []).append(row)
        self._assigned_to.setdefault(event.user, set()).add(event.payment)

    def target(self, link: Row) -> str:
        """The payment that dates the effect of one of the `PAYMENT_LINKS`."""
        return self._loaded.event_as(link, PaymentAssigned).payment

    def touched(self, payment: Row, find: Find) -> Iterable[tuple[str, Instant]]:
        """Whom this payment or any link to it can bear on besides its owner, and from when."""
        return ((row.owner, payment.at) for row in self._assignments.get(payment.id, ()))

    def stream(self, user: str, rows: list[Row], after: Instant, find: Find) -> list[Row]:
        """A user's live rows later than `after`, with its payments as they now count."""
        if user in self._assigned_to:
            rows += (row for row in self._assigned(user) if row.at > after)
        return rows

    def _assignment(self, payment: str) -> Row | None:
        """The first assignment stands until it is voided."""
        journal, rows = self._journal, self._assignments.get(payment, ())
        live = (row for row in rows if row.at <= journal.now and not journal.voided(row.id))
        return min(live, key=attrgetter("at", "id"), default=None)

    def _assigned(self, user: str) -> Iterator[Row]:
        for name in self._assigned_to[user]:
            payment, assignment = self._unmatched.get(name), self._assignment(name)
            if payment and assignment and assignment.owner == user:
                if self._journal.voided(name):
                    continue
                invoice = self._loaded.event_as(assignment, PaymentAssigned).invoice
                named = {"user": user, **({"invoice": invoice} if invoice else {})}
                event = self._loaded.event(payment).model_copy(update=named)
                row = self._loaded.row(event, payment.recorded_at)
                row.seq = payment.seq
                yield row

    def doubtful(self, user: str) -> list[Doubt]:
        """Held and unassigned credits that could be this user's."""
        return [
            Doubt(row.id, row.at, self._loaded.event_as(row, PaymentReceived).amount, False)
            for row in self._unmatched.values()
            if not self._journal.voided(row.id) and self._assignment(row.id) is None
        ]

    def problem(self, row: Row, find: Find) -> Problem | None:
        """What a person must look at in a live row that `concerns` us."""
        if row.type not in PAYMENT_LINKS:
            if self._assignment(row.id) is not None:
                return None
            reason = _unmatched(self._loaded.event_as(row, PaymentReceived))
            return Problem(event=row.id, user=None, reason=reason, unmatched_payment=True)
        target = self.target(row)
        if target not in self._unmatched:
            reason = f"{target} is no unmatched payment"
        elif self._assignment(target) is not row:
            reason = f"{target} is assigned already; void that assignment first"
        else:
            return None
        return Problem(event=row.id, user=row.owner, reason=reason)


def _unmatched(payment: PaymentReceived) -> str:
    clues = {"reference": payment.reference, "account": payment.account}
    said = "".join(f", {name} {quoted(clue)}" for name, clue in clues.items() if clue)
    return f"a payment of {payment.amount}{said} matches no user; record a payment.assigned"
