"""`deadlines`: what lies ahead."""

from typing import Annotated

import typer

from ... import wording as w
from .. import options as o
from ..listing import print_rows
from ..opening import open_book
from ..standing import describe
from ..tables import Column, Row
from ..terminal import print_json


def deadlines(
    user: o.User = None,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="Up to this time.")] = None,
    days: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=2500, help="Through so many Working Days."),
    ] = None,
    routine: Annotated[
        bool, typer.Option(help="Whether to list Payment Dates and the like.")
    ] = True,
    limit: o.Limit = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """List what lies ahead, the operator's own duties included."""
    with open_book(db, name) as book:
        ahead = book.deadlines(user, until=until, working_days=days, routine=routine, limit=limit)
    if as_json:
        print_json({"deadlines": [step.as_json() for step in ahead]})
        return
    rows = [
        Row(
            [w.iso_day_and_minute(step.at), step.user, step.step, step.party or ""],
            [describe(step)],
            "grave" if step.overdue else None,
        )
        for step in ahead
    ]
    print_rows([*map(Column, ("at", "user", "step", "up to"))], rows, "No deadlines.")
