"""Reports as CSV and as workbooks."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from .. import wording as w
from .tables import Column, Kind, Report, Table, Value, plain

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}

_FORMATS: dict[Kind, str] = {
    "text": "@",
    "code": "@",
    "money": "#,##0.00",
    "percent": '#,##0.00"%"',
    "count": "#,##0",
    "date": "yyyy-mm-dd",
    "time": "yyyy-mm-dd hh:mm",
}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST = 60
_ABOUT = Column("about", "About"), Column("value", "")


def as_csv(report: Report) -> bytes:
    """The first table in UTF-8, under its columns' names and with no total row."""
    table, text = report.tables[0], io.StringIO()
    writer, names = csv.writer(text), [column.name for column in table.columns]
    writer.writerow(names)
    for row in table.rows:
        cells = (row[name] for name in names)
        writer.writerow(w.inert(cell) if isinstance(cell, str) else plain(cell) for cell in cells)
    return text.getvalue().encode(errors="backslashreplace")


def as_xlsx(report: Report) -> bytes:
    """A sheet for each table, and one that says what they are of."""
    from openpyxl import Workbook

    workbook, file = Workbook(write_only=True), io.BytesIO()
    for table in (*report.tables, _about(report)):
        _fill(workbook.create_sheet(table.title), table)
    workbook.save(file)
    return file.getvalue()


def _about(report: Report) -> Table:
    facts: dict[str, Value] = {"report": report.title, "book": report.book}
    facts |= {"from": report.since} if report.since else {}
    facts |= {"as_at": report.at, "times_in": str(report.at.tzinfo), "amounts_in": report.currency}
    pairs = [(w.label(name), value) for name, value in (facts | dict(report.summary)).items()]
    pairs += [("Note", note) for note in report.notes]
    return Table("About", _ABOUT, [{"about": name, "value": value} for name, value in pairs])


def _fill(sheet: Any, table: Table) -> None:
    from openpyxl.cell.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    columns, bold, right = table.columns, Font(bold=True), Alignment(horizontal="right")

    def cells(values: Sequence[Value], *, strong: bool = False) -> list[Any]:
        made: list[Any] = []
        for column, value in zip(columns, values, strict=True):
            content, kind = _typed(value, column)
            made.append(cell := WriteOnlyCell(sheet, content))
            cell.number_format = _FORMATS[kind]
            if isinstance(content, str):
                cell.data_type = "s"  # or text that starts with = would be a formula
            if strong:
                cell.font = bold
                if column.numeric:
                    cell.alignment = right
        return made

    for number, column in enumerate(columns, 1):
        shown = (column.show(row.get(column.name)) for row in (*table.rows, table.totals))
        size = max(len(column.title) + 2, *map(len, shown))
        sheet.column_dimensions[get_column_letter(number)].width = min(size + 2, _WIDEST)
    sheet.freeze_panes = "B2"
    if columns is not _ABOUT:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(table.rows) + 1}"
    sheet.append(cells([column.title for column in columns], strong=True))
    for row in table.rows:
        sheet.append(cells([row[column.name] for column in columns]))
    if table.totals:
        # The gap keeps it out of sorting and filtering.
        sheet.append([])
        sheet.append(
            cells(["Total", *(table.totals.get(c.name) for c in columns[1:])], strong=True)
        )


def _typed(value: Value, column: Column) -> tuple[Any, Kind]:
    """A workbook has no time zones, and no dates before 1900."""
    if isinstance(value, date) and value.year < 1900:
        return value.isoformat(), "text"
    if isinstance(value, datetime):
        return value.replace(tzinfo=None), "time"
    if isinstance(value, date):
        return value, "date"
    if isinstance(value, str):
        return _NOT_IN_XML.sub(lambda c: ascii(c[0])[1:-1], column.show(value)), "text"
    if value is None or column.numeric:
        return value, column.kind
    return value, "money" if isinstance(value, Decimal) else "count"
