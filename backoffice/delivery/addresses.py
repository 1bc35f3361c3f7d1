"""Who gets mail. Addresses never come from an event, which many hands can send."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from ...engine import Message
from .settings import BadSetting

Mailboxes: TypeAlias = str | Sequence[str]

_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_ADDRESS = re.compile(rf"(?!.*=\?){_ATOM}(\.{_ATOM})*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*")


def mailbox(key: str, address: str) -> str:
    if len(address) > 254 or not _ADDRESS.fullmatch(address):
        raise BadSetting(key, "write each address as name@domain, in ASCII, with nothing else")
    return address


def mailboxes(key: str, given: Mailboxes) -> tuple[str, ...]:
    listed = given.split(",") if isinstance(given, str) else given
    return tuple(dict.fromkeys(mailbox(key, address.strip(" ")) for address in listed))


class Addresses:
    """Mail addresses by recipient. Those under `books` come first for the book of that name."""

    def __init__(
        self,
        *,
        users: Mapping[str, Mailboxes] | None = None,
        authority: Mailboxes = (),
        operator: Mailboxes = (),
        books: "Mapping[str, Addresses] | None" = None,
    ) -> None:
        self._users = {u: mailboxes(f"users.{u}", given) for u, given in (users or {}).items()}
        self._copies = {
            "authority": mailboxes("authority", authority),
            "operator": mailboxes("operator", operator),
        }
        self._books = dict(books or {})

    def of(self, message: Message) -> tuple[str, ...]:
        """The contact that the book keeps comes before these."""
        kept: dict[str, Any] = {"user": message.contact, "authority": message.authority}
        if given := kept.get(message.recipient, {}).get("email"):
            return mailboxes(f"the contact of the {message.recipient}", given)
        return self.configured(message.book, message.recipient, message.notice.user)

    def configured(self, book: str, recipient: str, user: str) -> tuple[str, ...]:
        if book in self._books and (own := self._books[book].configured(book, recipient, user)):
            return own
        return self._users.get(user, ()) if recipient == "user" else self._copies[recipient]
