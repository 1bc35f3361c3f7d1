"""The days on which each market is closed, besides weekends."""

from collections.abc import Callable
from datetime import date
from functools import cache
from typing import TypeAlias

from .days import Day

Holidays: TypeAlias = Callable[[int], frozenset[Day]]
"""Gives a year's holidays."""


@cache
def _published(country: str, subdivision: str | None, year: int) -> frozenset[Day]:
    import holidays  # slow to load, and many commands never ask

    days = holidays.country_holidays(country, subdiv=subdivision, years=year)
    return frozenset(day.toordinal() for day in days)


def united_kingdom(region: str = "ENG") -> Holidays:
    """Bank holidays. With no region, `holidays` would lack Easter Monday and August's."""
    return lambda year: _published("GB", region, year)


def austria() -> Holidays:
    """Public holidays and 24 December.

    The package's bank category would also close Good Friday and 31 December, which are
    banking days.
    """
    return lambda year: _published("AT", None, year) | {date(year, 12, 24).toordinal()}
