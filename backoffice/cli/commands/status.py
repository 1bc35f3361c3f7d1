"""`status`: where users stand, and what happens next."""

from typing import Annotated

import typer

from ... import wording as w
from .. import options as o
from ..alerts import print_alerts, print_late_feeds, print_scheduled, warn_of_missing
from ..opening import open_book
from ..standing import print_user, print_users, users_json
from ..terminal import print_json, say


def status(
    user: o.User = None,
    at: o.At = None,
    known_at: Annotated[
        str | None, typer.Option(metavar="TIME", help="Use only what the book knew by this time.")
    ] = None,
    attention: Annotated[
        bool, typer.Option("--attention", help="Only the users who need attention.")
    ] = False,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """Show who needs attention, and what happens next."""
    with open_book(db, name) as book:
        if user is None:
            users = book.users(at=at, known_at=known_at, needing_attention=attention)
        else:
            users = [book.status(user, at=at, known_at=known_at)]
        present = at is None and known_at is None
        fault = book.clock_fault()
        if fault and not as_json:
            say(w.clock_fault(fault), "grave")
            say()
        if present and not as_json:
            print_late_feeds(book.feeds())
        if as_json:
            feeds = [feed.as_json() for feed in book.feeds()]
            alerts = {"feeds": feeds, "clock_fault": fault}
            print_json({"users": users_json(users)} | {k: v for k, v in alerts.items() if v})
        elif user is not None:
            print_user(book, users[0], present)
        elif attention and not users:
            say("No user needs attention.")
            print_alerts(book.overview(), book.exceptions())
        else:
            print_users(book, users, present=present)
        if present and not as_json:
            print_scheduled(book, user)
            warn_of_missing(book, config, user)
        if known_at is not None and not as_json:
            say(f"As the book knew it at {known_at}.")
