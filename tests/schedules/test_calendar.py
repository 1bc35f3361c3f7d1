"""Working Days, banking days and local times."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from gridcover.schedules import Calendar, austria, iso, united_kingdom

LONDON = Calendar(ZoneInfo("Europe/London"), united_kingdom())
VIENNA = Calendar(ZoneInfo("Europe/Vienna"), austria())


def day(text):
    return date.fromisoformat(text).toordinal()


def utc(instant):
    return f"{datetime.fromtimestamp(instant, UTC):%Y-%m-%dT%H:%M:%S}"


EASTER = ["2024-03-31", "2025-04-20", "2026-04-05", "2027-03-28", "2028-04-16"]
AUSTRIAN = "01-01 01-06 05-01 08-15 10-26 11-01 12-08 12-24 12-25 12-26"


@pytest.mark.parametrize("easter", [date.fromisoformat(text) for text in EASTER], ids=str)
def test_austrian_banks_close_on_public_holidays_and_24_december_and_no_other_weekday(easter):
    closed = {date.fromisoformat(f"{easter.year}-{fixed}") for fixed in AUSTRIAN.split()}
    # Easter Monday, Ascension, Whit Monday and Corpus Christi.
    closed |= {easter + timedelta(days) for days in (1, 39, 50, 60)}
    for number in range(day(f"{easter.year}-01-01"), day(f"{easter.year + 1}-01-01")):
        civil = date.fromordinal(number)
        assert VIENNA.is_working(number) == (civil.weekday() < 5 and civil not in closed), civil


@pytest.mark.parametrize(
    ("start", "count", "expected"),
    [
        ("2026-06-01", 1, "2026-06-02"),
        ("2026-06-05", 1, "2026-06-08"),
        ("2026-06-06", 1, "2026-06-08"),
        ("2026-06-06", 2, "2026-06-09"),
        ("2026-04-02", 1, "2026-04-07"),
        ("2026-12-24", 4, "2027-01-04"),
    ],
)
def test_working_days_after_a_day_never_count_that_day(start, count, expected):
    assert iso(LONDON.after(day(start), count)) == expected


@pytest.mark.parametrize(
    ("start", "count", "expected"),
    [
        ("2026-04-07", 1, "2026-04-02"),
        ("2026-06-07", 1, "2026-06-05"),
        ("2027-01-08", 10, "2026-12-22"),
    ],
)
def test_nor_do_working_days_before_it(start, count, expected):
    assert iso(LONDON.before(day(start), count)) == expected


def test_a_day_that_is_no_working_day_moves_to_the_next():
    moved = [iso(LONDON.on_or_after(day(f"2026-08-{n}"))) for n in (28, 29, 31)]
    assert moved == ["2026-08-28", "2026-09-01", "2026-09-01"]


def test_the_operators_changes_override_holidays_and_weekends_in_its_own_calendar_only():
    changes = {day("2026-06-02"): False, day("2026-06-06"): True, day("2026-08-31"): True}
    changed = Calendar(LONDON.zone, united_kingdom(), changes)
    for number, working in changes.items():
        assert (changed.is_working(number), LONDON.is_working(number)) == (working, not working)


@pytest.mark.parametrize("calendar", [LONDON, VIENNA], ids=["London", "Vienna"])
@pytest.mark.parametrize(
    ("text", "hours"), [("2026-03-29", 23), ("2026-06-01", 24), ("2026-10-25", 25)]
)
def test_a_day_ends_at_235959_however_long_it_is(calendar, text, hours):
    end = calendar.end_of(day(text))
    assert end - calendar.at(day(text)) == hours * 3600 - 1
    assert calendar.local(end).time() == time(23, 59, 59)
    assert (calendar.day_of(end), calendar.day_of(end + 1)) == (day(text), day(text) + 1)


def test_a_local_time_follows_summer_time():
    assert utc(LONDON.at(day("2026-03-27"), time(17, 30))) == "2026-03-27T17:30:00"
    assert utc(LONDON.at(day("2026-03-30"), time(17, 30))) == "2026-03-30T16:30:00"
    assert utc(VIENNA.at(day("2026-10-26"), time(11))) == "2026-10-26T10:00:00"


@pytest.mark.parametrize(("start", "hours"), [("2026-03-25", 167), ("2026-10-21", 169)])
def test_the_same_time_a_week_later_is_an_hour_more_or_less_over_a_clock_change(start, hours):
    nine = VIENNA.at(day(start), time(9))
    assert VIENNA.same_time_after(nine, 7) - nine == hours * 3600


def test_a_time_that_the_clocks_skip_falls_an_hour_later_and_one_they_repeat_at_its_first():
    assert utc(LONDON.at(day("2026-03-29"), time(1, 30))) == "2026-03-29T01:30:00"
    assert utc(LONDON.at(day("2026-10-25"), time(1, 30))) == "2026-10-25T00:30:00"
