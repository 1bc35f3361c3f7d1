"""`proposals` and `four-eyes`: what waits for a second person, and whether anything must."""

from typing import TYPE_CHECKING, Annotated

import typer

from ...wording import count, iso_minute
from .. import options as o
from ..listing import print_rows
from ..opening import channels, open_book
from ..tables import Column, Row
from ..terminal import print_json, say
from ..writing import deliver, going_live

if TYPE_CHECKING:
    from ...people import Proposal

ProposalId = Annotated[str, typer.Argument(metavar="ID", help="As `proposals list` shows it.")]


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="List, confirm and decline what waits for a second person.",
        no_args_is_help=True,
        rich_markup_mode=None,
    )
    for name, command in (("list", list_proposals), ("confirm", confirm), ("decline", decline)):
        group.command(name)(command)
    app.add_typer(group, name="proposals")
    app.command()(four_eyes)


def four_eyes(
    state: Annotated[
        str | None, typer.Argument(metavar="[on|off]", help="Default: say which it is.")
    ] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    actor: o.Actor = None,
    as_json: o.Json = False,
) -> None:
    """Ask for a second person on grave decisions. Switching it off needs two."""
    from ... import people

    if state not in (None, "on", "off"):
        raise typer.BadParameter("give on or off")
    with open_book(db, name) as book, going_live(book):
        made = people.set_four_eyes(book, state == "on", people.Person(actor)) if state else None
        asked = people.four_eyes(book)
    if as_json:
        print_json({"four_eyes": asked, "proposal": made and made.id})
    elif made:
        say(f"Four eyes stays on until a second person runs: gridcover proposals confirm {made.id}")
    else:
        say(f"Four eyes is {'on' if asked else 'off'}.")


def list_proposals(
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    decided: Annotated[bool, typer.Option("--all", help="The decided too.")] = False,
    as_json: o.Json = False,
) -> None:
    """List what waits for a second person."""
    from ... import people

    with open_book(db, name) as book:
        found = [p for p in people.proposals(book) if decided or p.state == "open"]
    if as_json:
        print_json({"proposals": [proposal.model_dump(mode="json") for proposal in found]})
        return
    rows = [
        Row([p.id, iso_minute(p.proposed_at), p.proposed_by or "nobody yet", _state(p)], _lines(p))
        for p in found
    ]
    print_rows([*map(Column, ("id", "proposed", "by", "state"))], rows, "No proposal is waiting.")


def confirm(
    proposal: ProposalId,
    actor: o.NamedActor,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Record what another person has proposed, under both names."""
    from ... import people

    with open_book(db, name, channels(config)) as book:
        found = people.confirm(book, proposal, people.Person(actor))
        if as_json:
            print_json(found.model_dump(mode="json"))
        elif found.state == "open":
            say("It came with no name, so it is now your proposal. Another person must confirm it.")
        elif found.events:
            names = f"proposed by {found.proposed_by} and confirmed by {found.decided_by}"
            say(f"Recorded {count(len(found.events), 'event')}, {names}.")
        else:
            say("Four eyes is off.")
        deliver(book, quietly=as_json)


def decline(
    proposal: ProposalId,
    actor: o.NamedActor,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why.")] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """Turn a proposal down, or withdraw your own."""
    from ... import people

    with open_book(db, name) as book:
        found = people.decline(book, proposal, people.Person(actor), reason)
    if as_json:
        print_json(found.model_dump(mode="json"))
    else:
        say(f"Declined the proposal {found.id}.")


def _state(proposal: "Proposal") -> str:
    return f"{proposal.state} by {proposal.decided_by}" if proposal.decided_by else proposal.state


def _lines(proposal: "Proposal") -> list[str]:
    lines = [
        " ".join([event["type"], *(f"{k}={v}" for k, v in event.items() if k != "type")])
        for event in proposal.events
    ]
    reason = [f"Reason: {proposal.reason}"] if proposal.reason else []
    return [*(lines or ["Switch four eyes off"]), *reason]
