"""What a user owes, and how its money is allocated. Settled invoices leave the ledger."""

from bisect import insort
from collections.abc import Iterable, Iterator
from decimal import Decimal
from heapq import merge
from operator import attrgetter

from msgspec import Struct, field

from ..schedules import Day, Instant
from .money import ZERO

_BY_DUE = attrgetter("due")
_REMEMBERED = 24
"""How many settled invoice numbers are kept, to catch one sent again under a new event id."""


class Dispute(Struct, array_like=True, gc=False):
    unpaid: Decimal
    paid: Decimal = ZERO
    """Paid under protest, and so owed back if the dispute is upheld."""
    cleared_at: Instant | None = None


class Invoice(Struct, array_like=True, gc=False):
    number: str
    use_of_system: bool
    issued: Day
    due: Day
    undisputed: Decimal = ZERO
    dispute: Dispute | None = None
    late: bool = False
    resolutions: int = 0

    @property
    def disputed(self) -> Decimal:
        return self.dispute.unpaid if self.dispute else ZERO


class Claim(Struct, array_like=True, gc=False):
    """An undisputed unpaid amount. What a failed dispute gives back is a claim of its own."""

    invoice: str
    amount: Decimal
    due: Day
    part: int = 0

    @property
    def subject(self) -> str:
        return f"{self.invoice} (disputed part {self.part})" if self.part else self.invoice


class Ledger(Struct, array_like=True, gc=False):
    invoices: dict[str, Invoice] = field(default_factory=dict[str, Invoice])
    pending: list[Claim] = field(default_factory=list[Claim])
    overdue: list[Claim] = field(default_factory=list[Claim])
    to_chase: dict[str, Day] = field(default_factory=dict[str, Day])
    """Overdue claims whose notice is not yet due, by subject, with the day each was missed."""
    settled: str = "\n"
    """Numbers, a line each: one string is far cheaper to store and load than a list."""
    unpaid: Decimal = ZERO
    use_of_system: Decimal = ZERO
    """Unpaid, undisputed use-of-system charges."""
    prepayment: Decimal = ZERO
    late_payments: int = 0

    def knows(self, number: str) -> bool:
        return number in self.invoices or f"\n{number}\n" in self.settled

    def claims(self) -> Iterator[Claim]:
        """In the order that money which names no invoice meets them."""
        return merge(self.overdue, self.pending, key=_BY_DUE)

    def issue(self, invoice: Invoice, amount: Decimal) -> None:
        self.invoices[invoice.number] = invoice
        self._claim(invoice, Claim(invoice.number, amount, invoice.due))

    def receive(self, amount: Decimal, number: str | None, now: Instant, *, cash: bool) -> None:
        """To the invoice named, then undisputed amounts, earliest due first. The rest is held."""
        invoice = self.invoices.get(number) if number else None
        if invoice is not None:
            amount = self._meet_invoice(invoice, amount)
            if invoice.dispute and amount:
                amount = self._meet_dispute(invoice.dispute, amount, now, cash)
            self._retire(invoice)
        if amount:
            self.prepayment += amount
            self._spend_prepayment()

    def recover(
        self, amount: Decimal, claims: Iterable[Claim], disputes_at: Instant | None
    ) -> Decimal:
        """Meets these claims, then, given a time, disputed amounts. Returns what is left over."""
        for claim in list(claims):
            amount = self._meet(claim, amount)
            self._retire(self.invoices[claim.invoice])
        if disputes_at is not None:
            for invoice in self.invoices.values():
                if invoice.dispute and amount:
                    amount = self._meet_dispute(invoice.dispute, amount, disputes_at, True)
        return amount

    def dispute(self, invoice: Invoice, amount: Decimal | None) -> None:
        amount = invoice.undisputed if amount is None else min(amount, invoice.undisputed)
        self._meet_invoice(invoice, amount)
        self.unpaid += amount
        invoice.dispute = invoice.dispute or Dispute(ZERO)
        invoice.dispute.unpaid += amount

    def resolve(self, invoice: Invoice, dispute: Dispute, due: Day | None) -> None:
        """The disputed amount is payable on `due`, or cancelled if there is none."""
        invoice.dispute = None
        invoice.resolutions += 1
        self.unpaid -= dispute.unpaid
        if due is None:
            self.prepayment += dispute.paid
            self._retire(invoice)
            self._spend_prepayment()
            return
        for claim in self.pending:
            if claim.invoice == invoice.number and claim.due == due:
                claim.amount += dispute.unpaid
                self._add(invoice, dispute.unpaid)
                return
        part = invoice.resolutions if invoice.undisputed or invoice.late else 0
        self._claim(invoice, Claim(invoice.number, dispute.unpaid, due, part))

    def miss(self, today: Day) -> Invoice:
        """The earliest pending claim has passed its deadline."""
        claim = self.pending.pop(0)
        insort(self.overdue, claim, key=_BY_DUE)
        self.to_chase[claim.subject] = today
        invoice = self.invoices[claim.invoice]
        self.count_late(invoice)
        return invoice

    def count_late(self, invoice: Invoice) -> None:
        self.late_payments += not invoice.late
        invoice.late = True

    def _claim(self, invoice: Invoice, claim: Claim) -> None:
        if not claim.amount:
            self._retire(invoice)
            return
        insort(self.pending, claim, key=_BY_DUE)
        self._add(invoice, claim.amount)
        if self.prepayment:
            self._spend_prepayment()

    def _add(self, invoice: Invoice, amount: Decimal) -> None:
        invoice.undisputed += amount
        self.unpaid += amount
        if invoice.use_of_system:
            self.use_of_system += amount

    def _spend_prepayment(self) -> None:
        while self.prepayment and (self.overdue or self.pending):
            claim = min(self.overdue[:1] + self.pending[:1], key=_BY_DUE)
            self.prepayment = self._meet(claim, self.prepayment)
            self._retire(self.invoices[claim.invoice])

    def _meet_invoice(self, invoice: Invoice, amount: Decimal) -> Decimal:
        while amount and invoice.undisputed:
            amount = self._meet(self._first_claim(invoice.number), amount)
        return amount

    def _first_claim(self, number: str) -> Claim:
        for claims in (self.overdue, self.pending):
            for claim in claims:
                if claim.invoice == number:
                    return claim
        raise LookupError(number)

    def _meet(self, claim: Claim, amount: Decimal) -> Decimal:
        paid = min(amount, claim.amount)
        claim.amount -= paid
        self._add(self.invoices[claim.invoice], -paid)
        if not claim.amount:
            if claim in self.overdue:
                self.overdue.remove(claim)
                self.to_chase.pop(claim.subject, None)
            else:
                self.pending.remove(claim)
        return amount - paid

    def _meet_dispute(self, dispute: Dispute, amount: Decimal, now: Instant, cash: bool) -> Decimal:
        paid = min(amount, dispute.unpaid)
        if paid:
            dispute.unpaid -= paid
            dispute.paid += paid if cash else ZERO
            dispute.cleared_at = now
            self.unpaid -= paid
        return amount - paid

    def _retire(self, invoice: Invoice) -> None:
        if not invoice.undisputed and invoice.dispute is None:
            del self.invoices[invoice.number]
            settled = self.settled
            if settled.count("\n") > _REMEMBERED:
                settled = settled[settled.index("\n", 1) :]
            self.settled = f"{settled}{invoice.number}\n"


def total(claims: Iterable[Claim]) -> Decimal:
    return sum((claim.amount for claim in claims), ZERO)
