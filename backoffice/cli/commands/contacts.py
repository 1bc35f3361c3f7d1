"""`contacts` and `letterhead`: whom letters go to, and whom they come from."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ... import wording as w
from .. import options as o
from ..alerts import contact_name
from ..listing import print_rows
from ..opening import open_book
from ..tables import Column, Row
from ..terminal import print_json, say
from ..writing import going_live

if TYPE_CHECKING:
    from ....engine import Book

Changes = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="FIELD=TEXT",
        help="Change a field; no text clears it. Repeat address for each of its lines.",
    ),
]


def contacts(
    user: o.User = None,
    authority: Annotated[
        bool, typer.Option("--authority", help="The Authority's, in place of a user's.")
    ] = False,
    given: Changes = None,
    actor: o.Actor = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """List the contacts that letters go to, or show or change one."""
    from ...delivery import contacts as kept

    if authority and user is not None:
        raise typer.BadParameter("give a user or --authority, not both")
    key, changes = kept.AUTHORITY if authority else user, _parsed(given)
    if key is None and changes:
        raise typer.BadParameter("name the user, or give --authority", param_hint="--set")
    with open_book(db, name) as book:
        if key is None:
            _list(book, config, as_json)
            return
        if changes:
            with going_live(book):
                kept.set_contact(book, key, changes, actor=actor)
        elif not authority:
            book.status(key)
        _show(book, key, kept.contacts(book).get(key, {}), kept.contact_fields(key), as_json)


def letterhead(
    given: Changes = None,
    actor: o.Actor = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """Show or change your name, address, bank account and whom to call."""
    from ...delivery import contacts as kept

    changes = _parsed(given)
    with open_book(db, name) as book:
        if changes:
            with going_live(book):
                kept.set_operator_details(book, changes, actor=actor)
        _show(book, None, kept.operator_details(book), kept.OPERATOR_FIELDS, as_json)


def _parsed(given: list[str] | None) -> dict[str, str]:
    changes: dict[str, list[str]] = {}
    for pair in given or ():
        field, equals, text = pair.partition("=")
        if not equals:
            raise typer.BadParameter("write it as FIELD=TEXT", param_hint="--set")
        changes.setdefault(field.strip(), []).append(text)
    return {field: "\n".join(lines) for field, lines in changes.items()}


def _list(book: "Book", config: Path | None, as_json: bool) -> None:
    from ...delivery import without_contact
    from ...delivery.directory import directory

    entries, missing = directory(book, config), {*without_contact(book, config)}
    if as_json:
        listed = {e.key: e.contact | {"email": list(e.mail)} for e in entries}
        print_json({"contacts": listed, "without_contact": sorted(missing)})
        return
    rows = [
        Row(
            [contact_name(e.key), ", ".join(e.mail), e.contact["addressee"], e.contact["language"]],
            ["NO CONTACT: a letter would not arrive"] * (e.key in missing)
            + ["The mail address is the config's"] * e.from_config,
            "warning" if e.key in missing else None,
        )
        for e in entries
    ]
    print_rows([*map(Column, ("user", "mail", "addressee", "language"))], rows, "No users.")


def _show(
    book: "Book", key: str | None, memo: Mapping[str, Any], fields: Mapping[str, str], as_json: bool
) -> None:
    from ...delivery.contacts import changes, texts

    values, history = texts(memo, fields), [c for c in changes(book) if c.user == key]
    if as_json:
        made = [{"at": c.at.isoformat(), "actor": c.actor, "fields": c.fields} for c in history]
        print_json({"fields": values, "changes": made})
        return
    rows = [Row([name, text.replace("\n", ", ")]) for name, text in values.items()]
    print_rows([Column("field"), Column("text")], rows, "")
    if history:
        say()
    for change in history:
        by = f" by {change.actor}" if change.actor else ""
        say(f"Changed {w.iso_minute(change.at)}{by}: {', '.join(change.fields)}", "faint")
