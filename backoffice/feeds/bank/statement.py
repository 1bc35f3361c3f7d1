"""What the two statement formats have in common."""

import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(frozen=True)
class Entry:
    """A booked credit, or the reversal of one."""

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


@dataclass
class Statement:
    file: str
    account: str = ""
    label: str = ""
    opening: Decimal | None = None
    closing: Decimal | None = None
    entries: list[Entry] = field(default_factory=list[Entry])


def account_key(account: str) -> str:
    return "".join(filter(str.isalnum, account)).upper().lstrip("0")


def plain(text: str, length: int) -> str:
    """One printable line that fits an event's field."""
    text = " ".join(unicodedata.normalize("NFC", text).split())[:length]
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def given(reference: str) -> str:
    """Empty for the words with which banks say that there is no reference."""
    reference = plain(reference, 100)
    return "" if reference.upper().replace(" ", "") in ("NONREF", "NOTPROVIDED") else reference
