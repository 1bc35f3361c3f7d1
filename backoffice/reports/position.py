"""Each user's exposure against its cover."""

from ...engine import Book
from ...rules import ZERO, cents
from ..wording import long_day
from .period import Period, last_month_end
from .tables import USER, Column, Content, Row, Table, money, sums, total

_COLUMNS = (
    *USER,
    Column("cover", "Cover", "code", detail=True),
    Column("payment", "Payment", "code", detail=True),
    *map(money, ("exposure", "allowance", "collateral", "limit")),
    Column("ratio", "Ratio", "percent"),
    money("unsecured"),
    money("beyond_limit", detail=True),
    money("shortfall", detail=True),
    money("month_end_exposure", "Exposure at month end", detail=True),
    money("change"),
    Column("pool", "Pool", detail=True),
    money("allowance_counted", detail=True),
)
_SUMMED = "exposure", "collateral", "unsecured", "beyond_limit", "shortfall", "allowance_counted"


def position(book: Book, span: Period) -> Content:
    found, month_end = book.positions(at=span.asked), last_month_end(book, span.at)
    earlier = {p.user: p.exposure for p in book.positions(at=month_end)} if month_end else {}
    rows: list[Row] = []
    for one in sorted(found, key=lambda one: -one.exposure):
        then = earlier.get(one.user, ZERO) if month_end else None
        change = None if then is None else one.exposure - then
        ratio = ZERO if one.ratio is None and not one.exposure else one.ratio
        rows.append(dict(one) | {"ratio": ratio, "month_end_exposure": then, "change": change})
    summary = {name: total(row[name] for row in rows) for name in ("exposure", "unsecured")}
    summary["beyond_limits"] = total(one.beyond_limit for one in found)
    allowance = total(one.allowance_counted for one in found)
    limit = allowance + total(one.collateral for one in found)
    totals = sums(rows, _SUMMED) | {"allowance": allowance, "limit": limit}
    totals["ratio"] = cents(summary["exposure"] * 100 / limit) if limit else None
    notes = ["Unsecured is the exposure that a user's own collateral does not meet."]
    if month_end:
        totals |= sums(rows, ("month_end_exposure", "change"))
        summary["change_since_month_end"] = total(row["change"] for row in rows)
        notes.append(f"Change is in exposure, since the end of {long_day(month_end)}.")
    else:
        notes.append("No change is shown, as the last month ended before the book's cut-over.")
    if any(one.pool for one in found):
        notes.append(
            "Users in one pool each show the pool's allowance, limit and ratio."
            " The totals count that allowance once."
        )
    if any(one.allowance > one.allowance_counted and not one.pool for one in found):
        notes.append(
            "An allowance that has already lowered the exposure is no part of the limit,"
            " and is left out of the total."
        )
    return Content([Table("Position", _COLUMNS, rows, totals)], summary, notes)
