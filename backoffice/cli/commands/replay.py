"""`replay`: runs a history on a simulated clock."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from .. import options as o
from ..opening import feed
from ..progress import progress
from ..standing import print_users, users_json
from ..terminal import print_json, say
from ..writing import list_passed_over, receipt_json, taken

if TYPE_CHECKING:
    from ....engine import Book


def replay(
    files: o.Files,
    rulebook: o.RulebookName,
    until: Annotated[
        str | None,
        typer.Option(metavar="TIME", help="Run the clock to here. Default: the last event."),
    ] = None,
    db: Annotated[
        str | None,
        typer.Option(
            metavar="PATH|URL",
            callback=o.check_database,
            help="Keep the result here as a new book. Default: keep nothing.",
        ),
    ] = None,
    name: o.NewBook = o.DEFAULT_BOOK,
    partial: o.Partial = False,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    encoding: o.Encoding = None,
    sheet: o.Sheet = None,
    as_json: o.Json = False,
) -> None:
    """Run a history on a simulated clock."""
    from ....engine import Book, load_rulebook

    options = o.feed_options(columns, date_order, decimal, encoding, sheet)
    events = feed(files, load_rulebook(rulebook), options)
    with progress("Replaying") as meter:
        book = Book.replay(
            meter.reading(events),
            rulebook=rulebook,
            until=until,
            database=db or ":memory:",
            name=name,
            partial=partial,
            progress=meter,
        )
    with book:
        list_passed_over(book.replayed.faults)
        if as_json:
            print_json(history_json(book) | receipt_json(book.replayed, "recorded", "duplicates"))
            return
        print_users(book, book.users(), stored=db is not None)
        kept = f"Kept as the book {name}." if db else "Nothing was kept; --db keeps it as a book."
        say(f"Replayed {taken(book.replayed)}. {kept}")


def history_json(book: "Book") -> dict[str, Any]:
    log = book.log()
    return {
        "users": users_json(book.users()),
        "transitions": [entry.as_json() for entry in log if entry.kind == "transition"],
        "draws": [entry.as_json() for entry in log if entry.kind == "draw"],
        "notices": [notice.as_json() for notice in book.notices()],
        "exceptions": [problem.as_json() for problem in book.exceptions()],
    }
