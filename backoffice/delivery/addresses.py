"""Who gets mail. Addresses never come from the journal, which many hands can write to."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from ...engine import Message
from .settings import BadSetting

Mailboxes: TypeAlias = str | Sequence[str]

_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_ADDRESS = re.compile(rf"(?!.*=\?){_ATOM}(\.{_ATOM})*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*")


def mailbox(key: str, address: str) -> str:
    if len(address) > 254 or not _ADDRESS.fullmatch(address):
        raise BadSetting(key, "write each address as name@domain, in ASCII, with nothing else")
    return address


def _mailboxes(key: str, given: Mailboxes) -> tuple[str, ...]:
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
        self._users = {u: _mailboxes(f"users.{u}", given) for u, given in (users or {}).items()}
        self._copies = {
            "authority": _mailboxes("authority", authority),
            "operator": _mailboxes("operator", operator),
        }
        self._books = dict(books or {})

    def of(self, message: Message) -> tuple[str, ...]:
        if message.book in self._books and (own := self._books[message.book].of(message)):
            return own
        if message.recipient == "user":
            return self._users.get(message.notice.user, ())
        return self._copies[message.recipient]
