"""Lets a book that was opened before a fork be used on both sides of it."""

import os
import threading
import time
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

_PATIENCE = 30.0
"""Seconds that a fork waits for other threads' transactions to end."""

_renewals: WeakKeyDictionary[object, Callable[[Any], None]] = WeakKeyDictionary()
_gates: "WeakSet[Gate]" = WeakSet()
_shut: "list[Gate]" = []
_listing = threading.RLock()


def after_fork(method: Any) -> None:
    """Calls a method in the child, which has the parent's locks and sockets but not its threads."""
    with _listing:
        _renewals[method.__self__] = method.__func__


class Gate:
    """Counts transactions, so that a fork can wait for a moment with none and call `disconnect`.

    SQLite needs that. A child that inherits a connection believes that it has the parent's file
    locks, so another process could delete the WAL from under its commits.
    """

    def __init__(self, disconnect: Callable[[], None]) -> None:
        self._disconnect = disconnect
        self._entering = threading.Lock()
        self._inside: list[None] = []
        self.clear = True
        """Whether no connection was open at the last fork."""
        with _listing:
            _gates.add(self)

    def __enter__(self) -> None:
        with self._entering:
            self._inside.append(None)

    def __exit__(self, *_: object) -> None:
        self._inside.pop()

    def retire(self) -> None:
        with _listing:
            _gates.discard(self)

    def shut(self) -> None:
        self._entering.acquire()
        for _ in range(int(_PATIENCE * 100)):
            if not self._inside:
                break
            time.sleep(0.01)
        self.clear = not self._inside
        if self.clear:
            self._disconnect()

    def open(self) -> None:
        self._entering.release()


def _before() -> None:
    _listing.acquire()
    for gate in list(_gates):
        _shut.append(gate)
        gate.shut()


def _in_parent() -> None:
    while _shut:
        _shut.pop().open()
    _listing.release()


def _in_child() -> None:
    global _listing
    _listing = threading.RLock()
    while _shut:
        _shut.pop().open()
    for holder, renew in list(_renewals.items()):
        renew(holder)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before, after_in_parent=_in_parent, after_in_child=_in_child)
