"""`correct`: voids an event and records its replacement, in one step."""

from typing import Annotated

import typer

from ... import wording as w
from .. import options as o
from ..opening import channels, open_book
from ..terminal import print_json, say
from ..writing import deliver, fired, going_live, receipt_json
from .forecast import print_steps


def correct(
    event: Annotated[str, typer.Argument(metavar="EVENT", help="The id of the mistaken event.")],
    changes: Annotated[
        list[str], typer.Argument(metavar="FIELD=VALUE...", help="No value takes the field out.")
    ],
    preview: Annotated[
        bool, typer.Option("--preview", help="Show the effect, and record nothing.")
    ] = False,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    actor: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who records it, for the journal.")
    ] = None,
    as_json: o.Json = False,
) -> None:
    """Put an event right, so that only the net effect is sent."""
    from ....engine import Sourced
    from ...feeds import reconcile
    from ...people import Person, record

    fields: dict[str, object] = {}
    for change in changes:
        field, sign, value = change.partition("=")
        if not sign:
            raise typer.BadParameter(f"write {change} as FIELD=VALUE")
        fields[field] = {"": None, "true": True, "false": False}.get(value, value)
    with open_book(db, name, None if preview else channels(config)) as book:
        events = book.correction(event, fields)
        if preview:
            found = book.forecast(events=events, until=book.now(), among=book.touched(events))
            if as_json:
                print_json({"events": events, "forecast": found.as_json()})
            else:
                print_steps(found)
                say("Nothing is stored.")
            return
        with going_live(book):
            items = reconcile([Sourced(e, None, None) for e in events], book, together=True)
            receipt = record(book, items, Person(actor), together=True)
        if receipt.proposal and not as_json:
            say(f"It waits for a second person: gridcover proposals confirm {receipt.proposal}")
        elif not as_json:
            say(f"Replaced {w.whole(event)} by {w.whole(events[1]['id'])}: {fired(receipt)}.")
        sent = deliver(book, quietly=as_json)
        if as_json:
            counts = receipt_json(receipt, "recorded", "transitions", "notices", "proposal")
            print_json({"replacement": events[1]["id"]} | counts | sent)
