"""The reports, by name."""

from collections.abc import Callable, Mapping
from decimal import localcontext
from typing import NamedTuple

from ...engine import Book, NotFound
from ...rules import EXACT, quoted
from .aged_debt import aged_debt
from .charges import charges
from .collateral import collateral
from .compliance import compliance
from .period import Period, When, past, period
from .position import position
from .tables import Content, Report


class Listed(NamedTuple):
    title: str
    about: str
    make: Callable[[Book, Period], Content]
    spans: bool = False
    """Whether it is of a period, and not of one time."""


REPORTS: Mapping[str, Listed] = {
    "position": Listed(
        "Position", "Each user's exposure against its cover, and the book's totals", position
    ),
    "aged-debt": Listed("Aged debt", "What each user owes, by days past due", aged_debt),
    "collateral": Listed("Collateral", "The register, by expiry, issuer and guarantor", collateral),
    "charges": Listed("Charges", "Interest and fees to invoice", charges),
    "compliance": Listed(
        "Compliance", "Each default, and whether our own deadlines were met", compliance, True
    ),
}


def report(book: Book, name: str, *, at: When | None = None, since: When | None = None) -> Report:
    """One of `REPORTS`, as of `at` on all that the book knows now.

    `since` starts the period of `compliance`, by default a year earlier. The others ignore it.
    """
    if (listed := REPORTS.get(name)) is None:
        raise NotFound(f"there is no report {quoted(name)}; there are {', '.join(REPORTS)}")
    span = past(book, period(book, at, since)) if listed.spans else period(book, at)
    with localcontext(EXACT):
        content = listed.make(book, span)
    start = span.since if listed.spans else None
    return Report(name, listed.title, book.name, book.rulebook.currency, span.at, *content, start)
