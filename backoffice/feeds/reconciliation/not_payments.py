"""Sums that look like payments and are none: cover, draws, charges and set-offs."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from ....rules import ZERO
from ....schedules import Day
from .rounds import MONTH, SHOWN, Hold, Round, between, by_user
from .sums import Sum


class _Diverting(Round):
    """What an original shares with a repeat is taken out of it, and pays no invoice."""

    def span(self, repeat: Sum) -> tuple[Day, Day]:
        return repeat.day - MONTH, repeat.day + MONTH

    def join(self, original: Sum, repeat: Sum, why: str, *, lend: bool = True) -> None:
        amount = min(self.room[original], repeat.amount)
        if original.purpose != "payment" or not amount:
            super().join(original, repeat, why, lend=False)
            return
        part = replace(original, amount=amount, purpose=repeat.purpose, invoices={}, parts=())
        part.user = repeat.user
        self.room[original] -= amount
        original.amount -= amount
        self.room[part] = amount
        self.links.diverted.append(part)
        super().join(part, repeat, why)


class NotPayments(_Diverting):
    """Credits, against the cash cover, the draws and the charges that they brought."""

    def link(self) -> None:
        if not self.repeats:
            return
        self.as_told()
        for one in self.originals:
            # What its invoices take of a credit is a payment, whatever else came with it.
            self.room[one] = max(min(self.room[one], one.amount - one.billed), ZERO)
        self.equal(lambda o, r: self.fits(o, r) and (o.says_cover or o.purpose != "payment"))
        self.equal(self.fits)
        self.in_sum()
        self.without_user()

    def fits(self, original: Sum, repeat: Sum) -> bool:
        marked = original.purpose == repeat.purpose
        if self.links.apart(original, repeat) or not (marked or original.purpose == "payment"):
            return False
        if marked or (original.says_cover and repeat.purpose == "cash_cover"):
            return True
        later = repeat.purpose == "draw" and original.day >= repeat.day
        timely = later or (repeat.purpose != "draw" and self.links.near(original, repeat))
        return timely and original.source == "bank" and None not in original.invoices.values()

    def hold(self) -> None:
        """A larger credit may have brought the cover too, and a ledger may show it as a receipt."""
        linked = {link.original for link in self.links.made} | self.links.holds.keys()
        bare = by_user(one for one in self.originals if not (one.invoices or one in linked))
        for repeat in self.open_repeats():
            for one in between(bare.get(repeat.user, ()), *self.links.reach(repeat.day)):
                if one.purpose != "payment" or one.returned or self.links.apart(one, repeat):
                    continue
                larger = one.source == "bank" and one.amount > repeat.amount and not one.says_cover
                shown = one.source != repeat.source and one.amount == repeat.amount
                if shown or (larger and repeat.purpose == "cash_cover"):
                    self.links.holds.setdefault(one, Hold(repeat.amount, [repeat]))


class SetOffs(_Diverting):
    """A ledger's settlements, against the credit notes, offsets and draws that met the invoices."""

    def link(self) -> None:
        if not self.repeats:
            return
        self.as_told()
        self._by_invoice()
        self.equal(self.fits)
        self.in_sum()

    def _by_invoice(self) -> None:
        """Only as far as the two together are more than the invoice."""
        settling = defaultdict[tuple[str | None, str | None], list[Sum]](list)
        for one in self.originals:
            settling[one.user, one.of.invoice].append(one)
        met: dict[object, Decimal] = {}
        for repeat in (one for one in self.open_repeats() if one.billed):
            key = repeat.user, repeat.of.invoice
            shown = sum((one.of.amount for one in settling[key]), ZERO)
            met[key] = met.get(key, shown) + repeat.amount
            repeat.amount = min(repeat.amount, max(met[key] - repeat.billed, ZERO))
            for one in settling[key]:
                if repeat.day <= self.links.reach(one.day)[1] and not self.links.apart(one, repeat):
                    self.join(one, repeat, "both meet the same invoice")

    def fits(self, original: Sum, repeat: Sum) -> bool:
        if repeat.billed or self.links.apart(original, repeat):
            return False
        issued = all(not i or i.day <= repeat.day for i in original.invoices.values())
        return issued and self.links.near(original, repeat)

    def hold(self) -> None:
        """A draw may have met interest too, and a set-off that names no invoice a part of one."""
        settlements = self.open_originals()
        for repeat in self.open_repeats():
            for one in between(settlements.get(repeat.user, ()), *self.links.reach(repeat.day)):
                if self.fits(one, repeat):
                    held, others = self.links.holds.get(one, Hold(ZERO, []))
                    amount = min(held + repeat.amount, one.amount)
                    self.links.holds[one] = Hold(amount, [*others, repeat][-SHOWN:])
