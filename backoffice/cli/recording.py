"""Commands that make books and write to them."""

from collections.abc import Generator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import options as o
from .opening import channels, feed, open_book
from .progress import progress
from .standing import print_users, users_json
from .terminal import complain, print_json, say, whole
from .wording import count, day_and_minute

if TYPE_CHECKING:
    from ...engine import Book, Fault, Receipt

NewBook = Annotated[str, typer.Option("--book", metavar="NAME", help="The new book's name.")]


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
    name: NewBook = o.DEFAULT_BOOK,
    partial: o.Partial = False,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    encoding: o.Encoding = None,
    sheet: o.Sheet = None,
    as_json: o.Json = False,
) -> None:
    """Run a history on a simulated clock."""
    from ...engine import Book, load_rulebook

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
            print_json(history_json(book) | _receipt_json(book.replayed, "recorded", "duplicates"))
            return
        print_users(book, book.users(), stored=db is not None)
        kept = f"Kept as the book {name}." if db else "Nothing was kept; --db keeps it as a book."
        say(f"Replayed {_taken(book.replayed)}. {kept}")


def history_json(book: "Book") -> dict[str, Any]:
    log = book.log()
    return {
        "users": users_json(book.users()),
        "transitions": [entry.as_json() for entry in log if entry.kind == "transition"],
        "draws": [entry.as_json() for entry in log if entry.kind == "draw"],
        "notices": [notice.as_json() for notice in book.notices()],
        "exceptions": [problem.as_json() for problem in book.exceptions()],
    }


def init(
    rulebook: o.RulebookName,
    db: o.Db = o.DEFAULT_DB,
    name: NewBook = o.DEFAULT_BOOK,
    as_json: o.Json = False,
) -> None:
    """Make a live book."""
    from ...engine import Book, NotFound, Shelf

    try:
        with Shelf(db) as shelf:
            existed = name in shelf.names()
    except NotFound:
        existed = False
    with Book.open(db, rulebook, name=name) as book:
        if as_json:
            print_json({"book": name, "rulebook": rulebook, "created": not existed})
        elif existed:
            say(f"The book {name} exists already, under {rulebook}. Nothing was changed.")
        else:
            say(f"Made the book {name} under {rulebook}: {book.rulebook.edition}.")
            say(f"Record events with {whole('`gridcover ingest FILE`')}.")


def ingest(
    files: o.Files,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    partial: o.Partial = False,
    actor: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who records them, for the journal.")
    ] = None,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    encoding: o.Encoding = None,
    sheet: o.Sheet = None,
    as_json: o.Json = False,
) -> None:
    """Record events, and fire what is due."""
    options = o.feed_options(columns, date_order, decimal, encoding, sheet)
    with open_book(db, name, channels(config)) as book, _going_live(book):
        with progress("Recording") as meter:
            events = meter.reading(feed(files, book.rulebook, options, book))
            receipt = book.submit(events, partial=partial, actor=actor)
        list_passed_over(receipt.faults)
        if not as_json:
            say(f"Recorded {_taken(receipt)}: {_fired(receipt)}.")
        sent = _deliver(book, quietly=as_json)
        if as_json:
            fields = "recorded", "duplicates", "transitions", "notices"
            print_json(_receipt_json(receipt, *fields) | sent)


def tick(
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Fire what is due, once."""
    with open_book(db, name, channels(config)) as book, _going_live(book):
        with progress("Firing what is due"):
            receipt = book.tick()
        if not as_json:
            say(f"{_fired(receipt)}.")
        sent, due = _deliver(book, quietly=as_json), book.next_deadline()
        if as_json:
            fired = {"transitions": receipt.transitions, "notices": receipt.notices}
            print_json(fired | sent | {"next_deadline": due and due.isoformat()})
        elif due:
            say(f"The book next needs a tick on {day_and_minute(due)}.")


def stop_delivery(db: o.Db = o.DEFAULT_DB, name: o.BookName = None) -> None:
    """Go back to serving notices by hand.

    From now on a notice's clock starts when it is issued. Take the channels out of the
    configuration too: the next command that has any turns delivery on again.
    """
    with open_book(db, name) as book:
        book.stop_delivery()
        say(f"Notices of the book {book.name} are now yours to serve; clocks start at issue.")
        if waiting := book.overview().undelivered:
            say(
                f"Still waiting: {count(waiting, 'message')}. Serve each, and record a"
                f" notice.received; {whole('`gridcover notices --undelivered`')} lists them."
            )


@contextmanager
def _going_live(book: "Book") -> Generator[None]:
    before = book.overview()
    yield
    if not before.live:
        stood = day_and_minute(before.at)
        complain(f"Note: the book {book.name} was replayed to {stood}, and is now live.")


def list_passed_over(faults: "Sequence[Fault]") -> None:
    for fault in faults:
        complain(str(fault))
    if faults:
        complain(f"Warning: passed over {count(len(faults), 'fault')}, and took the rest.")


def _deliver(book: "Book", *, quietly: bool) -> dict[str, int]:
    """What was recorded stays recorded, so trouble here is a warning."""
    from ...engine import GridcoverError

    sent = 0
    try:
        with progress("Delivering"):
            sent = book.deliver()
    except GridcoverError as error:
        complain(f"Warning: delivery stopped: {error}")
    if sent and not quietly:
        say(f"Delivered {count(sent, 'message')}.")
    waiting = [d for n in book.notices(undelivered=True) for d in n.deliveries]
    waiting = [d for d in waiting if d.state in ("pending", "failing")]
    for error in sorted({delivery.error for delivery in waiting if delivery.error})[:10]:
        complain(f"Warning: delivery failed: {error}")
    if waiting:
        complain(
            f"Warning: {count(len(waiting), 'message')} not delivered yet;"
            " `tick` and `run` try again, given the channels (--config)."
        )
    return {"delivered": sent, "undelivered": len(waiting)}


def _taken(receipt: "Receipt") -> str:
    again = f" and passed {count(receipt.duplicates, 'duplicate')}" if receipt.duplicates else ""
    return count(receipt.recorded, "event") + again


def _fired(receipt: "Receipt") -> str:
    return f"{count(receipt.transitions, 'transition')}, {count(receipt.notices, 'notice')}"


def _receipt_json(receipt: "Receipt", *fields: str) -> dict[str, Any]:
    counts = {field: getattr(receipt, field) for field in fields}
    return counts | {"faults": [asdict(fault) for fault in receipt.faults]}
