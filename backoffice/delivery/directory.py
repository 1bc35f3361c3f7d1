"""Everyone whom a book writes to, with the addresses that its letters would go to."""

from pathlib import Path
from typing import NamedTuple

from ...engine import Book
from .config import configured_addresses
from .contacts import AUTHORITY, CONTACT_FIELDS, contacts, copies_authority, texts


class Entry(NamedTuple):
    key: str
    """A user's id, or `AUTHORITY`."""
    contact: dict[str, str]
    mail: tuple[str, ...]

    @property
    def from_config(self) -> bool:
        return bool(self.mail) and not self.contact["email"]


def directory(book: Book, config: Path | None) -> list[Entry]:
    kept, addresses, entries = contacts(book), configured_addresses(config), list[Entry]()
    for key in [AUTHORITY] * copies_authority(book) + book.user_ids():
        contact = texts(kept.get(key, {}), CONTACT_FIELDS)
        own = tuple(filter(None, contact["email"].split(", ")))
        recipient = "authority" if key == AUTHORITY else "user"
        entries.append(Entry(key, contact, own or addresses.configured(book.name, recipient, key)))
    return entries
