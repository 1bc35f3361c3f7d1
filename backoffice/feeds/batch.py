"""Reads files as one batch of events."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from ...rules import Fault, Sourced
from ...rules.door import Door
from ...rules.rulebook import AnyRulebook
from .delimited import delimited_rows
from .event_table import event_export, is_event_table
from .export import Export
from .json_events import json_events
from .ledger import ledger_export
from .limits import Unreadable
from .options import Options
from .source import Source, identify
from .table import Table, header_likeness

if TYPE_CHECKING:
    from ...engine import Book

_DEFAULTS = Options()


def read(
    source: Path | BinaryIO,
    rulebook: AnyRulebook,
    options: Options = _DEFAULTS,
    *,
    name: str | None = None,
) -> Iterator[Sourced | Fault]:
    """One file's events, and a fault for whatever cannot be read. It raises on no input."""
    default = str(source) if isinstance(source, Path) else "<stream>"
    return _batch([(name or default, source)], rulebook, options, None)


def load(
    sources: Sequence[Path | tuple[str, BinaryIO]],
    rulebook: AnyRulebook,
    options: Options = _DEFAULTS,
    book: "Book | None" = None,
) -> Iterator[Sourced | Fault]:
    """Several files as one batch, read in the light of each other and of the book."""
    named = [(str(source), source) if isinstance(source, Path) else source for source in sources]
    return _batch(named, rulebook, options, book)


def _batch(
    sources: Sequence[tuple[str, Path | BinaryIO]],
    rulebook: AnyRulebook,
    options: Options,
    book: "Book | None",
) -> Iterator[Sourced | Fault]:
    door = Door(rulebook)
    with ExitStack() as kept:
        for name, content in sources:
            try:
                source = identify(name, content, options.encoding, kept)
                if source.format == "json":
                    yield from json_events(source, door)
                else:
                    export = _export(source, door, options)
                    yield from export.faults
                    yield from export.registrations + export.given + export.derived
                    yield from export.settlements
            except (Unreadable, OSError, UnicodeError) as error:
                yield _fault(name, error)


def _fault(name: str, error: Exception) -> Fault:
    if isinstance(error, Unreadable):
        return Fault(str(error), None, name, error.line)
    reason = error.strerror if isinstance(error, OSError) else None
    return Fault(f"cannot be read: {reason or error}", None, name)


def _export(source: Source, door: Door, options: Options) -> Export:
    likeness = header_likeness(door, options)
    if source.format == "xlsx":
        from .workbook import workbook_rows

        with source.binary() as file:
            rows = workbook_rows(file, options.sheet, likeness)
            table = Table(source.name, rows, door, options, text=False)
    else:
        with source.text() as text:
            table = Table(source.name, delimited_rows(text, likeness), door, options, text=True)
    export = event_export(table) if is_event_table(table) else ledger_export(table)
    export.faults.sort(key=lambda fault: fault.line or 0)
    return export
