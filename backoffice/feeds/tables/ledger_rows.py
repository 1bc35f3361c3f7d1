"""Reads a ledger's rows as documents: invoices, credit notes and receipts."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from ....rules import EXACT, ZERO, cents, quoted
from . import dates, headers, numbers
from .cells import Row, word
from .ledger_columns import PAID_FLAGS, payments_left_out
from .table import Table

Kind = Literal["invoice", "credit", "receipt", "foreign"]


def _words(listed: str) -> list[str]:
    return [word(name) for name in listed.split(",")]


_TYPES: dict[Kind, str] = {
    "invoice": "invoice, inv, sales invoice, customer invoice, accrec, si, dr, rv, debit note,"
    "debit memo, rechnung",
    "credit": "credit note, credit, credit memo, cr note, cn, crn, sales credit note, sales credit,"
    "accreccredit, sc, sd, dg, gutschrift",
    "receipt": "payment, receipt, payment received, sales receipt, customer receipt, sr, sa, dz,"
    "customer payment, payment on account, sales overpayment, sales prepayment, zahlung",
    # The purchase and nominal ledgers, which an audit trail holds too.
    "foreign": "bill, bill credit note, accpay, accpaycredit, pi, pc, pp, pa, pd, pr, bp, br, cp,"
    "vp, vr, jc, jd, quote, pro forma",
}
_KINDS: dict[str, Kind] = {name: kind for kind in _TYPES for name in _words(_TYPES[kind])}
_UNISSUED = _words("draft, submitted, awaiting approval, parked, entwurf")
_CANCELLED = _words("void, voided, deleted, cancelled, canceled, reversed, storniert")
_PAID = _words("paid, fully paid, paid in full, settled, cleared, closed, bezahlt, ausgeglichen")
_PART_PAID = _words("part paid, partly paid, partially paid, partial, teilbezahlt")
_OPEN = _words(
    ",open, unpaid, not paid, outstanding, overdue, past due, late, due, not due, not yet due,"
    "current, awaiting payment, authorised, authorized, approved, sent, viewed, issued, posted,"
    "active, pending, disputed, in dispute, offen, fällig, überfällig"
)
_UNTAXED = re.compile("|novat|notax|none|.*exempt.*|zero.*|0|t0|t9").fullmatch
_CREDIT_NUMBER = re.compile("(CN|CRN?|CM|GS|CREDIT)(?![A-Z])", re.IGNORECASE).match
_CREDIT_SIDE = ("h", "c", "cr", "credit", "haben")


@dataclass(slots=True)
class Document:
    """A field is None where its cell is empty or at fault."""

    row: Row
    kind: Kind
    user: str | None
    number: str | None
    issued: str | None
    due: str | None
    amount: Decimal | None
    """Negative for a credit note or receipt, if the ledger shows them so."""
    settled: str | None
    paid: Decimal | None
    """None for all of it; it has meaning only where `shows_paid`."""
    shows_paid: bool
    cancelled: bool


def documents(table: Table, terms: int | None) -> list[Document]:
    table.drop_totals(("user", "invoice", "issued"), ("issued", "due"))
    figures = ("amount", "line_amount", "quantity", "unit_amount", "discount", "tax", "paid")
    table.infer(("issued", "due", "settled"), (*figures, "outstanding"))
    read = (_document(table, row, terms) for row in table.rows)
    return _by_sign(table, _joined(table, [document for document in read if document]))


def _document(table: Table, row: Row, terms: int | None) -> Document | None:
    status, typed = word(table.cell(row, "status")), word(table.cell(row, "type"))
    kind = _KINDS.get(typed or "invoice")
    if kind == "foreign" or status in _UNISSUED:
        return None
    if kind is None:
        cause = "is no invoice, credit note or receipt; correct the row, or give --map type= to go"
        table.fault(
            row, "type", f"{quoted(str(table.cell(row, 'type')))} {cause} by the sign alone"
        )
    if not any(status in known for known in (_OPEN, _PAID, _PART_PAID, _CANCELLED)):
        cause = "is not a known status; correct the row, or give --map status= to leave them out"
        table.fault(row, "status", f"{quoted(str(table.cell(row, 'status')))} {cause}")
    zone = table.validator.rulebook.zone
    issued, due, settled = (table.moment(row, field) for field in ("issued", "due", "settled"))
    day = issued and dates.as_day(issued, zone)
    due_day = due and dates.as_day(due, zone)
    if terms is not None:
        due_day = day and (date.fromisoformat(day) + timedelta(terms)).isoformat()
    amount = _amount(table, row)
    if amount and word(table.cell(row, "side")) in _CREDIT_SIDE:
        amount = -abs(amount)
    paid, shows_paid = (None, False) if payments_left_out(table) else _paid(table, row, amount)
    return Document(
        row,
        kind or "invoice",
        table.name_in(row, "user"),
        table.name_in(row, "invoice"),
        issued and dates.as_time(issued),
        due_day,
        amount,
        settled and dates.as_time(settled),
        paid,
        shows_paid,
        status in _CANCELLED,
    )


def _amount(table: Table, row: Row) -> Decimal | None:
    if "amount" in table.columns:
        return table.number(row, "amount")
    if "line_amount" in table.columns:
        net = table.number(row, "line_amount")
    else:
        net, quantity = table.number(row, "unit_amount"), table.number(row, "quantity")
        kept = 100 - (table.number(row, "discount", percent=True) or 0)
        if net is not None:
            exact = net * (1 if quantity is None else quantity) * kept / 100
            net = cents(exact) if exact.adjusted() < 15 else exact
    tax = table.number(row, "tax")
    if tax is None and not _UNTAXED(word(table.cell(row, "tax_type"))):
        cause = "names a tax but not its amount; add a Total, or give --map tax_type= if the"
        table.fault(row, "tax_type", f"{cause} amounts include it", once=True)
    return None if net is None else EXACT.add(net, tax or ZERO)


def _paid(table: Table, row: Row, amount: Decimal | None) -> tuple[Decimal | None, bool]:
    """How much the row shows as paid (None for all), and whether it shows that at all."""
    status = word(table.cell(row, "status"))
    flag = PAID_FLAGS.get(word(table.cell(row, "paid")))
    if flag is not None:
        return None if flag else ZERO, True
    if (paid := table.number(row, "paid")) is not None and (paid or status not in _PAID):
        return paid, True
    if amount is not None and (outstanding := table.number(row, "outstanding")) is not None:
        return amount - outstanding, True
    if status in _PART_PAID:
        cause = "says part paid but not how much; name the column with --map paid=HEADER, or give"
        table.fault(row, "status", f"{cause} --map paid= if payments come from elsewhere")
    return None, status in _PAID


def _joined(table: Table, found: list[Document]) -> list[Document]:
    """One document for the several rows of an invoice."""
    adds_up = "amount" not in table.columns
    repeats = not adds_up and table.keys[table.columns["amount"]] in headers.WHOLE_INVOICE
    has_lines = table.find(headers.LINE_DETAIL) is not None
    first: dict[object, Document] = {}
    for document in found:
        row = document.row
        negative = not adds_up and (document.amount or 0) < 0
        alone = document.kind == "receipt" or not (document.user and document.number)
        key = (document.kind, negative, document.cancelled, document.user, document.number)
        head = first.setdefault(row.line if alone else key, document)
        if head is document:
            continue
        differing = [
            field
            for field in ("issued", "due", "settled", *(() if adds_up else ("amount",)))
            if getattr(head, field) != getattr(document, field)
            and (field == "settled" or table.cell(row, field) != "")
        ]
        twice = f"invoice {document.number} is on line {head.row.line} too"
        advice = "; if each row is one line of it, give --map line_amount=HEADER"
        if row.line in table.spoilt or head.row.line in table.spoilt:
            pass
        elif differing:
            field = differing[0]
            table.fault(row, field, f"{twice}, with another value{advice * (field == 'amount')}")
        elif adds_up:
            head.amount = (head.amount or ZERO) + (document.amount or ZERO)
            _add_paid(table, head, document)
        elif (
            _is_its_lines_total(table, head) and _is_its_lines_total(table, document)
            if repeats
            else has_lines or row.cells != head.row.cells
        ):
            table.fault(row, "invoice", twice + advice)
        if row.line in table.spoilt:
            table.spoilt.add(head.row.line)
    return list(first.values())


def _is_its_lines_total(table: Table, document: Document) -> bool:
    """`Total` is the whole invoice's in Xero, but in Sage only the row's own net and tax."""
    parts = (table.find(headers.LEDGER[field]) for field in ("line_amount", "tax"))
    cells = [document.row.cells[index] for index in parts if index is not None]
    read = [numbers.readings(cell or "0") for cell in cells]
    sums = [sum(one[mark].value for one in read if mark in one) for mark in ("point", "comma")]
    return bool(document.amount) and document.amount in sums


def _add_paid(table: Table, head: Document, line: Document) -> None:
    """A row for each line shows what is paid of that line, unless its header says otherwise."""
    if "paid" in table.columns and table.keys[table.columns["paid"]].startswith("invoice"):
        return
    if head.paid is not None and line.paid is not None:
        head.paid += line.paid
    elif (head.paid, head.shows_paid) != (line.paid, line.shows_paid):
        column = "paid" if "paid" in table.columns else "status"
        table.fault(
            line.row, column, f"differs from the invoice's first row, on line {head.row.line}"
        )


def _by_sign(table: Table, found: list[Document]) -> list[Document]:
    """A negative amount is a credit note only where something else says so: it may be a slip."""
    column = amount_column(table)
    typed = table.columns.keys() & {"type", "side"} or table.options.columns.get("type") == ""
    for document in found:
        if document.kind == "invoice" and (document.amount or ZERO) < 0:
            marked = str(table.cell(document.row, column)).upper().endswith("CR")
            if not (typed or marked or _CREDIT_NUMBER(document.number or "")):
                cause = "is negative; if negative rows are credit notes, give --map type="
                table.fault(document.row, column, cause)
            document.kind = "credit"
    return found


def amount_column(table: Table) -> str:
    return next(name for name in ("amount", "line_amount", "unit_amount") if name in table.columns)
