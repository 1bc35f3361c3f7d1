"""`clock`: sets a book's time against the host's, and mends it where they disagree."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from ... import wording as w
from .. import options as o
from ..opening import open_book
from ..progress import progress
from ..tables import Column, Row, print_table
from ..terminal import print_json, say

if TYPE_CHECKING:
    from ....engine import IssuedNotice, SetBack


def clock(
    confirm: Annotated[
        bool, typer.Option("--confirm", help="The clock is right: move the book on to it.")
    ] = False,
    set_back: Annotated[
        bool, typer.Option("--set-back", help="The clock is right: take the book back to it.")
    ] = False,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """Check the book's time against this host's clock."""
    if confirm and set_back:
        raise typer.BadParameter("give --confirm or --set-back, not both")
    with open_book(db, name) as book:
        plan = None
        with progress("Checking the clock"):
            if confirm:
                book.confirm_clock()
            elif set_back or (book.clock_fault() and book.now() > datetime.now(UTC)):
                plan = book.set_back(accept=set_back)
        fault, now = book.clock_fault(), datetime.now(book.rulebook.zone)
    if as_json:
        print_json({"fault": fault, "set_back": plan and plan.as_json()})
    else:
        say(f"This host's clock says {w.iso_day_and_minute(now)} {now.tzname()}.")
        say(w.clock_fault(fault) if fault else "The book agrees.", "grave" if fault else None)
        if plan:
            _print_plan(plan, done=set_back)
    if fault:
        raise typer.Exit(1)


def _print_plan(plan: "SetBack", *, done: bool) -> None:
    say()
    say("It was set back:" if done else f"{w.whole('`gridcover clock --set-back`')} does this:")
    points = [
        f"The book as it stood on {w.iso_minute(plan.stood_at)} is kept as {plan.kept_as}.",
        f"Recorded again, on the right clock: {w.count(plan.recorded_again, 'event')}.",
    ]
    for title, events in (
        ("Dated by the wrong clock, and dated afresh", plan.redated),
        ("Dated by the wrong clock, and voided; give them again", plan.voided),
        ("Decided again; compare them with what was paid", plan.decided_again),
    ):
        points += [f"{title}: {', '.join(events)}."] if events else []
    for point in points:
        say(point, first="- ")
    if plan.notices:
        say("These notices are struck out. Take back any that went out:", "warning", first="- ")
        rows = [Row([n.user, n.kind, w.iso_minute(n.issued_at), _reached(n)]) for n in plan.notices]
        say()
        print_table([Column(title) for title in ("user", "notice", "dated", "delivered to")], rows)


def _reached(notice: "IssuedNotice") -> str:
    return ", ".join(d.recipient for d in notice.deliveries if d.state == "delivered")
