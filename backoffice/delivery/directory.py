"""Everyone whom a book writes to, with the addresses that its letters would go to."""

from pathlib import Path
from typing import NamedTuple

from ...engine import Book
from .config import configured_addresses, served_by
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


def without_contact(book: Book, config: Path | None = None) -> list[str]:
    """The users, and maybe `AUTHORITY`, whose letters the config's channels could not address.

    Mail needs a mail address. A folder alone needs that or a postal one, for the mail room.
    """
    mailed, filed = served_by("smtp", config), served_by("folder", config)
    addresses, found = configured_addresses(config), list[str]()
    copied = "authority" in mailed and copies_authority(book)
    for recipient in ["authority"] * copied + ["user"] * ("user" in (*mailed, *filed)):
        kept, posted = book.recall("contact"), recipient not in mailed
        for key in book.user_ids() if recipient == "user" else [AUTHORITY]:
            contact = key in kept and kept[key].value
            if contact and (contact.get("email") or (posted and contact.get("address"))):
                continue
            if not addresses.configured(book.name, recipient, key):
                found.append(key)
    return found
