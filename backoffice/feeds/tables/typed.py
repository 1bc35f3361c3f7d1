"""One number or date as a person types it into a form, where no column can settle a doubt.

Each function raises `ValueError` with the cause.
"""

import re
from datetime import datetime, time
from zoneinfo import ZoneInfo

from ....rules import quoted
from ...wording import day, long_day
from . import dates, numbers
from .cells import tidy

_CLOCK_FIRST = re.compile(r"(?:at )?([0-9]{1,2}:[0-9]{2})(?: ([A-Z]{3,4}))? on (.+)").fullmatch
_END_OF = re.compile(r"(?:the )?end of (.+?)(?: \(.*\))?", re.IGNORECASE).fullmatch
_WEEKDAY = re.compile("mon|tue|wed|thu|fri|sat|sun", re.IGNORECASE).match


def typed_number(text: str, unit: str, currency: str) -> str:
    """`unit` is `money`, `percent` or `quantity`, and `currency` is the book's."""
    found = numbers.readings(tidy(text))
    if not found:
        raise ValueError(f"{quoted(text)} is not a number; write it like 1,234.56")
    number = min(found.values(), key=lambda number: number.value.copy_abs())
    if number.currency not in (None, currency):
        raise ValueError(f"is in {number.currency}, not the book's currency, {currency}")
    if number.percent and unit == "money":
        raise ValueError("is a percentage, which this field is not")
    if len({reading.value for reading in found.values()}) > 1 and unit != "percent":
        # One mark before three digits. We print a decimal point, where euro users type a comma.
        large = max(found.values(), key=lambda number: number.value.copy_abs())
        local = found["comma" if currency == "EUR" else "point"]
        if local != large if unit == "money" else currency == "EUR":
            small = f"{number.value:f}".rstrip("0").rstrip(".")
            plain = numbers.as_money(number.value) if unit == "money" else f"{number.value}0"
            either = f"{small} or {large.value}; write {plain} or {large.value}"
            raise ValueError(f"{quoted(text)} could be {either}")
        number = local
    return f"{number.value:f}"


def typed_day(text: str, zone: ZoneInfo) -> str:
    return dates.as_day(_moment(text, zone), zone)


def typed_time(text: str, zone: ZoneInfo) -> str:
    """A date alone stays one, since some fields take that for the end of the day."""
    moment = _moment(text, zone)
    return moment.isoformat() if ":" in text else dates.as_time(moment)


def _moment(typed: str, zone: ZoneInfo) -> datetime:
    """The day comes first, as it does in Britain and Austria."""
    text, zone_name = " ".join(tidy(typed).split()), None
    if end := _END_OF(text):
        return datetime.combine(_moment(end[1], zone), time(23, 59, 59))
    if parts := _CLOCK_FIRST(text):
        text, zone_name = f"{parts[3]} {parts[1]}", parts[2]
    # A bare number is a day only in a spreadsheet.
    found = {} if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text) else dates.readings(text)
    moment = found.get("dmy")
    if moment is None or found.get("ymd", moment) != moment:
        raise ValueError(f"{quoted(typed)} is not a clear date; write it like 16/03/2026")
    if (weekday := _WEEKDAY(text)) and weekday[0].title() != day(moment)[:3]:
        raise ValueError(f"{quoted(typed)} has the wrong weekday: it is {long_day(moment)}")
    if zone_name:
        # The name tells apart the two hours that look alike when the clocks go back.
        both = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
        named = next((one for one in both if one.tzname() == zone_name), None)
        if named is None:
            raise ValueError(f"{quoted(typed)} is not in the book's time zone, {zone.key}")
        return named
    return moment
