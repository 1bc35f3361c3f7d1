"""Knows a database's files, which nothing but SQLite may open or move.

A process that closes any descriptor of a file loses all its locks on that file. Another process
would then take itself for the last user of the database, and delete the WAL with its commits.
"""

import os
from collections.abc import Iterable
from pathlib import Path

_COMPANIONS = "-wal", "-shm", "-journal"
_HEADER = b"SQLite format 3\0"

_in_use: dict[int, Path] = {}
"""The file of each database that this process has open, by the id of its holder."""


def note_in_use(holder: object, path: Path) -> None:
    _in_use[id(holder)] = path


def note_closed(holder: object) -> None:
    _in_use.pop(id(holder), None)


def _same_as_any(path: Path, others: Iterable[Path]) -> bool:
    for other in others:
        try:
            if path.samefile(other):
                return True
        except OSError:
            continue
    return False


def is_database(path: str | os.PathLike[str], *, open_here: bool = False) -> bool:
    """Whether this is a file of an SQLite database, by whatever name or link.

    One that this process has open as a book is known without being opened. With `open_here`, no
    other counts.
    """
    found = Path(os.path.realpath(path))
    ours = (Path(f"{file}{end}") for file in list(_in_use.values()) for end in ("", *_COMPANIONS))
    if _same_as_any(found, ours):
        return True
    if open_here:
        return False
    for end in _COMPANIONS:
        if found.name.endswith(end) and found.name != end:
            return is_database(found.with_name(found.name.removesuffix(end)))
    try:
        if not found.is_file():
            return False
        # A host may have this one open, on an engine that we know nothing of.
        if len(found.name) < 200 and Path(f"{found}-shm").exists():
            return True
        with found.open("rb") as file:
            return file.read(len(_HEADER)) == _HEADER
    except OSError:
        return False
