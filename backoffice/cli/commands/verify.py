"""`verify`: checks the hash chains, and the stored state against a rebuild."""

from typing import Annotated

import typer

from ...wording import count, whole
from .. import options as o
from ..opening import choose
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
    from ....engine import Shelf

    with Shelf(db) as shelf, progress("Verifying") as meter:
        book = choose(shelf, name)
        found = book.verify(head, progress=meter)
        in_force = sum(token.revoked_at is None for token in shelf.tokens.all())
    if as_json:
        print_json(found.as_json())
    elif found.ok:
        held = f"{count(found.events, 'event')}, {count(found.entries, 'log entry', 'log entries')}"
        say(f"The book {book.name} is intact: {held}.")
        if head:
            say("It has only grown since the head that you gave.")
        if in_force:
            say(
                f"Not revoked: {count(in_force, 'token')}. A restore brings back those revoked"
                f" since the backup; {whole('`gridcover token revoke --all`')} ends them."
            )
        print(f"head {found.head}")
    if not found.ok:
        for finding in found.findings:
            complain(finding)
        complain(f"Error: the book {book.name} failed verification.")
        raise typer.Exit(1)
