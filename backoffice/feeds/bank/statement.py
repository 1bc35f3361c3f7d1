"""What the statement formats have in common."""

import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal

_RETURNED = re.compile(
    r"\b(UNPAID|RETURNED|RTND?) +(UNPAID|D/?D|DIRECT DEBIT|CHEQUE|CHQ|ITEM)\b(?! +(FEE|CHARGE))"
    r"|\bARUDD\b|\b(D/?D|DIRECT DEBIT) +(UNPAID|RETURN(ED)?)\b"
    r"|R(Ü|UE)CKLASTSCHRIFT|R(Ü|UE)CKLEITUNG",
    re.IGNORECASE,
).search


@dataclass(frozen=True)
class Entry:
    """A booked credit, the reversal of one, or with `debit` other money out."""

    line: int
    reversal: bool
    value_date: str
    booking_date: str
    amount: Decimal
    currency: str
    bank_reference: str = ""
    end_to_end: str = ""
    reference: str = ""
    payer: str = ""
    payer_account: str = ""
    lumped: bool = False
    """Several payers' money in one sum, which can be nobody's for certain."""
    debit: bool = False
    """`payer` is then the payee. With `reversal`, it is a debit that came back."""
    advice: tuple[tuple[str, Decimal], ...] = ()
    """What a structured remittance advice gives to each invoice."""
    original: Decimal | None = None
    """Of a return with a fee on top, the amount that had been credited."""

    @property
    def signed(self) -> Decimal:
        return -self.amount if self.debit != self.reversal else self.amount

    @property
    def is_credit(self) -> bool:
        return not (self.debit or self.reversal)

    @property
    def is_return(self) -> bool:
        """Some banks mark a returned item only in the text of an ordinary debit."""
        if self.debit:
            return not self.reversal and bool(_RETURNED(self.reference))
        return self.reversal


@dataclass
class Statement:
    file: str
    account: str = ""
    label: str = ""
    opening: Decimal | None = None
    closing: Decimal | None = None
    entries: list[Entry] = field(default_factory=list[Entry])
    format: str = "CSV"
    opened_on: str = ""
    closed_on: str = ""
    """The day of the closing balance."""
    final: bool = True
    """False for a page that another of the same day follows."""
    currency: str = ""
    counts_after: str = ""
    """Entries booked up to this day are in the book's opening position."""


def account_key(account: str) -> str:
    return "".join(filter(str.isalnum, account)).upper().lstrip("0")


def plain(text: str, length: int) -> str:
    """One printable line that fits an event's field."""
    text = " ".join(unicodedata.normalize("NFC", text).split())[:length]
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def same_account(one: str, other: str) -> bool:
    """An IBAN ends in the account's number, which some formats give with a sort code or alone."""
    if account_key(one) == account_key(other):
        return True
    short, long = sorted((re.sub("[^0-9]", "", a).lstrip("0") for a in (one, other)), key=len)
    number = re.sub("[^0-9]", "", min(one, other, key=len).rpartition("/")[2]).lstrip("0")
    return len(short) < len(long) and len(number) >= 6 and long.endswith(number)


def given(reference: str) -> str:
    """Empty for the words with which banks say that there is no reference."""
    reference = plain(reference, 100)
    return "" if reference.upper().replace(" ", "") in ("NONREF", "NOTPROVIDED") else reference
