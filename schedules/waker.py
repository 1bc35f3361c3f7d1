"""Wakes some work when it is next due, on APScheduler."""

import logging
import threading
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Any

from apscheduler.executors.pool import (  # pyright: ignore[reportMissingTypeStubs]
    ThreadPoolExecutor,
)
from apscheduler.jobstores.memory import MemoryJobStore  # pyright: ignore[reportMissingTypeStubs]
from apscheduler.schedulers.background import (  # pyright: ignore[reportMissingTypeStubs]
    BackgroundScheduler,
)
from apscheduler.triggers.base import BaseTrigger  # pyright: ignore[reportMissingTypeStubs]

# A turn is no news, nor is one that is skipped because the last still runs. An executor logs
# under its alias, so ours has one that leaves a host's own schedulers their voice.
_EXECUTOR = "gridcover"
logging.getLogger(f"apscheduler.executors.{_EXECUTOR}").setLevel(logging.ERROR)
_QUIET = logging.getLogger("gridcover.waker")
_QUIET.setLevel(logging.ERROR)


class _Poll(BaseTrigger):
    """Counts from now. The interval trigger would step through every turn missed in a sleep."""

    def __init__(self, seconds: float) -> None:
        self._pause = timedelta(seconds=seconds)

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> Any:
        return now + self._pause


class _NoLongSleep(MemoryJobStore):
    """Runs are planned by the wall clock, so one that steps back would put off the next."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._longest = timedelta(seconds=seconds)

    def get_due_jobs(self, now: datetime) -> Any:
        store: Any = super()
        for job in store.get_all_jobs():
            if job.next_run_time > now + self._longest:
                job.next_run_time = now
                store.update_job(job)
        return store.get_due_jobs(now)

    def get_next_run_time(self) -> Any:
        store: Any = super()
        planned = store.get_next_run_time()
        return planned and min(planned, datetime.now(UTC) + self._longest)


class Waker:
    """Calls `work` at once, then at the time it returns, and at least every `poll` seconds.

    There is one job and it holds no deadline: APScheduler drops jobs that are many or late.
    Polling is how deadlines set by other processes are seen.
    """

    def __init__(self, work: Callable[[], datetime | None], poll: float) -> None:
        self._work = work
        self._poll = poll
        self._busy = threading.Lock()
        self._planning = threading.Lock()
        self._scheduler: Any = None

    def start(self) -> None:
        with self._planning:
            if self._scheduler is not None:
                return
            self._scheduler = BackgroundScheduler(
                timezone=UTC,
                logger=_QUIET,
                executors={_EXECUTOR: ThreadPoolExecutor(1)},
                jobstores={"default": _NoLongSleep(self._poll)},
            )
            self._scheduler.add_job(
                self._turn,
                _Poll(self._poll),
                executor=_EXECUTOR,
                next_run_time=datetime.now(UTC),
                misfire_grace_time=None,
                # One runs and one waits, so that a call to wake during a turn is not lost.
                max_instances=2,
            )
            self._scheduler.start()

    def nudge(self) -> None:
        """Takes a turn now."""
        self._wake_by(datetime.now(UTC))

    def stop(self) -> None:
        """Returns once work in hand is done."""
        with self._planning:
            scheduler, self._scheduler = self._scheduler, None
        if scheduler is not None:
            scheduler.shutdown(wait=False)
        with self._busy:
            pass

    def _turn(self) -> None:
        with self._busy:
            if self._scheduler is None:
                return
            started = datetime.now(UTC)
            due = self._work()
            # What was due already is in another worker's hands, and waits for the next poll.
            if due and due > started:
                self._wake_by(due)

    def _wake_by(self, moment: datetime) -> None:
        with self._planning:
            if self._scheduler is not None:
                (job,) = self._scheduler.get_jobs()
                job.modify(next_run_time=min(moment, job.next_run_time))
