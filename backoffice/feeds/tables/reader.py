"""Reads a CSV file or a workbook as whichever kind of table it is."""

from ....engine import Book
from ....rules import EventValidator
from ..options import Options
from ..reading import Reading
from ..source import Source
from .delimited import delimited_rows
from .event_table import event_export, is_event_table
from .export import Export
from .ledger import ledger_export
from .table import Table, header_likeness


def read_table(
    source: Source, validator: EventValidator, options: Options, book: Book | None
) -> Export:
    """Raises `Unreadable`. The book only helps to decide the columns."""
    options = options.for_file(source.name)
    likeness = header_likeness(validator, options)
    if source.format == "xlsx":
        from .workbook import workbook_rows

        with source.binary() as file:
            rows = workbook_rows(file, options.sheet, likeness)
            table = Table(source.name, rows, validator, options, text=False)
    else:
        with source.text() as text:
            rows = delimited_rows(text, likeness)
            table = Table(source.name, rows, validator, options, text=True)
    events = is_event_table(table)
    export = event_export(table) if events else ledger_export(table)
    export.faults.sort(key=lambda fault: fault.line or 0)
    export.reading = Reading(source.name, "table of events" if events else "sales ledger")
    return export
