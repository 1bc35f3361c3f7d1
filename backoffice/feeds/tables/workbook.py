"""Rows from the one sheet of an xlsx workbook that holds a table."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any, BinaryIO

from openpyxl import load_workbook

from ....rules import quoted, suggestion
from .. import limits
from ..limits import Unreadable
from ..reading import some
from . import headers
from .cells import UNCALCULATED, Cell, Figure, Row, Rows, tidy, within_limits

_FORMULA = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*")
_VALUE = rb"<(?:\w+:)?v>"
_RESULT = re.compile(_FORMULA.pattern + _VALUE + rb"(?!0?<)")
_NO_RESULT = re.compile(_FORMULA.pattern + rb"(?=<)(?!" + _VALUE + rb"[^<])")
_NO_RESULT_OR_ZERO = re.compile(_FORMULA.pattern + rb"(?=<)(?!" + _VALUE + rb"(?!0?<))")
_SAVED_BY_CALCULATOR = re.compile(rb"<(?:\w+:)?calcPr\b(?![^<>]*fullCalcOnLoad=.(?:1|true))").search


def workbook_rows(
    file: BinaryIO,
    chosen: str | None,
    likeness: Callable[[Row], int],
    notes: list[str] | None = None,
) -> Rows:
    """`likeness` says how much a row looks like a header. `notes` is told of sheets not read."""
    with _undamaged(), ExitStack() as opened:
        has_formulas, stale = _inspect(file)
        values = opened.enter_context(closing(_open(file, data_only=True)))
        title = _choose(values, chosen, likeness)
        others = [s.title for s in values.worksheets if s.title != title and any(islice(s, 1))]
        if others and notes is not None:
            notes.append(
                f"Only the sheet {quoted(title)} is read, not {some([*map(quoted, others)])}."
            )
        rows = _rows(values[title])
        if has_formulas:
            formulas = opened.enter_context(closing(_open(file, data_only=False)))
            stored, written = _sheet_cells(values[title]), _sheet_cells(formulas[title])
            rows = map(partial(_with_formulas, stale), rows, stored, written)
        yield from rows


def sheet_titles(file: BinaryIO) -> dict[str, bool]:
    """Each sheet's title, and whether it is visible."""
    with _undamaged():
        _inspect(file)
        with closing(_open(file, data_only=True)) as workbook:
            return {sheet.title: sheet.sheet_state == "visible" for sheet in workbook.worksheets}


@contextmanager
def _undamaged() -> Generator[None]:
    try:
        yield
    except (Unreadable, MemoryError):
        raise
    except Exception as error:  # openpyxl raises whatever a damaged part leads it to
        detail = quoted(str(error) or type(error).__name__)
        raise Unreadable(f"is a damaged workbook ({detail}); save it again") from None


def _inspect(file: BinaryIO) -> tuple[bool, bool]:
    """Holds the workbook to the limits.

    Says whether some formula may lack its result, and whether a stored 0 is no result.
    """
    with zipfile.ZipFile(file) as archive:
        parts = archive.infolist()
        # zipfile never unpacks more than a part declares.
        unpacked = sum(part.file_size for part in parts)
        if unpacked > limits.UNPACKED_BYTES:
            raise limits.too_large("the unpacked workbook", limits.UNPACKED_BYTES)
        if unpacked > max(16 * limits.MIB, limits.PACKING * file.seek(0, io.SEEK_END)):
            raise Unreadable(f"unpacks to over the limit of {limits.PACKING} times its size")
        main = next((part for part in parts if part.filename.endswith("workbook.xml")), None)
        if main is None:
            raise Unreadable("is an archive but no xlsx workbook; unpack it, or save it as .xlsx")
        with archive.open(main) as workbook:
            calculated = _SAVED_BY_CALCULATOR(workbook.read(limits.MIB))
        sheets = [part for part in parts if "worksheets/" in part.filename]
        if not any(_holds(archive, part, _FORMULA) for part in sheets):
            return False, False
        # A program that cannot calculate stores nothing, or 0 for every formula.
        stale = not calculated and not any(_holds(archive, part, _RESULT) for part in sheets)
        wanting = _NO_RESULT_OR_ZERO if stale else _NO_RESULT
        return any(_holds(archive, part, wanting) for part in sheets), stale


def _holds(archive: zipfile.ZipFile, part: zipfile.ZipInfo, pattern: re.Pattern[bytes]) -> bool:
    with archive.open(part) as sheet:
        tail = b""
        while chunk := sheet.read(limits.MIB):
            if pattern.search(tail + chunk):
                return True
            tail = chunk[-200:]
    return False


def _open(file: BinaryIO, *, data_only: bool) -> Any:
    # Its warnings are about styles and extensions that a save would lose, and nothing is saved.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    return load_workbook(file, read_only=True, data_only=data_only, keep_links=False)


def _choose(workbook: Any, chosen: str | None, likeness: Callable[[Row], int]) -> str:
    titles: list[str] = [sheet.title for sheet in workbook.worksheets]
    if chosen is not None:
        for title in titles:
            if title.strip().casefold() == chosen.strip().casefold():
                return title
        hint = suggestion(chosen, titles) or f"; it has {', '.join(map(quoted, titles[:10]))}"
        raise Unreadable(f"has no sheet {quoted(chosen)}{hint}")
    tops = {
        sheet.title: list(islice(_rows(sheet), limits.TITLE_ROWS + 1))
        for sheet in workbook.worksheets
        if sheet.sheet_state == "visible"
    }
    scores = {title: max(map(likeness, top), default=0) for title, top in tops.items()}
    tables = [title for title in scores if scores[title] >= 3]
    sales = [
        title
        for title in tables
        if any(len(headers.SALES & {*map(headers.key, row.cells)}) >= 3 for row in tops[title])
    ]
    if len(sales) == 1:
        return sales[0]
    if len(tables) > 1:
        names = ", ".join(map(quoted, tables[:10]))
        raise Unreadable(f"has tables on several sheets ({names}); choose one with --sheet")
    return max(scores, key=scores.__getitem__, default=titles[0])


def _sheet_cells(sheet: Any) -> Iterator[Any]:
    # Some exporters declare a smaller sheet than they write.
    sheet.reset_dimensions()
    return sheet.iter_rows()


def _rows(sheet: Any) -> Rows:
    for line, cells in enumerate(_sheet_cells(sheet), 1):
        yield within_limits(Row(line, [_cell(cell) for cell in cells]))


def _with_formulas(stale: bool, row: Row, stored: Any, written: Any) -> Row:
    """A formula with no result is shown, and so refused, where it would pass for a blank or 0."""
    cells = list(row.cells)
    for index, (result, cell) in enumerate(zip(stored, written, strict=True)):
        blank = result.value is None and result.data_type == "n"
        if cell.data_type == "f" and (blank or (stale and result.value == 0)):
            cells[index] = UNCALCULATED
    return Row(row.line, cells)


def _cell(cell: Any) -> Cell:
    value: object = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # A spreadsheet keeps 15 digits; the rest is binary noise.
        return Figure(Decimal(f"{value:.15g}"), cell.number_format or "General")
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).replace(microsecond=0)
    if isinstance(value, date):
        return datetime.combine(value, time())
    return tidy(str(value))
