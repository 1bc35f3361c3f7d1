"""Finds a table's header among its title, blank and total rows, and reads its cells."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import islice, zip_longest
from typing import TypeVar

from ....rules import Event, EventValidator, Fault, Malformed, Sourced, quoted, suggestion
from .. import limits
from ..limits import Unreadable
from ..options import IGNORE, Options
from . import dates, headers
from .cells import Cell, Row, Rows, identifier, word
from .convention import Ambiguous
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


def header_likeness(validator: EventValidator, options: Options) -> Callable[[Row], int]:
    """How many of a row's cells are known headers."""
    known = {word(field) for model in validator.types.values() for field in model.model_fields}
    known.update(*headers.LEDGER.values(), *headers.EVENT.values())
    known.update(headers.key(header) for header in options.columns.values())
    known.discard("")
    return lambda row: len(known.intersection(map(headers.key, row.cells)))


def _check_mapping(validator: EventValidator, options: Options) -> None:
    fields = {field for model in validator.types.values() for field in model.model_fields}
    fields.update(headers.LEDGER, headers.ALIASES, [IGNORE])
    for field in sorted(options.columns.keys() - fields):
        hint = suggestion(field, fields) or "; a ledger has " + ", ".join(headers.LEDGER)
        raise Unreadable(f"--map names {quoted(field)}, which is no field{hint}")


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
        self, name: str, rows: Rows, validator: EventValidator, options: Options, *, text: bool
    ) -> None:
        self.name, self.validator, self.options = name, validator, options
        self.faults: list[Fault] = []
        self.spoilt: set[int] = set()
        self.columns: dict[str, int] = {}
        self._told: set[tuple[int | None, str | None]] = set()
        _check_mapping(validator, options)
        rows = _counted(rows)
        likeness = header_likeness(validator, options)
        top = list(islice(rows, limits.TITLE_ROWS + 1))
        header = max(top, key=likeness, default=Row(1, []))
        if likeness(header) < 2:
            filled = [row for row in top if any(row.cells)]
            header = max(filled, key=lambda row: sum(map(bool, row.cells)), default=header)
            if sum(map(bool, header.cells)) < 2:
                cause = "has no table; feeds are JSON, CSV, TSV, xlsx, camt.053 or MT940"
                raise Unreadable(cause, header.line)
        self.line = header.line
        self.headers = [str(cell) for cell in header.cells]
        self.keys = [headers.key(cell) for cell in header.cells]
        below = (row for part in (top, rows) for row in part if row.line > header.line)
        self.rows = [row for row in below if any(row.cells) and row.cells != header.cells]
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

    def assign(self, names: Mapping[str, Sequence[str]], chosen: Mapping[str, str]) -> set[int]:
        """Gives each field its column, and returns the columns that nothing accounts for."""
        free = set(range(len(self.headers)))
        free -= {self.mapped(header) for header in chosen.get(IGNORE, "").splitlines()}
        for field, header in chosen.items():
            if field not in names:
                continue
            index = self.mapped(header) if header else None
            if index is not None:
                self.columns[field] = index
            elif header and word(field) in self.keys:
                # One mapping serves a batch, and this file has the plain name.
                self.columns[field] = self.keys.index(word(field))
            elif header:
                near = suggestion(header, self.headers)
                self.refuse(f"--map {field}={header}: there is no such column{near}")
            else:
                free -= {index for index in free if self.keys[index] in names[field]}
        # The due or issue date may stand in for the settled date, and still be itself.
        dated = headers.LEDGER["due"] + headers.LEDGER["issued"]
        free -= {i for f, i in self.columns.items() if f != "settled" or self.keys[i] not in dated}
        for field in (field for field in names if field not in chosen):
            for name in names[field]:
                if found := sorted(index for index in free if self.keys[index] == name):
                    self.columns[field] = self._one_of(found, field)
                    free -= set(found)
                    break
        return free

    def _one_of(self, found: list[int], field: str) -> int:
        first = found[0]
        for other in found[1:]:
            if any(row.cells[first] != row.cells[other] for row in self.rows):
                both = f"{quoted(self.headers[first])} and {quoted(self.headers[other])}"
                self.refuse(f"{both} could each be the {field}; name one with --map {field}=HEADER")
        return first

    def drop_totals(self, identifying: Sequence[str], dated: Collection[str]) -> None:
        """Leaves out totals and footers. A row with a date is never one: a user may be Total."""

        def is_total(row: Row) -> bool:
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
            return all(self.cell(row, field) != "" for field in identifying)

        self.rows = [row for row in self.rows if is_full(row) or not is_total(row)]
        for row in self.rows:
            if row.line in self._ragged:
                self.fault(row, None, self._ragged[row.line])
        self.rows = [row for row in self.rows if row.line not in self._ragged]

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
