"""Open invoices, and the amounts due on them in order of date.

One user may have tens of thousands, so totals are kept as they change, and a claim is found by
bisection from its invoice.
"""

from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from decimal import Decimal
from heapq import merge
from operator import attrgetter
from typing import TypeAlias

from msgspec import Struct, field

from ..schedules import Day, Instant
from .money import ZERO

Place: TypeAlias = tuple[Day, int]
"""A claim's due date and serial number, by which claims are ordered."""

_PLACE = attrgetter("due", "serial")
_REMEMBERED = 24
"""How many settled invoice numbers are kept, to catch one sent again under a new event id."""


class Dispute(Struct, array_like=True, gc=False):
    unpaid: Decimal
    paid: Decimal = ZERO
    """Paid under protest, and so owed back if the dispute is upheld."""
    cleared_at: Instant | None = None
    dates: list[tuple[Day, Decimal]] = field(default_factory=list[tuple[Day, Decimal]])
    """When each amount would have been due, had it not been disputed."""


class Invoice(Struct, array_like=True, gc=False):
    number: str
    use_of_system: bool
    issued: Day
    due: Day
    amount: Decimal = ZERO
    undisputed: Decimal = ZERO
    dispute: Dispute | None = None
    late: bool = False
    resolutions: int = 0
    reschedulings: int = 0
    excused: bool = False
    places: list[Place] = field(default_factory=list[Place])
    """Those of its claims, in order."""

    @property
    def disputed(self) -> Decimal:
        return self.dispute.unpaid if self.dispute else ZERO


class Claim(Struct, array_like=True, gc=False):
    """An undisputed unpaid amount. An instalment, or what a failed dispute gives back, is one."""

    invoice: str
    amount: Decimal
    due: Day
    part: int = 0
    instalment: int = 0
    serial: int = 0
    overdue: bool = False

    @property
    def subject(self) -> str:
        if self.part:
            return f"{self.invoice} (disputed part {self.part})"
        return f"{self.invoice} (instalment {self.instalment})" if self.instalment else self.invoice


class Claims(Struct, array_like=True, gc=False):
    invoices: dict[str, Invoice] = field(default_factory=dict[str, Invoice])
    pending: list[Claim] = field(default_factory=list[Claim])
    overdue: list[Claim] = field(default_factory=list[Claim])
    to_chase: dict[str, Day] = field(default_factory=dict[str, Day])
    """Overdue claims whose notice is not yet due, by subject, in order of the day missed."""
    cleared: list[str] = field(default_factory=list[str])
    """The subjects that have ceased to be overdue since the last judgement."""
    settled: str = "\n"
    """Numbers, a line each: one string is far cheaper to store and load than a list."""
    unpaid: Decimal = ZERO
    use_of_system: Decimal = ZERO
    """Unpaid, undisputed use-of-system charges."""
    overdue_total: Decimal = ZERO
    undisputed: Decimal = ZERO
    serial: int = 0

    def knows(self, number: str) -> bool:
        return number in self.invoices or f"\n{number}\n" in self.settled

    def claims(self) -> Iterator[Claim]:
        """In the order that money which names no invoice meets them."""
        return merge(self.overdue, self.pending, key=_PLACE)

    def claims_of(self, invoice: Invoice) -> list[Claim]:
        """Earliest due first."""
        return [self._at(place) for place in invoice.places]

    def overdue_claim(self, subject: str) -> Claim | None:
        for number in (subject, subject.rpartition(" (")[0]):
            if invoice := self.invoices.get(number):
                for claim in self.claims_of(invoice):
                    if claim.overdue and claim.subject == subject:
                        return claim
        return None

    def _earliest(self) -> Claim | None:
        return min(self.overdue[:1] + self.pending[:1], key=_PLACE, default=None)

    def _at(self, place: Place) -> Claim:
        if overdue := self.overdue:
            index = bisect_left(overdue, place, key=_PLACE)
            if index < len(overdue) and overdue[index].serial == place[1]:
                return overdue[index]
        if self.pending[0].serial == place[1]:
            return self.pending[0]
        return self.pending[bisect_left(self.pending, place, key=_PLACE)]

    def _enter(self, invoice: Invoice, claim: Claim) -> None:
        if not claim.serial:
            claim.serial = self.serial = self.serial + 1
        _insert(self.overdue if claim.overdue else self.pending, claim)
        insort(invoice.places, (claim.due, claim.serial))
        self._count(invoice, claim, claim.amount)

    def _change(self, invoice: Invoice, claim: Claim, by: Decimal) -> None:
        """A claim that falls to nothing leaves."""
        claim.amount += by
        self._count(invoice, claim, by)
        if claim.amount:
            return
        place, queue = (claim.due, claim.serial), self.overdue if claim.overdue else self.pending
        del queue[0 if queue[0] is claim else bisect_left(queue, place, key=_PLACE)]
        invoice.places.remove(place)
        if claim.overdue and self.to_chase.pop(claim.subject, None) is None:
            self.cleared.append(claim.subject)

    def _count(self, invoice: Invoice, claim: Claim, by: Decimal) -> None:
        invoice.undisputed += by
        self.unpaid += by
        self.undisputed += by
        if invoice.use_of_system:
            self.use_of_system += by
        if claim.overdue:
            self.overdue_total += by

    def _fall_overdue(self, today: Day) -> Claim:
        claim = self.pending.pop(0)
        claim.overdue = True
        _insert(self.overdue, claim)
        self.overdue_total += claim.amount
        self.to_chase[claim.subject] = today
        return claim

    def _retire(self, invoice: Invoice) -> None:
        if not invoice.undisputed and invoice.dispute is None:
            del self.invoices[invoice.number]
            settled = self.settled
            if settled.count("\n") > _REMEMBERED:
                settled = settled[settled.index("\n", 1) :]
            self.settled = f"{settled}{invoice.number}\n"


def _insert(queue: list[Claim], claim: Claim) -> None:
    if queue and _PLACE(claim) < _PLACE(queue[-1]):
        insort(queue, claim, key=_PLACE)
    else:
        queue.append(claim)


def total(claims: Iterable[Claim]) -> Decimal:
    return sum((claim.amount for claim in claims), ZERO)
