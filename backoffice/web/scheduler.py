"""When the app's worker starts and stops, and whether deadlines are being kept."""

import threading

from ...engine import Book, Shelf, Worker

LATE_AFTER = 60
"""Seconds that a due deadline may wait before the scheduler counts as stalled."""


class Scheduler:
    """`worker` is True for one of the app's own, a host's `Worker`, or False for one elsewhere."""

    def __init__(self, shelf: Shelf, worker: Worker | bool) -> None:
        self._shelf = shelf
        self._own = worker is True
        self._worker = worker if isinstance(worker, Worker) else None
        self._running = False
        self._lock = threading.Lock()

    def start(self) -> None:
        with self._lock:
            if self._own and not self._running:
                self._worker, self._running = Worker(self._shelf.live_books), True
                self._worker.start()

    def ensure_started(self) -> None:
        """For a mounted app, which gets no lifespan events. It never undoes a stop."""
        if self._own and self._worker is None:
            self.start()

    def stop(self) -> None:
        with self._lock:
            if self._running and self._worker:
                self._running = False
                self._worker.stop()

    @property
    def stalled(self) -> bool:
        """A worker in another process shows only in the books, so they are always asked too."""
        if self._worker is not None and self._worker.stalled:
            return True
        return any(map(_late, self._shelf.live_books()))


def _late(book: Book) -> bool:
    due = book.next_deadline()
    return due is not None and book.now().timestamp() - due.timestamp() > LATE_AFTER
