"""The payments that a ledger shows on its invoices' own rows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ....rules import ZERO
from .. import ids
from .event_table import stable_id
from .ledger_rows import Document
from .numbers import as_money
from .table import Table


def is_open(document: Document) -> bool:
    paid = document.paid if document.shows_paid else None if document.settled else ZERO
    return document.kind == "invoice" and paid is not None and paid != document.amount


def instalment_payments(
    table: Table, invoice: Document, seen: Counter[str]
) -> Iterator[dict[str, object]]:
    """Each has its own day, so each is a receipt for the invoice."""
    for part in invoice.instalments:
        if not (paid := _paid(table, part)):
            continue
        if part.settled is None:
            _refuse_undated(table, part)
            continue
        fields = {"id": "-"} | _payment(part, paid) | {"note": f"Instalment due {part.due}"}
        if event := table.admit(part.row, fields, {"at": "settled", "amount": "paid"}):
            yield fields | {"id": stable_id(event, seen)}


def _payment(invoice: Document, amount: Decimal) -> dict[str, object]:
    return {
        "type": "payment.received",
        "at": invoice.settled,
        "user": invoice.user,
        "invoice": invoice.number,
        "amount": as_money(amount),
    }


def _offsets(live: list[Document], paid: dict[int, Decimal]) -> dict[int, Decimal]:
    """How much of what each invoice shows as paid was no money, but a credit note applied to it."""
    invoices = defaultdict[str | None, list[Document]](list)
    credits = [d for d in live if d.kind == "credit" and d.settled and d.amount]
    for document in sorted(live, key=lambda d: d.number or "") if credits else ():
        if document.row.line in paid:
            invoices[document.user].append(document)
    offsets = defaultdict[int, Decimal](Decimal)
    left = {credit.row.line: abs(credit.amount or ZERO) for credit in credits}

    def apply(credit: Document, to: list[Document]) -> None:
        for line in (invoice.row.line for invoice in to):
            taken = min(left[credit.row.line], paid[line] - offsets[line])
            offsets[line] += taken
            left[credit.row.line] -= taken

    for credit in credits:
        apply(credit, [d for d in invoices[credit.user] if d.settled == credit.settled])
    for credit in (credit for credit in credits if left[credit.row.line]):
        # It went to an invoice that was open then. While one still is, it may be that one.
        day = credit.settled or ""
        then = [d for d in invoices[credit.user] if (d.issued or "") <= day <= (d.settled or day)]
        if not any(map(is_open, then)):
            apply(credit, sorted(then, key=lambda d: d.settled or "", reverse=True))
    return offsets


def settlements(table: Table, live: list[Document]) -> dict[int, dict[str, object]]:
    """The payment that each settled invoice stands for, by line."""
    if any(document.kind == "receipt" for document in live):
        _check_receipts(table, live)
        return {}
    invoices = [d for d in live if d.kind == "invoice" and not d.instalments]
    shown = {document.row.line: _paid(table, document) for document in invoices}
    offsets = _offsets(live, shown)
    payments: dict[int, dict[str, object]] = {}
    for document in invoices:
        paid, offset = shown[document.row.line], offsets.get(document.row.line, ZERO)
        if paid == offset:
            continue
        if document.settled is None:
            _refuse_undated(table, document)
            continue
        if document.issued and int(document.settled[:4]) < int(document.issued[:4]) - 1:
            # Such as 1900-01-01, which stands for "not paid" in many systems.
            cause = f"{document.settled[:10]} is long before the invoice; leave it empty if unpaid"
            table.fault(document.row, "settled", cause)
        # A part payment's id has the sum so far, so that the next one is a new fact.
        part = () if paid == document.amount else (as_money(paid),)
        id = ids.named("settlement", document.user or "", document.number or "", *part)
        payment = {"id": id} | _payment(document, paid - offset)
        if document.row.line not in table.spoilt:
            table.admit(document.row, payment, {"at": "settled", "amount": "paid"})
        payments[document.row.line] = payment
    return payments


def _paid(table: Table, invoice: Document) -> Decimal:
    # Where another date stands in for the settled date, it says when but never whether.
    stand_in = table.columns.get("settled", -1) in (
        table.columns.get("due"),
        table.columns["issued"],
    )
    if not invoice.shows_paid:
        return (invoice.amount or ZERO) if invoice.settled and not stand_in else ZERO
    paid = (invoice.amount or ZERO) if invoice.paid is None else invoice.paid
    if paid < 0:
        column = "paid" if "paid" in table.columns else "outstanding"
        table.fault(invoice.row, column, "makes the amount paid negative")
    elif not paid and invoice.settled and invoice.amount and not stand_in:
        table.fault(invoice.row, "settled", "is given, but the row shows nothing as paid")
    return max(paid, ZERO)


def _refuse_undated(table: Table, invoice: Document) -> None:
    if "settled" in table.columns:
        table.fault(invoice.row, "settled", "is missing, but the row shows a payment")
        return
    column = next(name for name in ("paid", "outstanding", "status") if name in table.columns)
    cause = (
        "shows payments but not their dates, and taken as unpaid the invoices would default."
        " Name the date with --map settled=HEADER (the due date's header takes them as paid on"
        " time), or give --map paid= if payments come from bank statements"
    )
    table.fault(invoice.row, column, cause, once=True)


def _check_receipts(table: Table, live: list[Document]) -> None:
    """Where receipts have rows they are the payments, so they must cover what shows as paid."""
    spare = defaultdict[str | None, Decimal](Decimal)
    for document in live:
        if document.kind in ("receipt", "credit"):
            spare[document.user] += abs(document.amount or ZERO)
    for document in (part for whole in live for part in whole.instalments or [whole]):
        if document.kind == "invoice" and (paid := _paid(table, document)):
            spare[document.user] -= paid
            if spare[document.user] < 0:
                cause = "shows as paid, but this file's receipts and credit notes do not cover it;"
                table.fault(document.row, "invoice", f"{cause} export them all, or invoices alone")
