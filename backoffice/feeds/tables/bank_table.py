"""A bank's CSV as a statement, which is then treated like MT940 or camt."""

import re
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ....rules import ZERO, cents, quoted
from ..bank.statement import Entry, Statement, plain
from . import dates, headers
from .cells import Row, word
from .columns import DATES, FILLED, NUMBERS, Field, Verdict, assign, require
from .evidence import is_date
from .export import Export
from .numbers import currency_in
from .table import Table

_IBAN = r"[A-Z]{2}[0-9]{2}(?: ?[A-Z0-9]){11,30}"
_ACCOUNT = re.compile(rf"'?({_IBAN}|[0-9]{{2}}-?[0-9]{{2}}-?[0-9]{{2}}[- ]?[0-9]{{8}})").fullmatch
_HOLDS_IBAN = re.compile(r"\b[A-Z]{2}[0-9]{2}[A-Z0-9]{4}[0-9]{7,}\b").search
_BALANCE_LINE = re.compile(
    r"(opening|closing|start|end) balance|(balance )?(brought|carried) forward|balance [bc]/f"
    r"|(anfangs|end)saldo|(alter|neuer) kontostand",
    re.IGNORECASE,
).fullmatch
_OUT = ("d", "dr", "debit", "s", "soll", "dbit")
_IN = ("c", "cr", "credit", "h", "haben", "crdt")
_BOOKED = ("", "booked", "completed", "complete", "posted", "cleared", "settled", "gebucht")
_UNBOOKED = ("pending", "declined", "failed", "cancelled", "rejected", "vorgemerkt")


def is_account(text: str) -> bool:
    return bool(_ACCOUNT(text))


def _own_account(table: Table, columns: list[int]) -> Verdict:
    """A bare `IBAN` that changes from row to row is the other party's."""
    values = table.evidence.values
    return Verdict([c for c in columns if table.keys[c] != "iban" or len(values(c)) == 1])


_FIELDS = {name: Field(names, [FILLED]) for name, names in headers.BANK.items()} | {
    "date": Field(headers.BANK["date"], [DATES]),
    "amount": Field(headers.BANK["amount"], [NUMBERS]),
    "account": Field(headers.BANK["account"], [_own_account, FILLED]),
}


class _Line(NamedTuple):
    account: str
    entry: Entry
    balance: Decimal | None


def _by_values(table: Table) -> dict[str, list[int]]:
    """For a table with no header, the columns that could hold each field."""
    found: dict[str, list[int]] = {}
    for column in range(len(table.headers)):
        values = table.evidence.values(column)
        if not values:
            continue
        if all(map(is_date, values)):
            field = "date"
        elif all(map(is_account, values)):
            field = "account" if len(values) == 1 else "payer_account"
        elif all(len(value) == 3 and currency_in(value) for value in values):
            field = "currency"
        else:
            field = "amount" if table.evidence.holds_numbers(column) else "reference"
        found.setdefault(field, []).append(column)
    return found


def looks_like_statement(table: Table) -> bool:
    """Raiffeisen and BAWAG write no header, but a currency, one amount and the parties' IBANs."""
    found = _by_values(table)
    if len(found.get("amount", ())) != 1 or "currency" not in found:
        return False
    return any(_HOLDS_IBAN(str(cell)) for row in table.evidence.rows for cell in row.cells)


def _assign(table: Table) -> None:
    chosen, columns = table.options.columns, table.columns
    free = assign(table, _FIELDS, chosen)
    texts = [column for column in sorted(free) if table.keys[column] in headers.BANK["reference"]]
    if table.headless:
        found = {f: [c for c in some if c in free] for f, some in _by_values(table).items()}
        found["value_date"], texts = found.get("date", [])[1:], found.get("reference", [])[1:]
        if len(found.get("amount", ())) > 1:
            del found["amount"]
        columns.update((f, some[0]) for f, some in found.items() if some and f not in chosen)
    if "reference" not in chosen:
        table.also["reference"] = [column for column in texts if table.evidence.values(column)]
    if "payer_account" not in {*chosen, *columns}:
        columns.update(("payer_account", column) for column in free if table.keys[column] == "iban")
    if "side" not in {*chosen, *columns} and "type" in columns:
        words = table.evidence.words(columns["type"])
        if words <= {*_IN, *_OUT} and words & {*_OUT}:
            columns["side"] = columns.pop("type")
    if "value_date" in columns:
        columns.setdefault("date", columns["value_date"])
    if "credit" in columns and "amount" not in chosen:
        columns.pop("amount", None)
    elif "amount" in columns:
        columns.pop("credit", None)
        columns.pop("debit", None)
    require(table, {"date": "the date"} | ({} if "credit" in columns else {"amount": "the amount"}))


