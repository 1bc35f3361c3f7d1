"""Workbooks for the tests: an office's own register, and the template filled in."""

import io
from datetime import date

import openpyxl
from story import Clock

from gridcover.backoffice.feeds import Options
from gridcover.backoffice.opening import Opening, template
from gridcover.engine import load_rulebook

NOW = "2026-03-10T08:00"
"""A Tuesday."""


def own():
    """A RAV of 25,000,000 gives ACME, at BBB+, an allowance of 100,000."""
    return {
        "Suppliers": [
            ["Credit cover register"],
            ["As at 9 March 2026. RAV £25,000,000"],
            [],
            ["Account", "Supplier", "Credit contact", "S&P", "Status"],
            ["ACME", "Acme Power", "credit@acme.example", "BBB+", "OK"],
            ["BOLT", "Bolt Energy", "credit@bolt.example", None, "OK"],
        ],
        "Collateral": [
            ["Account", "Type", "Reference", "Amount", "Lodged", "Expiry"],
            ["BOLT", "Letter of credit", "LC/1", 50000, date(2025, 5, 1), date(2026, 4, 30)],
        ],
        "Open invoices": [
            ["Account", "Invoice No", "Invoice Date", "Due Date", "Amount", "Outstanding"],
            ["ACME", "DU26101", date(2026, 3, 5), date(2026, 3, 31), 60000, 40000],
            ["BOLT", "B-1", date(2026, 3, 5), date(2026, 3, 31), 20000, 20000],
        ],
    }


def workbook(sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for title, rows in sheets.items():
        page = made.create_sheet(title)
        for row in rows:
            page.append(row)
    return _saved(made)


def filled(rulebook, settings, sheets):
    """The template, with each row given by its headers."""
    made = openpyxl.load_workbook(io.BytesIO(template(load_rulebook(rulebook))))
    cells = {name.value: value for name, value, *_ in made["Book"].rows}
    for name, value in settings.items():
        cells[name].value = value
    for title, rows in sheets.items():
        headers = [cell.value for cell in made[title][1]]
        for number, row in enumerate(rows, 2):
            for header, value in row.items():
                made[title].cell(number, headers.index(header) + 1, value)
    return _saved(made)


def _saved(made):
    content = io.BytesIO()
    made.save(content)
    return content.getvalue()


def read(sheets, rulebook="dcusa", columns=None, now=NOW, **settings):
    content = sheets if isinstance(sheets, bytes) else workbook(sheets)
    return Opening("r.xlsx", content, rulebook, Options(columns or {}), settings, Clock(now))
