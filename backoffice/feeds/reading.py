"""How a file was read, so that a person can check it before trusting the figures."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from ...rules import cents, quoted
from ..wording import count, money
from .bank.statement import Statement

_SHOWN = 8


class Total(NamedTuple):
    what: str
    """In the singular, such as `credit note`."""
    number: int
    amount: Decimal | None = None


@dataclass
class Reading:
    file: str
    kind: str
    """In words, such as `sales ledger`."""
    currency: str = ""
    headers: list[str] = field(default_factory=list[str])
    examples: list[str] = field(default_factory=list[str])
    """The first value under each header."""
    columns: dict[str, str] = field(default_factory=dict[str, str])
    """Field to header."""
    also: dict[str, list[str]] = field(default_factory=dict[str, list[str]])
    """Further headers that are read together with a field's own."""
    unread: list[str] = field(default_factory=list[str])
    """The headers of the other columns that hold anything."""
    left_out: dict[str, list[int]] = field(default_factory=dict[str, list[int]])
    """The lines that gave no event, by the reason."""
    new_users: list[str] = field(default_factory=list[str])
    totals: list[Total] = field(default_factory=list[Total])
    notes: list[str] = field(default_factory=list[str])
    """What was decided where more than one reading was possible."""
    fields: list[str] = field(default_factory=list[str])
    """All that a table of this kind may have a column for."""
    layout: str = ""
    """Stands for the headers, and is the key under which `chosen` is remembered."""
    chosen: dict[str, str] = field(default_factory=dict[str, str])
    """What a person has said of this table, now or when its layout was confirmed."""
    remembered: bool = False

    def sums(self) -> list[str]:
        return [
            count(total.number, total.what)
            + ("" if total.amount is None else f" for {money(total.amount, self.currency)}")
            for total in self.totals
        ]

    def omissions(self) -> list[str]:
        return [
            f"{count(len(lines), 'row')} left out: {why}"
            f" (line{'s' * (len(lines) > 1)} {some([str(line) for line in lines])})"
            for why, lines in self.left_out.items()
        ]

    def headers_of(self, name: str) -> list[str]:
        return [self.columns[name], *self.also.get(name, ())]

    def details(self) -> list[str]:
        columns = [
            f"{name} = {' + '.join(map(quoted, self.headers_of(name)))}" for name in self.columns
        ]
        return ([f"Columns: {', '.join(columns)}"] if columns else []) + self.findings()

    def confirmable(self) -> dict[str, str]:
        """What to remember. The customer's column is fixed too, so that users keep their ids."""
        return {name: self.columns[name] for name in self.columns.keys() & {"user"}} | self.chosen

    def findings(self) -> list[str]:
        listed = {
            "Columns not read": ", ".join(map(quoted, self.unread)),
            "New users": some([quoted(user) for user in self.new_users]),
            "Totals": "; ".join(self.sums()),
        }
        said = [f"{title}: {text}" for title, text in listed.items() if text]
        return [*said, *self.omissions(), *self.notes]

    def heading(self) -> str:
        how = ", by its confirmed layout" if self.remembered else ""
        return f"Read {self.file} as {'an' if self.kind[:1] in 'aeiou' else 'a'} {self.kind}{how}."

    def as_json(self) -> dict[str, Any]:
        names = (
            "file",
            "kind",
            "columns",
            "also",
            "unread",
            "left_out",
            "new_users",
            "notes",
            "remembered",
        )
        totals = [
            {"what": what, "number": number, "amount": None if sum is None else str(cents(sum))}
            for what, number, sum in self.totals
        ]
        return {name: getattr(self, name) for name in names} | {"totals": totals}


def entry_totals(statements: Iterable[Statement]) -> list[Total]:
    amounts: dict[str, list[Decimal]] = {}
    for entry in (entry for statement in statements for entry in statement.entries):
        what = "reversal" if entry.reversal else "debit" if entry.debit else "credit"
        amounts.setdefault(what, []).append(entry.amount)
    return [Total(what, len(each), sum(each, Decimal(0))) for what, each in amounts.items()]


def some(items: list[str]) -> str:
    more = f" and {len(items) - _SHOWN:,} more" if len(items) > _SHOWN else ""
    return ", ".join(items[:_SHOWN]) + more
