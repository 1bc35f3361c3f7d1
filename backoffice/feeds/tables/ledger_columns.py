"""Decides which of a ledger's columns holds what, and refuses to overlook its payments."""

import re
from difflib import get_close_matches

from ....rules import quoted
from . import dates, headers
from .cells import word
from .table import Table

LINE_FIELDS = ("line_amount", "quantity", "unit_amount", "discount", "tax", "tax_type")
PAID_FLAGS: dict[str, bool] = {
    **dict.fromkeys(("yes", "y", "true", "ja", "paid", "x"), True),
    **dict.fromkeys(("no", "n", "false", "nein", "unpaid"), False),
}

_NEEDED = {
    "user": "the customer",
    "invoice": "the invoice number",
    "issued": "the issue date",
    "due": "the due date",
    "amount": "the amount",
}
_ABOUT_PAYMENT = re.compile(
    "paid|payed|settl|clear|recei|payment|py?mt|remit|clos|banked|collect|zahl|ausgl"
).search
_PAID_WORDS = {"paid", "fullypaid", "partpaid", "settled", "cleared", "closed", "bezahlt"}
_SCALED = re.compile(
    r"[(\[]\s*(in )?(£|€|GBP|EUR)?\s*(['\u2019]?000s?|k|m|thousands?|millions?)\s*[)\]]", re.I
).search

_NOT_YET = re.compile("expected|planned|promised|scheduled").search
_NUMBER = re.compile(r"[0-9]*[.,]?[0-9]*").fullmatch
_NO_DATE = re.compile(r"[-0./ ]*|n/?a|null|none|nat|open|unpaid", re.IGNORECASE).fullmatch


def assign_ledger(table: Table) -> int | None:
    """Returns the days to pay, where `--map due=+30` gives them in place of a column."""
    chosen = {
        headers.ALIASES.get(name, name): header for name, header in table.options.columns.items()
    }
    terms = re.fullmatch(r"\+([0-9]{1,3})", chosen.get("due", ""))
    if terms:
        chosen["due"] = ""
    if "line_amount" in chosen:
        chosen.setdefault("amount", "")
        if headers.key(chosen["line_amount"]) in headers.LEDGER["amount"]:
            # Such a column has the tax in it already.
            chosen = {"tax": "", "tax_type": ""} | chosen
    if "" in (chosen.get("settled"), chosen.get("paid")):
        # Payments come from elsewhere.
        chosen.update(settled="", paid="", outstanding="")
    free = table.assign(headers.LEDGER, chosen)
    columns = table.columns
    if "amount" in columns:
        for field in LINE_FIELDS:
            columns.pop(field, None)
        if table.keys[columns["amount"]] in headers.LOCAL_AMOUNT and "currency" not in chosen:
            columns.pop("currency", None)
            if (local := table.find(headers.LOCAL_CURRENCY)) is not None:
                columns["currency"] = local
    elif "outstanding" in columns and not columns.keys() & {"line_amount", "unit_amount", "paid"}:
        columns["amount"] = columns.pop("outstanding")
    if "settled" not in chosen:
        _tell_dates_from_flags(table)
    if not columns.keys() & {"settled", "paid", "outstanding"} and "outstanding" not in chosen:
        # It may be a running balance, so it is read only where nothing else shows payment.
        columns.update(("outstanding", index) for index in free if table.keys[index] == "balance")
    if "user" not in chosen:
        _refuse_order_numbers(table)
    if "category" not in chosen and not {"useofsystem", "other"} & _words(table, "category"):
        columns.pop("category", None)
    _require(table, has_terms=bool(terms))
    if "settled" in columns:
        for row in table.rows:
            if _NO_DATE(str(row.cells[columns["settled"]])):
                row.cells[columns["settled"]] = ""
    elif "settled" not in chosen:
        _refuse_unread_payments(table, free)
        if not columns.keys() & {"paid", "outstanding"}:
            _refuse_unread_flags(table, free)
    for field in ("amount", "line_amount"):
        if field in columns and _SCALED(table.headers[columns[field]]):
            table.refuse("is in thousands or millions; export whole amounts", table.header(field))
    return int(terms[1]) if terms else None


def payments_left_out(table: Table) -> bool:
    chosen = table.options.columns
    return any(chosen.get(name) == "" for name in ("settled", "settled_date", "paid"))


def _words(table: Table, field: str) -> set[str]:
    return set(map(word, set(table.column(field))))


def _tell_dates_from_flags(table: Table) -> None:
    """`Paid` and `Settled` each hold a date in some exports, and yes or no in others."""
    columns = table.columns
    if "settled" in columns and "paid" not in columns:
        if _words(table, "settled") - {""} and _words(table, "settled") <= {*PAID_FLAGS, ""}:
            columns["paid"] = columns.pop("settled")
    elif "paid" in columns and "settled" not in columns:
        cells = set(table.column("paid"))
        if any(not _NUMBER(str(c)) and dates.readings(c) for c in cells):
            columns["settled"] = columns.pop("paid")


def _refuse_order_numbers(table: Table) -> None:
    """`Customer Reference` is the account in Sage, and the customer's order number elsewhere."""
    if "user" in table.columns and table.keys[table.columns["user"]].startswith("customerref"):
        names = table.column("name")
        if names and len(set(zip(names, table.column("user"), strict=True))) > len(set(names)):
            cause = "differs between the rows of one customer; name the customer's column with"
            table.refuse(f"{cause} --map user=HEADER", table.header("user"))


def _require(table: Table, *, has_terms: bool) -> None:
    has = set(table.columns) | ({"due"} if has_terms else set[str]())
    if has & {"line_amount", "unit_amount"}:
        has.add("amount")
    missing = [field for field in _NEEDED if field not in has]
    if len(missing) > 3:
        table.refuse(
            "has no header that is known: a ledger needs user, invoice, issued, due and amount,"
            " and a table of events needs type and at; name them with --map FIELD=HEADER"
        )
        return
    for field in missing:
        near = next(
            (h for h in _unused(table) if get_close_matches(headers.key(h), headers.LEDGER[field])),
            None,
        )
        hint = f"; is it {quoted(near)}?" if near else "."
        terms = ", or give the days to pay, as in --map due=+30" if field == "due" else ""
        cause = f"has no column for {_NEEDED[field]}{hint} Name it with --map {field}=HEADER"
        table.refuse(cause + terms)


def _unused(table: Table) -> list[str]:
    used = set(table.columns.values())
    return [header for index, header in enumerate(table.headers) if index not in used]


def _refuse_unread_payments(table: Table, free: set[int]) -> None:
    """Were its settled dates overlooked, every invoice of a ledger would go into default."""
    for index in sorted(free):
        key = table.keys[index]
        alike = get_close_matches(key, headers.LEDGER["settled"], cutoff=0.8)
        cells = {row.cells[index] for row in table.rows}
        # Dates with blanks among them are what payments look like, whatever their header.
        sparse = "" in cells and table.keys[index] not in headers.LEDGER["issued"]
        if (_ABOUT_PAYMENT(key) or alike or sparse) and not _NOT_YET(key):
            named = _ABOUT_PAYMENT(key) or alike
            filled = [cell for cell in cells if cell != "" and (named or not _NUMBER(str(cell)))]
            if sum(bool(dates.readings(cell)) for cell in filled) * 2 > len(filled):
                header = quoted(table.headers[index])
                cause = f"may hold the dates paid; give --map settled={header}, or if it does not,"
                table.refuse(f"{cause} --map ignore={header}", header[1:-1])


def _refuse_unread_flags(table: Table, free: set[int]) -> None:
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
