"""Credits that pay no invoice: cash cover, the proceeds of a draw, and charges."""

from dataclasses import replace

from ....rules import ZERO
from ....schedules import Day
from .rounds import MONTH, Hold, Round, between, by_user
from .sums import Sum


class NotPayments(Round):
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

    def span(self, repeat: Sum) -> tuple[Day, Day]:
        return repeat.day - MONTH, repeat.day + MONTH

    def fits(self, original: Sum, repeat: Sum) -> bool:
        marked = original.purpose == repeat.purpose
        if self.links.apart(original, repeat) or not (marked or original.purpose == "payment"):
            return False
        if marked or (original.says_cover and repeat.purpose == "cash_cover"):
            return True
        later = repeat.purpose == "draw" and original.day >= repeat.day
        timely = later or (repeat.purpose != "draw" and self.links.near(original, repeat))
        return timely and original.source == "bank" and None not in original.invoices.values()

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
