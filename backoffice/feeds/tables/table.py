"""Finds a table's header among its title, blank and total rows, and reads its cells."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from itertools import chain, islice, zip_longest
from typing import TypeVar

from ....engine import Book
from ....rules import Event, EventValidator, Fault, Malformed, Sourced, quoted, suggestion
from .. import ids, limits
from ..limits import Unreadable
from ..options import IGNORE, SETTINGS, Options
from . import dates, headers
from .cells import Cell, Row, Rows, identifier, word
from .convention import Ambiguous
from .evidence import Evidence, is_date
from .numbers import DecimalMark, currency_in

T = TypeVar("T")

_TOTAL = re.compile(
    r"\*+$|\W*((sub|grand|report|account)[- ]?)?(totals?|sum|summe|gesamt\w*|zwischensumme)\b"
    r"|.{0,200} total:?$|(account|konto|company code) [0-9]+$",
    re.IGNORECASE,
).match
_FOOTER = re.compile(
    r"#|[-=_]{3}|(generated|printed|exported|created|page|end of|notes?|source|report)\b"
    r"|[0-9]+ (rows|records|items|invoices)\b",
    re.IGNORECASE,
).match
_UNIT = re.compile(r"[(\[].*[)\]]|[-%£€]|GBP|EUR|MWh|[dmy./-]{6,10}|", re.IGNORECASE).fullmatch


def is_total(cell: Cell) -> bool:
    return bool(_TOTAL(str(cell)))


def header_likeness(validator: EventValidator, said: Iterable[str]) -> Callable[[Row], int]:
    """How many of a row's cells are known headers, or among those that a person has named."""
    known = {word(field) for model in validator.types.values() for field in model.model_fields}
    known.update(headers.KNOWN, map(headers.key, said))
    known.discard("")
    return lambda row: len(known.intersection(map(headers.key, row.cells)))


def _check_mapping(validator: EventValidator, options: Options) -> None:
    fields = {field for model in validator.types.values() for field in model.model_fields}
    fields.update(headers.LEDGER, headers.BANK, headers.ALIASES, SETTINGS, [IGNORE, "credits"])
    for field in sorted(options.columns.keys() - fields):
        if not field.startswith(("type.", "status.", "category.")):
            hint = suggestion(field, fields) or "; a ledger has " + ", ".join(headers.LEDGER)
            raise Unreadable(f"--map names {quoted(field)}, which is no field{hint}")


def _header(top: list[Row], rest: Rows, likeness: Callable[[Row], int]) -> Row | None:
    """None for a table whose first row is data already, as some banks write it."""
    header = max(top, key=likeness, default=Row(1, []))
    if likeness(header) >= 2 and not any(map(is_date, header.cells[:1])):
        return header
    filled = [row for row in top if any(row.cells)]
    if likeness(header) < 2:
        header = max(filled, key=lambda row: sum(map(bool, row.cells)), default=header)
    if sum(map(bool, header.cells)) >= 2:
        dated = [row for row in filled if row.line <= header.line and len(row.cells) > 2]
        headless = dated and all(any(map(is_date, row.cells)) for row in dated)
        return None if headless else header
    if late := next((row for row in islice(rest, 10_000) if likeness(row) >= 3), None):
        raise limits.late_header(late.line)
    within = f" within the limit of {len(top)} rows" * (len(top) > limits.TITLE_ROWS)
    cause = f"has no table{within}; feeds are JSON, CSV, TSV, xlsx, camt.053 or MT940"
    raise Unreadable(cause, header.line)


def _counted(rows: Rows) -> Rows:
    """Short rows are filled out to the header's width, so each counts as the widest."""
    widest = 0
    for number, row in enumerate(rows, 1):
        widest = max(widest, len(row.cells))
        if number * widest > limits.CELLS:
            cause = f"the table is over the limit of {limits.CELLS:,} cells; split it"
            raise Unreadable(cause, row.line)
        yield row


