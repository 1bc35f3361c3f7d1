"""Other names under which feeds know a book's users."""

from ....engine import Book
from .cells import spelling


def aliases(book: Book) -> dict[str, str]:
    """Users by the `spelling` of each alias."""
    registered = book.journal(types=["alias.registered"], live_only=True, shared_only=True)
    return {spelling(event["alias"]): event["user"] for event in registered}
