"""Takes the files dropped in a folder, and moves each to done/ or failed/ with a report."""

import logging
import os
import signal
import stat
import sys
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple

from ...engine import Book, ClockInDoubt, GridcoverError, Refused, StorageError, is_database
from ...rules import EventValidator, Fault, Sourced
from ..people import Person, record
from .batch import load
from .limits import Unreadable
from .options import Options
from .reading import Reading
from .source import identify
from .tables.reader import is_bank_table

if sys.platform != "win32":
    import fcntl

_log = logging.getLogger(__name__)
_UNFINISHED = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".swp", "~")
_REPORT = ".report.txt"


@dataclass(frozen=True)
class Taken:
    """What became of one file. With faults, nothing of it was recorded."""

    name: str
    moved_to: Path
    report: Path
    recorded: int = 0
    duplicates: int = 0
    faults: tuple[Fault, ...] = ()


class _State(NamedTuple):
    modified: int
    size: int
    inode: int


class _Changed(Exception):
    """The file was written to while it was read."""


class Watcher:
    """A file is complete once it has stood unchanged for `quiet` seconds and no writer holds it.

    A file is recorded, then reported, then moved. Ids are stable, so after a kill at any point
    the next poll finds only duplicates and finishes the job.
    """

    def __init__(
        self,
        folder: Path,
        book: Book,
        options: Options | None = None,
        *,
        quiet: float = 2.0,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        for path in sorted(folder.iterdir()) if folder.is_dir() else ():
            if is_database(path, open_here=True):
                raise GridcoverError(
                    f"{folder} holds the database file {path.name}, so it cannot be watched;"
                    " give the feeds a folder of their own"
                )
        self._folder, self._book, self._options = folder, book, options or Options()
        self._quiet, self._clock = quiet, clock
        self._seen: dict[Path, tuple[_State, float]] = {}
        self._warned: dict[str, float] = {}

    def poll(self) -> list[Taken]:
        """A failure of the database or the folder is logged, and the file stays for next time."""
        taken: list[Taken] = []
        try:
            with _turn(self._folder) as ours:
                for path, state in self._complete() if ours else ():
                    try:
                        taken.append(self._take(path, state))
                    except (_Changed, FileNotFoundError):
                        continue
                    except OSError as error:
                        self._warn(f"{path} stays where it is: {error}")
        except (StorageError, ClockInDoubt, OSError) as error:
            self._warn(f"{self._folder} will be tried again: {error}")
        return taken

    def _warn(self, message: str) -> None:
        """Once a minute, however often it is polled."""
        now = self._clock()
        self._warned = {said: at for said, at in self._warned.items() if now - at < 60}
        if message not in self._warned:
            self._warned[message] = now
            _log.warning("%s", message)

    def _complete(self) -> list[tuple[Path, _State]]:
        now, before = self._clock(), self._seen
        self._seen = {}
        for path in self._folder.iterdir():
            hidden = path.name.startswith((".", "~$")) or path.name.lower().endswith(_UNFINISHED)
            if not hidden and (state := _state(path)):
                known = before.get(path)
                self._seen[path] = known if known and known[0] == state else (state, now)
        ready = [
            (path, state)
            for path, (state, since) in self._seen.items()
            if now - since >= self._quiet
            and self._may_open(path)
            and _finished(path, now - since >= 5 * self._quiet)
        ]
        # Statements go last, so that their credits find the invoices dropped with them.
        last = {path for path, _ in ready if len(ready) > 1 and self._is_statement(path)}
        return sorted(ready, key=lambda item: (item[0] in last, item[1], item[0]))

    def _may_open(self, path: Path) -> bool:
        if is_database(path):
            self._warn(f"{path} is part of a database, and is left alone")
            return False
        return True

    def _is_statement(self, path: Path) -> bool:
        with suppress(Unreadable, OSError, UnicodeError, MemoryError), ExitStack() as kept:
            source = identify(path.name, path, self._options.encoding, kept)
            if source.format in ("delimited", "xlsx"):
                validator = EventValidator(self._book.rulebook)
                return is_bank_table(source, validator, self._options, self._book)
            return source.format != "json"
        return False

    def _take(self, path: Path, state: _State) -> Taken:
        readings: list[Reading] = []
        try:
            receipt = record(self._book, self._events(path, state, readings), Person(None))
            recorded, duplicates, faults = receipt.recorded, receipt.duplicates, ()
            lines = [f"{path.name}: {recorded} recorded, {duplicates} duplicates"]
            if receipt.proposal:
                lines.append(f"{receipt.proposed} held for two people, as {receipt.proposal}")
                _log.warning("%s: %s; see `gridcover proposals list`", path.name, lines[-1])
        except (Refused, MemoryError) as error:
            recorded, duplicates = 0, 0
            too_large = Fault("ran out of memory; split the file", None, path.name)
            faults = error.faults if isinstance(error, Refused) else (too_large,)
            lines = [f"{path.name}: refused, nothing recorded", *map(str, faults)]
        lines += [line for one in readings for line in (one.heading(), *one.details())]
        folder = self._folder / ("failed" if faults else "done")
        folder.mkdir(exist_ok=True)
        target = _free_name(folder, path)
        report = target.with_name(target.name + _REPORT)
        if _state(path) != state:
            raise _Changed
        report.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="backslashreplace")
        path.rename(target)
        return Taken(path.name, target, report, recorded, duplicates, faults)

    def _events(
        self, path: Path, state: _State, readings: list[Reading]
    ) -> Iterator[Sourced | Fault]:
        try:
            file = path.open("rb")
        except PermissionError as error:
            yield Fault(f"cannot be read: {error.strerror}", None, path.name)
            return
        with file:
            yield from load(
                [(path.name, file)],
                self._book.rulebook,
                self._options,
                self._book,
                readings=readings,
            )
        if _state(path) != state:
            raise _Changed


def _state(path: Path) -> _State | None:
    try:
        found = path.lstat()
    except FileNotFoundError:
        return None
    regular = stat.S_ISREG(found.st_mode)
    return _State(found.st_mtime_ns, found.st_size, found.st_ino) if regular else None


def _finished(path: Path, waited_long: bool) -> bool:
    """A file that stops in mid-line may only have stalled, so it is given longer."""
    try:
        with path.open("rb") as file:
            if _has_writer(file.fileno()):
                return False
            file.seek(max(file.seek(0, os.SEEK_END) - 22, 0))
            tail = file.read()
    except OSError:
        return waited_long
    ends = tail.rstrip(b"\0").endswith((b"\n", b"\r", b"}", b"]", b">"))
    return waited_long or ends or tail.startswith(b"PK\x05\x06")


def _has_writer(descriptor: int) -> bool:
    """Linux grants a read lease only on a file that nobody has open for writing."""
    if sys.platform == "linux":
        try:
            # A lease that is broken sends a signal; this one is ignored by default.
            fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_UNLCK)
        except OSError as error:
            return isinstance(error, BlockingIOError)
    return False


@contextmanager
def _turn(folder: Path) -> Generator[bool]:
    """Whether no other watcher is at work. Without locks, two at once only find duplicates."""
    if sys.platform == "win32":
        yield True
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        ours = True
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            ours = not isinstance(error, BlockingIOError)
        yield ours
    finally:
        os.close(descriptor)


def _free_name(folder: Path, path: Path) -> Path:
    # Short enough that the report's name fits the file system too.
    stem = os.fsdecode(os.fsencode(path.stem)[:200])
    suffix = path.suffix[:10]
    names = (f"{stem}{f'.{number}' * (number > 1)}{suffix}" for number in count(1))
    return next(folder / name for name in names if not (folder / name).exists())
