"""Simple interest, for each calendar day on the amount at that day's end."""

from decimal import Decimal
from fractions import Fraction

from msgspec import Struct, field

from ..schedules import Day
from .money import ZERO, cents

_ITEMISED = 24
"""Older periods are kept only as a sum, so that a long default does not swell the state."""


class Period(Struct, array_like=True, gc=False):
    start: Day
    stop: Day | None
    """The first day that is not charged."""
    amount: Decimal
    rate: Decimal
    basis: int

    def days(self, today: Day) -> int:
        return (today if self.stop is None else self.stop) - self.start

    def accrued(self, today: Day) -> Fraction:
        return Fraction(self.amount * self.rate * self.days(today)) / (100 * self.basis)


class Interest(Struct, array_like=True, gc=False):
    periods: list[Period] = field(default_factory=list[Period])
    earlier: str = "0"
    """An exact fraction."""

    def run(self, today: Day, amount: Decimal, rate: Decimal, basis: int) -> None:
        """From today on, until told otherwise. A later call on the same day replaces this one."""
        rate = max(rate, ZERO)
        if self.periods:
            last = self.periods[-1]
            if last.stop is None and (last.amount, last.rate, last.basis) == (amount, rate, basis):
                return
        self.stop(today)
        self.periods.append(Period(today, None, amount, rate, basis))
        if len(self.periods) > _ITEMISED:
            self.earlier = str(Fraction(self.earlier) + self.periods.pop(0).accrued(today))

    def stop(self, today: Day) -> None:
        """Today is free."""
        if self.periods and self.periods[-1].stop is None:
            if self.periods[-1].start == today:
                self.periods.pop()
            else:
                self.periods[-1].stop = today

    def total(self, today: Day) -> Decimal:
        """For the days before `today`. Only this total is rounded."""
        if not self.periods:
            return ZERO
        sums: dict[int, Decimal] = {}
        for p in self.periods:
            sums[p.basis] = sums.get(p.basis, ZERO) + p.amount * p.rate * p.days(today)
        exact = (Fraction(amount) / (100 * basis) for basis, amount in sums.items())
        return cents(sum(exact, Fraction(self.earlier)))
