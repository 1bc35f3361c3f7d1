"""Calendar days and months, as whole numbers that are cheap to store and compare."""

from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cache
from typing import TypeAlias

Day: TypeAlias = int
"""A local date, as `date.toordinal()` gives it."""

Instant: TypeAlias = int
"""Whole seconds since 1970-01-01T00:00Z."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def local_time(instant: float, zone: tzinfo = UTC) -> datetime:
    """By arithmetic: `fromtimestamp` asks the system, and Windows knows no time before 1970."""
    return (_EPOCH + timedelta(0, instant)).astimezone(zone)


def iso(day: Day) -> str:
    return date.fromordinal(day).isoformat()


@cache
def month_of(day: Day) -> int:
    """The day's month, counted from January of year 0."""
    civil = date.fromordinal(day)
    return civil.year * 12 + civil.month - 1


@cache
def first_day(month: int) -> Day:
    return date(month // 12, month % 12 + 1, 1).toordinal()


@cache
def days_in(month: int) -> int:
    return first_day(month + 1) - first_day(month)


def add_months(day: Day, months: int) -> Day:
    """The same day of a later month, clipped to that month's last day."""
    month = month_of(day)
    same = first_day(month + months) + day - first_day(month)
    return min(same, first_day(month + months + 1) - 1)


def whole_months(start: Day, today: Day) -> int:
    """How many monthly anniversaries of `start` have begun by `today`."""
    months = month_of(today) - month_of(start)
    return months if add_months(start, months) <= today else months - 1
