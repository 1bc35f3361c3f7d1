"""Users' contacts and the operator's own details. They are memos, so no feed can change them."""

import re
from collections.abc import Mapping
from typing import Any, TypeAlias, cast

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


def operator_details(book: Book) -> dict[str, Any]:
    memo = book.recall("operator").get("details")
    return (memo and memo.value) or {}


def set_contact(book: Book, user: str, changes: Mapping[str, str], actor: str | None) -> bool:
    """Changes these fields, and says whether anything differed. An empty text clears a field."""
    if user != AUTHORITY:
        book.status(user)
    before = contacts(book).get(user, {})
    after = _changed_contact(book.rulebook.name, before, changes)
    if after != before:
        book.remember("contact", user, after or None, actor=actor)
    return after != before


def set_operator_details(book: Book, changes: Mapping[str, str], actor: str | None) -> bool:
    before = operator_details(book)
    after = _changed(book.rulebook.name, before, changes, OPERATOR_FIELDS)
    if after != before:
        book.remember("operator", "details", after or None, actor=actor)
    return after != before


def first_contact(rulebook: str, user: str, fields: Mapping[str, str]) -> Memos:
    """For a book that is not made yet. Raises `Refused` as `set_contact` would."""
    value = _changed_contact(rulebook, {}, fields)
    return {("contact", user): value} if value else {}


def first_operator_details(rulebook: str, fields: Mapping[str, str]) -> Memos:
    value = _changed(rulebook, {}, fields, OPERATOR_FIELDS)
    return {("operator", "details"): value} if value else {}


def _changed_contact(
    rulebook: str, before: Mapping[str, Any], changes: Mapping[str, str]
) -> dict[str, Any]:
    after = _changed(rulebook, before, changes, CONTACT_FIELDS)
    if "email" in changes and "email" in after:
        after["email"] = after["email"].split(", ")
    return after


def _changed(
    rulebook: str, before: Mapping[str, Any], changes: Mapping[str, str], fields: Mapping[str, str]
) -> dict[str, Any]:
    after, faults, tidy = dict(before), list[Fault](), texts(changes, fields)
    for name in changes:
        try:
            if name not in fields:
                hint = suggestion(name, fields) or f"; the fields are {', '.join(fields)}"
                raise BadSetting(name, f"no such field{hint}")
            after[name] = tidy[name] and _checked(rulebook, name, tidy[name])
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
