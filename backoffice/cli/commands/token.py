"""`token`: makes, lists and revokes the tokens for the API and the console."""

from datetime import UTC, datetime, timedelta
from typing import Annotated
from zoneinfo import ZoneInfo

import typer

from ...wording import iso_minute
from .. import options as o
from ..opening import choose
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
        bool, typer.Option("--write/--read-only", help="Short for --role administrator or reader.")
    ] = False,
    role: Annotated[
        str | None,
        typer.Option("--role", metavar="ROLE", help="reader, clerk, approver or administrator."),
    ] = None,
    user: Annotated[
        str | None,
        typer.Option("--user", metavar="USER", help="It reads this user's position, and no more."),
    ] = None,
    expires: Annotated[
        str | None,
        typer.Option(metavar="WHEN", help="Such as 90d, 12h or 2027-06-30 (UTC). Default: never."),
    ] = None,
    as_json: o.Json = False,
) -> None:
    """Make a token and print it. It cannot be shown again."""
    from ....engine import ROLES, Shelf

    chosen = ROLES[ROLES.index(role)] if role in ROLES else None
    if role is not None and chosen is None:
        raise typer.BadParameter(f"name one of {', '.join(ROLES)}", param_hint="--role")
    end = None if expires is None else _expiry(expires)
    with Shelf(db) as shelf:
        if user is not None:
            book = choose(shelf, books[0] if books else None)
            book.status(user)  # a misspelt id would open whoever takes it later
            books = books or [book.name]
        secret = shelf.tokens.create(
            name, books=books or None, writable=write, role=chosen, user=user, expires_at=end
        )
    if as_json:
        print_json({"name": name.strip(), "token": secret})
    else:
        print(secret)
        scope = ", ".join(books) if books else "every book"
        access = _access(chosen or ("administrator" if write else "reader"), user)
        until = f", until {iso_minute(end)} UTC" if end else ""
        complain(f"This token is {access} for {scope}{until}. Keep it now: it is not stored.")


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
        titles = "Name", "Access", "Books", "Made (UTC)", "Expires (UTC)", "Revoked (UTC)"
        cells = [
            [
                token.name,
                _access(token.role, token.user),
                ", ".join(token.books or ["all"]),
                iso_minute(token.created_at),
                iso_minute(token.expires_at) if token.expires_at else "",
                iso_minute(token.revoked_at) if token.revoked_at else "",
            ]
            for token in tokens
        ]
        print_table([Column(title) for title in titles], [Row(row) for row in cells])


def revoke(
    name: Annotated[str | None, typer.Argument(metavar="NAME")] = None,
    every: Annotated[
        bool, typer.Option("--all", help="Every token and session, as after a restore.")
    ] = False,
    db: o.Db = o.DEFAULT_DB,
) -> None:
    """End a token and its console sessions at once."""
    from ....engine import Shelf

    if every == (name is not None):
        raise typer.BadParameter("give a token's name, or --all")
    with Shelf(db) as shelf:
        if name is None:
            names = ", ".join(shelf.tokens.revoke_all()) or "none was in force"
            say(f"Ended every session, and revoked every token: {names}.")
        else:
            shelf.tokens.revoke(name)
            say(f"Revoked the token {name}.")


def _access(role: str, user: str | None) -> str:
    if role == "reader":
        return "read-only" if user is None else f"read-only ({user} alone)"
    return f"read-write ({role})"


def _expiry(text: str) -> datetime:
    """A date alone is the end of that day."""
    from ....rules import read_time

    now, unit = datetime.now(UTC), {"d": "days", "h": "hours"}.get(text[-1:])
    try:
        if unit and text[:-1].isdecimal():
            end = now + timedelta(**{unit: int(text[:-1])})
        else:
            end = read_time(f"{text}T23:59:59" if len(text) == 10 else text, ZoneInfo("UTC"))
    except (ValueError, OverflowError):
        cause = "give days (90d), hours (12h), or a date or time such as 2027-06-30"
        raise typer.BadParameter(cause, param_hint="--expires") from None
    if end <= now:
        raise typer.BadParameter("is in the past", param_hint="--expires")
    return end.astimezone(UTC)
