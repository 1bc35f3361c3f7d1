"""Reads files as one batch of events."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO

from ...engine import Book
from ...rules import AnyRulebook, EventValidator, Fault, Sourced
from .bank.archive import members
from .bank.statement import Statement
from .json.events import json_events
from .limits import Unreadable
from .options import Options
from .precision import exactly
from .reading import Reading, entry_totals
from .reconciliation.opened import leave_out_opened
from .reconciliation.step import reconciled
from .source import Source, identify
from .tables.export import Export
from .tables.reader import read_table

_DEFAULTS = Options()
_CANNOT_READ = (Unreadable, MemoryError, OSError, UnicodeError)


def read(
    source: Path | BinaryIO,
    rulebook: AnyRulebook,
    options: Options = _DEFAULTS,
    *,
    name: str | None = None,
) -> Iterator[Sourced | Fault]:
    """One file's events, and a fault for whatever cannot be read. It raises on no input."""
    default = str(source) if isinstance(source, Path) else "<stream>"
    return exactly(_batch([(name or default, source)], rulebook, options, None, []))


def load(
    sources: Sequence[Path | tuple[str, BinaryIO]],
    rulebook: AnyRulebook,
    options: Options = _DEFAULTS,
    book: Book | None = None,
    *,
    readings: list[Reading] | None = None,
) -> Iterator[Sourced | Fault]:
    """Several files as one batch, read in the light of each other and of the book.

    How each table was read is added to `readings`.
    """
    named = [(str(source), source) if isinstance(source, Path) else source for source in sources]
    return exactly(_batch(named, rulebook, options, book, [] if readings is None else readings))


def _batch(
    sources: Sequence[tuple[str, Path | BinaryIO]],
    rulebook: AnyRulebook,
    options: Options,
    book: Book | None,
    readings: list[Reading],
) -> Iterator[Sourced | Fault]:
    validator = EventValidator(rulebook)
    exports: list[Export] = []
    statements: list[Statement] = []
    with ExitStack() as kept:
        # Tables and statements are read first: they say what to remember of the streams.
        ordered: list[Source | Fault] = []
        for source in _identified(sources, options, kept):
            if isinstance(source, Fault):
                ordered.append(source)
                continue
            try:
                if source.format == "json":
                    ordered.append(source)
                elif source.format in ("camt", "mt940"):
                    before = len(statements)
                    for found in _statements(source, rulebook):
                        if isinstance(found, Fault):
                            ordered.append(found)
                        else:
                            statements.append(found)
                    totals = entry_totals(statements[before:])
                    readings.append(
                        Reading(source.name, "bank statement", rulebook.currency, totals=totals)
                    )
                else:
                    export = read_table(source, validator, options, book)
                    exports.append(export)
                    statements += export.statements
                    readings += filter(None, [export.reading])
            except _CANNOT_READ as error:
                ordered.append(_fault(source.name, error))
        if book:
            leave_out_opened(book, exports, statements, readings)
        events = _streamed(ordered, validator)
        yield from reconciled(events, exports, statements, validator, book, correct=options.correct)


def _identified(
    sources: Sequence[tuple[str, Path | BinaryIO]],
    options: Options,
    kept: ExitStack,
    *,
    zipped: bool = False,
) -> Iterator[Source | Fault]:
    """A zip gives the files in it."""
    for name, content in sources:
        try:
            source, inside = identify(name, content, options.encoding, kept), None
            if source.format == "xlsx":
                with source.binary() as file:
                    inside = members(file)
            if inside is None:
                yield source
            elif zipped:
                raise Unreadable("is a zip within a zip; unpack it first")
            else:
                named = [(f"{name}/{member}", file) for member, file in inside]
                yield from _identified(named, options, kept, zipped=True)
        except _CANNOT_READ as error:
            yield _fault(name, error)


def _streamed(
    ordered: list[Source | Fault], validator: EventValidator
) -> Iterator[Sourced | Fault]:
    for source in ordered:
        if isinstance(source, Fault):
            yield source
            continue
        try:
            yield from json_events(source, validator)
        except _CANNOT_READ as error:
            yield _fault(source.name, error)


def _statements(source: Source, rulebook: AnyRulebook) -> Iterator[Statement | Fault]:
    with source.text() as text:
        if source.format == "camt":
            from .bank.camt import camt_statements

            yield from camt_statements(source.name, text, rulebook.zone)
        else:
            from .bank.mt940 import mt940_statements

            yield from mt940_statements(source.name, text)


def _fault(name: str, error: Exception) -> Fault:
    if isinstance(error, Unreadable):
        return Fault(str(error), None, name, error.line)
    if isinstance(error, MemoryError):
        return Fault("does not fit in memory; split it, or allow more memory", None, name)
    reason = error.strerror if isinstance(error, OSError) else None
    return Fault(f"cannot be read: {reason or error}", None, name)
