"""`verify`: checks the hash chains, and the stored state against a rebuild."""

from typing import Annotated

import typer

from ...wording import count
from .. import options as o
from ..opening import open_book
from ..progress import progress
from ..terminal import complain, print_json, say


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
