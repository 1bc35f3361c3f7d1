"""What the commands that list have in common."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .tables import Column, Row, print_table
from .terminal import say

if TYPE_CHECKING:
    from ...engine import Book


SEQ = Column("seq", right=True)


def check_known(book: "Book", user: str | None, found: Sequence[object]) -> None:
    """A misspelt id must not read as a clean record."""
    if user is not None and not found:
        book.status(user)


def print_rows(columns: Sequence[Column], rows: Sequence[Row], if_none: str) -> None:
    if rows:
        print_table(columns, rows)
    else:
        say(if_none)