class Table:
    """Faults gather in `faults`, and `spoilt` has the lines that must give no event."""

    def __init__(
        self,
        name: str,
        rows: Rows,
        validator: EventValidator,
        likeness: Callable[[Row], int],
        book: Book | None,
        *,
        text: bool,
    ) -> None:
        self.name, self.validator, self._book = name, validator, book
        self.options, self.remembered = Options(), False
        self.faults: list[Fault] = []
        self.spoilt: set[int] = set()
        self.columns: dict[str, int] = {}
        self.also: dict[str, list[int]] = {}
        """Further columns that are read together with a field's own."""
        self.undecided: set[str] = set()
        """Fields whose column is only a stand-in, in a table that is refused."""
        self.notes: list[str] = []
        self.left_out: dict[str, list[int]] = {}
        self._told: set[tuple[int | None, str | None]] = set()
        rows = _counted(rows)
        top = list(islice(rows, limits.TITLE_ROWS + 1))
        found = _header(top, rows, likeness)
        self.headless = found is None
        width = max(len(row.cells) for row in top)
        header = found or Row(0, [f"Column {number + 1}" for number in range(width)])
        self.line = header.line or 1
        self.headers = [str(cell) for cell in header.cells]
        self.keys = [headers.key(cell) for cell in header.cells]
        self.titles = [row for row in top if row.line < header.line and any(row.cells)]
        below = (row for row in chain(top, rows) if row.line > header.line)
        filled = [row for row in below if any(row.cells)]
        self.rows: list[Row] = [row for row in filled if row.cells != header.cells]
        self.repeats_header = len(filled) > len(self.rows)
        if likeness(header) < 2:
            late = (row for row in self.rows[:10_000] if row.line > top[-1].line)
            if real := next((row for row in late if likeness(row) >= 3), None):
                raise limits.late_header(real.line)
        first = self.rows[0].cells if self.headless else ()
        self.layout = ids.digest([word(cell) for cell in self.headers], list(map(is_date, first)))
        self._units: Sequence[Cell] = ()
        if self.rows and all(_UNIT(str(cell)) for cell in self.rows[0].cells):
            self._units = self.rows.pop(0).cells
        self._currencies = [
            currency_in(f"{header} {unit}")
            for header, unit in zip_longest(self.headers, self._units, fillvalue="")
        ]
        self._ragged = self._ragged_rows() if text else {}
        for row in self.rows:
            row.cells.extend([""] * (len(self.headers) - len(row.cells)))

    def read_by(self, options: Options) -> None:
        _check_mapping(self.validator, options)
        self.options = options

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence(self.rows, self.options, self._book)

    def add_column(self, header: str, cells: Iterable[Cell]) -> int:
        """One that the table's layout implies, such as the customer of a group of rows."""
        index = len(self.headers)
        for row, cell in zip(self.rows, cells, strict=True):
            row.cells[index:] = [cell]
        self.headers.append(header)
        self.keys.append(headers.key(header))
        self._currencies.append(None)
        self.forget_evidence()
        return index

    def forget_evidence(self) -> None:
        """For when the rows have changed."""
        self.__dict__.pop("evidence", None)

    def is_dated(self, row: Row) -> bool:
        """As an item is, and a heading or a total is not."""
        return any(map(is_date, row.cells)) or any(
            dates.readings(cell)
            for cell, key in zip(row.cells, self.keys, strict=False)
            if key in headers.LEDGER["issued"]
        )

    def leave_out(self, row: Row, why: str) -> None:
        self.left_out.setdefault(why, []).append(row.line)

    def _ragged_rows(self) -> dict[int, str]:
        """A separator left unquoted shifts every cell after it; a cut file loses its last."""
        width, widths = len(self.headers), Counter(len(row.cells) for row in self.rows)
        ragged = {
            row.line: f"has {len(row.cells)} cells, but the header has {width};"
            " put quotation marks round a value that holds the separator"
            for row in self.rows
            if any(row.cells[width:]) or width < len(row.cells) > min(widths)
        }
        if len(self.rows) > 2 and len(self.rows[-1].cells) < width == max(widths):
            last = self.rows[-1]
            if widths[width] == len(self.rows) - 1:
                ragged[last.line] = (
                    f"has {len(last.cells)} of {width} cells; is the file cut short?"
                )
        return ragged

    def find(self, names: Iterable[str]) -> int | None:
        """The column with the first of these keys that the table has."""
        return next((self.keys.index(name) for name in names if name in self.keys), None)

    def mapped(self, header: str) -> int | None:
        for same in (str.strip, word):
            names = [same(name) for name in self.headers]
            if same(header) in names:
                return names.index(same(header))
        return self.find([headers.key(header)])

    def alike(self, one: int, other: int) -> bool:
        return all(row.cells[one] == row.cells[other] for row in self.rows)

    def title(self, index: int) -> str:
        return quoted(self.headers[index])

    def drop_totals(self, identifying: Sequence[str], dated: Collection[str]) -> None:
        """Leaves out totals and footers. A row with a date is never one: a user may be Total."""

        def is_summary(row: Row) -> bool:
            filled = [str(cell) for cell in row.cells if cell != ""]
            if len(filled) == 1 and _FOOTER(filled[0]):
                return True
            if any(dates.readings(self.cell(row, field)) for field in dated):
                return False
            if any(_TOTAL(cell) for cell in filled):
                number = str(self.cell(row, identifying[1]))
                if number and not _TOTAL(number):
                    # A count of rows may stand there, but only beside the bare word.
                    return any((m := _TOTAL(cell)) and not word(cell[m.end() :]) for cell in filled)
                return len(filled) > 1 or not re.search("[,;\t|]", filled[0])
            named = any(self.cell(row, field) != "" for field in (*identifying, *dated))
            return not named and not any(re.search(r"[^\W\d]{4}", cell) for cell in filled)

        def is_full(row: Row) -> bool:
            cells = [self.cell(row, field) for field in identifying]
            return "" not in cells and not (identifying[0] in dated and is_total(cells[0]))

        rows, self.rows = self.rows, list[Row]()
        for row in rows:
            if not is_full(row) and is_summary(row):
                self.leave_out(row, "a total or a footer")
            elif row.line in self._ragged:
                self.fault(row, None, self._ragged[row.line])
            else:
                self.rows.append(row)

    def infer(self, date_fields: Iterable[str], number_fields: Iterable[str]) -> None:
        """Settles the date order and decimal mark; `moment` and `number` need it done."""
        date_columns = {field: self.column(field) for field in date_fields}
        self._dates = dates.DateOrder(date_columns, self.options.date_order)
        number_columns = {field: self.column(field) for field in number_fields}
        self._numbers = DecimalMark(number_columns, self.options.decimal)
        for field, cells in date_columns.items():
            if dates.half_converted(cells):
                cause = (
                    "mixes dates with text that the spreadsheet could not take as dates, so it has"
                    " probably swapped days and months; use the file that it was made from"
                )
                self.refuse(cause, self.header(field))

    def header(self, field: str | None) -> str | None:
        index = self.columns.get(field or "")
        return field if index is None else quoted(self.headers[index])[1:-1]

    def column(self, field: str) -> list[Cell]:
        index = self.columns.get(field)
        return [] if index is None else [row.cells[index] for row in self.rows]

    def cell(self, row: Row, field: str) -> Cell:
        index = self.columns.get(field)
        return "" if index is None else row.cells[index]

    def name_in(self, row: Row, field: str) -> str | None:
        return self._read(row, field, lambda _, cell: identifier(cell))

    def moment(self, row: Row, field: str) -> datetime | None:
        return self._read(row, field, self._dates.read)

    def number(self, row: Row, field: str, *, percent: bool = False) -> Decimal | None:
        number = self._read(row, field, self._numbers.read)
        if number is None:
            return None
        index, ours = self.columns[field], self.validator.rulebook.currency
        currency = number.currency or self._currencies[index]
        if currency not in (None, ours):
            self.fault(row, field, f"is in {currency}, not the book's currency, {ours}")
        elif number.percent and not percent:
            self.fault(row, field, "is a percentage, which this field is not")
        else:
            return number.value
        return None

    def _read(self, row: Row, field: str, read: Callable[[str, Cell], T]) -> T | None:
        cell = self.cell(row, field)
        try:
            return None if cell == "" else read(field, cell)
        except ValueError as error:
            self.fault(row, field, str(error), once=isinstance(error, Ambiguous))
            return None

    def admit(
        self, row: Row, fields: Mapping[str, object], columns: Mapping[str, str] | None = None
    ) -> Event | None:
        """The event, if the row is sound. `columns` has the fields that a table names otherwise."""
        try:
            event = self.validator.admit(fields)
        except Malformed as error:
            for fault in error.faults:
                self.fault(row, (columns or {}).get(fault.field or "", fault.field), fault.cause)
            return None
        return None if row.line in self.spoilt else event

    def sourced(self, row: Row, fields: Mapping[str, object]) -> Sourced:
        return Sourced(fields, self.name, row.line)

    def fault(self, row: Row, field: str | None, cause: str, *, once: bool = False) -> None:
        """Tells the first fault of each cell or, with `once`, of the whole column."""
        self.spoilt.add(row.line)
        header = self.header(field)
        if (row.line, header) not in self._told and not (once and (None, header) in self._told):
            self.faults.append(Fault(cause, header, self.name, row.line))
        self._told.add((row.line, header))
        if once:
            self._told.add((None, header))

    def refuse(self, cause: str, header: str | None = None) -> None:
        """A fault of the table as a whole, which then gives no event."""
        self.spoilt.update(row.line for row in self.rows)
        self.faults.append(Fault(cause, header, self.name, self.line))
