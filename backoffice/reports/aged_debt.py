"""What each user owes, in bands that add up to it."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from ...engine import Book, Instalment
from ...rules import ZERO
from .period import Period
from .tables import USER, Content, Row, Table, money, sums, total

_LATE = {
    30: money("days_1_30", "1 to 30 days"),
    60: money("days_31_60", "31 to 60"),
    90: money("days_61_90", "61 to 90"),
    date.max.toordinal(): money("days_over_90", "Over 90"),
}
_AMOUNTS = money("unpaid"), money("not_due"), *_LATE.values(), money("disputed")
_NOTE = (
    "Days count from the due date, or the new one where time to pay was given. An amount is not"
    " due until its deadline has passed. What is disputed is not aged."
)


def aged_debt(book: Book, span: Period) -> Content:
    names = [column.name for column in _AMOUNTS]
    owed: dict[str, dict[str, Decimal]] = defaultdict(lambda: dict.fromkeys(names, ZERO))
    for invoice in book.invoices(at=span.asked):
        bands = owed[invoice.user]
        bands["unpaid"] += invoice.unpaid
        bands["disputed"] += invoice.disputed
        for part in invoice.instalments:
            bands[_band(part, span.at.date())] += part.amount
    users = sorted(book.positions(at=span.asked), key=lambda one: -owed[one.user]["unpaid"])
    rows: list[Row] = [{"user": one.user, "name": one.name, **owed[one.user]} for one in users]
    summary = {
        "unpaid": total(row["unpaid"] for row in rows),
        "overdue": total(row[band.name] for row in rows for band in _LATE.values()),
        "over_90_days": total(row["days_over_90"] for row in rows),
        "disputed": total(row["disputed"] for row in rows),
    }
    table = Table("Aged debt", (*USER, *_AMOUNTS), rows, sums(rows, names))
    return Content([table], summary, [_NOTE])


def _band(part: Instalment, today: date) -> str:
    if not part.overdue:
        return "not_due"
    return next(band.name for most, band in _LATE.items() if (today - part.due).days <= most)
