"""The time that a report is of."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple, TypeAlias

from ...engine import Book, Fault, Refused
from ...rules import read_time

When: TypeAlias = datetime | date | str


class Period(NamedTuple):
    since: datetime
    at: datetime
    asked: datetime | None
    """`at`, or None for the present, which a book reads without running anything again."""


def period(book: Book, at: When | None, since: When | None = None) -> Period:
    """By default, the year to now."""
    asked = _read(book, at, "at")
    end = asked or book.now()
    start = _read(book, since, "since") or _midnight(end - timedelta(365))
    if start > end:
        raise Refused([Fault("is after the end of the period", "since")])
    return Period(start, end, asked)


def past(book: Book, span: Period) -> Period:
    """What was done can be told only as far as the present."""
    now = book.now()
    if span.since > now:
        raise Refused([Fault("is in the future", "since")])
    return span if span.at <= now else Period(span.since, now, None)


def last_month_end(book: Book, at: datetime) -> datetime | None:
    """None before the cut-over, where the book's history may be only a part of the office's."""
    first = _midnight(at).replace(day=1)
    cut_over = next((s.value for s in book.parameters() if s.name == "cut_over"), "")
    return None if cut_over and cut_over >= str(first.date()) else first - timedelta(seconds=1)


def _midnight(moment: datetime) -> datetime:
    return datetime.combine(moment.date(), time(), moment.tzinfo)


def _read(book: Book, when: When | None, field: str) -> datetime | None:
    zone = book.rulebook.zone
    try:
        return None if when is None else read_time(when, zone).astimezone(zone)
    except ValueError as error:
        raise Refused([Fault(str(error), field)]) from None
