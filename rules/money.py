"""Exact money: rounding for show, and sharing out to the cent."""

from collections.abc import Mapping
from decimal import (
    ROUND_CEILING,
    ROUND_HALF_EVEN,
    ROUND_HALF_UP,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
)
from fractions import Fraction

ZERO = Decimal("0.00")
CENT = Decimal("0.01")
PERCENT = Decimal("0.01")

# Every field is named, since the rest would come from the host's `DefaultContext`.
EXACT = Context(
    prec=80,
    rounding=ROUND_HALF_EVEN,
    Emin=-999999,
    Emax=999999,
    capitals=1,
    clamp=0,
    flags=[],
    traps=[InvalidOperation, DivisionByZero, Overflow],
)
"""Rules run in this context, whatever the host's. No product of valid inputs is rounded in it."""


def cents(value: Decimal | Fraction) -> Decimal:
    """Rounds half up, for showing or charging. Thresholds compare the value before this."""
    if not isinstance(value, Decimal):
        value = EXACT.divide(value.numerator, value.denominator)
    return value.quantize(CENT, ROUND_HALF_UP, EXACT) or ZERO


def cents_up(value: Decimal) -> Decimal:
    """Rounds up, for an amount that must be enough."""
    return value.quantize(CENT, ROUND_CEILING, EXACT) or ZERO


def apportion(total: Decimal, weights: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """Shares that add up to `total`: spare cents go to the largest remainders, ties by name."""
    whole = sum(map(Fraction, weights.values()))
    if not whole:
        return {}
    pot = int(Fraction(total) * 100)
    exact = {name: pot * Fraction(weight) / whole for name, weight in weights.items()}
    shares = {name: int(share) for name, share in exact.items()}
    by_remainder = sorted(exact, key=lambda name: (shares[name] - exact[name], name))
    for name in by_remainder[: pot - sum(shares.values())]:
        shares[name] += 1
    return {name: cents(Fraction(shares[name], 100)) for name in sorted(shares) if shares[name]}
