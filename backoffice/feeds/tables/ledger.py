"""Events from a sales ledger: registrations, invoices, credit notes and payments."""

from collections import Counter, defaultdict
from decimal import Decimal

from ....rules import ZERO, quoted
from .. import ids
from .cells import spelling, word
from .event_table import stable_id
from .export import Export
from .ledger_columns import assign_ledger, payments_left_out
from .ledger_rows import Document, amount_column, documents
from .numbers import as_money
from .table import Table

_TYPES = {
    "invoice": "invoice.issued",
    "credit": "credit_note.issued",
    "receipt": "payment.received",
}
_CATEGORIES = {"useofsystem": "use_of_system", "uos": "use_of_system", "other": "other"}


def ledger_export(table: Table) -> Export:
    export = Export(table.faults)
    terms = assign_ledger(table)
    if table.faults:
        return export
    found = documents(table, terms)
    if table.rows and not found:
        kinds = table.header("type" if "type" in table.columns else "status")
        table.refuse("has only drafts or purchases, and no sales invoice", kinds)
    if payments_left_out(table):
        found = [document for document in found if document.kind != "receipt"]
    _refuse_near_twins(table, found)
    _refuse_mixed_signs(table, found)
    events = [(document, _event(table, document)) for document in found]
    live = [document for document in found if not document.cancelled]
    payments = _payments(table, live)
    seen, first = Counter[str](), dict[str, Document]()
    issued = {fields["id"] for document, fields in events if not document.cancelled}
    for document, fields in events:
        row = document.row
        if row.line in table.spoilt or not (document.user and document.issued):
            continue
        if document.kind == "receipt":
            fields["id"] = stable_id(table.validator.admit(fields), seen)
        if document.cancelled:
            if fields["id"] not in issued:
                void = {"id": f"void:{fields['id']}", "type": "event.voided", "at": document.issued}
                export.cancelled.append(table.sourced(row, void | {"event": fields["id"]}))
            continue
        export.derived.append(table.sourced(row, fields))
        if document.issued < (first.setdefault(document.user, document).issued or ""):
            first[document.user] = document
        export.latest = max(export.latest, document.issued[:10])
        if payment := payments.get(row.line):
            export.settlements.append(table.sourced(row, payment))
            export.latest = max(export.latest, str(payment["at"])[:10])
        elif document.kind == "invoice" and "settled" in table.columns and not document.settled:
            export.unpaid.append(table.sourced(row, fields))
    export.registrations = [table.sourced(d.row, _registration(table, d)) for d in first.values()]
    return export


def _event(table: Table, document: Document) -> dict[str, object]:
    row, kind = document.row, document.kind
    fields: dict[str, object] = {
        "id": ids.named(kind, document.user or "", document.number or ""),
        "type": _TYPES[kind],
        "at": document.issued,
        "user": document.user,
        "invoice": document.number,
        "amount": None if document.amount is None else as_money(abs(document.amount)),
        "currency": str(table.cell(row, "currency")).upper() or None,
    }
    if kind == "invoice":
        category = str(table.cell(row, "category"))
        fields |= {"due": document.due, "category": _CATEGORIES.get(word(category), category)}
        if document.due and document.issued and document.due < document.issued[:10]:
            table.fault(row, "due", f"{document.due} is before the invoice's own date")
    elif kind == "credit" and document.number is None:
        table.fault(row, "invoice", "is missing; a credit note needs its number")
    fields = {name: value for name, value in fields.items() if value not in (None, "")}
    if document.cancelled:
        return fields
    if document.user is None:
        table.fault(row, "user", "is missing")
    table.admit(row, fields, {"at": "issued", "amount": amount_column(table)})
    return fields


def _registration(table: Table, document: Document) -> dict[str, object]:
    user, day = document.user or "", (document.issued or "")[:10]
    # With an offset, the local day may start after the invoice.
    at = document.issued if len(document.issued or "") > 19 else day
    stamp = (at or "").replace(":", "")
    fields: dict[str, object] = {"type": "user.registered", "at": at, "user": user}
    name = " ".join(str(table.cell(document.row, "name")).split())[:200]
    if name and name != user and name.isprintable():
        return {"id": ids.named("user", user, stamp, ids.digest(name)[:6]), **fields, "name": name}
    return {"id": ids.named("user", user, stamp), **fields}


def _payments(table: Table, live: list[Document]) -> dict[int, dict[str, object]]:
    """The payment that each settled invoice stands for, by line."""
    invoices = [document for document in live if document.kind == "invoice"]
    if any(document.kind == "receipt" for document in live):
        _check_receipts(table, live)
        return {}
    # A credit note that was cleared with an invoice paid part of it.
    credited = defaultdict[tuple[str | None, str | None], Decimal](Decimal)
    for document in live:
        if document.kind == "credit" and document.settled:
            credited[document.user, document.settled] += abs(document.amount or ZERO)
    payments: dict[int, dict[str, object]] = {}
    for document in sorted(invoices, key=lambda document: document.number or ""):
        paid = _paid(table, document)
        offset = min(paid, credited.get((document.user, document.settled), ZERO))
        if offset:
            credited[document.user, document.settled] -= offset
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
        payment: dict[str, object] = {
            "id": ids.named("settlement", document.user or "", document.number or "", *part),
            "type": "payment.received",
            "at": document.settled,
            "user": document.user,
            "invoice": document.number,
            "amount": as_money(paid - offset),
        }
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
        if document.kind != "invoice":
            spare[document.user] += abs(document.amount or ZERO)
    for document in live:
        if document.kind == "invoice" and (paid := _paid(table, document)):
            spare[document.user] -= paid
            if spare[document.user] < 0:
                cause = "shows as paid, but this file's receipts and credit notes do not cover it;"
                table.fault(document.row, "invoice", f"{cause} export them all, or invoices alone")


def _refuse_mixed_signs(table: Table, found: list[Document]) -> None:
    """Ledgers show receipts with one sign or the other; the odd one out is money going back."""
    for kind in ("credit", "receipt"):
        typed = [d for d in found if d.kind == kind and d.amount and table.cell(d.row, "type")]
        if any((document.amount or 0) < 0 for document in typed):
            negatives = sum((document.amount or 0) < 0 for document in typed)
            usual = negatives * 2 >= len(typed)
            for document in typed:
                if ((document.amount or 0) < 0) != usual:
                    cause = "has the other sign from the rows of its type, so it may be a reversal"
                    table.fault(document.row, amount_column(table), f"{cause}; void that event")


def _refuse_near_twins(table: Table, found: list[Document]) -> None:
    """`ACME` and `Acme` would be two users, each with half the debt."""
    spelt: dict[str, Document] = {}
    for document in found:
        if document.user:
            other = spelt.setdefault(spelling(document.user), document)
            if other.user != document.user:
                cause = f"is spelt {quoted(other.user)} on line {other.row.line}; use one spelling"
                table.fault(document.row, "user", f"{quoted(document.user)} {cause}")
