"""Medians of interleaved runs, books to run on, and the table of results."""

import gc
import os
import shutil
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from gridcover.engine import Book

from . import workload

RUNS = 5
GRIDCOVER = str(Path(sys.executable).with_name("gridcover"))


def medians(runs=RUNS, **contenders):
    """Takes turns, so that a slow spell of the machine falls on all alike."""
    results = {name: [] for name in contenders}
    for _ in range(runs):
        for name, run in contenders.items():
            results[name].append(run())
    return {name: median(values) for name, values in results.items()}


def seconds(work):
    gc.collect()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


@contextmanager
def scratch(copy_of=None):
    with tempfile.TemporaryDirectory(prefix="gridcover-bench-") as folder:
        path = Path(folder, "book.db")
        if copy_of:
            shutil.copy(copy_of, path)
            with path.open("rb") as copied:
                os.fsync(copied.fileno())  # or the first commit would pay for the copy
        yield path


class Live:
    """A live book whose clock follows the events."""

    def __init__(self, database, name="main", rulebook="dcusa"):
        self.clock = workload.Clock()
        self.book = Book.open(database, rulebook, name=name, clock=self.clock)

    def submit(self, batch):
        self.clock.follow(batch[-1])
        self.book.submit(batch)

    def load(self, events):
        for batch in workload.batches(events, 1000):
            self.submit(batch)
        return self


def report(work, figures, ratio=None, goal=None, *, at_most=False):
    verdict = ""
    if ratio is not None:
        verdict = f"{ratio:.2f}" + (
            f" (goal: at {'most' if at_most else 'least'} {goal})" if goal else ""
        )
    print(*filter(None, [work, figures, verdict]), sep="\n    ", flush=True)
