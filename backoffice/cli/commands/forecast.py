"""`forecast`: what lies ahead, and what would cure."""

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from ... import wording as w
from ...wording import whole
from .. import options as o
from ..opening import feed, open_book
from ..progress import progress
from ..standing import own_figures
from ..tables import Column, Row, print_table
from ..terminal import print_json, say
from .exceptions import print_exceptions

if TYPE_CHECKING:
    from ....engine import Forecast, ForecastStep


def forecast(
    user: o.User = None,
    files: Annotated[
        list[str] | None,
        typer.Option("--with", metavar="FILE", help="Suppose that these events arrive now."),
    ] = None,
    until: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="Default: two years for one user, three months for all."),
    ] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    encoding: o.Encoding = None,
    sheet: o.Sheet = None,
    as_json: o.Json = False,
) -> None:
    """Show what happens if nothing more arrives."""
    with open_book(db, name) as book, progress("Forecasting"):
        options = o.feed_options(columns, date_order, decimal, encoding, sheet)
        events = feed(files, book.rulebook, options, book) if files else ()
        found, currency = book.forecast(user, events=events, until=until), book.rulebook.currency
    if as_json:
        print_json(found.as_json())
        return
    premise = "only the given events arrive" if files else "nothing more arrives"
    say(f"From {w.iso_day_and_minute(found.at)} to {found.until:%Y-%m-%d}, if {premise}", "strong")
    say(f"Amounts are in {currency}. Nothing is stored. {found.assumes or ''}")
    if user is not None:
        status = found.users[user]
        say()
        say(f"{whole(user)} now: cover {status.cover}, payment {status.payment}.")
        if own := own_figures(status.figures):
            say(w.figures(own), first="    ", rest="      ")
    _print_cures(found)
    say()
    print_steps(found)
    if files and found.exceptions:
        say()
        say("Exceptions, with the given events:", "warning")
        print_exceptions(found.exceptions)


def print_steps(found: "Forecast") -> None:
    if found.steps:
        print_table([*map(Column, ("at", "user", "what", "clause"))], list(_rows(found)))
    else:
        say("Nothing happens.")


def _print_cures(found: "Forecast") -> None:
    if not found.cures:
        return
    rows = [
        Row([user, *map(w.figure, (cure.least_payment, cure.least_collateral, cure.overdue))])
        for user, cure in found.cures.items()
    ]
    say()
    say("Either amount cures a shortfall now; what is overdue must be paid in any case.")
    titles = "least payment", "least collateral", "overdue"
    print_table([Column("user"), *(Column(title, right=True) for title in titles)], rows)
    if any(cure.least_payment is None for cure in found.cures.values()):
        say("n/a: no payment would cure it.")


def _rows(found: "Forecast") -> Iterator[Row]:
    """Under all that happens to a user at one time stand the figures that have changed."""
    last = {user: status.as_json() for user, status in found.users.items()}
    for (_, user), group in groupby(found.steps, lambda step: (step.at, step.user)):
        *earlier, final = steps = list(group)
        # A move's figures are those that it was decided on, so the others are fresher.
        fresh = max(reversed(steps), key=lambda step: step.kind == "deadline")
        known = last.setdefault(user, {})
        changed = {k: v for k, v in fresh.figures.items() if str(known.get(k, v)) != str(v)}
        known |= changed
        yield from (_row(step, "") for step in earlier)
        yield _row(final, w.figures(changed))


def _row(step: "ForecastStep", figures: str) -> Row:
    moves = step.kind == "transition"
    what = f"{'becomes' if moves else step.kind} {step.name}"
    subject = f" ({whole(step.subject)})" if step.subject else ""
    notes = filter(None, ["" if moves else step.meaning + subject, figures])
    cells = [w.iso_day_and_minute(step.at), step.user, what, step.clause]
    return Row(cells, list(notes), "warning" if moves else None)
