"""The console's lists as tables, by which they are sorted and downloaded."""

from collections.abc import Sequence
from decimal import Decimal

from ....engine import Book, Problem, Status, Upcoming
from ... import wording as w
from ...reports import Column, Report, Table
from ...reports.tables import USER, Row, money
from .indicators import ratio


def whole(book: Book, table: Table) -> Report:
    name, currency = table.title.lower(), book.rulebook.currency
    return Report(name, table.title, book.name, currency, book.now(), [table])


def users(found: Sequence[Status]) -> Table:
    amounts = "shortfall", "overdue", "unpaid", "collateral"
    columns = (
        *USER,
        Column("cover", "Cover", "code"),
        Column("payment", "Payment", "code"),
        Column("attention", "Gravity", "count"),
        Column("ratio", "Ratio", "percent"),
        *map(money, amounts),
        Column("next_step", "Next step"),
        Column("next_at", "When", "time"),
        Column("hold", "On hold"),
    )
    rows: list[Row] = [
        {name: one[name] for name in ("user", "name", "cover", "payment", "attention", "hold")}
        | {name: one[name] for name in amounts}
        | {
            "ratio": (shown := ratio(one)) and shown.percent,
            "next_step": one.next and one.next.meaning,
            "next_at": one.next and one.next.at,
        }
        for one in found
    ]
    return Table("Users", columns, rows)


def deadlines(found: Sequence[Upcoming]) -> Table:
    columns = (
        Column("at", "When", "time"),
        Column("user", "User"),
        Column("meaning", "What"),
        Column("subject", "About"),
        Column("clause", "Clause"),
        Column("party", "Whose", "code"),
        Column("overdue", "Overdue"),
    )
    rows: list[Row] = [dict(one) | {"overdue": "yes" if one.overdue else None} for one in found]
    return Table("Deadlines", columns, rows)


def exceptions(book: Book, found: Sequence[Problem]) -> Table:
    columns = (
        Column("user", "User"),
        Column("reason", "Reason"),
        Column("at", "Dated", "time"),
        Column("type", "Type", "code"),
        money("amount"),
        Column("event", "Event"),
    )
    events, rows = book.find(one.event for one in found if one.event), list[Row]()
    for one in found:
        event = events.get(one.event or "", {})
        rows.append(
            dict(one)
            | {
                "reason": w.prose(one.reason, book.rulebook),
                "at": w.local(event["at"], book.rulebook.zone) if event else None,
                "type": event.get("type"),
                "amount": None if event.get("amount") is None else Decimal(event["amount"]),
            }
        )
    return Table("Exceptions", columns, rows)
