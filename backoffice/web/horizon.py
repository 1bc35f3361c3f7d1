"""How far ahead a request may look. Each month on the way is worked out, for every user asked."""

from datetime import datetime, timedelta

from ...engine import Book, Fault, Refused
from ...rules import read_time

YEARS = 5


def furthest(book: Book) -> datetime:
    return book.now() + timedelta(days=366 * YEARS)


def within_reach(book: Book, when: str | None, field: str) -> datetime | None:
    """A time from a request, in the rulebook's zone."""
    if when is None:
        return None
    try:
        moment = read_time(when, book.rulebook.zone)
    except ValueError as error:
        hint = "; in an address, write + as %2B" if " " in when[11:] else ""
        raise Refused([Fault(f"{error}{hint}", field)]) from None
    if moment > furthest(book):
        raise Refused([Fault(f"is more than {YEARS} years ahead", field)])
    return moment.astimezone(book.rulebook.zone)
