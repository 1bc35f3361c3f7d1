"""Lays out the book's exposure against its cover, as two bars on one scale."""

from decimal import Decimal
from typing import NamedTuple

from ....engine import Totals


class Part(NamedTuple):
    """`start` and `width` are in percent of the longer bar."""

    name: str
    style: str
    amount: Decimal
    start: float
    width: float


class Bar(NamedTuple):
    name: str
    total: Decimal
    parts: list[Part]


def cover_chart(totals: Totals) -> list[Bar]:
    exposure = [
        ("Met by collateral", "secured", totals.exposure - totals.unsecured),
        ("Within allowances", "allowed", totals.unsecured - totals.beyond_limit),
        ("Beyond limits", "beyond", totals.beyond_limit),
    ]
    cover = [
        ("Collateral", "secured", totals.figures["collateral"]),
        ("Allowances", "allowed", totals.allowance),
    ]
    longest = float(max(totals.exposure, totals.figures["collateral"] + totals.allowance, 1))

    def bar(name: str, amounts: list[tuple[str, str, Decimal]]) -> Bar:
        parts, total = list[Part](), Decimal("0.00")
        for part, style, amount in amounts:
            if amount > 0:
                start, width = (round(100 * float(a) / longest, 2) for a in (total, amount))
                parts.append(Part(part, style, amount, start, width))
                total += amount
        return Bar(name, total, parts)

    return [bar("Exposure", exposure), bar("Cover", cover)]
