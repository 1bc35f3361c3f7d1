"""Finds the book and the files that a command line names."""

import re
import sys
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import typer

from .options import DEFAULT_BOOK

if TYPE_CHECKING:
    from ...engine import Book, Channel, Fault, Shelf, Sourced
    from ...rules import AnyRulebook
    from ..feeds import Options
    from ..feeds.reading import Reading


def default_name(names: Sequence[str]) -> str | None:
    """The book meant when none is named, if that is clear."""
    # A book that was set back leaves its old self beside it.
    names = [name for name in names if not re.search(r"\.ahead-\d+$", name)] or names
    if len(names) == 1:
        return names[0]
    return DEFAULT_BOOK if DEFAULT_BOOK in names or not names else None


def choose(shelf: "Shelf", name: str | None) -> "Book":
    if name is None:
        names = shelf.names()
        name = default_name(names)
        if name is None:
            raise typer.BadParameter(f"name one of {', '.join(names)}", param_hint="--book")
    return shelf.book(name)


@contextmanager
def open_book(
    database: str, name: str | None, channels: "Mapping[str, Channel] | None" = None
) -> "Generator[Book]":
    """Never makes a database or a book."""
    from ...engine import Shelf

    with Shelf(database, channels=channels) as shelf:
        yield choose(shelf, name)


def write_new(file: Path, content: bytes) -> None:
    from ...engine import GridcoverError

    try:
        with file.open("xb") as written:
            written.write(content)
    except FileExistsError:
        raise GridcoverError(f"{file} exists already; give another name") from None


def channels(config: Path | None) -> "Mapping[str, Channel]":
    from ..delivery import load_channels

    return load_channels(config)


def feed(
    files: Sequence[str],
    rulebook: "AnyRulebook",
    options: "Options",
    book: "Book | None" = None,
    readings: "list[Reading] | None" = None,
) -> "Iterator[Sourced | Fault]":
    from ..feeds import load

    if files.count("-") > 1:
        raise typer.BadParameter("standard input (-) can be read only once")
    if stray := options.unmatched(["<stdin>" if file == "-" else file for file in files]):
        raise typer.BadParameter(f"{stray[0]} is not among the files", param_hint="--map")
    sources: list[Path | tuple[str, BinaryIO]] = [
        ("<stdin>", sys.stdin.buffer) if file == "-" else Path(file) for file in files
    ]
    return load(sources, rulebook, options, book, readings=readings)
