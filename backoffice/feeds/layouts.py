"""Layouts that a person has confirmed, which the book remembers by their headers."""

from collections.abc import Mapping

from ...engine import Book

_TOPIC = "layout"


def confirmed(book: Book | None) -> dict[str, dict[str, str]]:
    """What was said of each layout, as `--map` would say it, by `Reading.layout`."""
    memos = book.recall(_TOPIC) if book else {}
    return {
        key: {name: str(said) for name, said in (memo.value or {}).items()}
        for key, memo in memos.items()
    }


def confirm(book: Book, layouts: Mapping[str, Mapping[str, str]], actor: str | None) -> None:
    """Remembers those that are new or changed. One of which nothing is said is forgotten."""
    known = confirmed(book)
    for key, chosen in layouts.items():
        if known.get(key, {}) != chosen:
            book.remember(_TOPIC, key, chosen or None, actor=actor)
