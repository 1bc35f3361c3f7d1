"""Working-Day calendars and deadline arithmetic. The waker is in `schedules.waker`."""

from .calendar import Calendar
from .days import (
    Day,
    Instant,
    add_months,
    days_in,
    first_day,
    iso,
    local_time,
    month_of,
    whole_months,
)
from .regions import Holidays, austria, united_kingdom

__all__ = [
    "Calendar",
    "Day",
    "Holidays",
    "Instant",
    "add_months",
    "austria",
    "days_in",
    "first_day",
    "iso",
    "local_time",
    "month_of",
    "united_kingdom",
    "whole_months",
]
