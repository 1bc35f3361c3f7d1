"""Refuses a ledger where a column that no field has taken could put a user in default."""

import re
from difflib import get_close_matches

from ....rules import quoted
from . import dates, headers
from .cells import Row, word
from .evidence import BARE_NUMBER, is_date
from .keywords import PAID_FLAGS, STATUSES
from .table import Table

_ABOUT_PAYMENT = re.compile(
    "paid|payed|settl|clear|recei|payment|py?mt|remit|clos|banked|collect|zahl|ausgl"
).search
_PAID_WORDS = {"paid", "fullypaid", "partpaid", "settled", "cleared", "closed", "bezahlt"}
_ABOUT_DUE = re.compile("due|f(ä|ae)llig").search
_NOT_YET = re.compile("expected|planned|promised|scheduled").search


def _is_item(table: Table, row: Row) -> bool:
    """As against a heading or a total."""
    return table.cell(row, "issued") != ""


def refuse_unread_payments(table: Table, free: set[int]) -> None:
    """Were its settled dates overlooked, every invoice of a ledger would go into default."""
    for index in sorted(free):
        key = table.keys[index]
        alike = get_close_matches(key, headers.LEDGER["settled"], cutoff=0.8)
        cells = {row.cells[index] for row in table.rows}
        # Dates with blanks among them are what payments look like, whatever their header.
        gaps = "" in cells and any(r.cells[index] == "" and _is_item(table, r) for r in table.rows)
        sparse = gaps and key not in headers.LEDGER["issued"]
        if (_ABOUT_PAYMENT(key) or alike or sparse) and not _NOT_YET(key):
            named = _ABOUT_PAYMENT(key) or alike
            filled = [
                cell for cell in cells if cell != "" and (named or not BARE_NUMBER(str(cell)))
            ]
            if sum(bool(dates.readings(cell)) for cell in filled) * 2 > len(filled):
                header = quoted(table.headers[index])
                cause = f"may hold the dates paid; give --map settled={header}, or if it does not,"
                table.refuse(f"{cause} --map ignore={header}", header[1:-1])


def refuse_unread_flags(table: Table, free: set[int]) -> None:
    """So it would, were a column overlooked that only says which invoices are paid."""
    for index in sorted(free):
        key, said = table.keys[index], {word(row.cells[index]) for row in table.rows} - {""}
        is_flag = bool(said) and said <= PAID_FLAGS.keys()
        if said & _PAID_WORDS or (is_flag and (key in ("open", "isopen") or _ABOUT_PAYMENT(key))):
            header = quoted(table.headers[index])
            cause = "seems to say which invoices are paid, but not when; name the date with"
            table.refuse(
                f"{cause} --map settled=HEADER, or give --map ignore={header}", header[1:-1]
            )


def refuse_unread_cancellations(table: Table, free: set[int]) -> None:
    """A cancelled invoice that counted would put its customer in default."""
    for index in sorted(free - {table.find(headers.NARRATIVE)}):
        said = {word(cell) for cell in {row.cells[index] for row in table.rows}}
        flagged = STATUSES.get(table.keys[index].removeprefix("is")) in ("cancelled", "draft")
        if flagged and said <= {*PAID_FLAGS, ""}:
            if table.columns.setdefault("status", index) != index:
                table.also.setdefault("status", []).append(index)
        elif "cancelled" in map(STATUSES.get, said):
            header = table.title(index)
            cause = f"seems to say which invoices are cancelled; give --map status={header}, or if"
            table.refuse(f"{cause} it does not, --map ignore={header}", header[1:-1])


def refuse_later_due_dates(table: Table, free: set[int]) -> None:
    """A user that was given time to pay must not default by the first date."""
    days, due = table.evidence.days, table.columns.get("due")
    for index in sorted(free):
        if due is None or not _ABOUT_DUE(table.keys[index]):
            continue
        rows = zip(table.evidence.rows, days(due), days(index), strict=True)
        if any(a and b and b > a and is_date(row.cells[index]) for row, a, b in rows):
            both = f"{table.title(due)} and {table.title(index)}"
            table.refuse(f"{both} could each be the due date; name one with --map due=HEADER")
