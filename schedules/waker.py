"""Wakes some work when it is next due, on APScheduler."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from apscheduler.executors.pool import (  # pyright: ignore[reportMissingTypeStubs]
    ThreadPoolExecutor,
)
from apscheduler.schedulers.background import (  # pyright: ignore[reportMissingTypeStubs]
    BackgroundScheduler,
)

# A turn that is skipped because the last still runs is no news.
_QUIET = logging.getLogger("gridcover.waker")
_QUIET.setLevel(logging.ERROR)


class Waker:
    """Calls `work` at once, then at the time it returns, and at least every `poll` seconds.

    There is one job and it holds no deadline: APScheduler drops jobs that are many or late.
    Polling is how deadlines set by other processes are seen.
    """

    def __init__(self, work: Callable[[], datetime | None], poll: float) -> None:
        self._work = work
        self._poll = poll
        self._stopping = False
        self._busy = threading.Lock()
        self._scheduler: Any = BackgroundScheduler(
            timezone=UTC, logger=_QUIET, executors={"default": ThreadPoolExecutor(1)}
        )
        self._job: Any = None

    def start(self) -> None:
        self._job = self._scheduler.add_job(
            self._turn,
            "interval",
            seconds=self._poll,
            next_run_time=datetime.now(UTC),
            misfire_grace_time=None,
            coalesce=True,
        )
        self._scheduler.start()

    def nudge(self) -> None:
        """Looks at the clock again, as is needed after it has jumped."""
        self._scheduler.wakeup()

    def stop(self) -> None:
        """Returns once work in hand is done."""
        self._stopping = True
        if self._scheduler.running:
            # Shutting down holds the job store's lock, which a turn may need in order to end.
            self._scheduler.shutdown(wait=False)
            with self._busy:
                pass

    def _turn(self) -> None:
        with self._busy:
            if self._stopping:
                return
            due = self._work()
            now = datetime.now(UTC)
            if due and 0 < (due - now).total_seconds() < self._poll and not self._stopping:
                with suppress(KeyError):  # the job is gone if a stop has just come
                    self._job.modify(next_run_time=due)
