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
    """An exact fraction, as is `forgone`."""
    forgone: str = "0"
    ended: dict[int, Decimal] = field(default_factory=dict[int, Decimal])
    """Amount times rate times days, over all the periods that have stopped, for each basis."""

    def run(self, today: Day, amount: Decimal, rate: Decimal, basis: int) -> None:
        """From today on, until told otherwise. A later call on the same day replaces this one."""
        rate = max(rate, ZERO)
        if (last := self._running()) and (last.amount, last.rate, last.basis) == (
            amount,
            rate,
            basis,
        ):
            return
        self.stop(today)
        self.periods.append(Period(today, None, amount, rate, basis))
        if len(self.periods) > _ITEMISED:
            self.earlier = str(Fraction(self.earlier) + self.periods.pop(0).accrued(today))

    def stop(self, today: Day) -> None:
        """Today is free."""
        if (last := self._running()) is None:
            return
        if last.start == today:
            self.periods.pop()
        else:
            last.stop = today
            product = last.amount * last.rate * last.days(today)
            self.ended[last.basis] = self.ended.get(last.basis, ZERO) + product

    def forgo(self, amount: Fraction) -> None:
        """So much of what has accrued is not charged."""
        self.forgone = str(Fraction(self.forgone) + amount)

    def exact(self, today: Day) -> Fraction:
        """For the days before `today`."""
        last = self._running()
        exact = last.accrued(today) if last else Fraction()
        for basis, product in self.ended.items():
            exact += Fraction(product) / (100 * basis)
        return exact if self.forgone == "0" else exact - Fraction(self.forgone)

    def total(self, today: Day) -> Decimal:
        """Only this total is rounded."""
        return cents(self.exact(today))

    def _running(self) -> Period | None:
        return self.periods[-1] if self.periods and self.periods[-1].stop is None else None
