"""Decides which of a ledger's columns holds what, and refuses to overlook its payments."""

import re
from difflib import get_close_matches

from ....rules import ZERO, quoted
from .. import ids
from . import dates, headers
from .amount_columns import AMOUNT, adds_tax, line_has_tax, refuse_unread_tax
from .cells import Row, word
from .columns import (
    DATES,
    FILLED,
    NUMBERS,
    Field,
    Verdict,
    assign,
    doubting,
    other_figures,
    preferring,
    require,
)
from .customer_column import customer_field, name_column
from .evidence import is_date
from .groups import age_columns, ungroup
from .keywords import CATEGORIES, STATUSES, TYPES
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

_ABOUT_DUE = re.compile("due|f(ä|ae)llig").search
_GUID = re.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE).fullmatch
_NOT_YET = re.compile("expected|planned|promised|scheduled").search
_NUMBER = re.compile(r"[0-9]*[.,]?[0-9]*").fullmatch
_NO_DATE = re.compile(r"[-0./ ]*|n/?a|null|none|nat|open|unpaid", re.IGNORECASE).fullmatch


def _in_the_book(table: Table, column: int) -> bool:
    book, user = table.evidence.book, table.columns.get("user")
    if book is None or user is None:
        return False
    rows = zip(table.evidence.texts(user), table.evidence.texts(column), strict=True)
    return bool(book.find([ids.named("invoice", *row) for row in rows][:100]))


def _is_quoted(table: Table, column: int) -> bool:
    """As a number that a payer would quote is, and a system's own key is not."""
    return not any(map(_GUID, table.evidence.values(column)))


def _is_another_number(table: Table, first: int, other: int) -> bool:
    """Under the wrong number no payment finds its invoice."""
    if table.keys[first] in headers.PERHAPS_INVOICE:
        return table.keys[other] in headers.PERHAPS_INVOICE | headers.DOCUMENT
    numbers = table.evidence.texts(first)
    counts_rows = len(numbers) > 1 and numbers == [str(n + 1) for n in range(len(numbers))]
    return counts_rows and table.keys[first] not in headers.INVOICE


def _shows_more_paid(table: Table, first: int, other: int) -> bool:
    both = zip(table.evidence.days(first), table.evidence.days(other), strict=True)
    return any(day and not ours for ours, day in both)


def _says_another_type(table: Table, first: int, other: int) -> bool:
    """An invoice by one column may be a credit note by the other."""
    texts = table.evidence.texts
    both = zip(texts(first), texts(other), strict=True)
    meanings = ({TYPES.get(word(one)), TYPES.get(word(another))} for one, another in both)
    return any(len(pair & {"invoice", "credit", "receipt", "refund"}) > 1 for pair in meanings)


def _paid_and_not_traded(table: Table, columns: list[int]) -> Verdict | None:
    """In energy markets a Settlement Date is the day that is billed, or the day to pay."""
    evidence = table.evidence
    column = next((c for c in columns if table.keys[c] == "settlementdate"), None)
    if column is None or "issued" not in table.columns:
        return None
    settled = evidence.days(column)
    pairs = zip(settled, evidence.days(table.columns["issued"]), strict=True)
    gaps = [(paid - issued).days for paid, issued in pairs if paid and issued]
    early, others = sum(gap < 0 for gap in gaps), [c for c in columns if c != column]
    if early and max(gaps) <= 0:
        return Verdict(others, "its days come before the invoices' own")
    due = evidence.days(table.columns["due"]) if "due" in table.columns else []
    unvaried = all(settled) and (settled == due or not any(gaps))
    if gaps and not others and (unvaried or early * 2 >= len(gaps)):
        title = table.title(column)
        cause = f"may be the day that is billed or due; give --map ignore={title} or, if the"
        table.refuse(f"{cause} invoices were paid then, --map settled={title}", title[1:-1])
    return None


def _is_status(table: Table, column: int) -> bool:
    return bool(table.evidence.words(column) & STATUSES.keys())


def _not_an_address(table: Table, columns: list[int]) -> Verdict:
    return Verdict([c for c in columns if table.keys[c] != "state" or _is_status(table, c)])


def _names_types(table: Table, column: int) -> bool:
    return bool(table.evidence.words(column) & TYPES.keys())


_FIELDS = {name: Field(names) for name, names in headers.LEDGER.items()} | {
    "user": customer_field(headers.LEDGER["user"]),
    "invoice": Field(
        headers.LEDGER["invoice"],
        [preferring(_in_the_book), FILLED, preferring(_is_quoted), doubting(_is_another_number)],
    ),
    "issued": Field(headers.LEDGER["issued"], [DATES]),
    "due": Field(headers.LEDGER["due"], [DATES]),
    "amount": AMOUNT,
    "tax": Field(headers.LEDGER["tax"], [NUMBERS]),
    "settled": Field(
        headers.LEDGER["settled"], [_paid_and_not_traded, DATES, doubting(_shows_more_paid)]
    ),
    "paid": Field(headers.LEDGER["paid"], [doubting(other_figures)]),
    "outstanding": Field(headers.LEDGER["outstanding"], [doubting(other_figures)]),
    "status": Field(headers.LEDGER["status"], [_not_an_address, preferring(_is_status)]),
    "type": Field(headers.LEDGER["type"], [preferring(_names_types), doubting(_says_another_type)]),
}
_RECEIPT_FIELDS = {name: Field(names, [FILLED]) for name, names in headers.RECEIPTS.items()} | {
    "user": customer_field(headers.RECEIPTS["user"]),
    "date": Field(headers.RECEIPTS["date"], [DATES]),
    "amount": Field(headers.RECEIPTS["amount"], [NUMBERS]),
}


def assign_receipts(table: Table) -> None:
    said = table.options.columns
    chosen = {{"customer": "user", "at": "date"}.get(name, name): said[name] for name in said}
    ungroup(table)
    assign(table, _RECEIPT_FIELDS, chosen)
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
    free, columns = assign(table, _FIELDS, chosen), table.columns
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
        table.also["status"] = [column for column in named if _is_status(table, column)]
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
        _refuse_unread_payments(table, free)
        if not columns.keys() & {"paid", "outstanding"}:
            _refuse_unread_flags(table, free)
    _refuse_unread_cancellations(table, free)
    if not (table.faults or chosen.keys() & {"amount", "line_amount", "tax"}):
        refuse_unread_tax(table, free)
    if not (table.faults or "due" in chosen):
        _refuse_later_due_dates(table, free)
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


def _is_item(table: Table, row: Row) -> bool:
    """As against a heading or a total."""
    return table.cell(row, "issued") != ""


def _refuse_unread_payments(table: Table, free: set[int]) -> None:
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


def _refuse_unread_cancellations(table: Table, free: set[int]) -> None:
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


def _refuse_later_due_dates(table: Table, free: set[int]) -> None:
    """A user that was given time to pay must not default by the first date."""
    days, due = table.evidence.days, table.columns.get("due")
    for index in sorted(free):
        if due is None or not _ABOUT_DUE(table.keys[index]):
            continue
        rows = zip(table.evidence.rows, days(due), days(index), strict=True)
        if any(a and b and b > a and is_date(row.cells[index]) for row, a, b in rows):
            both = f"{table.title(due)} and {table.title(index)}"
            table.refuse(f"{both} could each be the due date; name one with --map due=HEADER")
