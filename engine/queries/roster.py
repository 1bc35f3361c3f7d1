"""Who is in the book and in which states, kept in memory so that a large book is scanned once."""

import threading
from collections import Counter

from ..storage.book_store import Store

States = tuple[str, str, int]
"""Cover, payment and attention."""


class Roster:
    """It follows the stored accounts: each read takes in only those that were saved since."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._forget(0)

    def _forget(self, book: int) -> None:
        self._book, self._seen = book, -1
        self._versions: dict[str, int] = {}
        self._registered: dict[str, States] = {}
        self._counts: Counter[States] = Counter()

    def users(self, store: Store) -> list[str]:
        with self._lock:
            self._catch_up(store)
            return sorted(self._registered)

    def by_state(self, store: Store) -> list[tuple[str, str, int, int]]:
        """Cover, payment, attention, and how many users have just those."""
        with self._lock:
            self._catch_up(store)
            return [(*states, count) for states, count in self._counts.items() if count]

    def saved_since(self, store: Store, version: int) -> set[str]:
        with self._lock:
            self._catch_up(store)
            if version >= self._seen:
                return set()
            return {owner for owner, saved in self._versions.items() if saved > version}

    def _catch_up(self, store: Store) -> None:
        if store.book != self._book or store.head.version < self._seen:
            self._forget(store.book)
        if store.head.version == self._seen:
            return
        for owner, version, registered, cover, payment, attention in store.saved_since(self._seen):
            self._versions[owner] = version
            if was := self._registered.get(owner):
                self._counts[was] -= 1
            if registered:
                states = self._registered[owner] = cover, payment, attention
                self._counts[states] += 1
            elif was:
                del self._registered[owner]
        self._seen = store.head.version
