"""`rebuild`: makes every state afresh from the journal."""

from typing import Annotated

import typer

from ...wording import count
from .. import options as o
from ..opening import open_book
from ..progress import progress
from ..terminal import print_json, say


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
        waiting = sum(notice.kind == "withdrawal" for notice in book.to_send())
    if as_json:
        print_json({"differences": differences})
        return
    for difference in differences:
        say(difference, first="- ")
    outcome = f"accepted {count(len(differences), 'difference')}" if differences else None
    say(f"Rebuilt the book {book.name}; {outcome or 'its history is unchanged'}.")
    if waiting:
        say(f"Waiting for approval: {count(waiting, 'withdrawal')} in closed cases. See `to-send`.")
