"""Reads the rows of one list."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from openpyxl.utils import get_column_letter

from ...rules import AnyRulebook, Fault, quoted
from .. import wording as w
from ..feeds.tables import dates, numbers
from ..feeds.tables.cells import Cell, Row
from ..feeds.tables.convention import Ambiguous
from .headers import BILLED, Match, months_before
from .layout import Column
from .register import Record, Register, SheetRead, Table
from .stages import read_status
from .values import Values, blank

_TOTAL = re.compile(r"((sub|grand)[- ]?)?(totals?|summe|gesamt):?", re.IGNORECASE).fullmatch
_BILLING = ("billed_this_month", "billed_last_month")


class ListReader:
    def __init__(
        self, register: Register, title: str, rows: Sequence[Row], match: Match, rules: AnyRulebook
    ) -> None:
        self._register, self._match, self._rulebook = register, match, rules
        self.place = register.place(title)
        self.table = Table(match.sheet, title, {}, [])
        header = match.header
        self.above = [row for row in rows if row.line < header.line]
        width = max(len(row.cells) for row in rows)
        self._headers = [str(cell).removesuffix(" 00:00:00") for cell in header.cells]
        self._headers += [""] * (width - len(header.cells))
        self._rows = [
            Row(row.line, [*row.cells, *[""] * (width - len(row.cells))])
            for row in rows
            if row.line > header.line
        ]
        self._columns = {name: self._one_of(name, found) for name, found in match.fields.items()}
        self._totals = [row for row in self._rows if self._is_total(row)]
        totals = {row.line for row in self._totals}
        self._rows = [row for row in self._rows if row.line not in totals]
        for name in match.missing if self._rows else ():
            column = self._column(name)
            self._refuse(f"has no column {quoted(column.header)}; {self._advice(name)}")

    def _advice(self, name: str) -> str:
        return f"name the one that holds it with --map {self._match.sheet.name}.{name}=HEADER"

    def _refuse(self, cause: str, header: str | None = None) -> None:
        self._register.faults.append(Fault(cause, header, self.place, self._match.header.line))

    def _column(self, name: str) -> Column:
        return self._match.sheet.column(name) or Column(name, name, "money")

    def _one_of(self, name: str, found: list[int]) -> int:
        first = found[0]
        for other in found[1:]:
            both = f"{quoted(self._headers[first])} and {quoted(self._headers[other])}"
            if any(row.cells[first] != row.cells[other] for row in self._rows):
                if name.startswith(BILLED) or self._headers[first] == self._headers[other]:
                    self._refuse(f"{both} head different values; remove or rename one")
                else:
                    what = self._column(name).header
                    self._refuse(f"{both} could each be {quoted(what)}; {self._advice(name)}")
            else:
                self.table.left_out.append(f"The second of the columns {both}: they are the same.")
        return first

    def _is_total(self, row: Row) -> bool:
        """A user may be called Total, so the row must hold nothing but that word and sums."""
        words = [
            cell
            for cell in row.cells
            if not (blank(cell) or numbers.readings(cell) or str(cell).startswith("="))
        ]
        return len(words) == 1 and _TOTAL(str(words[0])) is not None

    def cells(self) -> dict[str, tuple[Column, list[Cell]]]:
        return {
            f"{self.table.title} {index}": (
                self._column(name),
                [r.cells[index] for r in self._rows],
            )
            for name, index in self._columns.items()
        }

    def read(self, values: Values) -> None:
        register, table = self._register, self.table
        self._place_billing()
        table.headers = {name: self._headers[index] for name, index in self._columns.items()}
        self._check_columns()
        records: list[Record] = []
        told: set[str] = set()
        for row in [] if self._match.missing else self._rows:
            if row.cells[: len(self._match.header.cells)] == self._match.header.cells:
                table.left_out.append(f"Row {row.line}: the headers again.")
                continue
            record = self._record(row, values, told)
            if record.values.get("standing") == "gone":
                said = quoted(str(row.cells[self._columns["standing"]]))
                table.left_out.append(f"Row {row.line}: it is marked {said}.")
            else:
                records.append(record)
        self._check_totals(records)
        register.records += records
        columns = {header: name for name, header in table.headers.items()}
        read = SheetRead(table.title, table.sheet.name, len(records), columns, table.left_out)
        register.sheets.append(read)

    def _place_billing(self) -> None:
        """A register's "last month" is reckoned from its own date, which may be an earlier one."""
        cut_over, as_at = self._register.cut_over, self._register.settings.get("as_at")
        behind = months_before(f"{BILLED}{as_at.date()}", cut_over) if as_at else 0
        billing = {n: i for n, i in self._columns.items() if n in _BILLING or n.startswith(BILLED)}
        self._columns = {n: i for n, i in self._columns.items() if n not in billing}
        for name, index in billing.items():
            back = behind + _BILLING.index(name) if name in _BILLING else None
            back = months_before(name, cut_over) if back is None else back
            header = quoted(self._headers[index])
            if back not in (0, 1):
                last = w.month(cut_over.replace(day=1) - timedelta(1))
                why = f"only billing of {last} and {w.month(cut_over)} bears on this cut-over"
                self.table.left_out.append(f"The column {header}: {why}.")
            elif (other := self._columns.setdefault(_BILLING[back], index)) != index:
                self._one_of(BILLED, [other, index])

    def _check_columns(self) -> None:
        ours, seen = self._rulebook.currency, {i for f in self._match.fields.values() for i in f}
        for index, header in enumerate(self._headers):
            cells = [row.cells[index] for row in self._rows]
            name = next((n for n, at in self._columns.items() if at == index), None)
            kind = name and self._column(name).kind
            if kind == "money" and numbers.currency_in(header) not in (None, ours):
                self._refuse(f"is not in the book's currency, {ours}", header)
            elif kind == "date" and dates.half_converted(cells):
                cause = "mixes dates with text, so the spreadsheet may have swapped days and months"
                self._refuse(f"{cause}; type them again", header)
            elif index not in seen and (header or any(cells)):
                called = quoted(header) if header else get_column_letter(index + 1)
                why = "it is not read as any field" if any(cells) else "it is empty"
                self.table.left_out.append(f"The column {called}: {why}.")
                if any(cells):
                    self._register.doubt(
                        f"The column {called} of the sheet {quoted(self.table.title)} is not read,"
                        " so nothing in it counts. If it should, give it the template's header,"
                        " or name it with --map FIELD=HEADER."
                    )

    def _record(self, row: Row, values: Values, told: set[str]) -> Record:
        record = Record(self.table, row.line, {})
        for name, index in self._columns.items():
            column, key = self._column(name), f"{self.table.title} {index}"
            if name == "standing" and "outstanding" in self._columns:
                # What is outstanding then says how much is paid.
                paid = dict.fromkeys(["Part paid", "Partly paid"], "live")
                column = replace(column, choices={**column.choices, **paid})
            try:
                value = values.read(key, column, row.cells[index])
                if value is None and column.required:
                    raise ValueError("is missing")
                if value is not None:
                    record.values[name] = value
                if name == "status" and isinstance(value, str):
                    record.values |= read_status(value, self._rulebook, values, key)
            except ValueError as error:
                if name not in told:
                    self._register.refuse(record, name, str(error))
                if isinstance(error, Ambiguous):
                    told.add(name)
        return record

    def _check_totals(self, records: Sequence[Record]) -> None:
        for row in self._totals:
            self.table.left_out.append(f"Row {row.line}: a total.")
        if len(self._totals) != 1:
            return
        for name, index in self._columns.items():
            shown = {
                n.value for n in numbers.readings(self._totals[0].cells[index] or "x").values()
            }
            if shown and self._column(name).kind == "money":
                added = sum((record.amount(name) or 0 for record in records), Decimal())
                if all(abs(total - added) >= Decimal("0.005") for total in shown):
                    self._register.doubt(
                        f"The column {quoted(self._headers[index])} of the sheet"
                        f" {quoted(self.table.title)} adds up to"
                        f" {w.money(added, self._rulebook.currency)}, which is not the total on"
                        f" row {self._totals[0].line}: a row may be missing or counted twice."
                    )
