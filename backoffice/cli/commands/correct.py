"""`correct`: voids an event and records its replacement, in one step."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ... import wording as w
from .. import options as o
from ..opening import channels, open_book
from ..terminal import print_json, say
from ..writing import deliver, fired, going_live, receipt_json
from .forecast import print_steps

if TYPE_CHECKING:
    from ....engine import Book, ForecastStep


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
    actor: o.Actor = None,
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
            _preview(book, events, as_json)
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


def _preview(book: "Book", events: list[dict[str, Any]], as_json: bool) -> None:
    """Only what the correction changes: a letter that waits in any case is not its doing."""
    look = partial(book.forecast, until=book.now(), among=book.touched(events))
    before, after = look(), look(events=events)
    anyway = {_what(step) for step in before.steps}
    after = after.model_copy(update={"steps": [s for s in after.steps if _what(s) not in anyway]})
    if as_json:
        print_json({"events": events, "forecast": after.as_json()})
        return
    for user, status in after.users.items():
        was = before.users.get(user)
        for name in ("cover", "payment", *status.figures):
            if was and was[name] != status[name]:
                old, new = w.figure(was[name], name), w.figure(status[name], name)
                say(f"{user}: {w.words(name)} {old} becomes {new}")
    if after.steps:
        print_steps(after)
    else:
        say("It brings no move and no notice.")
    say(f"Nothing is stored. {after.assumes or ''}")


def _what(step: "ForecastStep") -> tuple[object, ...]:
    return step.user, step.kind, step.name, step.subject
