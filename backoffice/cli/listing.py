"""Commands that list what a book holds."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options as o
from . import wording as w
from .opening import open_book
from .standing import describe
from .tables import Column, Row, print_table
from .terminal import emit, plain, print_json, say, whole

if TYPE_CHECKING:
    from ...engine import Book, Entry, IssuedNotice, Problem

_SEQ = Column("seq", right=True)


def log(
    user: o.User = None,
    after: o.After = 0,
    limit: o.Limit = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """List transitions, draws and retractions."""
    with open_book(db, name) as book:
        entries = book.log(user, after=after, limit=limit)
        _check_known(book, user, entries)
    if as_json:
        found = [entry.as_json() for entry in entries]
        print_json({"log": found, "transitions": [e for e in found if e["kind"] == "transition"]})
        return
    columns = [_SEQ, *map(Column, ("at", "user", "move", "clause"))]
    _print(columns, [_entry_row(entry) for entry in entries], "No entries.")


def _entry_row(entry: "Entry") -> Row:
    late = f"; recorded {w.minute(entry.recorded_at)}" if entry.recorded_at != entry.at else ""
    cause = entry.cause + late
    for event in filter(lambda event: " " in event, entry.events):
        cause = cause.replace(event, whole(event))
    move = f"{entry.from_} -> {entry.to}"
    if entry.kind == "retraction":
        move, notes = f"retracts {entry.retracts}", [f"Takes back {move}. Cause: {cause}"]
    else:
        figures = {k: v for k, v in entry.figures.items() if v not in ("0.00", 0)}
        notes = [f"{'RETRACTED. ' * entry.retracted}Cause: {cause}", w.figures(figures)]
    cells = [str(entry.seq), w.minute(entry.at), entry.user, move, entry.clause]
    return Row(cells, list(filter(None, notes)), "faint" if entry.retracted else None)


def notices(
    user: o.User = None,
    show: Annotated[
        str | None, typer.Option(metavar="SEQ|ID", help="Print this notice's full text.")
    ] = None,
    undelivered: Annotated[
        bool, typer.Option("--undelivered", help="Only those that have not reached everyone.")
    ] = False,
    after: o.After = 0,
    limit: o.Limit = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    config: o.Config = None,
    as_json: o.Json = False,
) -> None:
    """List notices and their delivery, or show one."""
    with open_book(db, name) as book:
        if show is not None:
            _show_notice(book, _find_notice(book, user, show), config, as_json)
            return
        issued = book.notices(user, after=after, limit=limit, undelivered=undelivered)
        _check_known(book, user, issued)
    if as_json:
        print_json({"notices": [notice.as_json() for notice in issued]})
        return
    columns = [_SEQ, *map(Column, ("issued", "user", "kind", "delivery"))]
    rows = [
        Row(
            [str(n.seq), w.minute(n.issued_at), n.user, n.kind, n.delivery, n.clause],
            list(_notice_notes(n)),
            "grave" if n.delivery == "failing" else "faint" if n.withdrawn else None,
        )
        for n in issued
    ]
    _print([*columns, Column("clause", spare=True)], rows, "No notices.")


def _notice_notes(notice: "IssuedNotice") -> Iterator[str]:
    if notice.withdrawn:
        yield "WITHDRAWN"
    if kind := notice.facts.get("withdrawn_kind"):
        issued = datetime.fromisoformat(notice.facts["withdrawn_issued_at"])
        yield f"Withdraws the {kind} notice of {w.minute(issued)}"
    elif notice.subject:
        yield f"About {whole(notice.subject)}"
    for delivery in notice.deliveries:
        if delivery.state == "failing":
            tries, again = w.count(delivery.attempts, "attempt"), delivery.next_attempt_at
            yield (
                f"FAILING to the {delivery.recipient} after {tries}:"
                f" {delivery.error}" + (f"; next try {w.minute(again)}" if again else "")
            )


def _find_notice(book: "Book", user: str | None, key: str) -> "IssuedNotice":
    from ...engine import NotFound

    if key.isascii() and key.isdigit() and len(key) < 10:
        found = [n for n in book.notices(user, after=int(key) - 1, limit=1) if n.seq == int(key)]
    else:
        found = [n for n in book.notices(user) if n.id == key]
    if not found:
        raise NotFound(f"there is no notice {key}; `gridcover notices` lists each with its seq")
    return found[0]


def _show_notice(book: "Book", notice: "IssuedNotice", config: Path | None, as_json: bool) -> None:
    from ..delivery import render

    text = render(book.message(notice), config)
    if as_json:
        print_json({"notices": [notice.as_json() | {"text": text.body, "title": text.subject}]})
        return
    if notice.withdrawn:
        say("This notice has been WITHDRAWN.", "warning")
    emit(map(plain, [f"Subject: {text.subject}", "", *text.body.expandtabs().split("\n")]))


def deadlines(
    user: o.User = None,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="Up to this time.")] = None,
    days: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=2500, help="Through so many Working Days."),
    ] = None,
    routine: Annotated[
        bool, typer.Option(help="Whether to list Payment Dates and the like.")
    ] = True,
    limit: o.Limit = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """List what lies ahead, the operator's own duties included."""
    with open_book(db, name) as book:
        ahead = book.deadlines(user, until=until, working_days=days, routine=routine, limit=limit)
    if as_json:
        print_json({"deadlines": [step.as_json() for step in ahead]})
        return
    rows = [
        Row(
            [w.day_and_minute(step.at), step.user, step.step, step.party or ""],
            [describe(step)],
            "grave" if step.overdue else None,
        )
        for step in ahead
    ]
    _print([*map(Column, ("at", "user", "step", "up to"))], rows, "No deadlines.")


