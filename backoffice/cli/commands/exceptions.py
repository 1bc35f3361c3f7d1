"""`exceptions`: what needs a person."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .. import options as o
from ..opening import open_book
from ..tables import Column, Row
from ..terminal import print_json

if TYPE_CHECKING:
    from ....engine import Problem
from ..listing import check_known, print_rows


def exceptions(
    user: o.User = None, db: o.Db = o.DEFAULT_DB, name: o.BookName = None, as_json: o.Json = False
) -> None:
    """List what could not apply, and needs a person."""
    with open_book(db, name) as book:
        problems = book.exceptions(user)
        check_known(book, user, problems)
    if as_json:
        print_json({"exceptions": [problem.as_json() for problem in problems]})
    else:
        print_exceptions(problems)


def print_exceptions(problems: "Sequence[Problem]") -> None:
    rows = [Row([p.event or "(the book)", p.user or ""], [p.reason]) for p in problems]
    print_rows([Column("event"), Column("user")], rows, "No exceptions.")
