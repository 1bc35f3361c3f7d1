"""Tells what each row of a ledger is, and in what state, from its type and status columns."""

import re
from decimal import Decimal
from typing import Literal, cast

from ....rules import quoted
from . import headers
from .cells import Row, word
from .keywords import CATEGORIES, IGNORED, PAID_FLAGS, RECEIPT_STATUSES, STATUSES, TYPES, Keywords
from .table import Table

Kind = Literal["invoice", "credit", "receipt", "refund"]

_LEFT_OUT = {"purchase": "a purchase or a journal", "draft": "a draft", IGNORED: "as --map says"}
_SAP = {"dr", "rv", "dg", "dz"}
_CREDIT_NUMBER = re.compile("(CN|CRN?|CM|GS|CREDIT)(?![A-Z])", re.IGNORECASE).match
_NARRATED: dict[Kind, re.Pattern[str]] = {
    "refund": re.compile(
        r"(customer )?refund|rückzahlung|rücklastschrift|(bounced|dishonou?red|returned|unpaid) "
        r"(payment|receipt|cheque|chq|direct debit|d/?d)\b(?! (fee|charge))",
        re.IGNORECASE,
    ),
    "credit": re.compile(r"credit (note|memo)|gutschrift", re.IGNORECASE),
    "receipt": re.compile(r"(payment|receipt|bacs|chaps|zahlung)\b", re.IGNORECASE),
}
_SIDES = {
    **dict.fromkeys(("h", "c", "cr", "credit", "haben"), -1),
    **dict.fromkeys(("s", "d", "dr", "debit", "soll"), 1),
}


class RowKinds:
    """`usual` is what a row is if nothing says otherwise."""

    def __init__(self, table: Table, usual: Kind) -> None:
        self._table = table
        self.usual: Kind = usual
        self._types = Keywords(table, "type", TYPES)
        self._statuses = Keywords(
            table, "status", STATUSES if usual == "invoice" else RECEIPT_STATUSES
        )
        self.categories = Keywords(table, "category", CATEGORIES)
        said = {word(cell) for cell in set(table.column("type"))}
        self._sap = bool(said & _SAP)
        # Each of these means one thing in one system, and another in the next.
        self._doubtful = {"sa", "sp"} if self._sap else set[str]()
        if "invoice" not in map(self._types.meanings.get, said):
            self._doubtful.add("bill")
        self._doubtful -= self._types.taught.keys()
        self._narrative = table.find(headers.NARRATIVE)
        self._credits = table.options.columns.get("credits", "").lower()
        if self._credits not in ("", "receipts", "notes"):
            table.refuse(f"--map credits takes receipts or notes, not {quoted(self._credits)}")

    def statuses(self, row: Row) -> set[str]:
        """All that the row's status columns say. Only the first must be understood."""
        table, found = self._table, set[str | None]()
        for column in (table.columns.get("status"), *table.also.get("status", ())):
            if column is None:
                continue
            said, flag = (
                word(row.cells[column]),
                STATUSES.get(table.keys[column].removeprefix("is")),
            )
            if flag and said in PAID_FLAGS:
                found.add(flag if PAID_FLAGS[said] else None)
            elif column == table.columns["status"]:
                found.add(self._statuses.of(row))
            else:
                found.add(self._statuses.meanings.get(said))
        return {status for status in found if status}

    def left_out(self, row: Row, statuses: set[str]) -> bool:
        typed, category = (word(self._table.cell(row, field)) for field in ("type", "category"))
        meanings = [*sorted(statuses), self.categories.taught.get(category)]
        meanings += [] if typed in self._doubtful else [self._types.meanings.get(typed)]
        if why := next((_LEFT_OUT[meaning] for meaning in meanings if meaning in _LEFT_OUT), None):
            self._table.leave_out(row, why)
        return bool(why)

    def side(self, row: Row) -> int:
        """1 for a debit and -1 for a credit, where a column says which."""
        return _SIDES.get(word(self._table.cell(row, "side")), 0)

    def typed(self, row: Row, amount: Decimal | None) -> Kind | None:
        table, typed = self._table, word(self._table.cell(row, "type"))
        if typed in self._doubtful:
            self._types.doubt(row, "means different things in different systems")
            return None
        if self.usual == "receipt" and typed not in self._types.meanings:
            # In a list of receipts it is how the money came, such as BACS.
            return None
        kind = cast(Kind | None, self._types.of(row))
        if kind in ("receipt", "credit") and (amount or 0) > 0 and self._is_debit(row):
            cause = "is a debit, so it pays nothing. If it undoes a payment, void that event"
            table.fault(row, amount_column(table), f"{cause} and take this row out")
        return kind

    def _is_debit(self, row: Row) -> bool:
        """Of a positive amount. Sage and others write receipts with no sign, but SAP never does."""
        if self.side(row) or "debit" in self._table.columns:
            return True
        return self._sap and "side" not in self._table.columns

    def by_sign(self, row: Row, kind: Kind | None, number: str | None, amount: Decimal) -> Kind:
        """A negative amount is a credit note only where more says so: it may be a slip."""
        table, column = self._table, amount_column(self._table)
        if kind not in (None, "invoice") or self.usual == "receipt":
            return kind or self.usual
        told = "" if kind or self._narrative is None else str(row.cells[self._narrative])
        narrated = next((k for k, pattern in _NARRATED.items() if pattern.match(told)), None)
        if amount >= 0:
            return "refund" if narrated == "refund" else "invoice"
        if kind or _CREDIT_NUMBER(number or ""):
            return "credit"
        if self._credits:
            return "receipt" if self._credits == "receipts" else "credit"
        typed = table.columns.keys() & {"type", "side"} or table.options.columns.get("type") == ""
        if typed or str(table.cell(row, column)).upper().endswith("CR"):
            return "credit"
        if narrated in ("credit", "receipt") and "debit" in table.columns:
            return narrated
        sided = "debit" in table.columns
        what, option = ("a credit", "credits=notes") if sided else ("negative", "type=")
        cause = f"is {what}; if such rows are credit notes give --map {option} and if they"
        table.fault(row, column, f"{cause} are payments, --map credits=receipts")
        return "credit"


def amount_column(table: Table) -> str:
    names = ("amount", "line_amount", "unit_amount", "credit")
    return next(name for name in names if name in table.columns)
