"""Shows that long work goes on: on standard error, and only if that is a terminal."""

import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from rich.progress import Progress

T = TypeVar("T")


class Meter:
    def __init__(self, bar: "Progress | None", work: str) -> None:
        self._work = work
        self._shown = bar and (bar, bar.add_task(work, total=None))

    def __call__(self, done: int, total: int) -> None:
        self._show(self._work, done, total)

    def reading(self, items: Iterable[T]) -> Iterable[T]:
        """Passes a stream on, counting it."""
        return self._counted(items) if self._shown else items

    def _counted(self, items: Iterable[T]) -> Iterator[T]:
        self._show("Reading")
        for number, item in enumerate(items, 1):
            if not number % 1000:
                self._show(f"Reading: {number:,} events")
            yield item
        self._show(self._work)

    def _show(self, text: str, done: int = 0, total: int | None = None) -> None:
        if self._shown:
            bar, task = self._shown
            bar.update(task, description=text, completed=done, total=total)


@contextmanager
def progress(work: str) -> Generator[Meter]:
    if not sys.stderr.isatty():
        yield Meter(None, work)
        return
    from rich import progress as p
    from rich.console import Console

    with p.Progress(
        p.TextColumn("{task.description}"),
        p.BarColumn(),
        p.TaskProgressColumn(),
        p.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        yield Meter(bar, work)
