"""Events from a sales ledger or a list of receipts."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ....rules import ZERO, quoted
from .. import ids
from ..reading import some
from . import headers
from .cells import spelling, word
from .event_table import stable_id
from .export import Export
from .groups import age_columns
from .keywords import STATUSES
from .ledger_columns import assign_ledger, assign_receipts, payments_left_out
from .ledger_payments import instalment_payments, is_open, settlements
from .ledger_rows import Document, documents
from .numbers import as_money
from .row_kinds import amount_column
from .table import Table

_TYPES = {
    "invoice": "invoice.issued",
    "credit": "credit_note.issued",
    "receipt": "payment.received",
    "refund": "payment.refunded",
}
_MONEY = ("receipt", "refund")


def ledger_export(table: Table) -> Export:
    terms = assign_ledger(table)
    if table.faults:
        return Export(table.faults)
    found = documents(table, terms, "invoice")
    if table.rows and not found:
        kinds = table.header("type" if "type" in table.columns else "status")
        table.refuse("has only drafts or purchases, and no sales invoice", kinds)
    balances = _balances(table, found)
    if payments_left_out(table):
        for document in found:
            if document.kind in _MONEY:
                table.leave_out(document.row, "payments come from elsewhere")
        found = [document for document in found if document.kind not in _MONEY]
    export = _export(table, found)
    export.balances = {} if table.faults else balances
    shows_payment = "settled" in table.columns or any(d.kind == "receipt" for d in found)
    amount = table.keys[table.columns["amount"]] if "amount" in table.columns else ""
    aged = bool(age_columns(table)) and not table.columns.keys() & {"paid", "outstanding"}
    export.open_amounts = aged or amount in headers.LEDGER["outstanding"]
    export.open_items = not shows_payment and any(d.kind == "invoice" for d in found)
    return export


def receipts_export(table: Table) -> Export:
    assign_receipts(table)
    if table.faults:
        return Export(table.faults)
    export = _export(table, documents(table, None, "receipt"))
    # Paying makes nobody a user.
    payers, export.registrations = export.registrations, []
    known = table.evidence.users
    if known and (unknown := [u for row in payers if (u := row.fields["user"]) not in known]):
        names = some([quoted(user) for user in unknown])
        table.notes.append(f"Not in the book, so their receipts wait as exceptions: {names}.")
    return export


def _export(table: Table, found: list[Document]) -> Export:
    export = Export(table.faults)
    _refuse_near_twins(table, found)
    _refuse_mixed_signs(table, found)
    events = [(document, _event(table, document)) for document in found]
    live = [document for document in found if not document.cancelled]
    payments, disputes = settlements(table, live), _disputes(table, live)
    has_receipts = any(document.kind == "receipt" for document in live)
    seen, first = Counter[str](), dict[str, Document]()
    issued = {fields["id"] for document, fields in events if not document.cancelled}
    taken = _invoice_numbers(table, live)
    # A cancelled receipt is numbered after those that are like it, so that it voids none of them.
    for document, fields in sorted(events, key=lambda pair: pair[0].cancelled):
        row = document.row
        if row.line in table.spoilt or not (document.user and document.issued):
            continue
        if document.kind in _MONEY and (document.amount is not None or not document.cancelled):
            if (event := table.admit(row, fields)) is None:
                continue
            fields["id"] = stable_id(event, seen)
        if document.cancelled:
            table.leave_out(row, "cancelled")
            if fields["id"] not in issued:
                void = {"id": f"void:{fields['id']}", "type": "event.voided", "at": document.issued}
                export.cancelled.append(table.sourced(row, void | {"event": fields["id"]}))
            continue
        if _has_own_number(table, document, taken):
            export.former[str(fields["id"])] = dict(fields)
            number = fields.pop("invoice")
            fields |= {"reference": number} if document.kind == "receipt" else {}
        more = [*_instalments(document), *disputes.get(row.line, ())]
        if not has_receipts:
            more += instalment_payments(table, document, seen)
        export.derived += [table.sourced(row, one) for one in (fields, *more)]
        if document.issued < (first.setdefault(document.user, document).issued or ""):
            first[document.user] = document
        export.latest = max(export.latest, document.issued[:10])
        if payment := payments.get(row.line):
            export.settlements.append(table.sourced(row, payment))
            export.latest = max(export.latest, str(payment["at"])[:10])
        elif document.kind == "invoice" and "settled" in table.columns:
            parts = document.instalments or [document]
            if not any(part.settled for part in parts):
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
        "note" if kind == "refund" else "invoice": document.number,
        "amount": None if document.amount is None else as_money(abs(document.amount)),
        "currency": str(table.cell(row, "currency")).upper() or None,
    }
    if kind == "invoice":
        fields |= {"due": document.due, "category": document.category}
        if document.due and document.issued and document.due < document.issued[:10]:
            table.fault(row, "due", f"{document.due} is before the invoice's own date")
    elif kind == "credit" and document.number is None:
        table.fault(row, "invoice", "is missing; a credit note needs its number")
    elif kind == "receipt":
        fields["reference"] = " ".join(str(table.cell(row, "reference")).split())
    fields = {name: value for name, value in fields.items() if value not in (None, "")}
    if document.cancelled:
        return fields
    if document.user is None:
        table.fault(row, "user", "is missing")
    table.admit(row, fields, {"at": "issued", "amount": amount_column(table)})
    return fields


def _invoice_numbers(table: Table, live: list[Document]) -> set[str]:
    """The ids of the invoices, here or in the book, that a credit note shares its number with."""

    def invoice_ids(kind: str) -> set[str]:
        return {ids.named("invoice", d.user or "", d.number or "") for d in live if d.kind == kind}

    wanted, book = invoice_ids("credit"), table.evidence.book
    if not wanted:
        return wanted
    return (wanted & invoice_ids("invoice")) | set(book.find(sorted(wanted)) if book else ())


def _has_own_number(table: Table, document: Document, taken: set[str]) -> bool:
    """Each kind of document has its own series, so receipt 1002 does not pay invoice 1002."""
    if not document.number or table.keys[table.columns["invoice"]] not in headers.OWN_NUMBER:
        return False
    if document.kind == "credit":
        return ids.named("invoice", document.user or "", document.number) in taken
    return document.kind == "receipt"


def _instalments(invoice: Document) -> Iterator[dict[str, object]]:
    """The invoice is due with its first instalment, and the others are put off at once."""
    for part in invoice.instalments:
        if part.due != invoice.due:
            yield {
                "id": ids.named(
                    "instalment", invoice.user or "", invoice.number or "", part.due or ""
                ),
                "type": "invoice.rescheduled",
                "at": invoice.issued,
                "user": invoice.user,
                "invoice": invoice.number,
                "due": part.due,
                "amount": as_money(part.amount or ZERO),
            }


def _disputes(table: Table, live: list[Document]) -> dict[int, list[dict[str, object]]]:
    """A ledger's `In dispute` may be a query, which excuses nothing, so a person must say."""
    marked = [d for d in live if d.statuses & {"disputed", "designated"} and is_open(d)]
    book = table.evidence.book if marked else None
    recorded = book.journal(types=["invoice.disputed"], live_only=True) if book else ()
    known = {(event["user"], event["invoice"]) for event in recorded}
    found: dict[int, list[dict[str, object]]] = {}
    for invoice in (one for one in marked if (one.user, one.number) not in known):
        if "designated" in invoice.statuses:
            id = ids.named("dispute", invoice.user or "", invoice.number or "")
            fields = {"at": invoice.issued, "user": invoice.user, "invoice": invoice.number}
            found[invoice.row.line] = [{"id": id, "type": "invoice.disputed", **fields}]
            continue
        columns = (table.columns["status"], *table.also.get("status", ()))
        said = (word(invoice.row.cells[column]) for column in columns)
        option = f"--map status.{next(one for one in said if STATUSES.get(one) == 'disputed')}"
        cause = (
            "shows a dispute that the book does not have. Record invoice.disputed, or give"
            f" {option}=designated to take such rows as Designated Disputes, or {option}=open"
            " if they are still to be paid"
        )
        table.fault(invoice.row, "status", cause)
    return found


