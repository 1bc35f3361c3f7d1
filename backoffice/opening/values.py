"""Reads a register's cells. Its dates share one order, and its numbers one decimal mark."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal

from ...rules import AnyRulebook, quoted
from ..feeds import Options
from ..feeds.tables import dates
from ..feeds.tables.cells import Cell, identifier, word
from ..feeds.tables.numbers import DecimalMark
from .layout import Column

DATE_IN_TEXT = r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}|\d{1,2}(?:st|nd|rd|th)? [A-Za-z]{3,9},? \d{4}"

_FLAGS = {
    **dict.fromkeys(["yes", "y", "true", "ja", "1"], True),
    **dict.fromkeys(["no", "n", "false", "nein", "0"], False),
}
_NOTHING = ("", "-", "\N{EN DASH}", "\N{EM DASH}", "n/a")
_NUMERIC = ("money", "number", "percent")


def blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _NOTHING


def month_in(cell: Cell) -> date | None:
    """The first day of the month that a cell such as `2026-11` or `Nov 2026` names."""
    if isinstance(cell, datetime):
        return cell.date().replace(day=1)
    text = str(cell)
    whole = f"{text}-01" if re.fullmatch(r"\d{4}-\d\d", text) else f"1 {text}"
    found = dates.readings(re.sub(r"^1 (\d\d?)([/.])(\d{4})$", r"1\2\1\2\3", whole)).get("dmy")
    return found and found.date()


class Values:
    """`columns` has every cell that will be read, under a key for its column."""

    def __init__(
        self,
        columns: Mapping[str, tuple[Column, Iterable[Cell]]],
        rulebook: AnyRulebook,
        options: Options,
    ) -> None:
        self._rulebook = rulebook
        dated: dict[str, Iterable[Cell]] = {}
        counted: dict[str, Iterable[Cell]] = {}
        for key, (column, cells) in columns.items():
            if column.kind == "date":
                dated[key] = cells
            elif column.kind in _NUMERIC:
                counted[key] = cells
            elif column.name == "status":
                dated[key] = [day for c in cells for day in re.findall(DATE_IN_TEXT, str(c))]
        self._dates = dates.DateOrder(dated, options.date_order)
        self._numbers = DecimalMark(counted, options.decimal)

    def read(self, key: str, column: Column, cell: Cell) -> object:
        """None for an empty cell. Raises `ValueError` with the cause."""
        if blank(cell):
            return None
        if column.choices:
            return _chosen(column, str(cell)) or None
        if column.kind in _NUMERIC:
            return self._number(key, column, cell)
        match column.kind:
            case "date":
                return self.moment(key, cell)
            case "month":
                if (month := month_in(cell)) is None:
                    raise ValueError(f"{quoted(str(cell))} is not a month; write it like 2026-01")
                return f"{month:%Y-%m}"
            case "flag":
                if word(cell) not in _FLAGS:
                    raise ValueError(f"{quoted(str(cell))} is neither Yes nor No")
                return _FLAGS[word(cell)]
            case "name":
                return identifier(cell)
            case _ if str(cell).startswith("="):
                return identifier(cell)
            case _:
                return str(cell) if column.name == "address" else " ".join(str(cell).split())

    def moment(self, key: str, cell: Cell) -> datetime:
        """In the rulebook's local time."""
        found = self._dates.read(key, cell)
        return found.astimezone(self._rulebook.zone).replace(tzinfo=None) if found.tzinfo else found

    def _number(self, key: str, column: Column, cell: Cell) -> Decimal:
        number, ours = self._numbers.read(key, cell), self._rulebook.currency
        if number.currency not in (None, ours):
            raise ValueError(f"is in {number.currency}, not the book's currency, {ours}")
        if number.percent and column.kind != "percent":
            raise ValueError("is a percentage, which this column is not")
        return number.value


def _chosen(column: Column, text: str) -> str:
    def plain(said: str) -> str:
        # A rating's sign is part of it.
        said = said.replace("\N{EN DASH}", "-").replace("\N{MINUS SIGN}", "-")
        return word(said) + said[-1:] * said.endswith(("+", "-"))

    if text in column.choices:
        return column.choices[text]
    for said, value in column.choices.items():
        if plain(text) in (plain(said), plain(value)) and plain(text):
            return value
    raise ValueError(f"{quoted(text)} is none of {', '.join(column.choices)}")