def exceptions(
    user: o.User = None, db: o.Db = o.DEFAULT_DB, name: o.BookName = None, as_json: o.Json = False
) -> None:
    """List what could not apply, and needs a person."""
    with open_book(db, name) as book:
        problems = book.exceptions(user)
        _check_known(book, user, problems)
    if as_json:
        print_json({"exceptions": [problem.as_json() for problem in problems]})
    else:
        print_exceptions(problems)


def print_exceptions(problems: "Sequence[Problem]") -> None:
    rows = [Row([p.event or "(the book)", p.user or ""], [p.reason]) for p in problems]
    _print([Column("event"), Column("user")], rows, "No exceptions.")


def parameters(
    user: Annotated[
        str | None, typer.Argument(metavar="USER", help="With the terms agreed with this user.")
    ] = None,
    at: o.At = None,
    rulebook: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", callback=o.check_rulebook, help="A rulebook's defaults; reads no book."
        ),
    ] = None,
    db: o.Db = o.DEFAULT_DB,
    name: o.BookName = None,
    as_json: o.Json = False,
) -> None:
    """List the numbers that the rules use, with their clauses."""
    from ...engine import Book

    with Book.open(":memory:", rulebook) if rulebook else open_book(db, name) as book:
        settings = book.parameters(user, at=at)
    if as_json:
        print_json({"parameters": [setting.as_json() for setting in settings]})
        return
    rows = [
        Row(
            [s.name, s.value, s.clause],
            [s.meaning, *[f"Changed from the default, {s.default}"] * (s.value != s.default)],
        )
        for s in settings
    ]
    _print([*map(Column, ("name", "value", "clause"))], rows, "No parameters.")


def books(db: o.Db = o.DEFAULT_DB, as_json: o.Json = False) -> None:
    """List the books of a database."""
    from ...engine import Shelf

    with Shelf(db) as shelf:
        found = [shelf.book(name).overview() for name in shelf.names()]
    if as_json:
        print_json({"books": [overview.as_json() for overview in found]})
        return
    columns = [
        *map(Column, ("book", "rulebook", "clock", "notices")),
        *(Column(title, right=True) for title in ("users", "attention", "events")),
    ]
    rows = [
        Row(
            [
                *(b.book, b.rulebook, "live" if b.live else w.minute(b.at)),
                "delivered" if b.delivers else "by hand" if b.live else "replayed",
                *(f"{n:,}" for n in (b.total, b.needing_attention, b.journal_seq)),
            ]
        )
        for b in found
    ]
    _print(columns, rows, "No books.")


def _check_known(book: "Book", user: str | None, found: Sequence[object]) -> None:
    """A misspelt id must not read as a clean record."""
    if user is not None and not found:
        book.status(user)


def _print(columns: Sequence[Column], rows: Sequence[Row], if_none: str) -> None:
    if rows:
        print_table(columns, rows)
    else:
        say(if_none)
