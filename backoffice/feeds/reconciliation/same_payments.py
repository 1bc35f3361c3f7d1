"""When two sources' payments are the same money, and when they may be."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ....rules import ZERO
from ....schedules import Day
from .rounds import MONTH, SHOWN, Hold, Links, Round, between, in_order
from .sums import Sum

_NEAREST = 200
"""How many of a user's unlinked sums a repeat is compared with, besides those of its invoice."""


class SamePayments(Round):
    def __init__(self, links: Links, originals: list[Sum], repeats: list[Sum]) -> None:
        super().__init__(links, originals, repeats)
        self._shown_paid: dict[tuple[str | None, str], Decimal] = defaultdict(Decimal)
        for repeat in repeats:
            for number in repeat.invoices:
                self._shown_paid[repeat.user, number] += repeat.amount

    def link(self) -> None:
        self.as_told()
        self._by_invoice()
        self.equal(self.fits)
        self.in_sum()
        self.without_user()

    def span(self, repeat: Sum) -> tuple[Day, Day]:
        """A settlement sums up all that was paid on the invoice, and bears the last date."""
        first, last = self.links.reach(repeat.day)
        if repeat.source == "settlement":
            issued = [invoice.day for invoice in repeat.invoices.values() if invoice]
            first = min([first, *(day - MONTH for day in issued)])
        return first, last

    def _possible(self, original: Sum, repeat: Sum) -> bool:
        """Money that was sent back is not what a source reports on a later day."""
        if original.returned is not None and repeat.day > original.returned:
            return False
        if original.purpose != "payment" and repeat.invoices:
            return False
        return not self.links.apart(original, repeat)

    def _for_other_invoices(self, original: Sum, repeat: Sum) -> bool:
        """Whether each names its own invoices, which have room for all of it."""
        if not repeat.invoices or not original.invoices.keys().isdisjoint(repeat.invoices):
            return False
        unmet = ZERO
        for number, invoice in original.invoices.items():
            billed = invoice.amount if invoice else original.amount
            unmet += max(billed - self._shown_paid.get((original.user, number), ZERO), ZERO)
        return unmet >= self.room[original]

    def may_be_part(self, original: Sum, repeat: Sum) -> bool:
        return self._possible(original, repeat) and not self._for_other_invoices(original, repeat)

    def fits(self, original: Sum, repeat: Sum) -> bool:
        return self.links.near(original, repeat) and self.may_be_part(original, repeat)

    def _naming(self) -> Iterator[tuple[Sum, list[Sum]]]:
        """Each open repeat, with the originals that name its invoice."""
        naming: dict[tuple[str | None, str], list[Sum]] = defaultdict(list)
        for one in sorted(self.originals, key=lambda one: len(one.invoices) > 1):
            for number in one.invoices:
                naming[one.user, number].append(one)
        for repeat in self.open_repeats():
            yield repeat, [one for n in repeat.invoices for one in naming.get((repeat.user, n), ())]

    def _by_invoice(self) -> None:
        pairs = [(o, r) for r, naming in self._naming() for o in naming if self._possible(o, r)]
        for original, repeat in pairs:
            if self.room[original] == repeat.amount and self.links.near(original, repeat):
                self.join(original, repeat, "the invoice and the amount agree")
        for original, repeat in pairs:
            room, near = self.room[original], self.links.near(original, repeat)
            several = len(original.invoices) > 1
            if repeat.source != "settlement":
                same = near and several and repeat.amount <= room
            elif several or original.amount >= repeat.billed > 0:
                same = near or original.day < repeat.day
            else:
                same = original.day <= repeat.day and room <= repeat.amount
            if same:
                self.join(original, repeat, "both pay the same invoice")

    def hold(self) -> None:
        doubts: dict[Sum, list[Sum]] = defaultdict(list)
        for original, some in self.several_repeats(self._possible):
            for repeat in some:
                doubts[repeat].append(original)
        originals = self.open_originals()
        moved: dict[str | None, list[Sum]] = defaultdict(list)
        for one in self.originals:
            for user in one.likely - {one.user} if one.user or one.purpose != "payment" else ():
                moved[user].append(one)
        for repeat, naming in self._naming():
            first, last = self.span(repeat)
            near = between(originals.get(repeat.user, ()), first, last)
            found = doubts[repeat]
            nearest = (
                *near[-_NEAREST:],
                *(one for one in naming if self.room[one] and one.day <= last),
            )
            found += (one for one in nearest if self._could_be(one, repeat, first))
            found += (one for one in naming if self._pays_twice(one, repeat))
            found += (
                one
                for one in between(moved.get(repeat.user, ()), *self.links.reach(repeat.day))
                if repeat.amount in (self.room[one], one.of.amount) and self.room[one]
                if not self.links.apart(one, repeat)
            )
            if found := in_order(set(found)):
                amount = min(repeat.amount, sum((self.room[one] for one in found), ZERO))
                self.links.holds[repeat] = Hold(amount, found[-SHOWN:])

    def _could_be(self, original: Sum, repeat: Sum, first: Day) -> bool:
        room, near = self.room[original], self.links.near(original, repeat)
        if self.links.apart(original, repeat):
            return False
        # A ledger may post a receipt after the bank has taken it back.
        if original.returned and repeat.day > self.links.reach(original.returned)[1]:
            return False
        if original.day < first:
            return False
        if near and room == repeat.amount:
            return original.purpose == "payment" or not repeat.invoices
        if original.purpose != "payment" or original.says_cover:
            return False
        if self._for_other_invoices(original, repeat):
            return False
        if original.invoices.keys() & repeat.invoices.keys() or repeat.source == "settlement":
            return True
        if 20 * abs(room - repeat.amount) <= repeat.amount:  # a bank's charge, or a slip
            return True
        # A person types in a whole payment, or else one invoice's part of it.
        if repeat.source == "typed" and not (repeat.invoices and repeat.amount < room):
            return False
        # An amount that is just what its invoice comes to has no room for another payment.
        exact = len(original.invoices) == 1 and original.billed == original.amount
        return repeat.amount > room or not exact

    def _pays_twice(self, original: Sum, repeat: Sum) -> bool:
        """Far apart in time, but together more than the invoice."""
        room = self.room[original]
        if not room or original.returned is not None or self.links.apart(original, repeat):
            return False
        return room + repeat.amount > repeat.billed > 0 and len(original.invoices) == 1
