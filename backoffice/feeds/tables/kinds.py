"""Tells what kind of table a file holds. Money in must never be taken for invoices."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ....rules import quoted
from ..limits import Unreadable
from . import headers
from .bank_table import bank_export, is_account, looks_like_statement
from .event_table import event_export, event_fields, is_event_table
from .export import Export
from .keywords import TYPES
from .ledger import ledger_export, receipts_export
from .rates import rates_export
from .table import Table


class Kind(NamedTuple):
    title: str
    read: Callable[[Table], Export]
    fields: Callable[[Table], list[str]]


def _always(fields: Iterable[str]) -> Callable[[Table], list[str]]:
    return lambda _: list(fields)


KINDS = {
    "ledger": Kind("sales ledger", ledger_export, _always(headers.LEDGER)),
    "receipts": Kind("list of receipts", receipts_export, _always(headers.RECEIPTS)),
    "bank": Kind("bank statement", bank_export, _always(headers.BANK)),
    "rates": Kind("table of base rates", rates_export, _always(headers.RATES)),
    "events": Kind("table of events", event_export, event_fields),
}

_BANKS_WORD = re.compile(
    r"\b(BACS|BGC|CHAPS|FPI|FPO|SEPA|BAC|faster payments?|counter credit|bank giro credit)\b",
    re.IGNORECASE,
).search


def kind_of(table: Table) -> Kind:
    said = table.options.columns.get("table", "").lower()
    if said and said not in KINDS:
        raise Unreadable(f"--map table takes one of {', '.join(KINDS)}, not {quoted(said)}")
    return KINDS[said or _by_content(table)]


def _by_content(table: Table) -> str:
    def has(names: headers.Names) -> bool:
        return table.find(names) is not None

    def mapped(*fields: str) -> list[int]:
        said = table.options.columns.items()
        named = (header for name, header in said if headers.ALIASES.get(name, name) in fields)
        return [index for header in named if header and (index := table.mapped(header)) is not None]

    if is_event_table(table):
        return "events"
    if has(headers.LEDGER["due"]) or mapped("due"):
        return "ledger"
    if table.headless:
        return "bank" if looks_like_statement(table) else "ledger"
    named = has(headers.LEDGER["user"]) or has(headers.LEDGER["amount"])
    if (has(headers.RATES["rate"]) or mapped("rate")) and not named:
        return "rates"
    invoiced = has(headers.INVOICE_DATE) or has(headers.INVOICE)
    if not (invoiced or has(headers.CUSTOMER) or _types_invoices(table)) and _is_a_banks(table):
        return "bank"
    if _types_invoices(table):
        return "ledger"
    if has(headers.OF_RECEIPTS) and not has(headers.INVOICE_DATE):
        return "receipts"
    issued = [i for i in mapped("issued") if table.keys[i] not in headers.RECEIVED_ON]
    billed = (issued or has(headers.LEDGER["issued"])) and has(headers.LEDGER["amount"])
    paid = has(headers.RECEIVED_ON) or has(headers.LEDGER["paid"])
    return "receipts" if paid and has(headers.RECEIPTS["amount"]) and not billed else "ledger"


def _types_invoices(table: Table) -> bool:
    """`DR` is an invoice in SAP, but any debit to a bank."""
    column = table.find(headers.LEDGER["type"])
    words = set[str]() if column is None else table.evidence.words(column) - {"dr"}
    return any(TYPES.get(one) == "invoice" for one in words)


def _is_a_banks(table: Table) -> bool:
    evidence = table.evidence
    if table.find(headers.OF_BANKS) is not None:
        return True
    if (own := table.find(headers.BANK["account"])) is not None:
        values = evidence.values(own)
        if len(values) == 1 and is_account(min(values)):
            return True
    amount, credit, balance = (table.find(headers.BANK[f]) for f in ("amount", "credit", "balance"))
    if amount is None and credit is None:
        return False
    if any(key in headers.LEDGER["user"] and key != "counterparty" for key in table.keys):
        return False
    texts = (text for column in range(len(table.keys)) for text in evidence.values(column))
    if any(map(_BANKS_WORD, texts)):
        return True
    if amount is not None:
        return balance is not None or any((figure or 0) < 0 for figure in evidence.numbers(amount))
    return table.find(headers.BANK["reference"]) is not None
