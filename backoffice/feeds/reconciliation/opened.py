"""A book that was made from a register has all money up to that register's day in its figures."""

from collections.abc import Sequence
from typing import Any

from ....engine import Book
from ....rules import Sourced
from ...wording import short_day
from ..bank.statement import Statement
from ..reading import Reading
from ..tables.export import Export
from .facts import INVOICE, PAYMENT

TOPIC, KEY = "opening", "register"
_MONEY = INVOICE, PAYMENT, "credit_note.issued", "payment.refunded"


def register_memo(day: str) -> dict[tuple[str, str], dict[str, Any]]:
    return {(TOPIC, KEY): {"stands_at": day}}


def leave_out_opened(
    book: Book,
    exports: Sequence[Export],
    statements: Sequence[Statement],
    readings: Sequence[Reading],
) -> None:
    """Takes what would count twice out of the tables and statements, and says so."""
    memo = book.recall(TOPIC).get(KEY) if exports or statements else None
    if not (memo and memo.value):
        return
    day: str = memo.value["stands_at"]
    why = f"the opening register has everything up to {short_day(day)}"
    by_file = {reading.file: reading for reading in readings}

    def tell(file: str | None, lines: set[int]) -> None:
        if lines and file in by_file:
            left_out = by_file[file].left_out
            left_out[why] = sorted({*left_out.get(why, ()), *lines})

    for statement in statements:
        statement.counts_after = day
        tell(statement.file, {e.line for e in statement.entries if e.booking_date <= day})
    for export in exports:
        tell(export.reading and export.reading.file, _sift(export, book, day))


def _sift(export: Export, book: Book, day: str) -> set[int]:
    """An old invoice stays if the book has it, or the ledger shows it as open after that day."""

    def old(row: Sourced) -> bool:
        return row.fields["type"] in _MONEY and str(row.fields["at"])[:10] <= day

    rows = [row for row in (*export.derived, *export.given) if old(row)]
    known = book.find(str(row.fields["id"]) for row in rows)
    open_then = {row.line for row in export.unpaid}
    open_then |= {row.line for row in export.settlements if not old(row)}
    gone = {
        row.line or 0
        for row in rows
        if row.fields["id"] not in known
        if not (row.fields["type"] == INVOICE and (export.open_amounts or row.line in open_then))
    }
    export.derived = [row for row in export.derived if row.line not in gone]
    export.given = [row for row in export.given if row.line not in gone]
    # The register said how much of an invoice was paid, but not when.
    stated = book.find(str(row.fields["id"]) for row in export.settlements if old(row))
    export.settlements = [
        row for row in export.settlements if row.line not in gone and row.fields["id"] not in stated
    ]
    return gone
