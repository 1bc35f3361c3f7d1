"""What a user owes, and how its money is allocated. Settled invoices leave the ledger."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct, field
from msgspec.structs import replace

from ..schedules import Day, Instant
from .claims import Claim, Claims, Dispute, Invoice, total
from .money import ZERO


class Spent(Struct, array_like=True, gc=False):
    """So much of a claim was met by money that may yet prove to be another invoice's."""

    invoice: Invoice
    """A copy with nothing owed, to reopen it from."""
    claim: Claim
    missed: Day | None


class Early(Struct, array_like=True, gc=False):
    """One day's money that named invoices not yet issued, and where it has gone meanwhile."""

    day: Day
    named: dict[str, Decimal] = field(default_factory=dict[str, Decimal])
    spent: list[Spent] = field(default_factory=list[Spent])


class Ledger(Claims, array_like=True, gc=False):
    prepayment: Decimal = ZERO
    late_payments: int = 0
    missed: dict[str, Day] = field(default_factory=dict[str, Day])
    """The invoices in `late_payments`. For use of system, the latest day missed; else zero."""
    written_off: Decimal = ZERO
    write_offs: dict[str, Decimal] = field(default_factory=dict[str, Decimal])
    cancelled: dict[str, Decimal] = field(default_factory=dict[str, Decimal])
    """What upheld disputes cancelled of each invoice, less the credit notes issued for that."""
    mutualised: Decimal = ZERO
    """What others bore for this user. Money meets it next after what is overdue."""
    over_refunded: Decimal = ZERO
    paid_out_ahead: Decimal = ZERO
    """Paid to the user beyond its payables."""
    early: Early | None = None

    def knows(self, number: str) -> bool:
        return super().knows(number) or number in self.write_offs

    def issue(self, invoice: Invoice, amount: Decimal) -> None:
        self.invoices[invoice.number], invoice.amount = invoice, amount
        if amount:
            self._enter(invoice, Claim(invoice.number, amount, invoice.due))
        if self.early is not None:
            self.turn_to(invoice.issued)
            if self.early and (named := self.early.named.pop(invoice.number, None)):
                self._meet_invoice(invoice, self._take_back(self.early, min(named, amount)))
        if not invoice.undisputed:
            self._retire(invoice)
        if self.prepayment:
            self._spend_prepayment()

    def turn_to(self, today: Day) -> None:
        """Money that named an invoice not yet issued waits for it only until its day ends."""
        if self.early is not None and self.early.day != today:
            self.early = None

    def expect(self, number: str, amount: Decimal, today: Day) -> None:
        """The money about to be received is this invoice's, should that be issued today."""
        self.early = self.early or Early(today)
        self.early.named[number] = self.early.named.get(number, ZERO) + amount

    def receive(self, amount: Decimal, number: str | None, now: Instant, *, cash: bool) -> None:
        """To the invoice named, then undisputed amounts, earliest due first. The rest is held."""
        if cash and self.mutualised:
            named = self.invoices.get(number or "")
            late = [claim for claim in self.claims_of(named) if claim.overdue] if named else []
            amount = self._meet_arrears(self.recover(amount, late, None))
        if number:
            if (invoice := self.invoices.get(number)) is not None:
                amount = self._meet_invoice(invoice, amount)
                if invoice.dispute and amount:
                    amount = self._meet_dispute(invoice.dispute, amount, now, cash)
                self._retire(invoice)
            if amount and number in self.write_offs:
                recovered = _draw_down(self.write_offs, number, amount)
                self.written_off -= recovered
                amount -= recovered
        if amount:
            self.prepayment += amount
            self._spend_prepayment()

    def credit(self, amount: Decimal, number: str | None, now: Instant) -> None:
        """A credit note meets the disputed part first, then what a dispute has cancelled."""
        invoice, owed_back = self.invoices.get(number or ""), ZERO
        if invoice and (dispute := invoice.dispute):
            amount = self._meet_dispute(dispute, amount, now, False)
            # What was paid under protest comes back now, so it must not come back again.
            owed_back = min(amount, dispute.paid)
            dispute.paid -= owed_back
        if number in self.cancelled and number:
            amount -= _draw_down(self.cancelled, number, amount - owed_back)
        self.receive(amount, number, now, cash=False)

    def recover(
        self, amount: Decimal, claims: Iterable[Claim], disputes_at: Instant | None = None
    ) -> Decimal:
        """Meets these claims, then, given a time, disputed amounts. Returns what is left over."""
        reached: list[Claim] = []
        left = amount
        for claim in claims:
            if left <= 0:
                break
            reached.append(claim)
            left -= claim.amount
        for claim in reached:
            invoice = self.invoices[claim.invoice]
            amount = self._meet(invoice, claim, amount)
            self._retire(invoice)
        if disputes_at is not None:
            for invoice in self.invoices.values():
                if invoice.dispute and amount:
                    amount = self._meet_dispute(invoice.dispute, amount, disputes_at, True)
        return amount

    def dispute(self, invoice: Invoice, amount: Decimal | None) -> None:
        left = invoice.undisputed if amount is None else amount
        dispute = invoice.dispute = invoice.dispute or Dispute(ZERO)
        for claim in self.claims_of(invoice):
            if taken := min(left, claim.amount):
                left -= taken
                self._change(invoice, claim, -taken)
                self.unpaid += taken
                dispute.unpaid += taken
                dispute.dates.append((claim.due if invoice.reschedulings else invoice.due, taken))

    def resolve(self, invoice: Invoice, dispute: Dispute, due: Day | None) -> None:
        """The disputed amount is payable on `due` or its own later date; with none, cancelled."""
        invoice.dispute = None
        invoice.resolutions += 1
        self.unpaid -= dispute.unpaid
        if due is None:
            if whole := dispute.unpaid + dispute.paid:
                self.cancelled[invoice.number] = self.cancelled.get(invoice.number, ZERO) + whole
            self.prepayment += dispute.paid
        else:
            # What was paid meanwhile came off the earliest parts.
            left = dispute.unpaid
            for own, amount in sorted(dispute.dates, reverse=True):
                if own > due and (amount := min(amount, left)):
                    left -= amount
                    invoice.reschedulings += 1
                    self._add(invoice, Claim(invoice.number, amount, own, 0, invoice.reschedulings))
            if left:
                part = invoice.resolutions if invoice.undisputed or invoice.late else 0
                self._add(invoice, Claim(invoice.number, left, due, part))
        self._retire(invoice)
        self._spend_prepayment()

    def reschedule(self, invoice: Invoice, amount: Decimal | None, due: Day) -> None:
        """Moves the parts due earliest, as far as they are due before `due`."""
        left = whole = invoice.undisputed if amount is None else amount
        for claim in self.claims_of(invoice):
            if left and claim.due < due:
                left = self._meet(invoice, claim, left)
        if left < whole:
            invoice.reschedulings += 1
            instalment = invoice.reschedulings if invoice.undisputed else 0
            self._add(invoice, Claim(invoice.number, whole - left, due, 0, instalment))

    def write_off(self, invoice: Invoice, amount: Decimal | None, now: Instant) -> None:
        """The undisputed parts go first, earliest due first."""
        whole = invoice.undisputed + invoice.disputed if amount is None else amount
        left = self._meet_invoice(invoice, whole)
        if invoice.dispute:
            left = self._meet_dispute(invoice.dispute, left, now, False)
        if lost := whole - left:
            self.write_offs[invoice.number] = self.write_offs.get(invoice.number, ZERO) + lost
            self.written_off += lost
        self._retire(invoice)

    def tolerate(self, tolerance: Decimal, now: Instant) -> bool:
        """Writes off the earliest pending claim, if its invoice would be overdue by no more."""
        first = self.pending[0]
        invoice = self.invoices[first.invoice]
        owed = total(claim for claim in self.claims_of(invoice) if claim.due <= first.due)
        if owed <= tolerance:
            self.write_off(invoice, owed, now)
        return owed <= tolerance

    def miss(self, today: Day) -> Invoice:
        """The earliest pending claim has passed its deadline."""
        invoice = self.invoices[self._fall_overdue(today).invoice]
        self.count_late(invoice, today)
        return invoice

    def count_late(self, invoice: Invoice, day: Day = 0) -> None:
        if not invoice.excused:
            self.late_payments += not invoice.late
            latest = max(day, self.missed.get(invoice.number, 0))
            self.missed[invoice.number] = latest if invoice.use_of_system else 0
        invoice.late = True

    def excuse(self, number: str) -> None:
        if invoice := self.invoices.get(number):
            invoice.excused = True
        if self.missed.pop(number, None) is not None:
            self.late_payments -= 1

    def _add(self, invoice: Invoice, new: Claim) -> None:
        """What falls due on one day is one claim, with one deadline and one notice."""
        for claim in self.claims_of(invoice):
            if claim.due == new.due and not claim.overdue:
                self._change(invoice, claim, new.amount)
                return
        self._enter(invoice, new)

    def _meet_arrears(self, amount: Decimal) -> Decimal:
        while amount and self.overdue:
            amount = self._spend(self.overdue[0], amount)
        repaid = min(amount, self.mutualised)
        self.mutualised -= repaid
        return amount - repaid

    def _spend_prepayment(self) -> None:
        if self.mutualised:
            self.prepayment = self._meet_arrears(self.prepayment)
        while self.prepayment and (claim := self._earliest()):
            self.prepayment = self._spend(claim, self.prepayment)

    def _spend(self, claim: Claim, amount: Decimal) -> Decimal:
        """Money meets a claim that it did not name."""
        invoice = self.invoices[claim.invoice]
        if self.early is not None:
            met = replace(claim, amount=min(amount, claim.amount))
            blank = replace(invoice, undisputed=ZERO, dispute=None, places=[])
            self.early.spent.append(Spent(blank, met, self.to_chase.get(claim.subject)))
        amount = self._meet(invoice, claim, amount)
        self._retire(invoice)
        return amount

    def _take_back(self, early: Early, amount: Decimal) -> Decimal:
        """Takes so much from the prepayment, undoing its latest uses as far as is needed."""
        while self.prepayment < amount and early.spent:
            spent = early.spent[-1]
            back = min(amount - self.prepayment, spent.claim.amount)
            self._restore(spent, back, early.day)
            self.prepayment += back
            spent.claim.amount -= back
            if not spent.claim.amount:
                early.spent.pop()
        amount = min(amount, self.prepayment)
        self.prepayment -= amount
        return amount

    def _restore(self, spent: Spent, amount: Decimal, today: Day) -> None:
        claim = replace(spent.claim, amount=amount)
        if (invoice := self.invoices.get(claim.invoice)) is None:
            invoice = replace(spent.invoice, places=[])
            invoice.late |= claim.invoice in self.missed
            self.invoices[claim.invoice] = invoice
        for standing in self.claims_of(invoice):
            if standing.subject == claim.subject:
                self._change(invoice, standing, amount)
                return
        self._enter(invoice, claim)
        if claim.overdue:
            # Its notice lapsed when it seemed to be paid.
            self.to_chase[claim.subject] = spent.missed or today
            if spent.missed and spent.missed < today:
                self.to_chase = dict(sorted(self.to_chase.items(), key=lambda item: item[1]))

    def _meet_invoice(self, invoice: Invoice, amount: Decimal) -> Decimal:
        while amount and invoice.places:
            amount = self._meet(invoice, self._at(invoice.places[0]), amount)
        return amount

    def _meet(self, invoice: Invoice, claim: Claim, amount: Decimal) -> Decimal:
        paid = min(amount, claim.amount)
        self._change(invoice, claim, -paid)
        return amount - paid

    def _meet_dispute(self, dispute: Dispute, amount: Decimal, now: Instant, cash: bool) -> Decimal:
        paid = min(amount, dispute.unpaid)
        if paid:
            dispute.unpaid -= paid
            dispute.paid += paid if cash else ZERO
            dispute.cleared_at = now
            self.unpaid -= paid
        return amount - paid


def _draw_down(balances: dict[str, Decimal], number: str, amount: Decimal) -> Decimal:
    taken = min(amount, balances[number])
    balances[number] -= taken
    if not balances[number]:
        del balances[number]
    return taken
