"""Writes the workbook that an operator fills in."""

import io
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ...rules import AnyRulebook, EventValidator
from ..wording import label
from . import book_sheet
from .columns import sheets
from .layout import Column, Sheet, literals
from .workbook import EXAMPLES

_ROWS = 5000
_FORMATS = {"name": "@", "month": "@", "text": "@", "money": "#,##0.00", "date": "d mmm yyyy"}
_FAINT = Font(color="5B666E")
_WRAPPED = Alignment(wrap_text=True, vertical="top", horizontal="left")
_SUGGESTED = {"wait_for": ["bank", "none"], "approve": ["adverse", "all", "none"]}


def template(rulebook: AnyRulebook) -> bytes:
    """An xlsx workbook. Its examples are on a sheet of their own, which is never read."""
    validator, workbook = EventValidator(rulebook), Workbook()
    lists = sheets(validator)
    _book(workbook.worksheets[0], validator)
    for sheet in lists:
        _list(workbook.create_sheet(sheet.title), sheet, validator)
    _examples(workbook.create_sheet(EXAMPLES), lists)
    for page in workbook.worksheets:
        page.page_setup.orientation = "landscape"
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _head(page: Any, row: int, titles: Sequence[str]) -> None:
    for number, title in enumerate(titles, 1):
        cell = page.cell(row, number, title)
        cell.font = Font(bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="1D5A78")


def _widths(page: Any, *widths: int) -> None:
    for number, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(number)].width = width


def _book(page: Any, validator: EventValidator) -> None:
    page.title = book_sheet.TITLE
    _head(page, 1, ["Setting", "Value", "What it is", "Example"])
    _widths(page, 24, 34, 72, 28)
    filled = book_sheet.PRESETS | {"rulebook": validator.rulebook.name}
    offered = [column for column in book_sheet.settings(validator) if column.offered]
    for row, column in enumerate(offered, 2):
        cells = column.header, filled.get(column.name), column.note, column.example
        for number, value in enumerate(cells, 1):
            cell = page.cell(row, number, value)
            cell.alignment = _WRAPPED
            cell.font = _FAINT if number > 2 else Font(bold=number == 1)
            if number % 2 == 0:
                cell.number_format = _FORMATS.get(column.kind, "General")
        page.cell(row, 2).fill = PatternFill("solid", fgColor="EAF1F5")
        page.row_dimensions[row].height = 4 + 15 * (1 + len(column.note) // 75)
        if column.name in _SUGGESTED:
            _check(page, f"B{row}", column, _SUGGESTED[column.name], strict=False)
        else:
            _check(page, f"B{row}", column, _choices(column, validator))
    page.freeze_panes = "A2"


def _list(page: Any, sheet: Sheet, validator: EventValidator) -> None:
    columns = [column for column in sheet.columns if column.offered]
    _head(page, 1, [column.header for column in columns])
    for number, column in enumerate(columns, 1):
        letter = get_column_letter(number)
        page.cell(1, number).comment = Comment(_note(column), "gridcover", 130, 320)
        shape = page.column_dimensions[letter]
        shape.width = max(len(column.header) + 4, len(str(column.example or "")) + 3, 14)
        shape.number_format = _FORMATS.get(column.kind, "General")
        cells = f"{letter}2:{letter}{_ROWS}"
        if column.name == "user" and sheet.name != "users":
            _check(page, cells, column, f"Users!$A$2:$A${_ROWS}")
        else:
            _check(page, cells, column, _choices(column, validator))
    page.freeze_panes = "B2"


def _note(column: Column) -> str:
    return f"Required. {column.note}" if column.required else column.note


def _choices(column: Column, validator: EventValidator) -> list[str]:
    if column.name == "status":
        return ["OK", *map(label, literals(validator, "position.opened:cover")), "Terminated"]
    if column.kind == "flag":
        return ["Yes", "No"]
    first: dict[str, str] = {}
    for said, value in column.choices.items():
        first.setdefault(value, said)
    return [said for value, said in first.items() if value]


def _check(
    page: Any, cells: str, column: Column, choices: list[str] | str, *, strict: bool = True
) -> None:
    """A drop-down or a check of the type, and the note as a prompt while a cell is selected."""
    rule = DataValidation(allow_blank=True, showInputMessage=True, showErrorMessage=strict)
    if choices:
        rule.type = "list"
        rule.formula1 = choices if isinstance(choices, str) else f'"{",".join(choices)}"'
    elif column.kind == "date":
        rule.type, rule.operator, rule.formula1 = "date", "greaterThan", "DATE(1970,1,1)"
        rule.error = "Enter a date."
    elif column.kind in ("money", "number", "percent"):
        rule.type, rule.operator, rule.formula1 = "decimal", "greaterThan", "-1000000000000"
        rule.error = "Enter a number."
    # A spreadsheet refuses a longer title or prompt.
    rule.promptTitle, rule.prompt = column.header[:32], _note(column)[:255]
    rule.sqref = cells
    page.add_data_validation(rule)


def _examples(page: Any, lists: Sequence[Sheet]) -> None:
    _widths(page, 24, 28, 100)
    page["A1"] = "One made-up row for each sheet, set out downwards. Nothing here is ever imported."
    page["A1"].font = Font(bold=True)
    for sheet in lists:
        _head(page, page.max_row + 2, [sheet.title, "Example", "What it is"])
        for column in (column for column in sheet.columns if column.offered):
            page.append([column.header, column.example, _note(column)])
            name, example, note = page[page.max_row]
            name.alignment = example.alignment = note.alignment = _WRAPPED
            example.number_format = _FORMATS.get(column.kind, "General")
            note.font = _FAINT
            page.row_dimensions[page.max_row].height = 2 + 15 * (1 + len(_note(column)) // 105)
