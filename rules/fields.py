"""The kinds of value that events and parameters hold, each read exactly or refused."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    GetPydanticSchema,
    StringConstraints,
    ValidationInfo,
    WithJsonSchema,
)
from pydantic_core import CoreSchema, core_schema

from .faults import quoted
from .money import CENT, EXACT, ZERO

LARGEST = Decimal(10**12)
_YEARS = range(1600, 2200)
_PLAIN_AMOUNT = re.compile(r"[0-9]{1,12}\.[0-9]{2}").fullmatch
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,4})?").fullmatch
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_TIME = re.compile(_DATE + r"([Tt ][0-9]{2}:[0-9]{2}[-+:.,0-9Zz ]*)?").fullmatch
_MIDNIGHT = re.compile(_DATE + r"([T ]00:00(:00(\.0+)?)?)?").fullmatch
_MILLIONTH = Decimal("0.000001")


def _number(value: object) -> Decimal:
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal):
        raise ValueError(f"{quoted(value)} is not a number")
    text = str(Decimal(value) if isinstance(value, int) else value).strip()
    if not _NUMBER(text):
        raise ValueError(f"{quoted(text)} is not a number; write it like 1234.56")
    number = Decimal(text)
    if number.copy_abs() >= LARGEST:
        raise ValueError(f"{quoted(text)} is too large; the limit is under {LARGEST:,}")
    return number


def _signed_amount(value: object) -> Decimal:
    number = _number(value)
    rounded = number.quantize(CENT, context=EXACT)
    if rounded != number:
        raise ValueError(f"{quoted(value)} has a fraction of a cent")
    return rounded or ZERO


def _amount(value: object) -> Decimal:
    if type(value) is str and _PLAIN_AMOUNT(value):
        return Decimal(value)
    amount = _signed_amount(value)
    if amount < 0:
        raise ValueError(f"{quoted(value)} is negative")
    return amount


def _quantity(value: object) -> Decimal:
    number = _number(value)
    rounded = number.quantize(_MILLIONTH, context=EXACT)
    if rounded != number:
        raise ValueError(f"{quoted(value)} has more than six decimal places")
    return Decimal(f"{rounded.normalize(EXACT):f}") or Decimal(0)


def _whole(value: object) -> int:
    number = _number(value)
    if number != int(number):
        raise ValueError(f"{quoted(value)} is not a whole number")
    return int(number)


def _in_range(day: date) -> None:
    if day.year not in _YEARS:
        raise ValueError(f"the year {day.year} is outside {_YEARS[0]} to {_YEARS[-1]}")


@lru_cache(maxsize=4096)
def _date_from_text(text: str) -> date:
    if not _MIDNIGHT(text):
        raise ValueError(f"{quoted(text)} is not a date; write it like 2026-03-16")
    try:
        day = date.fromisoformat(text[:10])
    except ValueError as error:
        raise ValueError(f"{quoted(text)} is an impossible date: {error}") from None
    _in_range(day)
    return day


def _date(value: object) -> date:
    return _date_from_text(str(value).strip())


def _clock_time(value: object) -> time:
    if not re.fullmatch(r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?", str(value)):
        raise ValueError(f"{quoted(value)} is not a time of day; write it like 17:30")
    return time.fromisoformat(str(value))


@lru_cache(maxsize=4096)
def _time_from_text(text: str, zone: ZoneInfo) -> datetime:
    if not _TIME(text):
        raise ValueError(f"{quoted(text)} is not a time; write it like 2026-03-16T15:02")
    try:
        moment = datetime.fromisoformat(text.upper())
    except ValueError as error:
        raise ValueError(f"{quoted(text)} is an impossible date or time: {error}") from None
    _in_range(moment)
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=zone)
        if moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise ValueError(
                f"{quoted(text)} is skipped or repeated when the clocks change in {zone.key};"
                " add an offset, such as +01:00"
            )
    # Deadlines fall on whole seconds, and 23:59:59.5 is still within its day.
    moment = (moment.replace(microsecond=0) if moment.microsecond else moment).astimezone(UTC)
    _in_range(moment)  # as the journal will hold it
    return moment


def read_time(value: object, zone: ZoneInfo) -> datetime:
    """A time in UTC. Without an offset it is local to `zone`; a date alone is that day's start."""
    return _time_from_text(
        value.isoformat() if isinstance(value, date) else str(value).strip(), zone
    )


def _time(value: object, info: ValidationInfo) -> datetime:
    zone: ZoneInfo | None = info.context
    if zone is None:
        raise ValueError("events are read by a rulebook, which knows the local time zone")
    return _time_from_text(value, zone) if type(value) is str else read_time(value, zone)


def _country(value: str) -> str:
    if not re.fullmatch("[A-Za-z]{2}", value):
        raise ValueError(f"{quoted(value)} is not a two-letter country code, such as GB")
    return value.upper().replace("UK", "GB")


def _month(value: str) -> str:
    if not re.fullmatch("[0-9]{4}-(0[1-9]|1[0-2])", value):
        raise ValueError(f"{quoted(value)} is not a month; write it like 2026-01")
    return value


def core_type(schema: Callable[[], CoreSchema]) -> GetPydanticSchema:
    """Names the schema outright: under freezegun, `date` and `datetime` are unknown classes."""
    return GetPydanticSchema(lambda _source, _handler: schema())


def _numeric(description: str) -> WithJsonSchema:
    schema: dict[str, Any] = {"type": ["string", "number"], "description": description}
    return WithJsonSchema(schema, mode="validation")


_PRINTABLE = r"^[^\x00-\x1f\x7f-\x9f]*$"

Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=_PRINTABLE)
]
Text = Annotated[
    str, StringConstraints(max_length=2000, pattern=r"^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]*$")
]
Country = Annotated[str, AfterValidator(_country)]
Month = Annotated[str, AfterValidator(_month)]
Amount = Annotated[Decimal, BeforeValidator(_amount), _numeric("Money, to the cent, not negative")]
SignedAmount = Annotated[Decimal, BeforeValidator(_signed_amount), _numeric("Money, to the cent")]
Number = Annotated[Decimal, BeforeValidator(_quantity), _numeric("Up to six decimal places")]
Quantity = Annotated[
    Decimal, Field(ge=0), BeforeValidator(_quantity), _numeric("Up to six places, not negative")
]
Percent = Annotated[
    Decimal, Field(ge=0, le=100), BeforeValidator(_quantity), _numeric("Percent, 0 to 100")
]
Rate = Annotated[
    Decimal, Field(ge=-100, le=100), BeforeValidator(_quantity), _numeric("Percent a year")
]
WHOLE = BeforeValidator(_whole)
Count = Annotated[int, Field(ge=1, le=1000), WHOLE]
Date = Annotated[date, core_type(core_schema.date_schema), BeforeValidator(_date)]
DateOrNone = Annotated[str, BeforeValidator(lambda value: value and str(_date(value)))]
"""In ISO form, or empty."""
ClockTime = Annotated[time, BeforeValidator(_clock_time)]
Time = Annotated[
    datetime,
    core_type(core_schema.datetime_schema),
    BeforeValidator(_time),
    WithJsonSchema(
        {
            "type": "string",
            "pattern": f"^{_DATE}",
            "description": "ISO 8601; local without an offset; a date alone is that day's start",
        }
    ),
]
