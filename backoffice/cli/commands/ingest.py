"""`ingest`: records files."""

from typing import TYPE_CHECKING, Annotated

import typer

from ...wording import count
from .. import options as o
from ..opening import channels, feed, open_book
from ..progress import progress
from ..readings import show
from ..terminal import print_json, say
from ..writing import deliver, fired, going_live, list_passed_over, receipt_json, taken

if TYPE_CHECKING:
    from ...feeds.reading import Reading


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
    remember: Annotated[
        bool, typer.Option("--remember", help="Read files with these headers this way from now on.")
    ] = False,
    as_json: o.Json = False,
) -> None:
    """Record events, and fire what is due."""
    from ...feeds.layouts import confirm
    from ...people import Person, record

    options = o.feed_options(columns, date_order, decimal, encoding, sheet)
    readings = list["Reading"]()
    with open_book(db, name, channels(config)) as book, going_live(book):
        with progress("Recording") as meter:
            events = meter.reading(feed(files, book.rulebook, options, book, readings))
            receipt = record(book, events, Person(actor), partial=partial)
        if remember:
            confirm(book, {r.layout: r.confirmable() for r in readings if r.layout}, actor)
        list_passed_over(receipt.faults)
        if not as_json:
            show(readings)
            say(f"Recorded {taken(receipt)}: {fired(receipt)}.")
            if receipt.proposal:
                how = f"gridcover proposals confirm {receipt.proposal}"
                say(f"Held back {count(receipt.proposed, 'event')} for a second person: {how}")
        sent = deliver(book, quietly=as_json)
        if as_json:
            fields = "recorded", "duplicates", "transitions", "notices", "proposed", "proposal"
            print_json(
                receipt_json(receipt, *fields) | sent | {"files": [r.as_json() for r in readings]}
            )
