"""Users' contacts and the operator's own details. They are memos, so no feed can change them."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple, TypeAlias, cast

from ...engine import Book, Fault, Refused
from ...rules import quoted, suggestion
from .addresses import mailboxes
from .environment import languages
from .settings import BadSetting

Memos: TypeAlias = dict[tuple[str, str], dict[str, Any]]

AUTHORITY = "authority:"
"""The key of the Authority's contact."""

CONTACT_FIELDS = {
    "email": "Mail addresses",
    "addressee": "Addressee",
    "contract_manager": "Contract Manager",
    "address": "Postal address",
    "language": "Language",
}

OPERATOR_FIELDS = {
    "name": "Company name",
    "address": "Postal address",
    "agreement": "Name of the agreement",
    "agreement_de": "Name of the agreement in German",
    "language": "Usual language",
    "contact": "Whom to call",
    "phone": "Telephone",
    "email": "Mail address for questions",
    "bank_name": "Bank",
    "account_name": "Account name",
    "sort_code": "Sort code",
    "account_number": "Account number",
    "iban": "IBAN",
    "bic": "BIC",
}

_LONGEST, _ADDRESS_LINES = 200, 8

_FORMS = {
    "sort_code": (r"\d\d[- ]?\d\d[- ]?\d\d", "six digits, such as 20-10-15"),
    "bic": (
        r"[A-Za-z0-9]{4}[A-Za-z]{2}[A-Za-z0-9]{2}([A-Za-z0-9]{3})?",
        "8 or 11 letters and digits",
    ),
}


def lines(text: str) -> list[str]:
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def texts(memo: Mapping[str, Any], fields: Mapping[str, str]) -> dict[str, str]:
    """Every field as text, empty if it is missing. Only an address has several lines."""
    found: dict[str, str] = {}
    for name in fields:
        value: object = memo.get(name) or ""
        text = (
            ", ".join(map(str, cast(list[object], value)))
            if isinstance(value, list)
            else str(value)
        )
        found[name] = ("\n" if name == "address" else " ").join(lines(text))
    return found


def contacts(book: Book) -> dict[str, dict[str, Any]]:
    return {key: memo.value or {} for key, memo in book.recall("contact").items()}


def copies_authority(book: Book) -> bool:
    return any("authority" in kind.copies for kind in book.rulebook.notices.values())


def operator_details(book: Book) -> dict[str, Any]:
    memo = book.recall("operator").get("details")
    return (memo and memo.value) or {}


def set_contact(
    book: Book, user: str, changes: Mapping[str, Any], *, actor: str | None = None
) -> bool:
    """Changes these fields, and says whether anything differed. An empty text clears a field."""
    if user != AUTHORITY:
        book.status(user)
    before = contacts(book).get(user, {})
    after = _changed(book.rulebook.name, before, changes, contact_fields(user))
    if after != before:
        book.remember("contact", user, after or None, actor=actor)
    return after != before


def set_operator_details(
    book: Book, changes: Mapping[str, Any], *, actor: str | None = None
) -> bool:
    """The same for the letterhead, the bank account and whom to call."""
    before = operator_details(book)
    after = _changed(book.rulebook.name, before, changes, OPERATOR_FIELDS)
    if after != before:
        book.remember("operator", "details", after or None, actor=actor)
    return after != before


def first_contact(rulebook: str, user: str, fields: Mapping[str, str]) -> Memos:
    """For a book that is not made yet. Raises `Refused` as `set_contact` would."""
    value = _changed(rulebook, {}, fields, contact_fields(user))
    return {("contact", user): value} if value else {}


def first_operator_details(rulebook: str, fields: Mapping[str, str]) -> Memos:
    value = _changed(rulebook, {}, fields, OPERATOR_FIELDS)
    return {("operator", "details"): value} if value else {}


def contact_fields(user: str) -> dict[str, str]:
    """The Authority gets copies of users' letters, so it has no addressee or language."""
    if user == AUTHORITY:
        return {name: CONTACT_FIELDS[name] for name in ("email", "address")}
    return CONTACT_FIELDS


class Change(NamedTuple):
    """`user` is None for the operator's details. `fields` has each one's old and new text."""

    seq: int
    at: datetime
    actor: str | None
    user: str | None
    fields: dict[str, tuple[str, str]]


def changes(book: Book) -> list[Change]:
    """Of contacts and of the operator's details, newest first."""
    found: list[Change] = []
    for topic, fields in ("contact", CONTACT_FIELDS), ("operator", OPERATOR_FIELDS):
        latest: dict[str, dict[str, str]] = {}
        for memo in book.memos(topic):
            old, new = latest.get(memo.key) or texts({}, fields), texts(memo.value or {}, fields)
            latest[memo.key] = new
            differing = {name: (old[name], new[name]) for name in fields if old[name] != new[name]}
            user = memo.key if topic == "contact" else None
            found.append(Change(memo.seq, memo.at, memo.actor, user, differing))
    return sorted(found, key=lambda change: -change.seq)


def _changed(
    rulebook: str, before: Mapping[str, Any], changes: Mapping[str, Any], fields: Mapping[str, str]
) -> dict[str, Any]:
    after, faults, tidy = dict(before), list[Fault](), texts(changes, fields)
    for name in changes:
        try:
            if name not in fields:
                hint = suggestion(name, fields) or f"; the fields are {', '.join(fields)}"
                raise BadSetting(name, f"no such field{hint}")
            after[name] = tidy[name] and _checked(rulebook, name, tidy[name])
            if name == "email" and after[name] and fields is not OPERATOR_FIELDS:
                after[name] = after[name].split(", ")
        except BadSetting as error:
            faults.append(Fault(error.cause, name if name.isprintable() else quoted(name)))
    if faults:
        raise Refused(faults)
    return {name: value for name, value in after.items() if value}


def _checked(rulebook: str, name: str, text: str) -> str:
    if name == "email":
        return ", ".join(mailboxes(name, re.findall(r"[^,; ]+", text)))
    if not text.replace("\n", "").isprintable():
        raise BadSetting(name, "holds a character that cannot be printed")
    if len(text) > (longest := _LONGEST * (2 if name == "address" else 1)):
        raise BadSetting(name, f"is longer than {longest} characters")
    if text.count("\n") >= _ADDRESS_LINES:
        raise BadSetting(name, f"has more than {_ADDRESS_LINES} lines")
    if name == "language" and text not in (offered := languages(rulebook)):
        raise BadSetting(name, f"letters of {rulebook} are in {' or '.join(offered)}")
    if name in _FORMS and not re.fullmatch(_FORMS[name][0], text):
        raise BadSetting(name, f"give {_FORMS[name][1]}")
    return _iban(text) if name == "iban" else text


def _iban(text: str) -> str:
    """In groups of four. ISO 13616's check digits catch a slip that would send money astray."""
    iban = text.replace(" ", "").upper()
    if not re.fullmatch(r"[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}", iban):
        raise BadSetting("iban", "give two letters, two check digits and then the account")
    if int("".join(str(int(c, 36)) for c in iban[4:] + iban[:4])) % 97 != 1:
        raise BadSetting("iban", "its check digits do not match; look for a mistyped character")
    return " ".join(re.findall(".{1,4}", iban))
