"""`token`: makes, lists and revokes the tokens for the API and the console."""

from typing import Annotated

import typer

from ...wording import iso_minute
from .. import options as o
from ..tables import Column, Row, print_table
from ..terminal import complain, print_json, say

TokenName = Annotated[
    str, typer.Argument(metavar="NAME", help="Whose it is. Events are recorded under this name.")
]


def register(app: typer.Typer) -> None:
    token = typer.Typer(
        help="Make, list and revoke tokens for the API and the console.",
        no_args_is_help=True,
        rich_markup_mode=None,
    )
    for name, command in (("create", create), ("list", list_tokens), ("revoke", revoke)):
        token.command(name)(command)
    app.add_typer(token, name="token")


def create(
    name: TokenName,
    db: o.Db = o.DEFAULT_DB,
    books: Annotated[
        list[str] | None,
        typer.Option("--book", metavar="NAME", help="A book it opens. Repeatable. Default: all."),
    ] = None,
    write: Annotated[
        bool, typer.Option("--write/--read-only", help="Whether it may record events.")
    ] = False,
    as_json: o.Json = False,
) -> None:
    """Make a token and print it. It cannot be shown again."""
    from ....engine import Shelf

    with Shelf(db) as shelf:
        secret = shelf.tokens.create(name, books=books or None, writable=write)
    if as_json:
        print_json({"name": name.strip(), "token": secret})
    else:
        print(secret)
        scope = ", ".join(books) if books else "every book"
        complain(f"This token is {_access(write)} for {scope}. Keep it now: it is not stored.")


def list_tokens(db: o.Db = o.DEFAULT_DB, as_json: o.Json = False) -> None:
    """List the tokens, the revoked included."""
    from ....engine import Shelf

    with Shelf(db) as shelf:
        tokens = shelf.tokens.all()
    if as_json:
        print_json({"tokens": [token.as_json() for token in tokens]})
    elif not tokens:
        say("There is no token. `gridcover token create NAME` makes one.")
    else:
        titles = "Name", "Access", "Books", "Made (UTC)", "Revoked (UTC)"
        cells = [
            [
                token.name,
                _access(token.writable),
                ", ".join(token.books or ["all"]),
                iso_minute(token.created_at),
                iso_minute(token.revoked_at) if token.revoked_at else "",
            ]
            for token in tokens
        ]
        print_table([Column(title) for title in titles], [Row(row) for row in cells])


def revoke(name: TokenName, db: o.Db = o.DEFAULT_DB) -> None:
    """End a token and its console sessions at once."""
    from ....engine import Shelf

    with Shelf(db) as shelf:
        shelf.tokens.revoke(name)
    say(f"Revoked the token {name}.")


def _access(writable: bool) -> str:
    return "read-write" if writable else "read-only"
