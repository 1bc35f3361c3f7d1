"""Aged-debtor reports, which name each customer once above its rows and spread amounts by age."""

import re

from . import headers, numbers
from .cells import Cell, Row
from .evidence import is_date
from .table import Table, is_total

HEADING = "Customer (from the headings)"

_AGE = re.compile(
    r"current|future|older|not (yet )?due|period [0-9]|nicht fällig"
    r"|(<|>|over|up to|über|bis)? ?[0-9]{1,3} ?((-|\u2013|to) ?[0-9]{1,3}|\+|and over)? ?"
    r"(days?|months?|tage)?( (past due|overdue|or more( days past due)?))?",
    re.IGNORECASE,
).fullmatch
_LABEL = re.compile(r"(a/c|account|customer|debtor|kunde|debitor|konto|name):\s*", re.I).match
_NOT_THE_NAME = re.compile(r"(contact|tel|phone|credit limit|terms):", re.IGNORECASE).match
_CODE_AND_NAME = re.compile(r"(\w*[0-9]\w*) +[-\u2013] +(.+)").fullmatch


def age_columns(table: Table) -> list[int]:
    found = [column for column, header in enumerate(table.headers) if _AGE(header)]
    return found if len(found) > 2 else []


def ungroup(table: Table) -> None:
    """Gives each row its customer, and leaves out the headings."""
    said = table.options.columns.get("user") or table.options.columns.get("customer")
    named = [column for column, key in enumerate(table.keys) if key in headers.LEDGER["user"]]
    if said and said != HEADING:
        named = [column for column in [table.mapped(said)] if column is not None]
    details = [row for row in table.evidence.rows if table.is_dated(row)]
    if not details:
        return
    filled = [column for column in named if any(row.cells[column] != "" for row in details)]
    if not filled:
        users = table.evidence.users.keys()
        # Rows that name the book's users are grouped by something else, such as a region.
        if not any(str(cell) in users and not str(cell).isdigit() for cell in details[0].cells):
            _from_headings(table, named)
    elif any(row.cells[filled[0]] == "" for row in table.rows) or age_columns(table):
        _beside_rows(table, filled)


def _heading(row: Row) -> list[str]:
    """What a heading says: the customer, then perhaps its name. Empty for any other row."""
    cells = [cell for cell in row.cells if cell != ""]
    if len(cells) > 8 or any(map(is_date, cells)):
        return []
    texts = [str(cell) for cell in cells]
    labelled = any(map(_LABEL, texts))
    if not labelled and (len(cells) > 2 or any(map(numbers.readings, cells[1:]))):
        return []
    if not labelled and row.cells.index(cells[-1]) > row.cells.index(cells[0]) + 2:
        # A name stands next to its id; what is further along is a remark.
        texts.pop()
    end = next((n for n, text in enumerate(texts) if _NOT_THE_NAME(text)), len(texts))
    said = [text[label.end() :] if (label := _LABEL(text)) else text for text in texts[:end]]
    said = [text for text in said if text]
    if len(said) == 1 and (parts := _CODE_AND_NAME(said[0])):
        return list(parts.groups())
    return said[:2]


def _is_period(heading: str) -> bool:
    aged = _AGE(heading) and not heading.isdigit()
    return bool(aged or is_date(f"1 {heading}") or is_date(f"1 {heading} 2000"))


def _from_headings(table: Table, empty: list[int]) -> None:
    rows, current, is_detail = table.rows, list[str](), table.is_dated
    if is_detail(rows[0]) and table.titles and table.repeats_header:
        current = _heading(table.titles[-1])
    kept: list[tuple[Row, list[str]]] = []
    headings: list[Row] = []
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        if is_detail(row):
            kept.append((row, current))
        elif following and is_detail(following) and (heading := _heading(row)):
            # A customer may be called Total; a total is never followed by a row of its own.
            current = [] if _is_period(heading[0]) else heading
            headings.append(row)
        else:
            kept.append((row, []))
            current = [] if any(map(is_total, row.cells)) else current
    if not any(heading for _, heading in kept):
        return
    totals = {row.line for row, _ in kept if not is_detail(row) and any(map(is_total, row.cells))}
    for row in rows:
        if row.line in totals:
            table.leave_out(row, "a total or a footer")
    for row in headings:
        table.leave_out(row, "a heading")
    kept = [(row, heading) for row, heading in kept if row.line not in totals]
    table.rows = [row for row, _ in kept]
    for column in empty:
        table.keys[column] = ""
    table.add_column(HEADING, ("".join(heading[:1]) for _, heading in kept))
    if any(len(heading) > 1 for _, heading in kept):
        table.add_column("Name (from the headings)", ("".join(h[1:]) for _, h in kept))


def _beside_rows(table: Table, named: list[int]) -> None:
    """The customer has a column, which a report fills only on the first row of each group."""
    dated = [table.is_dated(row) for row in table.rows]
    given = [
        row.cells[named[0]] for row, is_dated in zip(table.rows, dated, strict=True) if is_dated
    ]
    customers = [cell for cell in given if cell != ""]
    subtotals = sum(
        not d and any(map(is_total, r.cells)) for r, d in zip(table.rows, dated, strict=True)
    )
    is_report = bool(age_columns(table)) or subtotals >= max(2, len(set(customers)))
    # Anywhere else an empty cell is a slip, and filling it would charge the wrong user.
    fills = is_report and len(set(customers)) == len(customers)
    rows, above = table.rows, list[Cell]()
    table.rows = list[Row]()
    for row, is_dated in zip(rows, dated, strict=True):
        if not is_dated:
            above, said = [], [str(cell) for cell in row.cells if cell != ""]
            if is_report and any(map(is_total, said)):
                table.leave_out(row, "a total or a footer")
                continue
            if len(said) == 1 and (
                said[0] in customers or _AGE(said[0]) or (is_report and _heading(row))
            ):
                table.leave_out(row, "a heading")
                continue
        elif row.cells[named[0]] != "":
            above = row.cells
        elif fills and above:
            for column in named:
                row.cells[column] = above[column]
        table.rows.append(row)
    table.forget_evidence()
