"""All the books of one database."""

import threading
from collections.abc import Iterable, Mapping
from typing import Self

from .book import Book, book_names, create_book
from .notices.letters import Channel
from .storage.forks import after_fork
from .storage.tokens import Tokens
from .storage.transactions import Database, Target
from .writing.intake import Input
from .writing.new_book import Memos
from .writing.unit_of_work import Clock


class Shelf:
    """Opens each book once, on one pool of connections, with the same clock and channels."""

    def __init__(
        self,
        database: Target,
        *,
        clock: Clock | None = None,
        channels: Mapping[str, Channel] | Channel | None = None,
        create: bool = False,
    ) -> None:
        """With `create`, a database that is not there is made, with no book."""
        self._database = Database(database, create=create)
        self._clock = clock
        self._channels = channels
        self._open: dict[str, Book] = {}
        self._lock = threading.Lock()
        after_fork(self._renew)
        self.tokens = Tokens(self._database)

    def _renew(self) -> None:
        self._lock = threading.Lock()

    def names(self) -> list[str]:
        return book_names(self._database)

    def book(self, name: str) -> Book:
        with self._lock:
            if name not in self._open:
                self._open[name] = Book(self._database, None, name, self._clock, self._channels)
            return self._open[name]

    def new_book(
        self,
        name: str,
        rulebook: str,
        events: Iterable[Input] = (),
        *,
        memos: Memos | None = None,
        actor: str | None = None,
    ) -> Book:
        """Makes a live book with these events, and memos by topic and key, whole or not at all."""
        clock, delivers = self._clock, bool(self._channels)
        create_book(self._database, name, rulebook, events, memos or {}, actor, clock, delivers)
        return self.book(name)

    def live_books(self) -> list[Book]:
        """All but those that were replayed and have not been written to since."""
        return [self.book(name) for name in book_names(self._database, live_only=True)]

    def close(self) -> None:
        self._database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
