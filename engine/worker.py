"""Keeps books ticking and their notices going out, on threads of its own."""

import logging
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Self

from .book import Book
from .model.errors import ClockInDoubt, GridcoverError, HistoryDiffers

_log = logging.getLogger("gridcover.worker")

_STALLED_AFTER = 60.0
_LONGEST_POLL = 86400
_TURN = 1.0
"""Seconds for which one turn waits for the books that it has set going."""
_AT_ONCE = 4
"""Books that one turn ticks side by side, and as many that it delivers for."""


class _Lanes:
    """Runs one job on several books at once. Each turn has threads of its own, so that the books
    that are stuck, however many, hold up no other."""

    def __init__(self) -> None:
        self._in_hand: dict[Book, Future[bool]] = {}
        self.behind = False
        """Whether the last call left some book's work unheard."""

    def run(self, books: list[Book], job: Callable[[Book], bool], patience: float) -> bool:
        """Whether each was seen to since the last call. One that takes long is left to go on."""
        before = {book: task for book, task in self._in_hand.items() if not task.cancel()}
        busy = {book: task for book, task in before.items() if not task.done()}
        # Those whose turn never came go first.
        idle = sorted((book for book in books if book not in busy), key=before.__contains__)
        threads = ThreadPoolExecutor(_AT_ONCE, "gridcover")
        begun = {book: threads.submit(job, book) for book in dict.fromkeys(idle)}
        threads.shutdown(wait=False)
        self._in_hand = busy | begun
        self.behind = bool(wait(begun.values(), patience).not_done or busy)
        latest = (task if task.done() else before.get(book) for book, task in self._in_hand.items())
        return all(task and task.done() and task.result() for task in latest)

    def finish(self) -> None:
        wait(self._in_hand.values())


class Worker:
    """Any number may run on the same books, on any hosts: each deadline still fires once.

    `books` may be a function, such as `Shelf.live_books`, so that new books are taken on.
    Each of `chores` is also called about every `poll` seconds.
    """

    def __init__(
        self,
        books: Iterable[Book] | Callable[[], Iterable[Book]],
        *,
        poll: float = 1.0,
        chores: Sequence[Callable[[], object]] = (),
    ) -> None:
        from ..schedules.waker import Waker

        if not 0 < poll <= _LONGEST_POLL:
            raise GridcoverError(
                f"poll must be above 0 and at most {_LONGEST_POLL} seconds, not {poll}"
            )
        fixed = [] if callable(books) else list(books)
        self._books = books if callable(books) else lambda: fixed
        self._patience = max(_STALLED_AFTER, 3 * poll)
        self._lanes = {"tick": _Lanes(), "delivery": _Lanes()}
        self._running = False
        self._ticked_at = 0.0
        self._faults: dict[str, str] = {}
        self._resting: dict[str, float] = {}
        # A thread each, so that a slow mail server or a large file never holds up a deadline.
        jobs = self._tick, self._deliver, *(partial(self._chore, chore) for chore in chores)
        self._wakers = [Waker(job, poll) for job in jobs]

    def start(self) -> None:
        self._running, self._ticked_at = True, time.monotonic()
        for waker in self._wakers:
            waker.start()

    def stop(self) -> None:
        """Returns once the work in hand is committed."""
        self._running = False
        for waker in self._wakers:
            waker.stop()
        for lanes in self._lanes.values():
            lanes.finish()

    def nudge(self) -> None:
        """Looks at the books now, without waiting for the next poll or deadline."""
        for waker in self._wakers:
            waker.nudge()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def stalled(self) -> bool:
        """Whether it is stopped, or has not got through every book for a minute."""
        return not self._running or time.monotonic() - self._ticked_at > self._patience

    def _tick(self) -> datetime | None:
        ahead: list[datetime] = []

        def tick(book: Book) -> None:
            done = book.tick(wait=False)
            if done.transitions or done.notices:
                _log.info(
                    "%s: %d transitions, %d notices", book.name, done.transitions, done.notices
                )
            if fault := book.clock_fault():
                raise ClockInDoubt(fault)
            ahead.extend(filter(None, [book.next_deadline()]))

        if self._each("tick", tick):
            self._ticked_at = time.monotonic()
        if self._lanes["tick"].behind:
            ahead.append(datetime.now(UTC) + timedelta(seconds=_TURN))
        return min(ahead, default=None)

    def _deliver(self) -> None:
        def deliver(book: Book) -> None:
            if sent := book.deliver(stop=lambda: not self._running, wait=False):
                _log.info("%s: %d messages delivered", book.name, sent)

        self._each("delivery", deliver)

    def _chore(self, chore: Callable[[], object]) -> None:
        self._attempt(getattr(chore, "__name__", "chore"), chore)

    def _each(self, job: str, act: Callable[[Book], None]) -> bool:
        books: list[Book] = []
        listed = self._attempt(job, lambda: books.extend(self._books()))

        def attempt(book: Book) -> bool:
            return self._running and self._attempt(f"{job} of {book.name}", partial(act, book))

        return self._lanes[job].run(books, attempt, _TURN) and listed

    def _attempt(self, job: str, act: Callable[[], object]) -> bool:
        """One book's trouble must not stop the others, nor fill the log each second."""
        started = time.monotonic()
        if started < self._resting.get(job, started):
            return False
        try:
            act()
        except Exception as error:
            if isinstance(error, HistoryDiffers):
                # Each try is a whole rebuild under the lock, so it gets a tenth of the time.
                self._resting[job] = started + 10 * (time.monotonic() - started)
            if self._faults.get(job) != str(error):
                unforeseen = not isinstance(error, GridcoverError)
                _log.error(
                    "%s failed, and will be tried again: %s", job, error, exc_info=unforeseen
                )
            self._faults[job] = str(error)
            return False
        self._resting.pop(job, None)
        if self._faults.pop(job, None) is not None:
            _log.warning("%s works again", job)
        return True
