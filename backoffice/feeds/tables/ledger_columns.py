"""Decides which of a ledger's columns holds what."""

import re
from difflib import get_close_matches

from ....rules import ZERO, quoted
from . import dates, headers
from .amount_columns import adds_tax, line_has_tax, refuse_unread_tax
from .cells import word
from .columns import (
    assign,
    require,
)
from .customer_column import name_column
from .evidence import BARE_NUMBER
from .groups import age_columns, ungroup
from .keywords import CATEGORIES, PAID_FLAGS, TYPES
from .ledger_fields import LEDGER_FIELDS, RECEIPT_FIELDS, is_status
from .table import Table
from .unread_columns import (
    refuse_later_due_dates,
    refuse_unread_cancellations,
    refuse_unread_flags,
    refuse_unread_payments,
)

LINE_FIELDS = ("line_amount", "quantity", "unit_amount", "discount", "tax", "tax_type")

_NEEDED = {
    "user": "the customer",
    "invoice": "the invoice number",
    "issued": "the issue date",
    "due": "the due date",
    "amount": "the amount",
}
_SCALED = re.compile(
    r"[(\[]\s*(in )?(£|€|GBP|EUR)?\s*(['\u2019]?000s?|k|m|thousands?|millions?)\s*[)\]]", re.I
).search

_NO_DATE = re.compile(r"[-0./ ]*|n/?a|null|none|nat|open|unpaid", re.IGNORECASE).fullmatch


def assign_receipts(table: Table) -> None:
    said = table.options.columns
    chosen = {{"customer": "user", "at": "date"}.get(name, name): said[name] for name in said}
    ungroup(table)
    assign(table, RECEIPT_FIELDS, chosen)
    require(table, {"user": "the customer", "date": "the date paid", "amount": "the amount"})
    if "date" in table.columns:
        table.columns["issued"] = table.columns["date"]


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
    ungroup(table)
    free, columns = assign(table, LEDGER_FIELDS, chosen), table.columns
    _settle_amount(table, chosen, free)
    if "settled" not in chosen:
        _tell_dates_from_flags(table)
    if "outstanding" not in chosen:
        _read_balance(table, free)
    if "user" not in chosen:
        _refuse_order_numbers(table)
    if "user" in columns and "name" not in {*columns, *chosen}:
        columns.update(("name", c) for c in [name_column(table, free)] if c is not None)
    if "status" in columns:
        named = (c for c in sorted(free) if table.keys[c] in headers.LEDGER["status"])
        table.also["status"] = [column for column in named if is_status(table, column)]
        free -= set(table.also["status"])
    if "category" in columns and not any(name.startswith("category") for name in chosen):
        _drop_customers_category(table)
    _require(table, has_terms=bool(terms))
    free -= {*columns.values(), table.find(["settlementdate"])}
    if "settled" in columns:
        for row in table.rows:
            if _NO_DATE(str(row.cells[columns["settled"]])):
                row.cells[columns["settled"]] = ""
    elif "settled" not in chosen:
        refuse_unread_payments(table, free)
        if not columns.keys() & {"paid", "outstanding"}:
            refuse_unread_flags(table, free)
    refuse_unread_cancellations(table, free)
    if not (table.faults or chosen.keys() & {"amount", "line_amount", "tax"}):
        refuse_unread_tax(table, free)
    if not (table.faults or "due" in chosen):
        refuse_later_due_dates(table, free)
    for field in ("amount", "line_amount"):
        if field in columns and _SCALED(table.headers[columns[field]]):
            table.refuse("is in thousands or millions; export whole amounts", table.header(field))
    return int(terms[1]) if terms else None


def _settle_amount(table: Table, chosen: dict[str, str], free: set[int]) -> None:
    """Leaves only the columns that make up a row's amount."""
    columns = table.columns
    sided = {"debit", "credit"} <= columns.keys()
    if sided and "amount" in columns and "amount" not in chosen:
        # An amount with no sign is no match for two columns that say which way it goes.
        figures = table.evidence.numbers(columns["amount"])
        if "type" not in columns and not any((figure or 0) < 0 for figure in figures):
            del columns["amount"]
    if "amount" in columns:
        on_top = "tax" in columns and adds_tax(table, chosen)
        _unread(table, "debit", "credit", *(f for f in LINE_FIELDS if f != "tax" or not on_top))
        if table.keys[columns["amount"]] in headers.LOCAL_AMOUNT and "currency" not in chosen:
            columns.pop("currency", None)
            if (local := table.find(headers.LOCAL_CURRENCY)) is not None:
                columns["currency"] = local
    elif sided:
        _unread(table, *LINE_FIELDS)
    elif columns.keys() & {"line_amount", "unit_amount"}:
        _unread(table, "debit", "credit")
        found = {"line_amount", "tax"} <= columns.keys() - chosen.keys()
        if found and line_has_tax(table):
            table.notes.append(f"{table.title(columns['line_amount'])} has the tax in it.")
            _unread(table, "tax", "tax_type")
        net = table.keys[columns["line_amount"]] if "line_amount" in columns else ""
        if net == headers.BEFORE_TAX and "tax" not in {*columns, *chosen}:
            cause = "is before tax, and no column has the tax; name it with --map tax=HEADER,"
            table.refuse(f"{cause} or give --map tax= if none is due", table.header("line_amount"))
    elif "outstanding" in columns and "paid" not in columns:
        columns["amount"] = columns.pop("outstanding")
    elif (ages := age_columns(table)) and "amount" not in chosen:
        balance = next((c for c in sorted(free) if table.keys[c] in headers.BALANCE), None)
        columns["amount"], *table.also["amount"] = ages if balance is None else [balance]


