"""A register once its cells are read, with an account of how it was read."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from ...rules import Fault, quoted
from .layout import Sheet


class Doubt(NamedTuple):
    """Something missing or doubtful, with its effect."""

    text: str
    users: tuple[str, ...] = ()


class SheetRead(NamedTuple):
    """`columns` gives the field that each header was read as."""

    title: str
    read_as: str | None
    rows: int
    columns: dict[str, str]
    left_out: list[str]


@dataclass
class Table:
    """One sheet's list. `headers` gives each field's header as the file has it."""

    sheet: Sheet
    title: str
    headers: dict[str, str]
    left_out: list[str]


@dataclass
class Record:
    """One row's values by field. An empty cell has no entry."""

    table: Table
    line: int
    values: dict[str, Any]

    @property
    def user(self) -> str:
        return self.values.get("user", "")

    def day(self, name: str) -> date | None:
        moment: datetime | None = self.values.get(name)
        return moment and moment.date()

    def amount(self, name: str) -> Decimal | None:
        return self.values.get(name)


@dataclass
class Register:
    file: str
    settings: dict[str, Any] = field(default_factory=dict[str, Any])
    records: list[Record] = field(default_factory=list[Record])
    sheets: list[SheetRead] = field(default_factory=list[SheetRead])
    faults: list[Fault] = field(default_factory=list[Fault])
    cut_over: date = date.min
    _doubts: dict[str, list[str]] = field(default_factory=dict[str, list[str]])

    @property
    def stands_at(self) -> date:
        """The last day whose money is in its figures."""
        eve, as_at = self.cut_over - timedelta(1), self.settings.get("as_at")
        return min(as_at.date(), eve) if as_at else eve

    def rows(self, sheet: str) -> list[Record]:
        return [record for record in self.records if record.table.sheet.name == sheet]

    def place(self, title: str) -> str:
        return f"{self.file}, sheet {quoted(title)}"

    def refuse(self, record: Record, name: str | None, cause: str) -> None:
        table = record.table
        column = table.sheet.column(name or "")
        header = table.headers.get(name or "", column.header if column else name)
        self.faults.append(Fault(cause, header, self.place(table.title), record.line))

    def doubt(self, text: str, user: str | None = None) -> None:
        """The same doubt about several users is told once."""
        users = self._doubts.setdefault(text, [])
        if user is not None and user not in users[-1:]:
            users.append(user)

    @property
    def doubts(self) -> list[Doubt]:
        return [Doubt(text, tuple(dict.fromkeys(users))) for text, users in self._doubts.items()]
