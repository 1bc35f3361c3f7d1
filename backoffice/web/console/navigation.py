"""The links at the top of a book's pages."""

from typing import NamedTuple

from ....engine import Role, Token


class Section(NamedTuple):
    path: str
    name: str
    role: Role = "reader"


SECTIONS = (
    Section("", "Morning"),
    Section("to-send", "To send"),
    Section("reconcile", "Reconcile"),
    Section("users", "Users"),
    Section("deadlines", "Deadlines"),
    Section("exceptions", "Exceptions"),
    Section("deliveries", "Deliveries"),
    Section("reports", "Reports"),
    Section("contacts", "Contacts"),
    Section("proposals", "Proposals"),
    Section("record", "Record", "clerk"),
    Section("upload", "Upload", "clerk"),
)


def sections(token: Token) -> list[Section]:
    return [] if token.user else [section for section in SECTIONS if token.holds(section.role)]