def _unread(table: Table, *fields: str) -> None:
    for field in fields:
        table.columns.pop(field, None)


def _read_balance(table: Table, free: set[int]) -> None:
    """A balance is the customer's so far, or what is left of the one invoice."""
    columns, evidence = table.columns, table.evidence
    found = (c for c in sorted(free - {*columns.values()}) if table.keys[c] in headers.BALANCE)
    if (balance := next(found, None)) is None:
        return
    if "debit" in columns and "credit" in columns:
        columns["balance"] = balance
        return
    changes = evidence.numbers(columns["amount"]) if "amount" in columns else []
    if changes and evidence.runs(balance, [change or ZERO for change in changes]):
        above = (
            abs(b or 0) > abs(a or 0)
            for a, b in zip(changes, evidence.numbers(balance), strict=True)
        )
        if any(above):
            columns["balance"] = balance
            return
    if not columns.keys() & {"settled", "paid", "outstanding"} and table.keys[balance] == "balance":
        columns["outstanding"] = balance


def _drop_customers_category(table: Table) -> None:
    """One that sorts the customers, such as by size, says nothing of what is billed."""
    kinds, users = table.column("category"), table.column("user")
    if users and not {word(kind) for kind in set(kinds)} & CATEGORIES.keys():
        pairs = {(user, kind) for user, kind in zip(users, kinds, strict=True) if kind != ""}
        if len(pairs) == len({user for user, _ in pairs}):
            title = table.title(table.columns.pop("category"))
            if pairs:
                table.notes.append(f"{title} names no kind of charge, so all is use of system.")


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
        if any(not BARE_NUMBER(str(c)) and dates.readings(c) for c in cells):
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
    if has & {"line_amount", "unit_amount"} or has >= {"debit", "credit"}:
        has.add("amount")
    meanings = {TYPES.get(said) for said in _words(table, "type")}
    if meanings and meanings <= {"receipt", "credit", "refund"}:
        has.add("due")
    missing = [field for field in _NEEDED if field not in has]
    if age_columns(table) and {"invoice", "issued"} <= set(missing):
        table.refuse("sums up each customer's debt; export the report with a row for each invoice")
    elif len(missing) > 3 or ("user" in missing and "due" in missing):
        table.refuse(
            f"has {'no header' if table.headless else 'too few known headers'} to tell what it"
            " holds. Say so with --map table=ledger|receipts|bank|rates|events, and name its"
            " columns with --map FIELD=HEADER" + ", as in 'Column 1'" * table.headless
            if "table" not in table.options.columns
            else f"has no column for {', '.join(missing)}; name each with --map FIELD=HEADER"
        )
    else:
        for field in missing:
            table.refuse(_lacking(table, field, surely_invoices="invoice" in meanings))


def _lacking(table: Table, field: str, *, surely_invoices: bool) -> str:
    unused = _unused(table)
    near = (h for h in unused if get_close_matches(headers.key(h), headers.LEDGER[field], 1, 0.7))
    hint = next((f"; is it {quoted(header)}?" for header in near), ".")
    cause = f"has no column for {_NEEDED[field]}{hint}"
    if field != "due":
        return f"{cause} Name it with --map {field}=HEADER"
    advice = "name it with --map due=HEADER, or give the days to pay, as in --map due=+30"
    if surely_invoices or table.find(headers.INVOICE_DATE) is not None:
        return f"{cause} {advice[0].upper()}{advice[1:]}"
    return (
        f"{cause} If its rows are money received, give --map table=receipts or, for a bank's"
        f" statement, --map table=bank. Only if they are invoices, {advice}"
    )


def _unused(table: Table) -> list[str]:
    used = set(table.columns.values())
    return [header for index, header in enumerate(table.headers) if index not in used]
