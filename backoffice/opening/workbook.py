"""Reads every sheet of a register, and accounts for each sheet, column and row."""

import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from datetime import date
from decimal import Decimal
from typing import BinaryIO

from ...engine import Refused
from ...rules import EventValidator, Fault, quoted, suggestion
from ..feeds import Options
from ..feeds.limits import Unreadable
from ..feeds.options import IGNORE
from ..feeds.source import identify
from ..feeds.tables.cells import Cell, Row, word
from ..feeds.tables.workbook import sheet_titles, workbook_rows
from . import book_sheet
from .columns import sheets
from .headers import Match, recognise
from .layout import Column, Sheet
from .lists import ListReader
from .register import Register, SheetRead
from .values import DATE_IN_TEXT, Values

EXAMPLES = "Examples"

_IN_TITLE = {
    "as_at": re.compile(rf"\bas (?:at|of):? +({DATE_IN_TEXT})", re.IGNORECASE),
    "rav": re.compile(
        r"\b(?:RAV|Regulatory Asset Value)[:= ]+(?:of )?((?:£|GBP )?\d(?:[\d,.]*\d)?)"
        r"(?: ?(m|million|bn|billion))?(?![\w/-]|[,.]\d| ?(?:k|thousand|mn|mil|b)\b)",
        re.IGNORECASE,
    ),
}
_SCALES = {"m": 10**6, "million": 10**6, "bn": 10**9, "billion": 10**9}

Sheets = dict[str, list[Row] | None]
"""The rows that hold anything, by the sheet's title. None for a hidden sheet."""


def load_sheets(name: str, content: BinaryIO) -> Sheets:
    try:
        with ExitStack() as kept:
            if identify(name, content, None, kept).format != "xlsx":
                raise Unreadable("is no xlsx workbook; `gridcover template` writes one to fill in")
        return {
            title: [row for row in workbook_rows(content, title, lambda _: 0) if any(row.cells)]
            if visible
            else None
            for title, visible in sheet_titles(content).items()
        }
    except Unreadable as error:
        raise Refused([Fault(str(error), None, name, error.line)]) from None


def stated_rulebook(found: Sheets) -> str | None:
    for title, rows in found.items():
        for row in rows or () if word(title) in book_sheet.TITLES else ():
            if len(row.cells) > 1 and word(row.cells[0]) == "rulebook":
                return str(row.cells[1]).lower() or None
    return None


class _Settings:
    """The book's settings as cells, from its sheet, from titles and from the command line."""

    def __init__(self, register: Register, validator: EventValidator) -> None:
        self._register = register
        self._known = book_sheet.settings(validator)
        self.cells: list[tuple[Column, Cell, int, str, int | None]] = []
        """Each with its scale and its place. A later one prevails only if it has no line."""

    def add(self, name: str, cell: Cell, place: str, line: int | None, scale: int = 1) -> None:
        column = next((column for column in self._known if word(name) in column.headers), None)
        if column is None:
            near = suggestion(name, [column.name for column in self._known])
            cause = f"{quoted(name)} is no setting of this rulebook{near}"
            self._register.faults.append(Fault(cause, None, place, line))
        else:
            self.cells.append((column, cell, scale, place, line))

    def from_sheet(self, title: str, rows: Sequence[Row]) -> None:
        before, left_out = len(self.cells), list[str]()
        for row in rows:
            name, cell, *_ = *row.cells, "", ""
            if cell != "" and word(name) != "setting":
                self.add(str(name), cell, self._register.place(title), row.line)
        if any(any(row.cells[2:]) for row in rows):
            left_out.append("The columns after the second: they are taken as notes.")
        read = SheetRead(title, "book", len(self.cells) - before, {}, left_out)
        self._register.sheets.append(read)

    def from_titles(self, reader: ListReader) -> None:
        for row in reader.above:
            text = " ".join(str(cell).removesuffix(" 00:00:00") for cell in row.cells if cell != "")
            taken: list[str] = []
            for name, pattern in _IN_TITLE.items():
                if (found := pattern.search(text)) and any(c.name == name for c in self._known):
                    scale = _SCALES.get(found[found.lastindex or 1].lower(), 1)
                    self.add(name, found[1], reader.place, row.line, scale)
                    taken.append(quoted(found[0]))
            rest = f", but for {' and '.join(taken)}" if taken else f", {quoted(text)}"
            reader.table.left_out.append(f"Row {row.line}: a title{rest}.")

    def read(self, values: Values) -> None:
        register = self._register
        for number, (column, cell, scale, place, line) in enumerate(self.cells):
            try:
                value = values.read(f"setting {number}", column, cell)
            except ValueError as error:
                register.faults.append(Fault(str(error), column.header, place, line))
                continue
            value = value * scale if isinstance(value, Decimal) else value
            overruled = any(c is column and at is None for c, *_, at in self.cells)
            if line and not overruled and register.settings.get(column.name, value) != value:
                cause = f"is given twice, and differs; choose with --set {column.name}=VALUE"
                register.faults.append(Fault(cause, column.header, place, line))
            if value is not None:
                register.settings[column.name] = value


