"""Commands for the auditor: check the book, take it away, and rebuild it."""

import csv
import json
import re
import sys
from collections.abc import Iterator
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import options as o
from .opening import open_book
from .progress import progress
from .terminal import complain, print_json, print_json_lines, say
from .wording import count

if TYPE_CHECKING:
    from ...engine import Book

_PAGE = 5000
# A spreadsheet set to another separator starts a cell after a semicolon or a tab, too.
_FORMULA = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])')


class Format(StrEnum):
    jsonl = "jsonl"
    csv = "csv"


def verify(
    head: Annotated[
        str | None,
        typer.Option(metavar="HASH", help="An earlier head: the book must only have grown since."),
    ] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """Check the hash chains and the stored state."""
    with open_book(db, name) as book, progress("Verifying") as meter:
        found = book.verify(head, progress=meter)
    if as_json:
        print_json(found.as_json())
    elif found.ok:
        held = f"{count(found.events, 'event')}, {count(found.entries, 'log entry', 'log entries')}"
        say(f"The book {book.name} is intact: {held}.")
        if head:
            say("It has only grown since the head that you gave.")
        print(f"head {found.head}")
    if not found.ok:
        for finding in found.findings:
            complain(finding)
        complain(f"Error: the book {book.name} failed verification.")
        raise typer.Exit(1)


def export(
    log: Annotated[bool, typer.Option("--log", help="The log instead of the journal.")] = False,
    form: Annotated[
        Format | None,
        typer.Option("--format", help="Default: jsonl for the journal. csv is the log's."),
    ] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.AlwaysJson = False,
) -> None:
    """Print the journal as JSON Lines, or the log as CSV."""
    with open_book(db, name) as book:
        if form is Format.csv or (log and form is None and not as_json):
            _write_csv(book)
        else:
            print_json_lines(_entries(book) if log else book.export())


def _entries(book: "Book") -> Iterator[dict[str, Any]]:
    after = 0
    while page := book.log(after=after, limit=_PAGE):
        yield from (entry.as_json() for entry in page)
        after = page[-1].seq


class _Utf8:
    """A file is UTF-8 whatever the locale."""

    def write(self, text: str) -> None:
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))


def _write_csv(book: "Book") -> None:
    from ...engine import Entry

    header = [field.serialization_alias or name for name, field in Entry.model_fields.items()]
    writer = csv.writer(_Utf8(), quoting=csv.QUOTE_ALL)
    writer.writerow(header)
    writer.writerows([_cell(entry[name]) for name in header] for entry in _entries(book))


def _cell(value: object) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    text = "" if value is None else value if isinstance(value, str) else json.dumps(value)
    return _FORMULA.sub(r"\1'", text)


def rebuild(
    accept: Annotated[
        bool, typer.Option("--accept", help="Log the corrections, if the past would change.")
    ] = False,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """Make every stored state afresh from the journal."""
    with open_book(db, name) as book, progress("Rebuilding"):
        differences = book.rebuild(accept=accept)
    if as_json:
        print_json({"differences": differences})
        return
    for difference in differences:
        say(difference, first="- ")
    outcome = f"accepted {count(len(differences), 'difference')}" if differences else None
    say(f"Rebuilt the book {book.name}; {outcome or 'its history is unchanged'}.")
