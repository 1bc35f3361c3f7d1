"""`parameters`: the values in force."""

from typing import Annotated

import typer

from .. import options as o
from ..listing import print_rows
from ..opening import open_book
from ..tables import Column, Row
from ..terminal import print_json


def parameters(
    user: Annotated[
        str | None, typer.Argument(metavar="USER", help="With the terms agreed with this user.")
    ] = None,
    at: o.At = None,
    rulebook: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", callback=o.check_rulebook, help="A rulebook's defaults; reads no book."
        ),
    ] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """List the numbers that the rules use, with their clauses."""
    from ....engine import Book

    with Book.open(":memory:", rulebook) if rulebook else open_book(db, name) as book:
        settings = book.parameters(user, at=at)
    if as_json:
        print_json({"parameters": [setting.as_json() for setting in settings]})
        return
    rows = [
        Row(
            [s.name, s.value, s.clause],
            [s.meaning, *[f"Changed from the default, {s.default}"] * (s.value != s.default)],
        )
        for s in settings
    ]
    print_rows([*map(Column, ("name", "value", "clause"))], rows, "No parameters.")
