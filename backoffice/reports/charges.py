"""Interest and fees to invoice."""

from ...engine import Book
from ...rules import ZERO
from ..wording import long_day
from .period import Period, last_month_end
from .tables import USER, Content, Row, Table, money, sums, total

_AMOUNTS = (
    money("brought_forward"),
    money("interest"),
    money("fees"),
    money("settled", "Paid or waived"),
    money("charges_owed", "Owed"),
    money("this_month", "Charged this month"),
)


def charges(book: Book, span: Period) -> Content:
    month_end = last_month_end(book, span.at)
    earlier = {c.user: c.interest + c.fees for c in book.charges(at=month_end)} if month_end else {}
    rows: list[Row] = []
    for one in sorted(book.charges(at=span.asked), key=lambda one: -one.owed):
        new = one.interest + one.fees - earlier.get(one.user, ZERO)
        if one.owed or new:
            rows.append(dict(one) | {"charges_owed": one.owed, "this_month": new})
    summary = {
        "owed": total(row["charges_owed"] for row in rows),
        "charged_this_month": total(row["this_month"] for row in rows),
        "users": len(rows),
    }
    notes = [
        "Interest runs to the last day that has ended. A charge is owed until it is recorded as"
        " paid or waived, whether or not you have invoiced it.",
        f"This month is since the end of {long_day(month_end)}."
        if month_end
        else "This month is since the book's cut-over.",
    ]
    totals = sums(rows, (column.name for column in _AMOUNTS))
    return Content([Table("Charges", (*USER, *_AMOUNTS), rows, totals)], summary, notes)
