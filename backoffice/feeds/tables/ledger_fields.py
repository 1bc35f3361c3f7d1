"""The checks by which each field of a ledger or a list of receipts tells its column."""

import re

from .. import ids
from . import headers
from .amount_columns import AMOUNT
from .cells import word
from .columns import (
    DATES,
    FILLED,
    NUMBERS,
    Field,
    Verdict,
    doubting,
    other_figures,
    preferring,
)
from .customer_column import customer_field
from .keywords import STATUSES, TYPES
from .table import Table

_GUID = re.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE).fullmatch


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


def is_status(table: Table, column: int) -> bool:
    return bool(table.evidence.words(column) & STATUSES.keys())


def _not_an_address(table: Table, columns: list[int]) -> Verdict:
    return Verdict([c for c in columns if table.keys[c] != "state" or is_status(table, c)])


def _names_types(table: Table, column: int) -> bool:
    return bool(table.evidence.words(column) & TYPES.keys())


LEDGER_FIELDS = {name: Field(names) for name, names in headers.LEDGER.items()} | {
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
    "status": Field(headers.LEDGER["status"], [_not_an_address, preferring(is_status)]),
    "type": Field(headers.LEDGER["type"], [preferring(_names_types), doubting(_says_another_type)]),
}
RECEIPT_FIELDS = {name: Field(names, [FILLED]) for name, names in headers.RECEIPTS.items()} | {
    "user": customer_field(headers.RECEIPTS["user"]),
    "date": Field(headers.RECEIPTS["date"], [DATES]),
    "amount": Field(headers.RECEIPTS["amount"], [NUMBERS]),
}
