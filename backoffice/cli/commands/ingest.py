"""`ingest`: records files."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Annotated

import typer

from ...wording import count
from .. import options as o
from .. import reconciling
from ..opening import channels, feed, open_book
from ..progress import progress
from ..readings import show
from ..terminal import print_json, say
from ..writing import deliver, fired, going_live, list_passed_over, receipt_json, taken

if TYPE_CHECKING:
    from ...feeds.reading import Reading


def ingest(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE...", help="Events, ledgers or bank statements; - is standard input."
        ),
    ] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    partial: o.Partial = False,
    actor: o.Actor = None,
    columns: o.Map = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    encoding: o.Encoding = None,
    sheet: o.Sheet = None,
    remember: Annotated[
        bool, typer.Option("--remember", help="Read files with these headers this way from now on.")
    ] = False,
    correct: Annotated[
        bool, typer.Option("--correct", help="Let changed rows replace what the book has for them.")
    ] = False,
    alias: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=USER", help="From now on, this name in a feed is that user."),
    ] = None,
    complete: Annotated[
        list[str] | None,
        typer.Option(metavar="FEED[=TIME]", help="Declare a feed complete, by default up to now."),
    ] = None,
    as_json: o.Json = False,
) -> None:
    """Record events, and fire what is due."""
    from ...feeds import reconcile
    from ...feeds.layouts import confirm
    from ...people import Person, record

    if not (files or alias or complete):
        raise typer.BadParameter("Missing argument 'FILE...'.")
    options = o.feed_options(columns, date_order, decimal, encoding, sheet)
    options, found = replace(options, correct=correct), list[Mapping[str, object]]()
    readings = list["Reading"]()
    with open_book(db, name, channels(config)) as book, going_live(book):
        declared = reconciling.completions(book, complete or ())
        if alias:
            record(book, reconciling.aliases(book, alias), Person(actor))
        with progress("Recording") as meter:
            items = feed(files, book.rulebook, options, book, readings) if files else ()
            items = chain(items, declared) if files else reconcile(declared, book)
            events = meter.reading(reconciling.noting(items, found))
            receipt = record(book, events, Person(actor), partial=partial, together=correct)
        if remember:
            confirm(book, {r.layout: r.confirmable() for r in readings if r.layout}, actor)
        list_passed_over(receipt.faults)
        if not as_json:
            show(readings)
            say(f"Recorded {taken(receipt)}: {fired(receipt)}.")
            reconciling.tell(found)
            if receipt.proposal:
                how = f"gridcover proposals confirm {receipt.proposal}"
                say(f"Held back {count(receipt.proposed, 'event')} for a second person: {how}")
        reconciling.warn(book, found)
        sent = deliver(book, quietly=as_json)
        if as_json:
            fields = "recorded", "duplicates", "transitions", "notices", "proposed", "proposal"
            print_json(
                receipt_json(receipt, *fields) | sent | {"files": [r.as_json() for r in readings]}
            )
