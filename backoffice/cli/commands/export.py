"""`export`: the journal as JSON Lines, or the log as CSV."""

import csv
import json
import sys
from collections.abc import Iterator
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...wording import inert
from .. import options as o
from ..opening import open_book
from ..terminal import print_json_lines

if TYPE_CHECKING:
    from ....engine import Book


_PAGE = 5000


class Format(StrEnum):
    jsonl = "jsonl"
    csv = "csv"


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
    from ....engine import Entry

    header = [field.serialization_alias or name for name, field in Entry.model_fields.items()]
    writer = csv.writer(_Utf8(), quoting=csv.QUOTE_ALL)
    writer.writerow(header)
    writer.writerows([_cell(entry[name]) for name in header] for entry in _entries(book))


def _cell(value: object) -> str:
    text = "" if value is None else value if isinstance(value, str) else json.dumps(value)
    return inert(text)
