"""Reads a CSV file or a workbook as whichever kind of table it is."""

from ....engine import Book
from ....rules import EventValidator
from ..layouts import confirmed
from ..limits import Unreadable
from ..options import Options
from ..source import Source
from .delimited import delimited_rows
from .export import Export
from .kinds import KINDS, kind_of
from .summary import summary
from .table import Table, header_likeness


def read_table(
    source: Source, validator: EventValidator, options: Options, book: Book | None
) -> Export:
    """Raises `Unreadable`. The book only helps to tell what the table says."""
    table = _open(source, validator, options, book)
    kind = kind_of(table)
    export = kind.read(table)
    export.faults.sort(key=lambda fault: fault.line or 0)
    export.reading = summary(table, kind, export)
    return export


def is_bank_table(
    source: Source, validator: EventValidator, options: Options, book: Book | None
) -> bool:
    return kind_of(_open(source, validator, options, book)) is KINDS["bank"]


def _open(source: Source, validator: EventValidator, options: Options, book: Book | None) -> Table:
    options = options.for_file(source.name)
    layouts = confirmed(book if options.remembered else None)
    said = (header for some in (options.columns, *layouts.values()) for header in some.values())
    likeness = header_likeness(validator, said)
    if source.format == "xlsx":
        from .workbook import workbook_rows

        with source.binary() as file:
            notes: list[str] = []
            rows = workbook_rows(file, options.sheet, likeness, notes)
            table = Table(source.name, rows, validator, likeness, book, text=False)
            table.notes += notes
    else:
        with source.text() as text:
            rows = delimited_rows(text, likeness)
            table = Table(source.name, rows, validator, likeness, book, text=True)
    try:
        table.read_by(options.over(layouts.get(table.layout, {})))
    except ValueError as error:
        raise Unreadable(str(error)) from None
    table.remembered = table.layout in layouts
    return table
