"""`exceptions`: what needs a person."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...wording import iso_minute
from .. import options as o
from ..listing import check_known, print_rows
from ..opening import open_book
from ..tables import Column, Row, print_table
from ..terminal import print_json, say

if TYPE_CHECKING:
    from ....engine import Problem


def exceptions(
    user: o.User = None, db: o.Db = o.DEFAULT_DB, name: o.BookName = None, as_json: o.Json = False
) -> None:
    """List what could not apply, and events that wait for their time."""
    with open_book(db, name) as book:
        problems, ahead = book.exceptions(user), book.scheduled(user)
        check_known(book, user, [*problems, *ahead])
    if as_json:
        waiting = {"scheduled": [event.as_json() for event in ahead]} if ahead else {}
        print_json({"exceptions": [problem.as_json() for problem in problems]} | waiting)
        return
    print_exceptions(problems)
    if ahead:
        say()
        say("These events are dated ahead, and wait for their time:")
        rows = [Row([iso_minute(e.at), e.type, e.user or "", e.event]) for e in ahead]
        print_table([Column(title) for title in ("dated", "type", "user", "event")], rows)


def print_exceptions(problems: "Sequence[Problem]") -> None:
    rows = [Row([p.event or "(the book)", p.user or ""], [p.reason]) for p in problems]
    print_rows([Column("event"), Column("user")], rows, "No exceptions.")