def bank_export(table: Table) -> Export:
    export = Export(table.faults)
    _assign(table)
    if table.faults:
        return export
    table.drop_totals(("date", "date"), ("date", "value_date"))
    table.infer(("date", "value_date"), ("amount", "credit", "debit", "balance"))
    accounts: dict[str, list[_Line]] = {}
    for row in table.rows:
        if line := _line(table, row):
            accounts.setdefault(line.account, []).append(line)
    statements = [_statement(table, lines) for lines in accounts.values()]
    if not any(fault.line == table.line and fault.field is None for fault in table.faults):
        export.statements = statements
    return export


def _line(table: Table, row: Row) -> _Line | None:
    texts = [table.cell(row, "reference"), *(row.cells[c] for c in table.also.get("reference", ()))]
    text = " ".join(dict.fromkeys(str(cell).lstrip("'") for cell in texts if cell != ""))
    status, ours = word(table.cell(row, "status")), table.validator.rulebook.currency
    if any(_BALANCE_LINE(str(cell)) for cell in row.cells):
        return table.leave_out(row, "a balance")
    if status in _UNBOOKED:
        return table.leave_out(row, "not booked")
    if status not in _BOOKED:
        said = quoted(str(table.cell(row, "status")))
        table.fault(row, "status", f"{said} does not say whether the entry is booked")
    amount, booked = _signed(table, row), table.moment(row, "date")
    valued, balance = table.moment(row, "value_date") or booked, table.number(row, "balance")
    if balance and str(table.cell(row, "balance")).upper().endswith(("CR", "DR")):
        balance = -balance
    currency = currency_in(said := str(table.cell(row, "currency"))) or said or ours
    if currency != ours:
        table.fault(row, "currency", f"is {quoted(currency)}, not the book's currency, {ours}")
    if booked is None:
        table.fault(row, "date", "is missing")
    if row.line in table.spoilt or not (booked and valued):
        return None
    if not amount:
        return table.leave_out(row, "no money moves")
    zone = table.validator.rulebook.zone
    # The type may be all that marks a debit as a returned item.
    kind = str(table.cell(row, "type")) if amount < 0 else ""
    entry = Entry(
        row.line,
        False,
        dates.as_day(valued, zone),
        dates.as_day(booked, zone),
        cents(abs(amount)),
        currency,
        reference=plain(f"{kind} {text}", 1000),
        payer=plain(str(table.cell(row, "payer")), 200),
        payer_account=plain(str(table.cell(row, "payer_account")), 100),
        debit=amount < 0,
    )
    return _Line(plain(str(table.cell(row, "account")).lstrip("'"), 100), entry, balance)


def _signed(table: Table, row: Row) -> Decimal:
    """Money in is positive. To a bank `CR` is money in, where to a ledger it is a minus."""
    field = "amount" if "amount" in table.columns else "credit"
    amount, out = table.number(row, field), table.number(row, "debit")
    if amount is None and out is None and field == "amount":
        table.fault(row, field, "is missing")
    amount = (amount or ZERO) - abs(out or ZERO)
    mark = word(table.cell(row, "side")) or str(table.cell(row, field))[-2:].lower()
    if mark in _OUT or mark in _IN:
        amount = -abs(amount) if mark in _OUT else abs(amount)
    elif table.cell(row, "side") != "":
        table.fault(row, "side", "says neither debit nor credit")
    if amount.adjusted() >= 12:
        table.fault(row, field, "is too large")
    elif amount != cents(amount):
        table.fault(row, field, "has a fraction of a cent")
    return amount


def _follows(lines: list[_Line], sign: int) -> int:
    """How many of the balances follow from the one before."""
    return sum(
        after.balance - before.balance == sign * after.entry.signed
        for before, after in pairwise(lines)
        if before.balance is not None and after.balance is not None
    )


def _statement(table: Table, lines: list[_Line]) -> Statement:
    days = lines[0].entry.booking_date, lines[-1].entry.booking_date
    if days[0] > days[1] or (days[0] == days[1] and _follows(lines[::-1], 1) > _follows(lines, 1)):
        lines = lines[::-1]
    if _follows(lines, -1) > _follows(lines, 1):
        table.refuse(
            "has a balance that falls with money in, so it may be a customer's account or a cash"
            " book. If it is the bank's own statement, give --map table=bank --map balance="
        )
    first, last = lines[0], lines[-1]
    entries = [line.entry for line in lines]
    statement = Statement(table.name, first.account, entries=entries, currency=first.entry.currency)
    statement.opened_on, statement.closed_on = first.entry.booking_date, last.entry.booking_date
    statement.label = f"{statement.opened_on} to {statement.closed_on}"
    shown = [(n, line.balance) for n, line in enumerate(lines) if line.balance is not None]
    if shown:
        # Some banks show a balance only after each day's last entry.
        (start, opening), (end, closing) = shown[0], shown[-1]
        statement.opening = opening - sum(entry.signed for entry in entries[: start + 1])
        statement.closing = closing + sum(entry.signed for entry in entries[end + 1 :])
    return statement
