"""The scheduler as a process."""

import logging
import signal
import sys
import time
from collections.abc import Callable, Generator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...wording import count
from .. import options as o
from ..opening import channels, choose, default_name
from ..terminal import plain

if TYPE_CHECKING:
    from ...feeds import Watcher

_log = logging.getLogger("gridcover.run")


def run(
    db: o.Db = o.DEFAULT_DB,
    name: Annotated[
        str | None,
        typer.Option("--book", metavar="NAME", help="Only this book. Default: every live one."),
    ] = None,
    config: o.Config = None,
    watch: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            exists=True,
            file_okay=False,
            help="Ingest files dropped here, and move each to done/ or failed/.",
        ),
    ] = None,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    encoding: o.Encoding = None,
    sheet: o.Sheet = None,
) -> None:
    """Keep firing deadlines and delivering notices."""
    with _stop_signals() as stopped:
        from ....engine import Book, Shelf, Worker
        from ...feeds import Watcher

        options = o.feed_options(columns, date_order, decimal, encoding, sheet)
        routes = channels(config)
        with Shelf(db, channels=routes) as shelf, _logging():
            chosen = default_name(shelf.names()) if name is None else name
            first = [] if chosen is None else [shelf.book(chosen)]

            def books() -> list[Book]:
                return list(dict.fromkeys(first + shelf.live_books())) if name is None else first

            chores = [_taking(Watcher(watch, choose(shelf, name), options))] if watch else []
            names = ", ".join(book.name for book in books()) or "no book yet"
            _log.info("running %s; channels: %s", names, ", ".join(routes) or "none")
            for book in first:
                if not book.overview().live:
                    _log.warning("%s was replayed, and now goes live", book.name)
            if watch:
                _log.info("watching %s", watch)
            with Worker(books, chores=chores):
                while not stopped():
                    time.sleep(0.2)
            _log.info("stopped")


def _taking(watcher: "Watcher") -> Callable[[], None]:
    def watch() -> None:
        for taken in watcher.poll():
            if taken.faults:
                faults = count(len(taken.faults), "fault")
                _log.warning("%s: refused for %s; see %s", taken.name, faults, taken.report)
            else:
                _log.info(
                    "%s: %d recorded, %d duplicates", taken.name, taken.recorded, taken.duplicates
                )

    return watch


@contextmanager
def _stop_signals() -> Generator[Callable[[], bool]]:
    """The handler only leaves a mark: one that took a lock could deadlock the main thread."""
    received: list[int] = []
    before = {
        number: signal.signal(number, lambda number, _frame: received.append(number))
        for number in (signal.SIGTERM, signal.SIGINT)
    }
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


class _OneLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        moment = self.formatTime(record, "%Y-%m-%dT%H:%M:%S%z")
        return plain(f"{moment} {record.levelname} {record.getMessage()}")


@contextmanager
def _logging() -> Generator[None]:
    handler, root = logging.StreamHandler(sys.stderr), logging.getLogger()
    handler.setFormatter(_OneLine())
    root.addHandler(handler)
    logging.getLogger("gridcover").setLevel(logging.INFO)
    try:
        yield
    finally:
        root.removeHandler(handler)
