"""`explain`: the written statement of a user's position."""

import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, TypeAlias

import typer
from rich.cells import cell_len

from ... import wording as w
from .. import options as o
from ..opening import open_book
from ..terminal import emit, paint, plain, print_json, say, width, wrap

if TYPE_CHECKING:
    from ....engine import Working

Twigs: TypeAlias = tuple[str, str, str]
"""What stands before a part, before the last part, and beside what hangs from the former."""

_DRAWN: Twigs = "├─ ", "└─ ", "│  "
_TYPED: Twigs = "+- ", "`- ", "|  "
_VALUE_ENDS, _CLAUSE_ROOM = 66, 14


def explain(
    user: Annotated[str, typer.Argument(metavar="USER", help="The user's id.")],
    at: o.At = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """Show every figure with its working and clause."""
    with open_book(db, name) as book:
        found = book.explain(user, at=at)
        if as_json:
            print_json(found.as_json())
            return
        status = book.status(user, at=at)
    say(f"Statement of cover: {status.name + ', ' if status.name else ''}{w.whole(user)}", "strong")
    say(f"As of {w.iso_day_and_minute(found.at)} {found.at.tzname()}, under {found.edition}.")
    say(f"Cover: {found.cover}. Payment: {found.payment}. Amounts are in {found.currency}.")
    say()
    ends = min(_VALUE_ENDS, width() - _CLAUSE_ROOM)
    twigs = _DRAWN if (sys.stdout.encoding or "").lower().startswith("utf") else _TYPED
    emit([paint(f"{'figure':<{ends - 5}}value  clause", "strong")])
    for working in found.figures:
        first, *rest = _branch(working, "", "", twigs, ends)
        emit([paint(first, "strong"), *rest, ""])


def _branch(working: "Working", lead: str, stem: str, twigs: Twigs, ends: int) -> Iterator[str]:
    # An invoice's or instrument's name has the user's own text in it, which stays as it is.
    name = lead + plain(working.name if " " in working.name else w.words(working.name))
    value = plain(w.figure(working.value)) if working.value is not None else ""
    gap = max(ends - cell_len(name) - cell_len(value), 2)
    filler = f" {'.' * (gap - 2)} " if value else " " * gap
    yield f"{name}{filler}{value}  {plain(working.clause or '')}"
    if working.note:
        margin = stem + (twigs[2] if working.parts else "   ")
        yield from wrap(working.note, margin, margin, max(ends, len(margin) + 30))
    yield from _parts(working.parts, stem, twigs, ends)


def _parts(parts: "Sequence[Working]", stem: str, twigs: Twigs, ends: int) -> Iterator[str]:
    fork, last_fork, trunk = twigs
    for number, part in enumerate(parts, 1):
        lead, below = (last_fork, "   ") if number == len(parts) else (fork, trunk)
        yield from _branch(part, stem + lead, stem + below, twigs, ends)
