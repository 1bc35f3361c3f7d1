"""Month arithmetic."""

from calendar import monthrange
from datetime import date

import pytest

from gridcover.schedules import add_months, first_day, iso, month_of, whole_months


def day(text):
    return date.fromisoformat(text).toordinal()


@pytest.mark.parametrize(
    ("start", "months", "expected"),
    [
        ("2026-01-28", 1, "2026-02-28"),
        ("2026-01-31", 1, "2026-02-28"),
        ("2026-01-31", 2, "2026-03-31"),
        ("2026-02-28", 1, "2026-03-28"),
        ("2027-08-31", 6, "2028-02-29"),
        ("2028-02-29", 12, "2029-02-28"),
        ("2028-02-29", 48, "2032-02-29"),
        ("2026-12-15", 1, "2027-01-15"),
        ("2026-03-31", -1, "2026-02-28"),
    ],
)
def test_adding_months_clips_to_the_months_last_day(start, months, expected):
    assert iso(add_months(day(start), months)) == expected


def test_every_month_has_its_own_days():
    for year in (2026, 2028, 2100):
        for month in range(1, 13):
            number = month_of(date(year, month, 15).toordinal())
            assert first_day(number) == date(year, month, 1).toordinal()
            assert first_day(number + 1) - first_day(number) == monthrange(year, month)[1]


@pytest.mark.parametrize("start", ["2027-12-01", "2027-12-29", "2027-12-30", "2027-12-31"])
def test_whole_months_are_the_anniversaries_that_have_begun(start):
    passed = 0
    for number in range(day(start) + 1, day("2029-04-01")):
        today = date.fromordinal(number)
        passed += today.day == min(int(start[-2:]), monthrange(today.year, today.month)[1]) and (
            today.year > 2027
        )
        assert whole_months(day(start), number) == passed, today
