"""The settings of the sheet Book, one to a row."""

# fmt: off

from collections.abc import Iterable
from datetime import date

from ...rules import EventValidator, quoted
from ..wording import label
from .layout import LANGUAGES, Column, keys, takes, worded

TITLE = "Book"
TITLES = keys("book, settings, set-up")
PRESETS = {"wait_for": "bank", "approve": "adverse"}
"""A new book sends nothing against a user until the bank has reported and a person agrees."""

_TERMS = (
    Column("rulebook", "Rulebook", "text", "The rules that this workbook was made for."),
    Column(
        "cut_over", "Cut-over", "date",
        "The day from whose start gridcover runs the book. The other sheets give the position at"
        " the end of the day before. If it is empty, today.", date(2026, 3, 16), "cut-over date",
    ),
    Column("as_at", "As at", "date", also="as of", offered=False),
    Column(
        "rav", "RAV", "money", "Your Regulatory Asset Value. Every Credit Allowance comes from it.",
        600000000, "regulatory asset value", "rav.set:amount",
    ),
    Column(
        "price", "Balancing energy price", "number", "The mean of the last 30 days, for a MWh.",
        35.5, "", "price.published:price",
    ),
    Column(
        "wait_for", "Wait for", "text",
        "A notice against a user waits until these feeds are up to date. Put commas between"
        " several, or write none.", "bank",
    ),
    Column(
        "approve", "Approve", "text",
        "The notices that wait for a person: adverse (all those against a user), all, none, or"
        " kinds of notice with commas between.", "adverse",
    ),
)

OPERATOR = (
    Column(
        "name", "Operator", "text", "Your company, as letters name it.", "Example Networks plc",
        "operator name",
    ),
    Column("address", "Address", "text", "Your postal address.", "2 Station Road, Exampleton"),
    Column("agreement", "Agreement", "text", "The agreement that letters cite."),
    Column("agreement_de", "Agreement in German", "text", "Its name in German letters."),
    Column(
        "language", "Language", "text", "The usual language of letters.", choices=LANGUAGES
    ),
    Column("contact", "Contact", "text", "Who signs letters and answers them.", "Credit Control"),
    Column("phone", "Phone", "name", "For questions about a letter.", "01632 960000", "telephone"),
    Column("email", "Email", "text", "For replies.", "credit@networks.example"),
    Column("bank_name", "Bank name", "text", "The bank that users pay.", "Example Bank"),
    Column("account_name", "Account name", "text", "The name of the account that they pay into."),
    Column("sort_code", "Sort code", "name", "That account's sort code.", "00-00-00"),
    Column("account_number", "Account number", "name", "Its number.", "12345678"),
    Column("iban", "IBAN", "name", "Its IBAN."),
    Column("bic", "BIC", "name", "Its bank's BIC."),
)

AUTHORITY = Column(
    "authority_email", "Authority's email", "text",
    "Where the Authority's copies of notices go. Put semicolons between several.",
)
_OFFERED = ("clearing_fee", "tax_rate")
"""Parameters that differ from one operator to the next."""


def parse_settings(lines: Iterable[str]) -> dict[str, str]:
    """Each line is `NAME=VALUE`. Raises `ValueError`."""
    pairs = [line.partition("=") for line in lines if line.strip()]
    for name, sign, _ in pairs:
        if not sign:
            raise ValueError(f"{quoted(name)} has no value; write it like rav=600000000")
    return {name.strip(): value.strip() for name, _, value in pairs}


def settings(validator: EventValidator) -> list[Column]:
    """Those above that the rulebook has a use for, then each of its other parameters."""
    rulebook = validator.rulebook
    found = [column for column in _TERMS if takes(validator, column.fills)]
    named = {column.name for column in (*found, *OPERATOR)}
    for name, about in rulebook.parameters.model_fields.items():
        if name not in named:
            note = f"{about.description}. If it is empty, {about.default}."
            found.append(Column(name, label(name), "text", note, offered=name in _OFFERED))
    copied = any("authority" in kind.copies for kind in rulebook.notices.values())
    own = (worded(column, validator) for column in OPERATOR)
    return [*found, *own, *([AUTHORITY] if copied else [])]
