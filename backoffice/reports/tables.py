"""A report is tables of typed cells. Every format is made from these."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal, NamedTuple, TypeAlias

from ...engine import Fault, Refused
from ...rules import EXACT, ZERO, quoted, suggestion
from .. import wording as w

Value: TypeAlias = str | Decimal | int | date | datetime | None
Row: TypeAlias = Mapping[str, Value]
Kind: TypeAlias = Literal["text", "code", "money", "percent", "count", "date", "time"]
"""A `code` is one of the product's own names, which people are shown in words."""


class Column(NamedTuple):
    name: str
    title: str
    kind: Kind = "text"
    detail: bool = False
    """It is in every file, but a screen may leave it out."""

    @property
    def numeric(self) -> bool:
        return self.kind in ("money", "percent", "count")

    def show(self, value: Value) -> str:
        if value is None:
            return ""
        if isinstance(value, date):
            clock = f", {value:%H:%M}" if isinstance(value, datetime) else ""
            return w.whole(w.short_day(value)) + clock
        if isinstance(value, str):
            return w.label(value) if self.kind == "code" else value
        return f"{value:,}{'%' * (self.kind == 'percent')}"


USER = Column("user", "User"), Column("name", "Name", detail=True)


def money(name: str, title: str = "", *, detail: bool = False) -> Column:
    return Column(name, title or w.label(name), "money", detail)


def total(amounts: Iterable[Value]) -> Decimal:
    """Exact, whatever precision the host has set."""
    found = ZERO
    for amount in amounts:
        if isinstance(amount, Decimal):
            found = EXACT.add(found, amount)
    return found


def sums(rows: Sequence[Row], names: Iterable[str]) -> dict[str, Value]:
    return {name: total(row[name] for row in rows) for name in names}


@dataclass(frozen=True)
class Table:
    """`totals` has a value for those columns that add up."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    totals: Row = field(default_factory=dict[str, Value])

    def order(self, sort: str) -> list[int]:
        """The rows' places by a column, or with `-` before it, in reverse.

        Blanks come last, but for a blank ratio: with no cover at all, it is the highest.
        """
        places = range(len(self.rows))
        if not sort:
            return list(places)
        name, names = sort.removeprefix("-"), [column.name for column in self.columns]
        if name not in names:
            raise Refused([Fault(f"{quoted(name)} is no column{suggestion(name, names)}", "sort")])
        blank = Decimal("Infinity") if self.columns[names.index(name)].kind == "percent" else None
        # A user without a name goes by its id.
        values = (row[name] or row["user"] if name == "name" else row[name] for row in self.rows)
        keys: list[Any] = [blank if value is None else _key(value) for value in values]
        filled = (place for place in places if keys[place] is not None)
        ordered = sorted(filled, key=keys.__getitem__, reverse=name != sort)
        return ordered + [place for place in places if keys[place] is None]

    def sorted(self, sort: str) -> "Table":
        return replace(self, rows=[self.rows[place] for place in self.order(sort)])

    def as_json(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "columns": [{"name": c.name, "title": c.title, "kind": c.kind} for c in self.columns],
            "rows": [{c.name: plain(row[c.name]) for c in self.columns} for row in self.rows],
            "totals": {name: plain(value) for name, value in self.totals.items()},
        }


@dataclass(frozen=True)
class Report:
    """The first table is the report proper; any others sum it up in other ways."""

    name: str
    title: str
    book: str
    currency: str
    at: datetime
    tables: Sequence[Table]
    summary: Mapping[str, Decimal | int] = field(default_factory=dict[str, Decimal | int])
    notes: Sequence[str] = ()
    since: datetime | None = None

    @property
    def file_name(self) -> str:
        return f"{self.book}-{self.name}-{self.at.date()}"

    def sorted(self, sort: str) -> "Report":
        first, *rest = self.tables
        return replace(self, tables=[first.sorted(sort), *rest])

    def as_json(self) -> dict[str, Any]:
        return {
            "report": self.name,
            "title": self.title,
            "book": self.book,
            "currency": self.currency,
            "at": plain(self.at),
            "since": plain(self.since),
            "summary": {name: plain(value) for name, value in self.summary.items()},
            "tables": [table.as_json() for table in self.tables],
            "notes": list(self.notes),
        }


class Content(NamedTuple):
    """What each report makes of its own."""

    tables: Sequence[Table]
    summary: Mapping[str, Decimal | int]
    notes: Sequence[str] = ()


def plain(value: Value) -> str | int | None:
    """As programs are given it."""
    if isinstance(value, date):
        return value.isoformat()
    return f"{value:f}" if isinstance(value, Decimal) else value


def _key(value: Value) -> object:
    return value.casefold() if isinstance(value, str) else value