def _balances(table: Table, found: list[Document]) -> dict[str, Decimal]:
    """What each customer owes, where the ledger has a figure of its own for that."""
    owed = defaultdict[str, Decimal](Decimal)
    live = [(d.user, d) for d in found if d.user and d.amount is not None and not d.cancelled]
    if "balance" in table.columns:
        last: dict[str, list[Document]] = {}
        for user, document in live:
            last.setdefault(user, []).append(document)
        for user, rows in last.items():
            sums = [table.number(row.row, "balance") for row in (rows[0], rows[-1])]
            newest_first = (rows[0].issued or "") > (rows[-1].issued or "")
            # A balance that runs on from one customer to the next is nobody's.
            if len(last) == 1 or sums[newest_first] == rows[-newest_first].amount:
                owed[user] = sums[not newest_first] or ZERO
    elif "outstanding" in table.columns or age_columns(table):
        field = "outstanding" if "outstanding" in table.columns else None
        for user, document in live:
            for part in document.instalments or [document]:
                left = abs((table.number(part.row, field) if field else part.amount) or ZERO)
                owed[user] += left if document.kind in ("invoice", "refund") else -left
    return dict(owed)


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


def _refuse_mixed_signs(table: Table, found: list[Document]) -> None:
    """Ledgers show receipts with one sign or the other; the odd one out is money going back."""
    for kind in ("credit", "receipt"):
        typed = [d for d in found if d.kind == kind and d.amount and (d.typed or kind == "receipt")]
        if any((document.amount or 0) < 0 for document in typed):
            negatives = sum((document.amount or 0) < 0 for document in typed)
            # A ledger's receipts are usually negative, and those of a list of receipts positive.
            usual = negatives * 2 >= len(typed) + ("date" in table.columns)
            for document in typed:
                if ((document.amount or 0) < 0) != usual:
                    cause = (
                        "has the other sign from the rows of its kind. If it is a refund, give it"
                        " that type; if it undoes another row, void that event and take it out"
                    )
                    table.fault(document.row, amount_column(table), cause)


def _refuse_near_twins(table: Table, found: list[Document]) -> None:
    """`ACME` and `Acme` would be two users, each with half the debt."""
    spelt: dict[str, Document] = {}
    for document in found:
        if document.user:
            other = spelt.setdefault(spelling(document.user), document)
            if other.user != document.user:
                cause = f"is spelt {quoted(other.user)} on line {other.row.line}; use one spelling"
                table.fault(document.row, "user", f"{quoted(document.user)} {cause}")