def read_register(
    name: str,
    found: Sheets,
    validator: EventValidator,
    options: Options,
    overrides: Mapping[str, str],
    today: date,
) -> Register:
    register, lists = Register(name), sheets(validator)
    settings, readers = _Settings(register, validator), list[ListReader]()
    for title, rows in found.items():
        match: Match | str
        if rows is None:
            match = "it is hidden; show it to have it read"
        elif title == EXAMPLES or not rows:
            why = "The whole sheet: it has examples." if rows else "The whole sheet: it is empty."
            register.sheets.append(SheetRead(title, None, 0, {}, [why]))
            continue
        elif word(title) in book_sheet.TITLES:
            settings.from_sheet(title, rows)
            continue
        else:
            match = recognise(title, rows, lists, options.columns)
        if isinstance(match, str):
            register.sheets.append(SheetRead(title, None, 0, {}, [f"The whole sheet: {match}."]))
            register.doubt(f"Nothing on the sheet {quoted(title)} counts: {match}.")
        else:
            readers.append(ListReader(register, title, rows or [], match, validator.rulebook))
            settings.from_titles(readers[-1])
    for setting, value in overrides.items():
        settings.add(setting, value, "--set", None)
    _check_mapping(register, options.columns, lists, found)
    columns = {key: column for reader in readers for key, column in reader.cells().items()}
    columns |= {f"setting {n}": (one[0], [one[1]]) for n, one in enumerate(settings.cells)}
    values = Values(columns, validator.rulebook, options)
    settings.read(values)
    stated = register.settings.get("cut_over")
    register.cut_over = stated.date() if stated else today
    for reader in readers:
        reader.read(values)
    order = list(found)
    register.sheets.sort(key=lambda read: order.index(read.title))
    return register


def _check_mapping(
    register: Register, mapping: Mapping[str, str], lists: Sequence[Sheet], found: Sheets
) -> None:
    fields = {IGNORE, *(sheet.name for sheet in lists)}
    for sheet in lists:
        fields |= {f"{scope}{c.name}" for c in sheet.columns for scope in ("", f"{sheet.name}.")}
    if mapping:
        texts = {word(cell) for rows in found.values() for row in rows or () for cell in row.cells}
        texts |= {"", *map(word, found)}
        for name, header in mapping.items():
            if name not in fields:
                cause = f"--map names {quoted(name)}, which is no field{suggestion(name, fields)}"
                register.faults.append(Fault(cause, None, register.file))
            elif not texts.issuperset(map(word, header.splitlines())):
                cause = f"--map {name}={quoted(header)}: there is no such column or sheet"
                register.faults.append(Fault(cause, None, register.file))
