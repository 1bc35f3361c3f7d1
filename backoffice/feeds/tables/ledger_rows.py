"""Reads a ledger's rows as documents: invoices, credit notes, receipts and refunds."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from ....rules import EXACT, ZERO, cents, quoted
from ..reading import some
from . import dates, headers, numbers
from .cells import Row, word
from .customer_column import ids_by_name
from .keywords import PAID_FLAGS
from .ledger_columns import payments_left_out
from .row_kinds import Kind, RowKinds
from .table import Table

_UNTAXED = re.compile("|novat|notax|none|.*exempt.*|zero.*|0|t0|t9").fullmatch
_FIGURES = (
    *("amount", "line_amount", "quantity", "unit_amount", "discount", "tax"),
    *("debit", "credit", "paid", "outstanding", "balance"),
)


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
    statuses: frozenset[str]
    category: str | None
    typed: bool
    """Whether a column says what kind it is."""
    instalments: "tuple[Document, ...]" = ()
    """The invoice's rows, where each has its own due date."""

    @property
    def cancelled(self) -> bool:
        return "cancelled" in self.statuses


def documents(table: Table, terms: int | None, usual: Kind) -> list[Document]:
    table.drop_totals(("user", "invoice", "issued"), ("issued", "due"))
    ages = {f"age {column}": column for column in table.also.get("amount", ())}
    table.columns |= ages
    table.infer(("issued", "due", "settled"), (*_FIGURES, *ages))
    kinds, users = RowKinds(table, usual), ids_by_name(table)
    if users:
        pairs = [f"{quoted(name)} is {quoted(user)}" for name, user in users.items()]
        table.notes.append(f"By the names in the book, {some(pairs)}.")
    read = (_document(table, row, kinds, terms) for row in table.rows)
    found = [document for document in read if document]
    for document in found:
        document.user = users.get(document.user or "", document.user)
    found = _joined(table, found)
    for one in found:
        kind = one.kind if one.typed else None
        one.kind = kinds.by_sign(one.row, kind, one.number, one.amount or ZERO)
    return found


@cache
def _shared(statuses: frozenset[str]) -> frozenset[str]:
    return statuses


def _document(table: Table, row: Row, kinds: RowKinds, terms: int | None) -> Document | None:
    statuses = kinds.statuses(row)
    if kinds.left_out(row, statuses):
        return None
    zone = table.validator.rulebook.zone
    issued, due, settled = (table.moment(row, field) for field in ("issued", "due", "settled"))
    day = issued and dates.as_day(issued, zone)
    due_day = due and dates.as_day(due, zone)
    if terms is not None:
        due_day = day and (date.fromisoformat(day) + timedelta(terms)).isoformat()
    amount = _amount(table, row)
    if amount and kinds.side(row) < 0:
        amount = -abs(amount)
    kind = kinds.typed(row, amount)
    paid = (None, False) if payments_left_out(table) else _paid(table, row, amount, statuses)
    is_invoice = kind in (None, "invoice") and (amount or ZERO) >= 0
    return Document(
        row,
        kind or kinds.usual,
        table.name_in(row, "user"),
        table.name_in(row, "invoice"),
        issued and dates.as_time(issued),
        due_day,
        amount,
        settled and dates.as_time(settled),
        *paid,
        _shared(frozenset(statuses)),
        kinds.categories.of(row) if is_invoice else None,
        kind is not None,
    )


def _amount(table: Table, row: Row) -> Decimal | None:
    if "debit" in table.columns:
        debit, credit = table.number(row, "debit"), table.number(row, "credit")
        return None if debit is credit is None else (debit or ZERO) - abs(credit or ZERO)
    if "amount" in table.columns:
        amount = table.number(row, "amount")
        if "tax" in table.columns and amount is not None:
            return amount + (table.number(row, "tax") or ZERO)
        for column in table.also.get("amount", ()):
            if (more := table.number(row, f"age {column}")) is not None:
                amount = (amount or ZERO) + more
        return amount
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


def _paid(
    table: Table, row: Row, amount: Decimal | None, statuses: set[str]
) -> tuple[Decimal | None, bool]:
    """How much the row shows as paid (None for all), and whether it shows that at all."""
    flag = PAID_FLAGS.get(word(table.cell(row, "paid")))
    if flag is not None:
        return None if flag else ZERO, True
    if (paid := table.number(row, "paid")) is not None and (paid or "paid" not in statuses):
        return paid, True
    if amount is not None and (outstanding := table.number(row, "outstanding")) is not None:
        return amount - outstanding, True
    if "part" in statuses:
        cause = "says part paid but not how much; name the column with --map paid=HEADER, or give"
        table.fault(row, "status", f"{cause} --map paid= if payments come from elsewhere")
    return None, "paid" in statuses


def _joined(table: Table, found: list[Document]) -> list[Document]:
    """One document for the several rows of an invoice."""
    adds_up = not table.columns.keys() & {"amount", "debit"}
    repeats = (
        "amount" in table.columns and table.keys[table.columns["amount"]] in headers.WHOLE_INVOICE
    )
    has_lines = table.find(headers.LINE_DETAIL) is not None
    first: dict[object, Document] = {}
    for document in found:
        row = document.row
        negative = not adds_up and (document.amount or 0) < 0
        alone = document.kind in ("receipt", "refund") or not (document.user and document.number)
        alone |= negative and not document.typed and _credits_may_be_receipts(table)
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
        elif "due" in differing and _is_instalment(table, head, document, repeats=repeats):
            head.instalments = (*(head.instalments or [replace(head)]), document)
            head.amount = (head.amount or ZERO) + (document.amount or ZERO)
            head.due = min(head.due or "", document.due or "")
        elif differing or head.instalments:
            differing = differing or ["due"]
            field = differing[0]
            advice *= field in ("amount", "due") and not adds_up
            table.fault(row, field, f"{twice}, with another value{advice}")
        elif adds_up:
            if head.category != document.category:
                table.fault(row, "category", f"{twice}, in another category")
            head.amount = (head.amount or ZERO) + (document.amount or ZERO)
            _add_paid(table, head, document)
        elif (
            _is_its_lines_total(table, head) and _is_its_lines_total(table, document)
            if repeats
            else has_lines or row.cells != head.row.cells
        ):
            table.fault(row, "invoice", twice + advice)
        elif not repeats:
            table.leave_out(row, "it repeats an earlier row")
        if row.line in table.spoilt:
            table.spoilt.add(head.row.line)
    return list(first.values())


def _credits_may_be_receipts(table: Table) -> bool:
    """An invoice may be paid by several, each under its number."""
    return "debit" in table.columns or table.options.columns.get("credits") == "receipts"


def _is_instalment(table: Table, head: Document, row: Document, *, repeats: bool) -> bool:
    """A part of the invoice with a due date of its own. A total on each row is no part."""
    parts = head.instalments or (head,)
    if row.kind != "invoice" or (row.amount or ZERO) <= 0 or (head.amount or ZERO) <= 0:
        return False
    if (repeats and row.amount == parts[0].amount) or row.issued not in (None, head.issued):
        return False
    return bool(row.due and head.due) and all(part.due != row.due for part in parts)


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
