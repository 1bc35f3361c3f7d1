"""A register's contacts and the operator's own details, as the memos that letters read."""

from ...engine import Refused
from ...rules import Fault
from ..delivery.contacts import (
    AUTHORITY,
    CONTACT_FIELDS,
    Memos,
    first_contact,
    first_operator_details,
)
from . import book_sheet
from .register import Record, Register


def operator_memos(register: Register, rulebook: str) -> Memos:
    """Its own details, and where the Authority's copies go."""
    settings, memos = register.settings, Memos()
    for column in (*book_sheet.OPERATOR, book_sheet.AUTHORITY):
        if column.name not in settings:
            continue
        try:
            if column is book_sheet.AUTHORITY:
                memos |= first_contact(rulebook, AUTHORITY, {"email": settings[column.name]})
            else:
                found = first_operator_details(rulebook, {column.name: settings[column.name]})
                for key, value in found.items():
                    memos.setdefault(key, {}).update(value)
        except Refused as refused:
            register.faults += (
                Fault(f.cause, column.header, register.file) for f in refused.faults
            )
    return memos


def contact_memos(register: Register, user: Record, rulebook: str) -> Memos:
    """A column headed Contact may hold a person or a mail address."""
    fields: dict[str, str] = {n: user.values[n] for n in CONTACT_FIELDS if n in user.values}
    if "@" in (contact := user.values.get("contact", "")):
        fields["email"] = f"{fields.get('email', '')}; {contact}"
    elif contact:
        fields.setdefault("addressee", contact)
    if "email" not in fields:
        register.doubt("No email address is given, so no notice can be mailed.", user.user)
    try:
        return first_contact(rulebook, user.user, fields)
    except Refused as refused:
        for fault in refused.faults:
            column = fault.field if fault.field in user.values else "contact"
            register.refuse(user, column, fault.cause)
        return {}
