"""Who may set up an empty database that has no token yet: whoever can read `serve`'s output.

Being first to the port proves nothing, and nor does a loopback address, which a proxy has too.
"""

from contextlib import suppress
from datetime import UTC, datetime, timedelta

from ...engine import NotFound, Shelf, Token

_NAME = "set-up by serve"
_LIFETIME = timedelta(hours=13)
"""A link's hour, and then its session."""


def invite(shelf: Shelf) -> str | None:
    """The code of a sign-in link, unless there is a book or another way in."""
    withdraw(shelf)
    if shelf.names() or has_tokens(shelf):
        return None
    ends = datetime.now(UTC) + _LIFETIME
    return shelf.tokens.link(shelf.tokens.create(_NAME, role="administrator", expires_at=ends))


def withdraw(shelf: Shelf) -> None:
    if any(invited(token) and not token.revoked_at for token in shelf.tokens.all()):
        with suppress(NotFound):  # another process was quicker
            shelf.tokens.revoke(_NAME)


def invited(token: Token) -> bool:
    return token.name == _NAME


def has_tokens(shelf: Shelf) -> bool:
    return not all(token.revoked_at for token in shelf.tokens.all())
